"""Bar lines by hand, which bend from staff to staff to get round the notes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf
from statistics import median

import numpy as np

from omrnet.layout.systems.bars import MAX_OFF_CENTRE, REPEAT_DOT_REACH, SAME_BARLINE
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, SystemStaff, of_family
from omrnet.notation.nearby import clusters, pair_off
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_WANDER: Spaces = 3.6  # across, from one staff to the next
CLEARANCE: Spaces = 0.7  # between a straightened bar line and the chords beside it

_Crossing = tuple[Symbol, ...]  # the strokes of one bar line on one staff
_Course = dict[SystemStaff, _Crossing]


def straightened(lines: Sequence[SystemStaff]) -> Iterator[SystemStaff]:
    """With each bar line of a system at one place on all its staves. Every chord stays in the bar that it was in."""
    barlines = [barline for barline in _follow(lines) if 2 * len(barline) > len(lines)]
    places = [median(map(_x, barline.values())) for barline in barlines]
    for line in lines:
        moves = sorted((_x(own[line]), place) for own, place in zip(barlines, places, strict=True) if line in own)
        chords: list[Chord] = []
        for (left, new_left), (right, new_right) in pairwise([(-inf, -inf), *moves, (inf, inf)]):
            chords += _squeezed(
                [c for c in line.chords if left <= c.x < right], new_left + CLEARANCE, new_right - CLEARANCE
            )
        signs = sorted((_shifted(sign, moves) for sign in line.signs), key=lambda sign: sign.x)
        yield replace(line, chords=tuple(chords), signs=tuple(signs))


def _shifted(sign: Symbol, moves: Sequence[tuple[Spaces, Spaces]]) -> Symbol:
    if sign.family is not Family.BARLINE and sign.name != "repeatDot":
        return sign
    shift = next((place - x for x, place in moves if abs(sign.x - x) < SAME_BARLINE + REPEAT_DOT_REACH), 0.0)
    return replace(sign, box=sign.box.shifted(shift, 0))


def _x(crossing: _Crossing) -> Spaces:
    return (crossing[0].x + crossing[-1].x) / 2


def _follow(lines: Sequence[SystemStaff]) -> list[_Course]:
    """Down the system, each bar line goes on through the nearest crossing."""
    barlines: list[_Course] = []
    for line in lines:
        strokes = (s for s in of_family(line.signs, Family.BARLINE) if abs(s.y - line.staff.middle) < MAX_OFF_CENTRE)
        crossings = [tuple(cluster) for cluster in clusters(strokes, lambda sign: sign.x, SAME_BARLINE)]
        ends = [_x([*barline.values()][-1]) for barline in barlines]
        offers = (
            (abs(_x(crossing) - end), crossing, index) for crossing in crossings for index, end in enumerate(ends)
        )
        joined = dict(pair_off(offer for offer in offers if offer[0] <= MAX_WANDER))
        for crossing in crossings:
            if crossing in joined:
                barlines[joined[crossing]][line] = crossing
            else:
                barlines.append({line: crossing})
    return barlines


def _squeezed(chords: list[Chord], left: Spaces, right: Spaces) -> list[Chord]:
    """A row of chords between two places, moved no more than that takes."""
    if not chords or left >= right:
        return chords
    ends = np.array([chords[0].x, chords[-1].x])
    return [replace(chord, x=float(np.interp(chord.x, ends, ends.clip(left, right)))) for chord in chords]
