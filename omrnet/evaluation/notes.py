"""Comparing the notes of two MusicXML scores."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from rapidfuzz.distance import LCSseq, Levenshtein

from omrnet.export.musicxml.elements import Element
from omrnet.notation.pitch import LETTERS, Pitch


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


def staff_bars(score: Element) -> list[StaffBar]:
    """The bars that hold notes: all of the top staff, then all of the next."""
    bars: dict[tuple[int, int, int], list[Printed]] = defaultdict(list)
    for part_number, part in enumerate(score.findall("part")):
        for staff, bar_number, note in _printed_notes(part):
            bars[part_number, staff, bar_number].append(note)
    return [tuple(sorted(bars[place])) for place in sorted(bars)]


def timed_elements(part: Element) -> Iterator[tuple[int, Fraction, Element]]:
    """Each note and direction, with the index of its bar and its onset there."""
    divisions = Fraction(1)
    for number, measure in enumerate(part.findall("measure")):
        cursor = onset = Fraction(0)
        for element in measure.iter("divisions", "backup", "forward", "note", "direction"):
            if element.tag == "divisions":
                divisions = Fraction(element.text or 1)
            elif element.tag == "direction":
                yield number, cursor, element
            elif element.find("chord") is None:
                onset = cursor
                cursor += (
                    Fraction(element.findtext("duration") or 0) / divisions * (-1 if element.tag == "backup" else 1)
                )
            if element.tag == "note":
                yield number, onset, element


def _printed_notes(part: Element) -> Iterator[tuple[int, int, Printed]]:
    for number, onset, element in timed_elements(part):
        if element.find("pitch") is not None and element.get("print-object") != "no":
            takes_time = element.find("grace") is None
            value = element.findtext("type", "") + "." * len(element.findall("dot")) if takes_time else "grace"
            yield int(element.findtext("staff", "1")), number, Printed(onset, takes_time, _pitch(element), value)


def _pitch(note: Element) -> Pitch:
    degree = LETTERS.index(note.findtext("pitch/step", "C")) + 7 * int(note.findtext("pitch/octave", "4"))
    return Pitch(degree, round(float(note.findtext("pitch/alter", "0"))))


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
