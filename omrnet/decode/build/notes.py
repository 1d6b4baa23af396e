"""Going through the notes of a part."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from omrnet.notation.score import Event, Note, Part


def notes_of(part: Part, staff: int) -> Iterator[Note]:
    return (
        note for measure in part.measures for event in measure.events for note in event.notes if note.staff == staff
    )


def with_notes(part: Part, change: Callable[[Note, Event], Note]) -> Part:
    """The part with every note changed, in the order of its bars."""

    def changed(event: Event) -> Event:
        return replace(event, notes=tuple(change(note, event) for note in event.notes))

    return replace(part, measures=tuple(replace(m, events=tuple(map(changed, m.events))) for m in part.measures))
