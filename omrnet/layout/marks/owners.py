"""Whose mark it is, where it stands between two staves."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import System, SystemStaff

MAX_REACH: Spaces = 10.0
OVERHANG: Spaces = 3.0  # of a sign past the end of its staff
SOUNDING: Spaces = 4.0  # a staff with no note so near is silent, and has no dynamics
SAME_COLUMN: Spaces = 3.0

# A mark costs the spaces between it and its staff and notes, and these.
SILENT: Cost = 1.5
WITHIN_BRACE: Cost = 1.5  # for the lower staff: what stands between the two is written to the upper
BELOW_AS_A_RULE: Cost = -2.5  # the leaning of a dynamic. Singers have theirs above.
ABOVE_AS_A_RULE: Cost = 2.5  # that of a way of playing
MOST_TELLING: Cost = 4.0  # that one mark can say of the side of those like it
LIKE_MARKS = 0.9  # the weight of what they say
ELSEWHERE = 0.25  # that of one in another column, against one in its own


class Beside(NamedTuple):
    """A mark outside the staves. Those of one ``kind`` keep to one side. Its ``leaning`` is toward standing above."""

    box: Box
    kind: str
    leaning: Cost


class _Side(NamedTuple):
    cost: Cost
    line: SystemStaff | None = None
    has_own_habits: bool = False  # a singer's or a keyboard's


def owners_of(systems: Sequence[System], marks: Sequence[Beside]) -> list[SystemStaff | None]:
    """Each is weighed by its place, and then by the sides that like marks seem to be on."""
    sides = [(_side(systems, mark, is_above=True), _side(systems, mark, is_above=False)) for mark in marks]
    plain = [
        index for index, both in enumerate(sides) if (best := min(both, key=_cost)).line and not best.has_own_habits
    ]
    votes = {i: min(max(sides[i][1].cost - sides[i][0].cost, -MOST_TELLING), MOST_TELLING) for i in plain}
    owners = []
    for index, (mark, (above, below)) in enumerate(zip(marks, sides, strict=True)):
        alike = (
            [other for other in plain if other != index and marks[other].kind == mark.kind] if index in votes else []
        )
        weights = {i: 1 if abs(marks[i].box.left - mark.box.left) < SAME_COLUMN else ELSEWHERE for i in alike}
        habit = sum(weight * votes[other] for other, weight in weights.items()) / max(1, sum(weights.values()))
        owners.append(above.line if above.cost - LIKE_MARKS * habit < below.cost else below.line)
    return owners


def _cost(side: _Side) -> Cost:
    return side.cost


def _side(systems: Sequence[System], mark: Beside, is_above: bool) -> _Side:
    """The best line that a mark stands above, or below."""
    box, offers = mark.box, [_Side(inf)]
    for system in systems:
        for row, line in enumerate(system.lines):
            staff = line.staff
            is_in_reach = (
                staff.distance_to(box.y) <= MAX_REACH and staff.left - OVERHANG < box.x < staff.right + OVERHANG
            )
            if not is_in_reach or (box.y < staff.middle) != is_above:
                continue
            near = [s.box for chord in line.chords if box.left - 2 < chord.x < box.right + 2 for s in chord.signs]
            reach = Box.union([Box(0, staff.top, 0, staff.bottom), *near])
            cost = (staff.distance_to(box.y) + max(0, reach.top - box.y, box.y - reach.bottom)) / 2
            sings, brace = any(c.syllables for c in line.chords), next((b for b in system.braces if row in b), None)
            leaning = ABOVE_AS_A_RULE if sings else mark.leaning
            cost += max(0, -leaning if is_above else leaning)
            if not any(c.heads and box.left - SOUNDING < c.x < box.right + SOUNDING for c in line.chords):
                cost += SILENT
            if brace and row > brace.start and is_above:
                cost += WITHIN_BRACE
            offers.append(_Side(cost, line, sings or brace is not None))
    return min(offers, key=_cost)
