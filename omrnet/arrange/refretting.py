"""A tablature whose notes have changed: its frets must sound them again."""

from __future__ import annotations

from dataclasses import replace

from omrnet.errors import OutputError
from omrnet.notation.score import Event, Note, Part, StaffSetup
from omrnet.notation.tablature import Fret, Tuning, pitch_of_key


def refretted(part: Part) -> Part:
    """Each note keeps its string if it can. If some note has no place at all, the frets stay and the strings move."""
    for staff, setup in enumerate(part.setups):
        if setup.tuning:
            part = _with_other_frets(part, staff, setup.tuning) or _with_other_strings(part, staff, setup.tuning)
    return part


def _stopped(event: Event, staff: int) -> list[tuple[Note, Fret]]:
    return [(note, note.fret) for note in event.notes if note.staff == staff and note.fret and not note.fret.muted]


def _with_other_frets(part: Part, staff: int, tuning: Tuning) -> Part | None:
    places: dict[tuple[Event, Note], Fret] = {}
    for event in (event for measure in part.measures for event in measure.events):
        busy = {note.fret.string for note in event.notes if note.fret and note.fret.muted}
        for note, old in sorted(_stopped(event, staff), key=lambda each: each[0].pitch.midi):
            if not (new := tuning.fret_for(note.pitch.midi + part.instrument.semitones, busy, old.string)):
                return None
            places[event, note] = new
            busy.add(new.string)
    if all(note.fret and note.fret.string == new.string for (_, note), new in places.items()):
        # Hammer-ons, pull-offs and slides need both their notes on one string.
        places = {key: replace(key[1].fret or new, number=new.number) for key, new in places.items()}

    def moved(event: Event) -> Event:
        return replace(event, notes=tuple(replace(n, fret=places.get((event, n), n.fret)) for n in event.notes))

    return replace(part, measures=tuple(replace(m, events=tuple(map(moved, m.events))) for m in part.measures))


def _with_other_strings(part: Part, staff: int, tuning: Tuning) -> Part:
    shifts = {
        note.pitch.midi + part.instrument.semitones - tuning.key_of(fret.string, fret.number)
        for measure in part.measures
        for event in measure.events
        for note, fret in _stopped(event, staff)
    }
    if len(shifts) > 1:
        raise OutputError("that would take a tablature's notes off its strings")
    shift = shifts.pop()
    moved = replace(tuning, strings=tuple(pitch_of_key(pitch.midi + shift, shift < 0) for pitch in tuning.strings))
    setups = (StaffSetup(setup.lines, moved) if each == staff else setup for each, setup in enumerate(part.setups))
    return replace(part, setups=tuple(setups))
