"""The signs that belong to a moment: dynamics, hairpins and the pedal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.lines import hairpin_point
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import UNTIMED, PageLayout, Placed, System, SystemStaff, of_family
from omrnet.notation.nearby import pair_off
from omrnet.notation.score import Direction, DirectionKind
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import DYNAMICS, Family

MAX_REACH: Spaces = 10.0
UNUSUAL_SIDE: Spaces = 1.5  # players have their dynamics below the staff, singers above
PEDAL_INSET: Spaces = 0.6  # the sign begins under its note's left edge
HAIRPIN_INSET: Spaces = 0.3  # and a hairpin a little before its note's middle
OVERHANG: Spaces = 3.0  # of a sign past the end of its staff
SOUNDING: Spaces = 4.0  # a staff with no note so near is silent, and has no dynamics
MAX_SLOPE = 0.25  # of a hairpin
MAX_DROP: Spaces = 3.0  # more would reach another staff's
END_SLACK: Spaces = 0.4  # by which the ends of a level hairpin seem to differ
_PEDALS = {"keyboardPedalPed": DirectionKind.PEDAL_DOWN, "keyboardPedalUp": DirectionKind.PEDAL_UP}
_POINTS = {"crescendoEnd": "crescendoStart", "diminuendoStart": "diminuendoEnd"}  # for each mouth


def find_directions(
    page: FlatPage, layout: PageLayout, signs: Sequence[Symbol], sure: Thresholds
) -> Iterator[tuple[SystemStaff, Placed]]:
    for sign in (sign for sign in signs if sign.confidence >= sure.direction):
        if sign.name in DYNAMICS and (line := owner_of(layout.systems, sign.box)):
            yield line, Placed(Direction(DirectionKind.DYNAMIC, UNTIMED, text=DYNAMICS[sign.name]), sign.x, sign.y)
        elif sign.name in _PEDALS:
            for line in [line for line in layout.lines if 0 < sign.y - line.staff.bottom < MAX_REACH][-1:]:
                yield line, Placed(Direction(_PEDALS[sign.name], UNTIMED), sign.box.left + PEDAL_INSET, sign.y)
    reached: dict[SystemStaff, Spaces] = defaultdict(float)
    for start, stop in _hairpins(page, of_family(signs, Family.HAIRPIN), sure):
        line = owner_of(layout.systems, Box.union([start.box, stop.box]))
        if line and reached[line] < start.x + 1:  # a staff has one at a time
            reached[line] = max(reached[line], stop.x)
            kind = DirectionKind.CRESCENDO if start.name.startswith("cresc") else DirectionKind.DIMINUENDO
            yield line, Placed(Direction(kind, UNTIMED), start.x + HAIRPIN_INSET, start.y, until=stop.x)


def owner_of(systems: Sequence[System], box: Box, usually_above: bool = False) -> SystemStaff | None:
    """The line that a sign outside the staves is meant for."""
    offers = []
    for system in systems:
        for number, line in enumerate(system.lines):
            staff, above = line.staff, box.y < line.staff.middle
            if staff.distance_to(box.y) > MAX_REACH or not staff.left - OVERHANG < box.x < staff.right + OVERHANG:
                continue
            near = [s.box for chord in line.chords if box.left - 2 < chord.x < box.right + 2 for s in chord.signs]
            reach = Box.union([Box(0, staff.top, 0, staff.bottom), *near])
            gap = 0.5 * staff.distance_to(box.y) + 0.5 * max(0, reach.top - box.y, box.y - reach.bottom)
            sings = any(chord.syllables for chord in line.chords)
            in_brace = any(number in brace and number > brace.start for brace in system.braces)
            silent = not any(
                chord.heads and box.left - SOUNDING < chord.x < box.right + SOUNDING for chord in line.chords
            )
            unusual = above != (usually_above or sings)
            offers.append((gap * (1 + 0.5 * unusual) + UNUSUAL_SIDE * (unusual + silent + (in_brace and above)), line))
    return min(offers, key=lambda offer: offer[0])[1] if offers else None


def _hairpins(page: FlatPage, ends: Sequence[Symbol], sure: Thresholds) -> list[tuple[Symbol, Symbol]]:
    """The start and stop of each, from left to right.

    The point of a very long one looks like the end of any line, so it is sought in the ink from the mouth.
    """
    pairs = list(pair_off(_hairpin_offers(ends)))
    paired = {end for pair in pairs for end in pair}
    mouths = (end for end in ends if end.name in _POINTS and end.confidence >= sure.hairpin_mouth)
    for mouth in (mouth for mouth in mouths if mouth not in paired):
        opens_left = mouth.name.endswith("Start")
        if box := hairpin_point(page, mouth.box, opens_left):
            point = mouth.implied(_POINTS[mouth.name], box, mouth.confidence)
            pairs.append((mouth, point) if opens_left else (point, mouth))
    return sorted(pairs, key=lambda pair: pair[0].x)


def _hairpin_offers(ends: Sequence[Symbol]) -> Iterator[tuple[float, Symbol, Symbol]]:
    for start in (sign for sign in ends if sign.name.endswith("Start")):
        for stop in (sign for sign in ends if sign.name == start.name.replace("Start", "End")):
            length, drop = stop.x - start.x, abs(stop.y - start.y)
            if length > 1 and drop < min(MAX_DROP, END_SLACK + MAX_SLOPE * length):
                yield length + 10 * drop, start, stop
