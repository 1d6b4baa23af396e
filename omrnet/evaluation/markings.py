"""Comparing what is written around the notes of two MusicXML scores: syllables, slurs, ties and the rest."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from rapidfuzz.distance import Levenshtein

from omrnet.evaluation.notes import timed_elements
from omrnet.export.musicxml.elements import Element

KINDS = ("syllables", "slurs", "ties", "dynamics", "articulations")
_ARTICULATIONS: dict[str, tuple[str, ...]] = {
    name: (name,) for name in ("staccato", "staccatissimo", "accent", "tenuto", "strong-accent")
}
_ARTICULATIONS |= {"detached-legato": ("staccato", "tenuto"), "spiccato": ("staccatissimo",)}  # by how they look
_QUOTES = str.maketrans("‘’‚“”„", "'''\"\"\"")  # noqa: RUF001


@dataclass(frozen=True)
class Agreement:
    true: int = 0
    found: int = 0
    right: int = 0

    def __add__(self, other: Agreement) -> Agreement:
        return Agreement(self.true + other.true, self.found + other.found, self.right + other.right)

    @property
    def recall(self) -> float:
        return self.right / max(1, self.true)

    @property
    def f1(self) -> float:
        return 2 * self.right / max(1, self.true + self.found)


def compare_markings(truth: Element, read: Element) -> dict[str, Agreement]:
    """A marking is right if it says the same, in the same part and bar and at the same moment."""
    true, found = markings(truth), markings(read, same_bars(truth, read))
    return {
        kind: Agreement(true[kind].total(), found[kind].total(), (true[kind] & found[kind]).total()) for kind in KINDS
    }


def same_bars(truth: Element, read: Element) -> dict[int, int]:
    """The true bar for each bar that was read, so that one lost bar line does not shift all the rest."""

    def fingerprints(score: Element) -> list[int]:
        columns = zip(*(part.findall("measure") for part in score.findall("part")), strict=False)
        return [
            hash(tuple(sorted(step.text or "" for measure in column for step in measure.iter("step"))))
            for column in columns
        ]

    blocks = (
        block
        for block in Levenshtein.opcodes(fingerprints(read), fingerprints(truth))
        if block.tag in ("equal", "replace")
    )
    return {
        block.src_start + i: block.dest_start + i for block in blocks for i in range(block.src_end - block.src_start)
    }


def markings(score: Element, bars: dict[int, int] | None = None) -> dict[str, Counter[Hashable]]:
    """Some files hold a slur or a dynamic twice over; it is printed once, and counts once."""
    printed: set[tuple[str, Hashable, Hashable]] = set()
    for number, part in enumerate(score.findall("part")):
        slurs: dict[str, tuple[str, tuple[int, Fraction], Hashable]] = {}
        for place, (bar, onset, element) in enumerate(timed_elements(part)):
            moment = bar if bars is None else bars.get(bar, -1), onset
            voice = element.findtext("staff"), element.findtext("voice") if element.tag == "note" else None
            for index, (kind, what) in enumerate(_markings_of(element)):
                printed.add((kind, (number, moment, what), voice if kind == "dynamics" else (place, index)))
            for slur in element.iterfind("notations/slur"):
                kind, key = slur.get("type", ""), slur.get("number", "1")
                if key in slurs and {kind, slurs[key][0]} == {"start", "stop"}:
                    _, other, other_voice = slurs.pop(key)
                    printed.add(("slurs", (number, *sorted((other, moment))), other_voice))
                elif kind != "continue":
                    slurs[key] = kind, moment, voice
    return {kind: Counter(marking for each, marking, _ in printed if each == kind) for kind in KINDS}


def _markings_of(element: Element) -> Iterator[tuple[str, Hashable]]:
    if element.get("print-object") == "no":
        return
    for lyric in element.iterfind("lyric"):
        if text := unicodedata.normalize("NFC", "".join(each.text or "" for each in lyric.iter("text"))).strip():
            yield "syllables", text.translate(_QUOTES)
    if element.find("tie[@type='start']") is not None:
        yield "ties", (element.findtext("pitch/step"), element.findtext("pitch/octave"))
    for dynamic in element.iterfind("direction-type/dynamics/*"):
        if dynamic.tag != "other-dynamics":
            yield "dynamics", dynamic.tag
    for mark in element.iterfind("notations/articulations/*"):
        yield from (
            ("articulations", (name, element.findtext("staff", "1"))) for name in _ARTICULATIONS.get(mark.tag, ())
        )
