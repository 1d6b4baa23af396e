"""The runs of notes that could be tuplets, each with a cost. The search chooses among them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from omrnet.decode.rhythm.model import QUARTER_TICKS, Item
from omrnet.decode.rhythm.tuplet_figures import MAX_MEMBERS, Figure, figures_among
from omrnet.notation.duration import Tuplet
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.symbol import Symbol

USUAL_MEMBERS = 15  # a longer run is tried only for a figure that high, or as one whole beam
SAME_COLUMN: Spaces = 0.6
OTHER_VOICE: Spaces = 10.0  # a chord whose stem points the other way counts as this far off
ODD_UNMARKED: Cost = 1.0  # for five or seven with no figure, shared by the like groups of a bar
UNMARKED_DUPLET: Cost = 0.5
ODD_COUNTS = (5, 7)
PART_OF_ODD: Cost = 1.5
CUTS_BEAM: Cost = 0.7
UNBEAMED: Cost = 0.6
UNEVEN: Cost = 0.5
RARE_RATIO: Cost = 0.4
NESTED: Cost = 0.5
FAR_FETCHED: Cost = 1.0  # more than the best use of the same figure
OTHER_STAFF: Cost = 0.3  # the same for a use in another staff
SHORT_TUPLET = 6  # notes; a triplet may be split into as many
_UNITS = {QUARTER_TICKS * 4 // 2**halvings for halvings in range(8)}
_NORMALS = {2: (3,), 3: (2,), 4: (3, 6), 5: (4, 3, 6), 6: (4,), 7: (4, 6, 8), 8: (6,), 9: (8, 6)}
_Beams = dict[int | None, list[Item]]
STATED: Cost = -20.0  # so that no reading without it stays in the search


@dataclass(frozen=True, eq=False)
class TupletCandidate:
    members: tuple[Item, ...]
    actual: int
    normal: int
    cost: Cost
    figure: Box | None  # of the number that marks it
    ticks: int  # that the whole tuplet takes
    as_first: Cost = 0  # more, unless a tuplet before it in the bar sets the example
    inner: tuple[TupletCandidate, ...] = ()  # tuplets within it

    @property
    def figures(self) -> set[Box | None]:
        return {self.figure, *(each.figure for each in self.inner)}

    def inner_with(self, member: Item) -> TupletCandidate | None:
        return next((each for each in self.inner if member in each.members), None)

    def time_of(self, member: Item, written: int) -> int:
        inner = self.inner_with(member) if self.inner else None
        return (inner.time_of(member, written) if inner else written) * self.normal // self.actual


def find_candidates(
    items: Sequence[Item], signs: Sequence[Symbol], is_compound: bool
) -> dict[Item, list[TupletCandidate]]:
    """The candidates that begin at each item."""
    items = [item for item in items if item.chord.durations[0].value and not item.chord.durations[0].grace]
    figures, beams = list(figures_among(signs)), defaultdict(list)
    for item in items:
        beams[item.chord.beam].append(item)
    runs = list(_runs(items, max([USUAL_MEMBERS, *(figure.number for figure in figures)])))
    candidates = [each for run, neighbours in runs for each in _readings(run, neighbours, figures, beams)]
    for group in (group for beam, group in beams.items() if beam is not None):
        candidates += [*_flourish(group), *(_duplet(group) if is_compound else ())]
    # A far-fetched use of a figure would crowd the search with readings that take its reward too soon.
    best = {each.figure: each for each in sorted(candidates, key=lambda each: -each.cost) if each.figure}
    candidates = [each for each in candidates if not (each.figure and _is_far_fetched(each, best[each.figure]))]
    if _may_be_nested(figures):
        candidates += [
            each for run, neighbours in runs for each in _nested(run, neighbours, figures, best.values(), beams)
        ]
    found: dict[Item, list[TupletCandidate]] = {item: [] for item in items}
    for candidate in candidates:
        found[candidate.members[0]].append(candidate)
    return found


def _is_far_fetched(use: TupletCandidate, best: TupletCandidate) -> bool:
    return use.cost >= best.cost + (FAR_FETCHED if use.members[0].line == best.members[0].line else OTHER_STAFF)


def _may_be_nested(figures: Sequence[Figure]) -> bool:
    return len(figures) > 1 and any(figure.bracket for figure in figures)


def _runs(items: Sequence[Item], longest: int) -> Iterator[tuple[list[Item], list[Item]]]:
    """Every two or more that follow one another in a voice, with the ones before and after them."""
    following = _following(items)
    before = {second: first for first, second in following.items()}
    for item in items:
        run = [item]
        while len(run) < longest and run[-1] in following:
            run = [*run, following[run[-1]]]
            yield run, [each for each in (before.get(item), following.get(run[-1])) if each]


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
    run: list[Item], neighbours: Sequence[Item], figures: list[Figure], beams: _Beams
) -> Iterator[TupletCandidate]:
    """``neighbours`` come before and after the run in its voice."""
    total = sum(_written(run))
    for figure in figures:
        if _divides(figure.number, total):
            yield from _marked(run, neighbours, figure, total, beams)
    for actual in (actual for actual in (3, *ODD_COUNTS) if _divides(actual, total)):
        unit = total // actual
        uneven = 0 if set(_written(run)) == {unit} else UNEVEN
        if actual == 3 and unit <= QUARTER_TICKS and len(run) <= SHORT_TUPLET:
            is_unbeamed = all(item.chord.beam is None for item in run)
            cost = _shape_cost(run, total, beams) + uneven + (UNBEAMED if is_unbeamed else 0)
            cost += PART_OF_ODD if _is_part_of_odd_group(run, beams) else 0
            as_first = UNBEAMED if unit == QUARTER_TICKS and not is_unbeamed else 0  # no beam can bind quarters
            yield TupletCandidate(tuple(run), 3, 2, cost, None, unit * 2, as_first=as_first)
        elif actual in ODD_COUNTS and _is_whole_beam(run, beams) and len(run) >= actual:
            size = len(beams[run[0].chord.beam])
            alike = sum(len(group) == size for beam, group in beams.items() if beam is not None)
            yield TupletCandidate(tuple(run), actual, 4, ODD_UNMARKED / alike + uneven, None, unit * 4)


def _divides(actual: int, total: int) -> bool:
    return total % actual == 0 and total // actual in _UNITS


def _marked(
    run: list[Item], neighbours: Sequence[Item], figure: Figure, total: int, beams: _Beams
) -> Iterator[TupletCandidate]:
    """A bracket says which notes are meant. Without one, they must look like a tuplet."""
    actual, unit, is_bracketed = figure.number, total // figure.number, figure.brackets(run, neighbours)
    if (cost := figure.cost_over(run, is_bracketed)) >= 0 or (2 * len(run) < actual and not is_bracketed):
        return
    if not is_bracketed:
        cost += _shape_cost(run, total, beams) / 2
        if actual > SHORT_TUPLET and set(_written(run)) != {unit}:  # long tuplets are runs of equal notes
            cost += 2 * UNEVEN
        if actual == 3 and _is_part_of_odd_group(run, beams):
            cost += PART_OF_ODD * (1 - figure.chance)
    normals = (figure.normal,) if figure.normal else _NORMALS.get(actual) or _long_normals(actual)
    for rank, normal in enumerate(normals):
        yield TupletCandidate(tuple(run), actual, normal, cost + RARE_RATIO * rank, figure.box, unit * normal)


def _nested(
    run: list[Item], neighbours: Sequence[Item], figures: list[Figure], best: Iterable[TupletCandidate], beams: _Beams
) -> Iterator[TupletCandidate]:
    """A tuplet with others in it has a bracket or a whole beam. Those others are the ``best`` uses of their figures."""
    within = sorted((each for each in best if set(each.members) < set(run)), key=lambda each: each.cost)
    for figure in figures if within else ():
        inner: list[TupletCandidate] = []
        for each in within:
            if each.figure != figure.box and all(set(each.members).isdisjoint(other.members) for other in inner):
                inner.append(each)
        total = sum(_written(run)) + sum(each.ticks - sum(_written(each.members)) for each in inner)
        if (
            inner
            and _divides(figure.number, total)
            and (figure.brackets(run, neighbours) or _is_whole_beam(run, beams))
        ):
            for outer in _marked(run, neighbours, figure, total, beams):
                yield replace(outer, inner=tuple(inner), cost=outer.cost + NESTED + sum(each.cost for each in inner))


def _long_normals(actual: int) -> tuple[int, ...]:
    return (8, 12) if actual <= USUAL_MEMBERS else tuple(normal for normal in (16, 12, 24) if normal != actual)


def _flourish(group: list[Item]) -> Iterator[TupletCandidate]:
    """One long beam of equal notes, whose number no meter divides, is fitted in even with no figure."""
    actual, units = len(group), set(_written(group))
    if max(_NORMALS) < actual <= MAX_MEMBERS and actual % 3 and actual % 4 and len(units) == 1 and units <= _UNITS:
        for rank, normal in enumerate(_long_normals(actual)):
            yield TupletCandidate(tuple(group), actual, normal, RARE_RATIO * rank, None, min(units) * normal)


def _duplet(group: list[Item]) -> Iterator[TupletCandidate]:
    """In compound time, a beam of two or four eighths may fill a beat of three."""
    if len(group) in (2, 4) and set(_written(group)) == {QUARTER_TICKS // 2}:
        yield TupletCandidate(tuple(group), len(group), 3, UNMARKED_DUPLET, None, 3 * QUARTER_TICKS // 2)


def _is_whole_beam(run: list[Item], beams: _Beams) -> bool:
    beam = run[0].chord.beam
    return beam is not None and not run[-1].chord.rest and [item for item in run if item.chord.heads] == beams[beam]


def _is_part_of_odd_group(run: list[Item], beams: _Beams) -> bool:
    """Five or seven like notes under one beam are one tuplet. Were three of them a triplet, it would say so."""
    groups = [beams[item.chord.beam] for item in run if item.chord.beam is not None]
    odd = (group for group in groups if len(group) in ODD_COUNTS and not set(group) <= set(run))
    return any(sum(ticks == _written(run)[0] for ticks in _written(group)) % 3 for group in odd)


def _shape_cost(run: list[Item], total: int, beams: _Beams) -> Cost:
    """A tuplet is usually a whole beam group, or an even share of one."""
    cost = 0.0
    for item, edge in ((run[0], 0), (run[-1], 1)):
        if item.chord.beam is not None:
            group = beams[item.chord.beam]
            before = group[: group.index(item) + edge]
            cost += CUTS_BEAM * (len(before) < len(group) and sum(_written(before)) % total != 0)
    return cost + CUTS_BEAM * (len({item.chord.beam for item in run} - {None}) > 1)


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
