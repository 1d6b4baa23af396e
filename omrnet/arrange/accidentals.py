"""Printing the accidentals that a part needs, once its notes or its key have changed."""

from __future__ import annotations

from dataclasses import replace

from omrnet.notation.pitch import key_alteration
from omrnet.notation.score import Measure


def with_needed_accidentals(measure: Measure) -> Measure:
    """Those that are printed already stay, as reminders."""
    in_force: dict[tuple[int, int], float] = {}  # by staff and white key
    events = list(measure.events)
    for index, event in sorted(enumerate(events), key=lambda entry: (entry[1].onset, not entry[1].grace)):
        notes = []
        for note in event.notes:
            place, alter = (note.staff, note.pitch.degree), note.pitch.alteration
            is_named = note in event.sounding and not (note.tie_stop or note.drum or note.fret)
            if is_named and alter != in_force.get(place, key_alteration(measure.key, note.pitch.degree)):
                note = replace(note, accidental=True)
            if note.accidental:
                in_force[place] = alter
            notes.append(note)
        events[index] = replace(event, notes=tuple(notes))
    return replace(measure, events=tuple(events))
