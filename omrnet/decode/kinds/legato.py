"""What joins a fret to the one before it on its string: a tie, a hammer-on or a pull-off."""

from __future__ import annotations

from dataclasses import replace

from omrnet.decode.kinds.kind import with_notes
from omrnet.notation.score import Event, Note, Part
from omrnet.notation.tablature import Technique


def with_legato(part: Part) -> Part:
    """Under a slur, a higher fret is hammered and a lower one pulled. A bracketed fret that repeats is tied over."""
    changed: dict[int, Note] = {}  # by the identity of the note that it replaces
    before: dict[int, Event] = {}  # in each voice
    slurs: dict[int, set[int]] = {}  # that are open in each voice
    for event in (event for measure in part.measures for event in measure.events):
        earlier = {note.fret.string: note for note in before.get(event.voice, event).notes if note.fret}
        for note in event.notes if event.voice in before else ():
            if note.fret and (last := earlier.get(note.fret.string)):
                changed[id(last)], changed[id(note)] = _linked(
                    changed.get(id(last), last), note, bool(slurs[event.voice])
                )
        own = slurs.setdefault(event.voice, set())
        own -= {slur.number for slur in event.slurs if not slur.starts}
        own |= {slur.number for slur in event.slurs if slur.starts}
        before[event.voice] = event
    return with_notes(part, lambda note, _: changed.get(id(note), note))


def _linked(first: Note, second: Note, slurred: bool) -> tuple[Note, Note]:
    start, stop = first.fret, second.fret
    if not (start and stop) or start.muted or stop.muted:
        return first, second
    if start.number == stop.number and second.bracketed:
        return replace(first, tie_start=True), replace(second, tie_stop=True, bracketed=False)
    if start.number == stop.number or start.leads_on or not slurred:
        return first, second
    way = Technique.HAMMER_ON if stop.number > start.number else Technique.PULL_OFF
    return replace(first, fret=replace(start, leads_on=way)), replace(second, fret=replace(stop, reached_by=way))
