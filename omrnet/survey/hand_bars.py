"""Bar lines by hand, which bend from staff to staff to get round the notes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

import numpy as np

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Line, Sign, of_family
from omrnet.notation.nearby import clusters, pair_off
from omrnet.notation.vocabulary import Family
from omrnet.survey.bars import MAX_OFF_CENTRE, REPEAT_DOT_REACH, SAME_BARLINE

MAX_WANDER: Spaces = 3.6  # across, from one staff to the next
CLEARANCE: Spaces = 0.7  # between a straightened bar line and the chords beside it

_Crossing = tuple[Sign, ...]  # the strokes of one bar line on one staff
_Barline = dict[Line, _Crossing]


def straighten_barlines(lines: Sequence[Line]) -> None:
    """Move each bar line of a system to one place on all its staves. Every chord stays in the bar that it was in."""
    barlines = [barline for barline in _follow(lines) if 2 * len(barline) > len(lines)]
    places = [median(map(_x, barline.values())) for barline in barlines]
    for line in lines:
        moves = sorted((_x(own[line]), place) for own, place in zip(barlines, places, strict=True) if line in own)
        bars = [
            ([chord for chord in line.chords if left <= chord.x < right], new_left, new_right)
            for (left, new_left), (right, new_right) in pairwise([(-np.inf, -np.inf), *moves, (np.inf, np.inf)])
        ]
        for chords, left, right in bars:
            _squeeze(chords, left + CLEARANCE, right - CLEARANCE)
        reach = SAME_BARLINE + REPEAT_DOT_REACH
        for sign in (sign for sign in line.signs if sign.family is Family.BARLINE or sign.name == "repeatDot"):
            shift = next((place - x for x, place in moves if abs(sign.x - x) < reach), 0.0)
            sign.x, sign.box = sign.x + shift, sign.box.shifted(shift, 0)
        line.signs.sort(key=lambda sign: sign.x)


def _x(crossing: _Crossing) -> Spaces:
    return (crossing[0].x + crossing[-1].x) / 2


def _follow(lines: Sequence[Line]) -> list[_Barline]:
    """Down the system, each bar line goes on through the nearest crossing."""
    barlines: list[_Barline] = []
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


def _squeeze(chords: Sequence[Chord], left: Spaces, right: Spaces) -> None:
    """Bring a row of chords between two places, moving them no more than that takes."""
    if chords and left < right:
        ends = np.array([chords[0].x, chords[-1].x])
        for chord in chords:
            chord.x = float(np.interp(chord.x, ends, ends.clip(left, right)))
