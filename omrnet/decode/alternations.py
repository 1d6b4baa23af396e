"""A two-note tremolo needs both its notes: of one value, and one straight after the other in a voice."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from omrnet.notation.score import Event
from omrnet.notation.vocabulary import MOST_FLAGS


def with_whole_pairs(events: Sequence[Event]) -> Iterator[Event]:
    """``events`` are in order of voice and onset. One that lacks its partner keeps its time, as a shorter value."""
    partner = None
    for event, following in zip(events, [*events[1:], None], strict=True):
        if event.alternates and event.value and event is not partner:
            if following and _are_a_pair(event, following):
                partner = following
            elif event.value.flags < MOST_FLAGS:
                yield replace(event, alternates=False, value=replace(event.value, flags=event.value.flags + 1))
                continue
        yield event


def _are_a_pair(first: Event, second: Event) -> bool:
    are_alike = (first.voice, first.value, first.grace) == (second.voice, second.value, second.grace)
    return are_alike and second.alternates and second.onset == first.onset + first.length(Fraction(0))
