"""A score while single notes of it are being changed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from omrnet.notation.score import Event, Measure, Note, Score


class Spot(NamedTuple):
    """The indices of an event, and of one of its notes."""

    part: int
    bar: int
    event: int
    note: int = 0


class ScoreEditor:
    """``score`` has all but the measures, which are kept apart until ``finish``."""

    def __init__(self, score: Score) -> None:
        self.score = score
        self.measures = [list(part.measures) for part in score.parts]

    @cached_property
    def _measure_of(self) -> dict[int, tuple[int, int]]:
        """Of each head and rest. A repeat sign stands for several, and names the first."""
        return {
            each.symbols[0]: (part, bar)
            for part, measures in enumerate(self.measures)
            for bar, measure in reversed(list(enumerate(measures)))
            for event in measure.events
            for each in event.notes or (event,)
            if each.symbols
        }

    def spot_of(self, symbol: int) -> Spot | None:
        if symbol not in self._measure_of:
            return None
        part, bar = self._measure_of[symbol]
        return next(
            (
                Spot(part, bar, number, place)
                for number, event in enumerate(self.measures[part][bar].events)
                for place, symbols in enumerate([note.symbols for note in event.notes] or [event.symbols])
                if symbol in symbols[:1]
            ),
            None,
        )

    def measure(self, spot: Spot) -> Measure:
        return self.measures[spot.part][spot.bar]

    def event(self, spot: Spot) -> Event:
        return self.measure(spot).events[spot.event]

    def note(self, spot: Spot) -> Note:
        return self.event(spot).notes[spot.note]

    def set_event(self, spot: Spot, event: Event) -> None:
        events = list(self.measure(spot).events)
        events[spot.event] = event
        self.measures[spot.part][spot.bar] = replace(self.measure(spot), events=tuple(events))

    def set_note(self, spot: Spot, note: Note) -> None:
        notes = list(self.event(spot).notes)
        notes[spot.note] = note
        self.set_event(spot, replace(self.event(spot), notes=tuple(notes)))

    def following(self, spot: Spot) -> list[Spot]:
        """What begins in an event's staff when it has ended; its own voice comes first."""
        event = self.event(spot)
        end = event.onset + event.length(self.score.bars[spot.bar].length)
        for bar in range(spot.bar, min(spot.bar + 2, len(self.score.bars))):
            later = [
                ((other.onset, other.voice != event.voice), Spot(spot.part, bar, number))
                for number, other in enumerate(self.measures[spot.part][bar].events)
                if other.staff == event.staff and not other.grace and (bar > spot.bar or other.onset >= end)
            ]
            if later:
                return [each for (onset, _), each in sorted(later) if onset == min(later)[0][0]]
        return []

    def in_order(self, part: int, only_sung: bool = False) -> Iterator[Spot]:
        for bar, measure in enumerate(self.measures[part]):
            numbered = [(number, event) for number, event in enumerate(measure.events) if event.lyrics or not only_sung]
            numbered.sort(key=lambda entry: (entry[1].onset, not entry[1].grace))
            yield from (Spot(part, bar, number) for number, _ in numbered)

    def finish(self) -> Score:
        parts = (replace(part, measures=tuple(own)) for part, own in zip(self.score.parts, self.measures, strict=True))
        return replace(self.score, parts=tuple(parts))
