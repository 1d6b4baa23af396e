"""Time signatures, and the counts of multi-bar rests: both are written in the same digits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from omrnet.notation.duration import SIGNED_METERS, Meter
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import MeasureStack, System, SystemStaff, of_family
from omrnet.notation.nearby import clusters
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import METER_PLUS, Family

UNITS = (1, 2, 4, 8, 16, 32, 64)
MAX_BEATS = 32
MAX_MULTI_REST = 300
DIGIT_PITCH: Spaces = 2.3  # between the digits of one number
COUNT_LEAD: Spaces = 3.0  # by which the count of a long rest may begin before the rest
COUNT_RISE: Spaces = 4.0  # and stand above the staff
_LONG_RESTS = ("restHBarLeft", "restHBarRight", "restLonga", "restDoubleWhole")


def printed_meters(systems: Sequence[System]) -> list[Meter | None]:
    """For each bar, the meter that it opens with. A courtesy one at a line's end stands in for a lost one."""
    meters: list[Meter | None] = []
    courtesy = None
    for system in systems:
        for stack in system.stacks:
            meters.append(stack.stated_meter or _agreed(system.lines, stack.left, stack.right) or courtesy)
            courtesy = None
        courtesy = courtesy_meter(system)
    return meters


def courtesy_meter(system: System) -> Meter | None:
    return _agreed(system.lines, system.stacks[-1].right, float("inf"))


def is_plainly_printed(lines: Sequence[SystemStaff], stack: MeasureStack) -> bool:
    """Whether some staff shows a bar's time signature beyond doubt. One that is taken from elsewhere is believed."""
    signatures = [[sign for sign in of_family(line.signs, Family.METER) if stack.holds(sign.x)] for line in lines]
    least = [min(sign.confidence for sign in signs) for signs in signatures if signs]
    return max(least, default=1) >= lines[0].profile.sure.meter


def meter_of_line(line: SystemStaff, stack: MeasureStack) -> Meter | None:
    return _agreed([line], stack.left, stack.right)


def _agreed(lines: Sequence[SystemStaff], left: Spaces, right: Spaces) -> Meter | None:
    votes: dict[Meter, float] = Counter()  # type: ignore[assignment]
    for line in lines:
        end = min((chord.x for chord in line.chords if left <= chord.x < right), default=right)
        figures, reach = of_family(line.signs, Family.METER), line.profile.figure_reach
        signs = [sign for sign in figures if left <= sign.x < end and line.staff.distance_to(sign.y) < reach]
        if signs and (meter := _meter(clusters(signs, lambda sign: sign.x, DIGIT_PITCH)[-1], line)):
            votes[meter] += min(sign.confidence for sign in signs)
    return max(votes, key=votes.__getitem__) if sum(votes.values()) >= len(lines) / 4 else None


def _number(digits: Sequence[Symbol]) -> int:
    return int("".join(sign.name[-1] for sign in digits[:4] if sign.name[-1].isdigit()) or 0)


def _meter(signs: list[Symbol], line: SystemStaff) -> Meter | None:
    for sign in signs:
        if sign.name in SIGNED_METERS:
            return SIGNED_METERS[sign.name]
    upper = [sign for sign in signs if sign.y < line.staff.middle]
    groups = tuple(_number(list(run)) for is_plus, run in groupby(upper, lambda s: s.name == METER_PLUS) if not is_plus)
    beats = sum(groups)
    unit = _number([sign for sign in signs if sign.y >= line.staff.middle])
    is_a_meter = 0 < beats <= MAX_BEATS and unit in UNITS
    return Meter(beats, unit, groups=groups if len(groups) > 1 else ()) if is_a_meter else None


def multi_rest_count(lines: Sequence[SystemStaff], stack: MeasureStack) -> int:
    """How many bars a printed one stands for, if it is a multi-bar rest; else 0."""
    chords = [chord for line in lines for chord in line.chords if stack.holds(chord.x)]
    rests = [chord.rest for chord in chords if chord.rest and chord.rest.name in _LONG_RESTS]
    if not rests or any(chord.heads for chord in chords):
        return 0
    for line in lines:
        over = (sign for sign in line.signs if stack.holds(sign.x) and 0 < line.staff.top - sign.y < COUNT_RISE)
        above = [sign for sign in over if sign.x > rests[0].x - COUNT_LEAD]
        digits = of_family(above, Family.METER) or [s for s in above if s.family in (Family.TUPLET, Family.FINGERING)]
        if 1 < (count := _number(digits)) <= MAX_MULTI_REST:
            return count
    return 0
