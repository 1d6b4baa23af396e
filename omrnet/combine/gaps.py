"""The bars that one player lacks, or has too many."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from omrnet.combine.alignment import Column
from omrnet.combine.part_bars import PartBar
from omrnet.combine.players import Player
from omrnet.notation.score import Bar, Check, Event, Measure, Score

SURPLUS = "most of the other parts have no such bar"
PADDED = "the other parts have a bar here that was not found in this one"


def is_surplus(column: Column, players: int) -> bool:
    return 2 * len(column) < players


def is_miscounted_rest(column: Column, bars: Sequence[Sequence[PartBar]]) -> bool:
    return is_surplus(column, len(bars)) and all(bars[player][index].is_silent for player, index in column.items())


def padded(
    player: int, bars: Sequence[PartBar], columns: Sequence[Column], score: Score, players: int
) -> Iterator[PartBar]:
    """A bar that the player lacks is a rest. If most have it, it is flagged, and points at the printed bar before."""
    seen, passed = bars[0], 0
    for column in columns:
        last, index = bars[max(0, passed - 1)], column.get(player)
        if index is not None:
            own = _after(bars[passed:index], bars[index])
            seen, passed = own if own.measures[0].checks else seen, index + 1
            yield replace(own, measures=tuple(map(_doubted, own.measures))) if is_surplus(column, players) else own
            continue
        rests = []
        for part, measure, printed in zip(score.parts, last.measures, seen.measures, strict=True):
            events = tuple(Event(Fraction(0), None, staff=staff) for staff in range(part.staves))
            places = () if is_surplus(column, players) else printed.checks
            checks = tuple(Check(each.staff, 0.0, (PADDED,), each.outline, page=each.page) for each in places)
            clefs = () if passed else tuple(change for change in measure.clefs if change.onset == 0)
            rests.append(Measure(events, measure.key, clefs, checks=checks))
        yield replace(last, measures=tuple(rests))


def _after(dropped: Sequence[PartBar], own: PartBar) -> PartBar:
    """It takes on the clefs of the bars that were dropped before it."""
    measures = []
    for number, measure in enumerate(own.measures):
        changes = [replace(c, onset=Fraction(0)) for bar in dropped for c in bar.measures[number].clefs]
        clefs = {(change.staff, change.onset): change for change in (*changes, *measure.clefs)}
        measures.append(replace(measure, clefs=tuple(clefs.values())) if changes else measure)
    return replace(own, measures=tuple(measures))


def _doubted(measure: Measure) -> Measure:
    checks = (replace(check, confidence=0.0, doubts=(SURPLUS, *check.doubts)) for check in measure.checks)
    return replace(measure, checks=tuple(checks))


def gap_warnings(players: Sequence[Player], columns: Sequence[Column], bars: Sequence[Bar]) -> Iterator[str]:
    for number, player in enumerate(players):
        is_odd = [(number in column) == is_surplus(column, len(players)) for column in columns]
        for (odd, has_it), run in groupby(range(len(columns)), key=lambda i: (is_odd[i], number in columns[i])):
            first, *later = (bars[index].number for index in run)
            if odd and has_it:
                yield f"{player}: at bar {first} it has more bars than the others, which were padded with rests"
            elif odd:
                lost = f"bars {first} to {later[-1]} were" if later else f"bar {first} was"
                yield f"{player}: {lost} not found in it, and padded with rests"
