"""The meter and rhythm of every bar of a piece."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise

from omrnet.decode.parts.ensemble import Ensemble
from omrnet.decode.rhythm.kept import solve_kept
from omrnet.decode.rhythm.model import BarRhythm, Expectation
from omrnet.decode.rhythm.solve import Solver
from omrnet.decode.rhythm.staff_meters import own_meter, solve_scaled
from omrnet.decode.rhythm.unmetered import is_unmetered, measuring
from omrnet.decode.signatures.meters import MAX_BEATS, is_plainly_printed, multi_rest_count, printed_meters
from omrnet.notation.duration import Meter
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import MeasureStack, System, SystemBarline, SystemStaff

SAMPLE = 10  # bars of a passage that are tried when its meter is in question
STRICT: Cost = 3.2  # for a staff that does not add up, where most bars do
LAX: Cost = 1.3  # the same in an exercise or a cadenza, where few do
FORCED: Cost = 2.0  # a bar that costs so much more in a meter than in none does not speak for it
MIN_BARS_TO_OVERRULE = 6
OVERRULING: Cost = 1.5  # that another meter must save in each bar, to be preferred to the printed one
BLURRED: Cost = 0.4  # the same, if the printed one is unclear
HOPE: Cost = 0.3  # by which the right meter may make a bar cheaper than it is with none
ODD_LENGTH: Cost = 0.7  # for each bar: one misread note makes a bar of 4/4 look like one of 9/8
USUAL_LENGTHS = (Fraction(3, 2), Fraction(2), Fraction(3), Fraction(4), Fraction(6))
DEFAULT_METER = Meter(4, 4)
UNMETERED = "no time signature was found, and the bars suggest none; they were read as printed"


@dataclass(frozen=True)
class Place:
    """A printed bar, with the track of each of its system's lines."""

    system: System
    number: int  # of the system
    rows: tuple[int, ...]
    parts: tuple[int, ...]
    stack: MeasureStack
    before: SystemBarline | None  # that closes the bar before
    solver: Solver
    scales: tuple[Fraction, ...] = ()  # of each line's time, if some are in a meter of their own
    _solved: dict[Expectation, BarRhythm] = field(default_factory=dict, init=False, compare=False)

    @property
    def opens_piece(self) -> bool:
        return self.system.opens_piece and self.stack is self.system.stacks[0]

    @property
    def starts_repeat(self) -> bool:
        return any(edge and edge.starts_repeat for edge in (self.stack.opening, self.before))

    @property
    def ends_repeat(self) -> bool:
        return bool(self.stack.closing and self.stack.closing.ends_repeat)

    @cached_property
    def multi_rest(self) -> int:
        return multi_rest_count(self.system.lines, self.stack)

    def takes(self, x: Spaces) -> bool:
        """Whether a sign is this bar's. One that lies beyond either end of the system goes to the bar there."""
        stacks = self.system.stacks
        return (self.stack is stacks[0] or self.stack.left <= x) and (self.stack is stacks[-1] or x < self.stack.right)

    def solve(self, expected: Expectation) -> BarRhythm:
        """No question is searched twice. A bar that needed no unmarked tuplet when they came cheap needs none now."""
        lenient = self._solved.get(replace(expected, after_tuplets=True))
        if lenient and all(timed.tuplet.printed for timed in lenient.timed if timed.tuplet):
            return lenient
        if expected not in self._solved:
            self._solved[expected] = solve_kept(
                self.system.lines, self.parts, self.stack, expected.length, partial(self._search, expected)
            )
        return self._solved[expected]

    def _search(self, expected: Expectation, lines: Sequence[SystemStaff]) -> BarRhythm:
        if self.scales:
            return solve_scaled(lines, self.parts, self.stack, expected, self.scales)
        return self.solver(lines, self.parts, self.stack, expected)


@dataclass(frozen=True)
class TimedBar:
    place: Place
    meter: Meter
    meter_printed: bool
    may_be_short: bool
    rhythm: BarRhythm
    unmetered: bool = False  # its meter then only measures it
    overrules_meter: bool = False  # it opens a passage whose bars do not fit the meter that was read

    @cached_property
    def length(self) -> Fraction:
        return self.rhythm.length_of() or self.meter.length


def time_bars(systems: Sequence[System], ensemble: Ensemble, solver: Solver) -> tuple[list[TimedBar], list[str]]:
    """Every bar with its rhythm, and a warning for each meter that had to be inferred."""
    places: list[Place] = []
    for number, (system, rows) in enumerate(zip(systems, ensemble.rows, strict=True)):
        parts = tuple(ensemble.tracks[row].part for row in rows)
        for stack in system.stacks:
            places.append(
                Place(system, number, rows, parts, stack, places[-1].stack.closing if places else None, solver)
            )
    printed = printed_meters(systems)
    starts = [index for index, meter in enumerate(printed) if meter or index == 0 or places[index].opens_piece]
    bars: list[TimedBar] = []
    warnings = []
    for start, stop in pairwise([*starts, len(places)]):
        if not printed[start] and (free := _unmetered(places[start:stop])):
            bars += free
            warnings.append(f"page {places[start].system.page}: {UNMETERED}")
            continue
        if (common := printed[start]) and (own := _own_meters(places[start], common)):
            places[start:stop] = (_with_scales(place, own, common) for place in places[start:stop])
            others = " and ".join(dict.fromkeys(map(str, own.values())))
            warnings.append(
                f"page {places[start].system.page}: the staves in {others} were written as tuplets of {common}"
            )
        meter, mismatch = _settle_meter(places[start:stop], printed[start])
        if meter != printed[start]:
            found = f"the bars do not fit the {common} that was read" if common else "no time signature was found"
            warnings.append(f"page {places[start].system.page}: {found}; {meter} was inferred")
        for index in range(start, stop):
            short = _may_be_short(places[index], opens_passage=index == start)
            after_tuplets = any(timed.tuplet for bar in bars[-2:] for timed in bar.rhythm.timed)
            expected = Expectation(meter.length, mismatch, short, after_tuplets, is_compound=meter.is_compound)
            rhythm = places[index].solve(expected)
            is_printed = index == start and bool(printed[start])
            overrules = is_printed and meter != printed[start]
            bars.append(TimedBar(places[index], meter, is_printed, short, rhythm, overrules_meter=overrules))
    return bars, warnings


def _own_meters(place: Place, common: Meter) -> dict[int, Meter]:
    """By track."""
    meters = {row: own_meter(place.system, line, place.stack, common) for line, row in enumerate(place.rows)}
    return {row: meter for row, meter in meters.items() if meter}


def _with_scales(place: Place, own: dict[int, Meter], common: Meter) -> Place:
    return replace(place, scales=tuple(common.length / own.get(row, common).length for row in place.rows))


def _unmetered(places: Sequence[Place]) -> list[TimedBar]:
    """The bars of a passage with no time signature, each as long as it is printed; none if it seems to have a meter."""
    if not is_unmetered([place.solve(Expectation(None)) for place in _sample(places)], places[0].system.profile.sure):
        return []
    rhythms = {place: place.solve(Expectation(None)) for place in places}
    return [
        TimedBar(place, measuring(rhythm.length_of() or DEFAULT_METER.length), False, False, rhythm, unmetered=True)
        for place, rhythm in rhythms.items()
    ]


def _sample(places: Sequence[Place]) -> Sequence[Place]:
    inner = places[1:-1] if len(places) > SAMPLE else places
    return inner[:: len(inner) // SAMPLE + 1]


def _may_be_short(place: Place, opens_passage: bool) -> bool:
    """A pickup, or either half of a bar that a repeat sign or a line break cuts."""
    opens_line = place.stack is place.system.stacks[0]
    return (opens_passage and opens_line) or may_cut_bar(place.before) or may_cut_bar(place.stack.closing)


def may_cut_bar(edge: SystemBarline | None) -> bool:
    """Only a plain bar line is sure to end a whole bar."""
    return edge is None or edge.ends_section or edge.name != "barlineSingle"


def _settle_meter(places: Sequence[Place], printed: Meter | None) -> tuple[Meter, Cost]:
    """The meter of a passage, and how strictly to hold its bars to it."""
    sample = _sample(places)
    free = [place.solve(Expectation(None)) for place in sample]
    lengths = Counter(length for rhythm in free if (length := rhythm.length_of()))
    if printed and 2 * lengths[printed.length] >= lengths.total():
        return printed, STRICT if lengths[printed.length] > 1 else LAX
    common = [length for length, _ in lengths.most_common(2)]
    rivals = {printed.length} if printed else set()
    if not printed or (len(places) >= MIN_BARS_TO_OVERRULE and not places[0].stack.stated_meter):
        rivals |= {
            length for length in (*common, *(length * 2 / 3 for length in common[:1])) if _meter_of(length, free)
        }
    if not printed and common and common[0] not in USUAL_LENGTHS:
        rivals.add(min(USUAL_LENGTHS, key=lambda length: abs(length - common[0])))
    if not rivals:
        return DEFAULT_METER, LAX
    overruling = OVERRULING if is_plainly_printed(places[0].system.lines, places[0].stack) else BLURRED

    def handicap(length: Fraction) -> Cost:
        if printed:
            return 0 if length == printed.length else overruling * len(sample)
        return 0 if length in USUAL_LENGTHS else ODD_LENGTH * len(sample)

    best, rhythms = _race(sample, free, {length: handicap(length) for length in sorted(rivals, reverse=True)})
    fitting = sum(
        rhythm.length_of() == best and rhythm.cost < min(STRICT, as_printed.cost + FORCED)
        for rhythm, as_printed in zip(rhythms, free, strict=True)
    )
    meter = printed if printed and printed.length == best else _meter_of(best, rhythms)
    return meter or DEFAULT_METER, STRICT if fitting > 1 and 3 * fitting >= len(sample) else LAX


def _race(
    sample: Sequence[Place], free: Sequence[BarRhythm], handicaps: dict[Fraction, Cost]
) -> tuple[Fraction, list[BarRhythm]]:
    """The length that the bars fit best, with their rhythms. Only the length in the lead is tried on a further bar.

    A bar that it has yet to meet is hoped to cost no more than in any reading so far.
    """
    trials: dict[Fraction, list[BarRhythm]] = {length: [] for length in handicaps}
    least = [rhythm.cost for rhythm in free]

    def prospect(length: Fraction) -> Cost:
        tried = trials[length]
        return handicaps[length] + sum(rhythm.cost for rhythm in tried) + sum(c - HOPE for c in least[len(tried) :])

    while (done := len(trials[leader := min(trials, key=prospect)])) < len(sample):
        trials[leader].append(sample[done].solve(Expectation(leader, STRICT, after_tuplets=True)))
        least[done] = min(least[done], trials[leader][-1].cost)
    return leader, trials[leader]


def _meter_of(length: Fraction, rhythms: Sequence[BarRhythm]) -> Meter | None:
    """The usual way to write a bar's length. Beams that start on the dotted beats make it compound."""
    starts: Counter[Fraction] = Counter()
    for rhythm in rhythms:
        beams = {timed.chord.beam or -index: timed.onset for index, timed in reversed(list(enumerate(rhythm.timed, 1)))}
        starts.update(beams.values())
    dotted = sum(count for onset, count in starts.items() if onset % 3 == Fraction(3, 2))
    plain = sum(count for onset, count in starts.items() if onset % 3 in (1, 2))
    compound = length % Fraction(3, 2) == 0 and 2 * dotted > plain
    for unit in (8, 16) if compound else (4, 8, 16):
        if (beats := length * unit / 4).denominator == 1 and beats <= MAX_BEATS:
            return Meter(int(beats), unit)
    return None
