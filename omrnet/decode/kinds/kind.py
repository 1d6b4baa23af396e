"""What a kind of staff decides for itself. Bars, rhythm and form are the same for all."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Head, Line
from omrnet.notation.pitch import Clef, ClefSign, Pitch
from omrnet.notation.score import Event, Note, Part

PrintedClefs: TypeAlias = tuple[tuple[Spaces, Clef], ...]
FROM_THE_START = float("-inf")


class Kind:
    """Its answers are those of a pitched staff; another kind overrides what differs."""

    signs: tuple[ClefSign, ...] = (ClefSign.G, ClefSign.F, ClefSign.C)  # the clefs under which it holds

    def clefs(self, line: Line, printed: PrintedClefs, inherited: Clef | None) -> PrintedClefs:
        """A line's clefs, with any of this kind that is printed there or that the line has by its nature."""
        return printed

    def fixed_pitch(self, head: Head) -> Pitch | None:
        """A pitch that no key, accidental or octave line changes."""
        return None

    def finish(self, parts: Sequence[Part], lines: Sequence[Sequence[Line]]) -> tuple[list[Part], list[str]]:
        """The parts with what only the whole piece tells, and warnings. ``lines`` has those of each part."""
        return list(parts), []


def notes_of(part: Part, staff: int) -> Iterator[Note]:
    return (
        note for measure in part.measures for event in measure.events for note in event.notes if note.staff == staff
    )


def with_notes(part: Part, change: Callable[[Note, Event], Note]) -> Part:
    """The part with every note changed, in the order of its bars."""

    def changed(event: Event) -> Event:
        return replace(event, notes=tuple(change(note, event) for note in event.notes))

    return replace(part, measures=tuple(replace(m, events=tuple(map(changed, m.events))) for m in part.measures))
