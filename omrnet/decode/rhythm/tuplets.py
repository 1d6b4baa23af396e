"""The runs of notes that could be tuplets, each with a cost. The search chooses among them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from omrnet.decode.rhythm.model import QUARTER_TICKS, Item
from omrnet.notation.duration import Tuplet
from omrnet.notation.evidence import Cost, DurationCandidate
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.nearby import clusters
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_MEMBERS = 32
USUAL_MEMBERS = 15  # a longer run is tried only for a figure that high, or as one whole beam
MAX_FIGURE_GAP: Spaces = 3.5  # above or below the notes
SAME_COLUMN: Spaces = 0.6
DIGIT_PITCH: Spaces = 1.6  # between the digits of one figure
OTHER_VOICE: Spaces = 10.0  # a chord whose stem points the other way counts as this far off
FIGURE: Cost = -2.4  # the reward for explaining a printed figure
OFF_CENTRE: Cost = 0.5  # for each space between a figure and the middle of its notes
ODD_UNMARKED: Cost = 1.0  # for five or seven with no figure, shared by the like groups of a bar
ODD_COUNTS = (5, 7)
PART_OF_ODD: Cost = 1.5
CUTS_BEAM: Cost = 0.7
UNBEAMED: Cost = 0.6
UNEVEN: Cost = 0.5
RARE_RATIO: Cost = 0.4
FAR_FETCHED: Cost = 1.0  # more than the best use of the same figure
MAX_EVENING: Cost = 3.5  # a note that costs more to change is plainly unlike the others under its beam
SAME_ROW: Spaces = 0.4  # between the heights of one figure's digits
SHORT_TUPLET = 6  # notes; a triplet may be split into as many
FAR_OUT = 0.15  # the cost of each space between a figure and its notes
_UNITS = {QUARTER_TICKS * 4 // 2**halvings for halvings in range(8)}
_NORMALS = {2: (3,), 3: (2,), 4: (3,), 5: (4, 3, 6), 6: (4,), 7: (4, 6, 8), 8: (6,), 9: (8, 6)}
STATED: Cost = -20.0  # so that no reading without it stays in the search


@dataclass(frozen=True, eq=False)
class TupletCandidate:
    members: tuple[Item, ...]
    actual: int
    normal: int
    cost: Cost
    figure: Box | None  # of the number that marks it
    ticks: int  # that the whole tuplet takes
    misread: tuple[Item, DurationCandidate] | None = None  # a member that is in it only as another value than it seems
    as_first: Cost = 0  # more, unless a tuplet before it in the bar sets the example

    def duration_of(self, member: Item) -> DurationCandidate:
        return self.misread[1] if self.misread and self.misread[0] is member else member.chord.durations[0]


@dataclass(frozen=True)
class _Figure:
    number: int
    box: Box
    chance: float


def find_candidates(items: Sequence[Item], signs: Sequence[Symbol]) -> dict[Item, list[TupletCandidate]]:
    """The candidates that begin at each item."""
    items = [item for item in items if item.chord.durations[0].value and not item.chord.durations[0].grace]
    figures, following = _figures(signs), _following(items)
    beams = defaultdict(list)
    for item in items:
        beams[item.chord.beam].append(item)
    found, longest = {}, max([USUAL_MEMBERS, *(figure.number for figure in figures)])
    for item in items:
        run = [item]
        while len(run) < longest and run[-1] in following:
            run.append(following[run[-1]])
        found[item] = [c for size in range(2, len(run) + 1) for c in _readings(run[:size], figures, beams)]
    for beam, group in beams.items():
        if beam is not None:
            for candidate in (*_flourish(group), *_evened(group, figures)):
                found[candidate.members[0]].append(candidate)
    # A far-fetched use of a figure would crowd the search with readings that take its reward too soon.
    best: dict[Box | None, Cost] = {}
    for candidate in sorted((c for each in found.values() for c in each), key=lambda c: -c.cost):
        best[candidate.figure] = candidate.cost
    return {
        item: [c for c in each if not c.figure or c.cost < best[c.figure] + FAR_FETCHED] for item, each in found.items()
    }


def _figures(signs: Sequence[Symbol]) -> list[_Figure]:
    digits = [s for s in signs if s.family in (Family.TUPLET, Family.FINGERING) and f"tuplet{s.name[-1]}" in s.odds]
    figures = []
    for row in clusters(digits, lambda sign: sign.y, SAME_ROW):
        for word in clusters(row, lambda sign: sign.x, DIGIT_PITCH):
            chance = min(sign.odds[f"tuplet{sign.name[-1]}"] for sign in word)
            number = int("".join(sign.name[-1] for sign in word[:3]))
            if 2 <= number <= MAX_MEMBERS:
                figures.append(_Figure(number, Box.union(sign.box for sign in word), chance))
    return figures


def _following(items: Sequence[Item]) -> dict[Item, Item]:
    """What most likely comes next in each item's voice: by its beam, or else by its stem."""
    following = {}
    neighbours = ((a, b) for index, a in enumerate(items) for b in items[index + 1 : index + 8] if a.line == b.line)
    two_voiced = {a.line for a, b in neighbours if b.chord.x - a.chord.x <= SAME_COLUMN}
    for index, item in enumerate(items):
        chord = item.chord
        later = [other for other in items[index + 1 : index + 40] if other.chord.x - chord.x > SAME_COLUMN]
        beamed = next((other for other in later if chord.beam is not None and other.chord.beam == chord.beam), None)
        own = [other for other in later if other.line == item.line]
        column = [other for other in own if other.chord.x - own[0].chord.x <= SAME_COLUMN]
        if beamed:
            lone_rest = len(column) == 1 and column[0].chord.rest and column[0].chord.x < beamed.chord.x - SAME_COLUMN
            following[item] = column[0] if lone_rest else beamed
        elif item.line in two_voiced and (alike := [o for o in own if _unlikeness(item, o) < OTHER_VOICE]):
            together = [other for other in alike if other.chord.x - alike[0].chord.x <= SAME_COLUMN]
            following[item] = min(together, key=lambda other: _unlikeness(item, other))
        elif column:
            following[item] = min(column, key=lambda other: _unlikeness(item, other))
    return following


def _unlikeness(item: Item, other: Item) -> float:
    directions = {item.chord.direction, other.chord.direction} - {None}
    distance = abs(item.chord.bodies[0].y - other.chord.bodies[0].y)
    return OTHER_VOICE * (len(directions) > 1) + distance + 2 * distance * bool(other.chord.rest)


def _written(run: Sequence[Item]) -> list[int]:
    return [item.ticks for item in run]


def _readings(
    run: list[Item], figures: list[_Figure], beams: dict[int | None, list[Item]]
) -> Iterator[TupletCandidate]:
    total = sum(_written(run))
    fitting = [n for n in {3, 5, 7, *(figure.number for figure in figures)} if total % n == 0 and total // n in _UNITS]
    for actual in fitting:
        unit = total // actual
        shape = _shape_cost(run, total, beams)
        even = set(_written(run)) == {unit}
        odd_mix = 2 * UNEVEN * (actual > SHORT_TUPLET and not even)  # long tuplets are runs of equal notes
        part_of_odd = PART_OF_ODD * (actual == 3 and _is_part_of_odd_group(run, beams))
        for figure in figures:
            has_enough_notes = 2 * len(run) >= actual
            if figure.number == actual and has_enough_notes and (marked := _figure_cost(figure, run)) < 0:
                for rank, normal in enumerate(_NORMALS.get(actual) or _long_normals(actual)):
                    cost = marked + odd_mix + shape / 2 + RARE_RATIO * rank + part_of_odd * (1 - figure.chance)
                    yield TupletCandidate(tuple(run), actual, normal, cost, figure.box, unit * normal)
        if actual == 3 and unit <= QUARTER_TICKS and len(run) <= SHORT_TUPLET:
            is_unbeamed = all(item.chord.beam is None for item in run)
            cost = shape + UNEVEN * (not even) + (UNBEAMED if is_unbeamed else 0)
            as_first = UNBEAMED if unit == QUARTER_TICKS and not is_unbeamed else 0  # no beam can bind quarters
            yield TupletCandidate(tuple(run), 3, 2, cost + part_of_odd, None, unit * 2, as_first=as_first)
        elif actual in ODD_COUNTS and _is_whole_beam(run, beams) and len(run) >= actual:
            alike = sum(
                len(group) == len(beams[run[0].chord.beam]) for beam, group in beams.items() if beam is not None
            )
            yield TupletCandidate(tuple(run), actual, 4, ODD_UNMARKED / alike + UNEVEN * (not even), None, unit * 4)


def _long_normals(actual: int) -> tuple[int, ...]:
    return (8, 12) if actual <= USUAL_MEMBERS else tuple(normal for normal in (16, 12, 24) if normal != actual)


def _flourish(group: list[Item]) -> Iterator[TupletCandidate]:
    """One long beam of equal notes, whose number no meter divides, is fitted in even with no figure."""
    actual, units = len(group), set(_written(group))
    if max(_NORMALS) < actual <= MAX_MEMBERS and actual % 3 and actual % 4 and len(units) == 1 and units <= _UNITS:
        for rank, normal in enumerate(_long_normals(actual)):
            yield TupletCandidate(tuple(group), actual, normal, RARE_RATIO * rank, None, min(units) * normal)


def _evened(group: list[Item], figures: list[_Figure]) -> Iterator[TupletCandidate]:
    """Under a beam of equal notes, one false dot or lost beam must not undo the tuplet."""
    usual, count = Counter(item.chord.durations[0].value for item in group).most_common(1)[0]
    if not 1 < count == len(group) - 1:
        return
    place, odd = next(each for each in enumerate(group) if each[1].chord.durations[0].value != usual)
    duration = next(
        (duration for duration in odd.chord.durations if duration.value == usual and not duration.grace), None
    )
    if duration is None or duration.cost > MAX_EVENING:
        return
    even = [replace(odd, chord=replace(odd.chord, durations=(duration,))) if item is odd else item for item in group]
    for size in (size for size in range(3, len(group) + 1) if len(group) % size == 0):
        share = slice(place - place % size, place - place % size + size)
        for candidate in _readings(even[share], figures, {odd.chord.beam: even}):
            yield replace(
                candidate, members=tuple(group[share]), cost=candidate.cost + duration.cost, misread=(odd, duration)
            )


def _is_whole_beam(run: list[Item], beams: dict[int | None, list[Item]]) -> bool:
    beam = run[0].chord.beam
    return beam is not None and not run[-1].chord.rest and [item for item in run if item.chord.heads] == beams[beam]


def _is_part_of_odd_group(run: list[Item], beams: dict[int | None, list[Item]]) -> bool:
    """Five or seven like notes under one beam are one tuplet. Were three of them a triplet, it would say so."""
    groups = [beams[item.chord.beam] for item in run if item.chord.beam is not None]
    odd = (group for group in groups if len(group) in ODD_COUNTS and not set(group) <= set(run))
    return any(sum(ticks == _written(run)[0] for ticks in _written(group)) % 3 for group in odd)


def _shape_cost(run: list[Item], total: int, beams: dict[int | None, list[Item]]) -> Cost:
    """A tuplet is usually a whole beam group, or an even share of one."""
    cost = 0.0
    for item, edge in ((run[0], 0), (run[-1], 1)):
        if item.chord.beam is not None:
            group = beams[item.chord.beam]
            before = group[: group.index(item) + edge]
            cost += CUTS_BEAM * (len(before) < len(group) and sum(_written(before)) % total != 0)
    return cost + CUTS_BEAM * (len({item.chord.beam for item in run} - {None}) > 1)


def _figure_cost(figure: _Figure, run: list[Item]) -> Cost:
    """Below zero if the figure stands by the middle of the run."""
    box = Box.union(sign.box for item in run for sign in item.chord.signs)
    gap = max(box.top - figure.box.y, figure.box.y - box.bottom, 0)
    if gap > MAX_FIGURE_GAP or not box.left < figure.box.x < box.right:
        return 0
    centres = (run[0].chord.x + run[-1].chord.x) / 2, (run[0].chord.tip[0] + run[-1].chord.tip[0]) / 2
    return FIGURE * figure.chance**2 + OFF_CENTRE * min(abs(figure.box.x - x) for x in centres) + FAR_OUT * gap


def with_stated_tuplets(found: dict[Item, list[TupletCandidate]]) -> dict[Item, list[TupletCandidate]]:
    """Those that a person has set or ruled out."""
    groups: dict[Tuplet, list[Item]] = defaultdict(list)
    for item in found:
        if item.chord.stated_tuplet:
            groups[item.chord.stated_tuplet].append(item)
    if not groups:
        return found
    kept = {
        item: [each for each in candidates if not any(member.chord.stated_tuplet for member in each.members)]
        for item, candidates in found.items()
    }
    for tuplet, members in groups.items():
        if tuplet.ratio != 1:
            figure, ticks = Box.union(item.chord.body for item in members), int(sum(_written(members)) * tuplet.ratio)
            kept[members[0]] = [TupletCandidate(tuple(members), tuplet.actual, tuplet.normal, STATED, figure, ticks)]
    return kept
