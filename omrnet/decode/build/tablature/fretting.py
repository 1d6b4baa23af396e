"""Matching the notes of a staff with the frets under them. Where they differ, the one that is less sure yields."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TypeAlias

from omrnet.notation.score import Event, Measure, Note
from omrnet.notation.tablature import Fret, Tuning

Moment: TypeAlias = tuple[Fraction, bool]  # an onset, and whether it is that of grace notes


def by_moment(measure: Measure) -> dict[Moment, list[Note]]:
    notes: dict[Moment, list[Note]] = defaultdict(list)
    for event in measure.events:
        notes[_moment(event)] += event.notes
    return notes


def _moment(event: Event) -> Moment:
    return event.onset, bool(event.grace)


@dataclass
class Fretter:
    """Gives the notes of a staff their frets, bar after bar."""

    tuning: Tuning
    semitones: int
    _last: dict[int, Fret] = field(default_factory=dict)  # of each key, for the notes that are tied over

    def double(self, staff: Measure, tablature: Measure) -> tuple[list[Event], bool]:
        """The staff's events with the tablature's frets, and whether notes and frets agreed."""
        frets, events, agree = by_moment(tablature), list(staff.events), True
        for moment, notes in sorted(by_moment(staff).items(), key=lambda each: (each[0][0], not each[0][1])):
            fretted, spare, as_printed = self._together(notes, frets.pop(moment, []))
            agree &= as_printed
            for index, event in enumerate(events):
                if _moment(event) == moment and event.notes:
                    events[index], spare = replace(event, notes=(*(fretted[note] for note in event.notes), *spare)), []
        return events, agree and not any(frets.values())

    def _together(self, notes: Sequence[Note], frets: list[Note]) -> tuple[dict[Note, Note], list[Note], bool]:
        """What the tablature shows for each note of a moment, the frets that are left over, and whether all agree."""
        matches = {note: next((each for each in frets if each.pitch.midi == note.pitch.midi), None) for note in notes}
        spare = [each for each in frets if each not in matches.values()]
        fretted = {note: _with_fret(note, match.fret, match) for note, match in matches.items() if match}
        agree = True
        for note in (note for note in notes if note not in fretted):
            key = note.pitch.midi
            if note.tie_stop and (held := self._last.get(key)):
                fretted[note] = _with_fret(note, Fret(held.string, held.number))
            elif spare:
                spare.remove(other := min(spare, key=lambda other: abs(other.pitch.midi - key)))
                fretted[note] = self._reconciled(note, other)
                agree &= bool(other.fret and other.fret.muted)
            else:
                busy = {each.fret.string for each in fretted.values() if each.fret}
                fret = self.tuning.fret_for(key + self.semitones, busy)
                fretted[note], agree = _with_fret(note, fret or Fret(len(self.tuning.strings), 0)), False
        self._last |= {note.pitch.midi: each.fret for note, each in fretted.items() if each.fret}
        return fretted, spare, agree and not spare

    def _reconciled(self, note: Note, other: Note) -> Note:
        """An unsure fret takes the number that the staff asks for. A sure one stays as it was read."""
        if other.fret and other.fret.unsure:
            fret = self.tuning.fret_for(note.pitch.midi + self.semitones, (), other.fret.string)
            if fret and fret.string == other.fret.string:
                return _with_fret(note, replace(other.fret, number=fret.number), other)
        return replace(other, tie_start=False, tie_stop=False)


def _with_fret(note: Note, fret: Fret | None, printed: Note | None = None) -> Note:
    return replace(note, fret=fret, accidental=False, symbols=printed.symbols if printed else ())
