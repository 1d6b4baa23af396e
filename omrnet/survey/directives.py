"""The signs that belong to a moment: dynamics, hairpins and the pedal."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Directive, Line, Sign, System, of_family
from omrnet.notation.score import DirectionKind
from omrnet.notation.vocabulary import DYNAMICS, Family
from omrnet.preprocess.page import FlatPage
from omrnet.survey.hairpins import find_hairpins

SURE = 0.5
MAX_REACH: Spaces = 10.0
UNUSUAL_SIDE: Spaces = 1.5  # players have their dynamics below the staff, singers above
PEDAL_INSET: Spaces = 0.6  # the sign begins under its note's left edge
HAIRPIN_INSET: Spaces = 0.3  # and a hairpin a little before its note's middle
OVERHANG: Spaces = 3.0  # of a sign past the end of its staff
SOUNDING: Spaces = 4.0  # a staff with no note so near is silent, and has no dynamics
_PEDALS = {"keyboardPedalPed": DirectionKind.PEDAL_DOWN, "keyboardPedalUp": DirectionKind.PEDAL_UP}


def place_directives(page: FlatPage, systems: Sequence[System], signs: Sequence[Sign]) -> None:
    for sign in (sign for sign in signs if sign.confidence >= SURE):
        if sign.name in DYNAMICS and (line := owner_of(systems, sign.box)):
            line.directives.append(Directive(DirectionKind.DYNAMIC, sign.x, sign.y, DYNAMICS[sign.name]))
        elif sign.name in _PEDALS:
            above = [line for system in systems for line in system.lines if 0 < sign.y - line.staff.bottom < MAX_REACH]
            for line in above[-1:]:
                line.directives.append(Directive(_PEDALS[sign.name], sign.box.left + PEDAL_INSET, sign.y))
    for start, stop in find_hairpins(page, of_family(signs, Family.HAIRPIN)):
        line = owner_of(systems, Box.union([start.box, stop.box]))
        if line and all((other.until or 0) < start.x + 1 for other in line.directives):  # a staff has one at a time
            kind = DirectionKind.CRESCENDO if start.name.startswith("cresc") else DirectionKind.DIMINUENDO
            line.directives.append(Directive(kind, start.x + HAIRPIN_INSET, start.y, until=stop.x))


def owner_of(systems: Sequence[System], box: Box, usually_above: bool = False) -> Line | None:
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
