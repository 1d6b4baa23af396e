"""One player's bars, made comparable with another's: without cues, and cut where the meter cuts them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from omrnet.notation.score import Bar, Barline, ClefChange, Direction, DirectionKind, Event, Measure, Score

_Timed = TypeVar("_Timed", Event, Direction, ClefChange)


@dataclass(frozen=True)
class PartBar:
    """It has a measure for each of the player's parts. ``origin`` is its index in the player's own score."""

    bar: Bar
    measures: tuple[Measure, ...]
    origin: int

    @property
    def is_silent(self) -> bool:
        return not any(event.notes for measure in self.measures for event in measure.events)

    @property
    def is_doubtful(self) -> bool:
        return any(check.doubts for measure in self.measures for check in measure.checks)


def bars_of(score: Score) -> list[PartBar]:
    bars: list[PartBar] = []
    for index, bar in enumerate(score.bars):
        own = PartBar(bar, tuple(_played(part.measures[index], bar) for part in score.parts), index)
        if bars and _are_halves(bars[-1].bar, bar):
            bars[-1] = _joined(bars[-1], own)
        else:
            bars += _cut(own)
    return bars


def _played(measure: Measure, bar: Bar) -> Measure:
    """The words over a cue name its player. Each check keeps its page, since the other parts have other pages."""
    events = tuple(replace(event, repeat=None) if event.repeat else event for event in measure.events if not event.cue)
    is_all_cue = len(events) < len(measure.events) and not any(event.notes for event in events)
    directions = (d for d in measure.directions if not (is_all_cue and d.kind is DirectionKind.WORDS and not d.tempo))
    checks = tuple(replace(check, page=bar.page) for check in measure.checks)
    return replace(measure, events=events, directions=tuple(directions), checks=checks)


def _are_halves(first: Bar, second: Bar) -> bool:
    """Of a bar that a line's end or a false bar line has cut."""
    is_closed = first.barline is not Barline.SINGLE or first.repeat_end or first.jumps or first.ending != second.ending
    is_opened = second.heading or second.repeat_start or second.meter_printed or second.jumps
    return first.length + second.length == first.meter.length and not (is_closed or is_opened or first.unmetered)


def _joined(first: PartBar, second: PartBar) -> PartBar:
    def join(left: Measure, right: Measure) -> Measure:
        later = _moved(right, first.bar.length)
        events = sorted((e for e in (*left.events, *later.events) if e.value), key=lambda event: event.voice)
        clefs, directions = left.clefs + later.clefs, left.directions + later.directions
        return Measure(tuple(events), left.key, clefs, directions, left.checks + later.checks)

    bar = _closed_as(replace(first.bar, length=first.bar.meter.length), second.bar)
    return replace(first, bar=bar, measures=tuple(map(join, first.measures, second.measures)))


def _cut(own: PartBar) -> Iterator[PartBar]:
    """A bar that is just twice too long has lost a bar line, unless a note lasts over its middle."""
    bar, half = own.bar, own.bar.meter.length
    events = [event for measure in own.measures for event in measure.events]
    if bar.length != 2 * half or bar.unmetered or any(e.onset < half < e.onset + e.length(bar.length) for e in events):
        yield own
        return
    plain = Bar(bar.number, bar.meter, half, page=bar.page, system=bar.system, ending=bar.ending)
    halves = [(_within(m, Fraction(0), half), _moved(_within(m, half, 3 * half), -half)) for m in own.measures]
    yield replace(own, bar=_closed_as(replace(bar, length=half), plain), measures=tuple(each[0] for each in halves))
    yield replace(own, bar=_closed_as(plain, bar), measures=tuple(each[1] for each in halves))


def _closed_as(bar: Bar, other: Bar) -> Bar:
    return replace(bar, barline=other.barline, repeat_end=other.repeat_end, times=other.times, fermata=other.fermata)


def _within(measure: Measure, start: Fraction, end: Fraction) -> Measure:
    def kept(signs: tuple[_Timed, ...]) -> tuple[_Timed, ...]:
        return tuple(each for each in signs if start <= each.onset < end)

    return replace(measure, events=kept(measure.events), clefs=kept(measure.clefs), directions=kept(measure.directions))


def _moved(measure: Measure, by: Fraction) -> Measure:
    def moved(signs: tuple[_Timed, ...]) -> tuple[_Timed, ...]:
        return tuple(replace(each, onset=each.onset + by) for each in signs)

    return replace(
        measure, events=moved(measure.events), clefs=moved(measure.clefs), directions=moved(measure.directions)
    )
