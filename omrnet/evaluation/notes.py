"""Comparing the notes of two MusicXML scores."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import LCSseq, Levenshtein

from omrnet.export.musicxml.elements import Element
from omrnet.notation.duration import LONG, Value
from omrnet.notation.pitch import LETTERS, Pitch

_DECIMAL = re.compile(r"[-+]?(\d{1,15}\.?\d{0,20}|\.\d{1,20})")
_VALUES = [Value(flags, dots) for dots in range(4) for flags in range(LONG, 6)]  # to the 128th


class NotationError(ValueError):
    """A fault on one line of a score's text."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


class Printed(NamedTuple):
    """A printed note. Sorting puts a bar in reading order: by onset, grace notes first, then upward."""

    onset: Fraction
    takes_time: bool
    pitch: Pitch
    value: str


StaffBar: TypeAlias = tuple[Printed, ...]


@dataclass(frozen=True)
class Tally:
    notes: int = 0
    note_edits: int = 0
    bars: int = 0
    exact_bars: int = 0
    marked_bars: int = 0  # those whose truth has marks to compare
    clean_bars: int = 0

    def __add__(self, other: Tally) -> Tally:
        return Tally(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def note_accuracy(self) -> float:
        """One minus the edits (of spelled pitch and written value) for each true note."""
        return 1 - self.note_edits / max(1, self.notes)

    @property
    def bar_accuracy(self) -> float:
        """The share of one-staff bars in which every onset, pitch and value is right."""
        return self.exact_bars / max(1, self.bars)


def written_value(length: Fraction) -> Value:
    """The value that lasts so many quarters; or, in a tuplet, the next longer plain one.

    >>> str(written_value(Fraction(3, 2))), str(written_value(Fraction(1, 3)))
    ('quarter.', 'eighth')
    """
    fitting = [value for value in _VALUES if value.length == length or (value.length > length and not value.dots)]
    return min(fitting, key=lambda value: value.length, default=Value(LONG))


def staff_bars(score: Element) -> list[StaffBar]:
    """The bars that hold notes: all of the top staff, then all of the next."""
    return list(placed_staff_bars(score).values())


def placed_staff_bars(score: Element) -> dict[tuple[int, int, int], StaffBar]:
    """The same, by their part, staff and bar. Staves count from 1, as in the file."""
    bars: dict[tuple[int, int, int], list[Printed]] = defaultdict(list)
    for part_number, part in enumerate(score.findall("part")):
        for staff, bar_number, note in _printed_notes(part):
            bars[part_number, staff, bar_number].append(note)
    return {place: tuple(sorted(bars[place])) for place in sorted(bars)}


def timed_elements(part: Element) -> Iterator[tuple[int, Fraction, Element]]:
    """Each note and direction, with the index of its bar and its onset there."""
    return ((number, onset, element) for number, onset, _, element in _spans(part))


def _spans(part: Element) -> Iterator[tuple[int, Fraction, Fraction, Element]]:
    """Bar, onset, length and element."""
    divisions = Fraction(1)
    for number, measure in enumerate(part.findall("measure")):
        cursor = onset = Fraction(0)
        for element in measure.iter("divisions", "backup", "forward", "note", "direction"):
            if element.tag == "divisions":
                divisions = _number(element, ".", default=1, least=1)
                continue
            length = _number(element, "duration", default=0) / divisions
            if element.find("chord") is None:
                onset = cursor
                cursor += -length if element.tag == "backup" else length
            if element.tag in ("note", "direction"):
                yield number, onset, length, element


def _printed_notes(part: Element) -> Iterator[tuple[int, int, Printed]]:
    for number, onset, length, element in _spans(part):
        if element.find("pitch") is not None and element.get("print-object") != "no":
            takes_time = element.find("grace") is None
            value = _value(element, length) if takes_time else "grace"
            yield int(_number(element, "staff", default=1)), number, Printed(onset, takes_time, _pitch(element), value)


def _value(note: Element, length: Fraction) -> str:
    """``<type>`` is optional: without it, the value follows from the duration."""
    if name := note.findtext("type", "").strip():
        return name + "." * len(note.findall("dot"))
    actual, normal = (_number(note, f"time-modification/{n}-notes", default=1, least=1) for n in ("actual", "normal"))
    return str(written_value(length * actual / normal))


def _pitch(note: Element) -> Pitch:
    if (step := note.findtext("pitch/step", "").strip().upper()) not in tuple(LETTERS):
        raise NotationError(_line_of(note), f"<step> must be a letter from A to G, not {step[:20]!r}")
    degree = LETTERS.index(step) + 7 * int(_number(note, "pitch/octave"))
    return Pitch(degree, round(_number(note, "pitch/alter", default=0)))


def _number(parent: Element, path: str, default: int | None = None, least: int | None = None) -> Fraction:
    """An empty element counts as a missing one."""
    element = parent.find(path)
    text = (parent.findtext(path) or "").strip()
    if not text and default is not None:
        return Fraction(default)
    if _DECIMAL.fullmatch(text) and (least is None or Fraction(text) >= least):
        return Fraction(text)
    tag, line = (path.rpartition("/")[2], _line_of(parent)) if element is None else (element.tag, _line_of(element))
    wanted = "a number" if least is None else f"a number from {least} up"
    raise NotationError(line, f"<{tag}> must be {wanted}, not {text[:20]!r}")


def _line_of(element: Element) -> int:
    return int(element.sourceline or 1)  # type: ignore[call-overload, no-any-return]


def compare(truth: list[StaffBar], read: list[StaffBar]) -> Tally:
    codes: dict[Hashable, int] = {}

    def coded(things: Iterable[Hashable]) -> list[int]:
        return [codes.setdefault(thing, len(codes)) for thing in things]

    true_notes, read_notes = (coded((note.pitch, note.value) for bar in bars for note in bar) for bars in (truth, read))
    edits = min(len(true_notes), Levenshtein.distance(true_notes, read_notes))
    return Tally(len(true_notes), edits, len(truth), LCSseq.similarity(coded(truth), coded(read)))


def errors_by_kind(truth: list[StaffBar], read: list[StaffBar]) -> Counter[str]:
    true_notes, read_notes = ([(note.pitch, note.value) for bar in bars for note in bar] for bars in (truth, read))
    kinds: Counter[str] = Counter()
    for edit in Levenshtein.editops(true_notes, read_notes):
        if edit.tag != "replace":
            kinds["missing note" if edit.tag == "delete" else "extra note"] += 1
            continue
        (true_pitch, true_value), (pitch, value) = true_notes[edit.src_pos], read_notes[edit.dest_pos]
        if value != true_value:
            kinds["value" if pitch == true_pitch else "pitch and value"] += 1
        elif pitch.degree == true_pitch.degree:
            kinds["accidental"] += 1
        else:
            kinds["octave" if pitch.letter == true_pitch.letter else "pitch"] += 1
    return kinds
