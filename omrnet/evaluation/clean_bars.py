"""The bars that need no touch: their notes are right, and so is all else that they print."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator

from rapidfuzz.distance import LCSseq

from omrnet.evaluation.notes import placed_staff_bars, timed_elements
from omrnet.export.musicxml.elements import Element

_ON_NOTES = (
    "notations/articulations/*|notations/ornaments/*|notations/technical/*|notations/fermata|notations/arpeggiate"
)
_LOOKS_LIKE = {"spiccato": ("staccatissimo",), "detached-legato": ("staccato", "tenuto"), "wavy-line": ()}
_OFTEN_LEFT_OUT = {"words", "pedal", "fingering"}  # they count only where the truth has any
_Marks = Counter[tuple[str, Hashable]]


def count_clean_bars(truth: Element, read: Element) -> int:
    """Of the one-staff bars that hold notes."""
    true_bars, read_bars = placed_staff_bars(truth), placed_staff_bars(read)
    true_marks, read_marks = _marks(truth), _marks(read)
    left_out = _OFTEN_LEFT_OUT - {kind for marks in true_marks for kind, _ in marks}
    found = [Counter({mark: count for mark, count in own.items() if mark[0] not in left_out}) for own in read_marks]
    blocks = LCSseq.opcodes(*([hash(bar) for bar in bars.values()] for bars in (true_bars, read_bars)))
    right = (
        (b.src_start + i, b.dest_start + i) for b in blocks if b.tag == "equal" for i in range(b.src_end - b.src_start)
    )
    return sum(true_marks[true] == found[own] for true, own in right)


def _marks(score: Element) -> list[_Marks]:
    """Of each bar with notes. A direction is placed by eye, so only its bar counts, and the part's top staff has it."""
    places = list(placed_staff_bars(score))
    tops = {(part, bar): staff for part, staff, bar in reversed(places)}
    marks: dict[tuple[int, int, int], _Marks] = defaultdict(Counter)
    for number, part in enumerate(score.findall("part")):
        for bar, onset, element in timed_elements(part):
            if element.tag == "direction":
                marks[number, tops.get((number, bar), 0), bar].update(_of_direction(element))
            elif element.get("print-object") != "no":
                own = marks[number, int(element.findtext("staff") or 1), bar]
                own |= Counter({(kind, (onset, what)) for kind, what in _of_note(element)})
    return [marks[place] for place in places]


def _of_note(note: Element) -> Iterator[tuple[str, Hashable]]:
    if note.find("rest") is not None and note.find("rest[@measure='yes']") is None and note.findtext("type"):
        yield "rest", (note.findtext("type"), len(note.findall("dot")))
    if note.find("tie[@type='start']") is not None:
        yield "tie", (note.findtext("pitch/step"), note.findtext("pitch/octave"))
    yield from (
        ("slur", slur.get("type")) for slur in note.iterfind("notations/slur") if slur.get("type") != "continue"
    )
    for sign in (sign for path in _ON_NOTES.split("|") for sign in note.iterfind(path)):
        name = str(sign.tag)
        yield from ((kind, sign.text if name == "fingering" else None) for kind in _LOOKS_LIKE.get(name, (name,)))


def _of_direction(direction: Element) -> Iterator[tuple[str, Hashable]]:
    for sign in direction.iterfind("direction-type/*"):
        if sign.tag == "dynamics":
            yield from (("dynamic", each.text or each.tag) for each in sign)
        elif sign.tag in ("wedge", "pedal") and sign.get("type") not in ("stop", "continue"):
            yield str(sign.tag), sign.get("type") if sign.tag == "wedge" else None
        elif sign.tag in ("words", "rehearsal", "metronome"):
            text = sign.findtext("per-minute") or sign.text or ""
            yield from (("words", word) for word in re.findall(r"\w+", text.casefold()))
