"""The voices of a part as singers count them: from the top, through all its staves.

A hymn has two on each staff, whether a bar gives them their own stems, one stem or even one head.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from omrnet.notation.score import Bar, Event, Measure, Note, Part

SHARED_STAFF = 0.6  # of a staff's chords and notes are in two voices, where two singers share it


@dataclass(frozen=True, slots=True)
class Voice:
    """The ``rank``-th from the top, of the ``count`` voices of a staff. On a ``shared`` one, both always sing."""

    staff: int
    rank: int
    count: int
    shared: bool


def voices_of(part: Part, bars: Sequence[Bar]) -> list[Voice]:
    voices = []
    for staff in range(part.staves):
        chords = [
            (event, _has_company(event, measure, bar.length))
            for bar, measure in zip(bars, part.measures, strict=True)
            for event in measure.events
            if event.staff == staff and event.notes
        ]
        pairs = sum(len(event.notes) == 2 or (len(event.notes) == 1 and company) for event, company in chords)
        shared = pairs > SHARED_STAFF * len(chords)
        count = 2 if shared else max(1, *(len(_numbers(measure, staff)) for measure in part.measures))
        voices += [Voice(staff, rank, count, shared) for rank in range(count)]
    return voices


def share_of(voice: Voice, measure: Measure, bar_length: Fraction) -> Iterator[tuple[Event, tuple[Note, ...]]]:
    """The events that a voice takes part in, each with its own notes."""
    numbers = _numbers(measure, voice.staff)
    for event in measure.events:
        if event.staff != voice.staff:
            continue
        if voice.shared and not _has_company(event, measure, bar_length):
            from_below = sorted(event.notes, key=lambda note: note.pitch)
            yield event, tuple(from_below[-1:] if voice.rank == 0 else from_below[:-1] or from_below)
        elif min(numbers.index(event.voice), voice.count - 1) == voice.rank:
            yield event, event.notes


def _numbers(measure: Measure, staff: int) -> list[int]:
    return sorted({event.voice for event in measure.events if event.staff == staff})


def _has_company(event: Event, measure: Measure, bar_length: Fraction) -> bool:
    """Whether another voice of its staff has a note or a rest during it."""
    end = event.onset + event.length(bar_length)
    return any(
        (other.onset < end or other.onset == event.onset) and event.onset < other.onset + other.length(bar_length)
        for other in measure.events
        if other.staff == event.staff and other.voice != event.voice
    )
