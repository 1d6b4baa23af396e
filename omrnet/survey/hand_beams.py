"""Counting a pen's beams: strokes of no usual thickness or pitch, which are followed across the gaps between stems."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from statistics import median, median_low

import numpy as np

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord
from omrnet.notation.score import Stem
from omrnet.preprocess.page import FINE, FlatPage, pixels_at
from omrnet.preprocess.staff_removal import remove_staff_lines
from omrnet.survey.beams import beam_groups

BESIDE: tuple[Spaces, ...] = (0.4, 0.5, 0.6)  # from the stem: clear of it, and within a hook's length
DEPTHS: tuple[Spaces, Spaces] = (-1.0, 2.3)  # from the tips, within which the beams lie
HEAD_CLEARANCE: Spaces = 0.8
THINNEST: Spaces = 0.1
MAX_GAP: Spaces = 0.8  # between two beams
RUN_TOGETHER = 2.0  # a stripe that is so many times thicker than the page's usual one is two
BORNE_OUT = 5.0  # by how much a count is likelier for being the ink's
UNSEEN = 0.04  # the chance of a count that the detector gave no hint of
_COUNTS = range(1, 5)

_Column = list[Spaces]  # the thickness of each stripe in it


def count_pen_beams(page: FlatPage, chords: Sequence[Chord]) -> None:
    """Set ``beam_odds`` from the detector's odds and the stripes on each stem's fuller side."""
    sides: dict[Chord, list[list[_Column]]] = {chord: [] for chord in chords}
    for first, second in (pair for group in beam_groups(chords) for pair in pairwise(group)):
        if first.direction is second.direction and second.tip[0] - first.tip[0] > 2 * BESIDE[-1]:
            sides[first].append([_stripes(page, first, second, first.tip[0] + gap) for gap in BESIDE])
            sides[second].append([_stripes(page, first, second, second.tip[0] - gap) for gap in BESIDE])
    usual = median([width for own in sides.values() for side in own for column in side for width in column] or [1])

    def count_of(column: _Column) -> int:
        return sum(1 + (width > RUN_TOGETHER * usual) for width in column)

    for chord, own in sides.items():
        inked = max((median_low(map(count_of, side)) for side in own), default=0)
        if chord.stem and inked in _COUNTS:
            odds = {count: chord.stem.odds.get(f"stem{count}", 0) + UNSEEN for count in _COUNTS}
            odds[inked] *= BORNE_OUT
            chord.beam_odds = {count: chance / sum(odds.values()) for count, chance in odds.items()}


def _stripes(page: FlatPage, first: Chord, second: Chord, x: Spaces) -> _Column:
    """Those that lie close together at the line from tip to tip."""
    room = min(abs(head.sign.y - chord.tip[1]) for chord in (first, second) for head in chord.heads) - HEAD_CLEARANCE
    depths = np.arange(DEPTHS[0], min(DEPTHS[1], max(room, 0)), 1 / FINE)
    y = np.interp(x, (first.tip[0], second.tip[0]), (first.tip[1], second.tip[1]))
    ys = y + depths * (1 if first.direction is Stem.UP else -1)
    ink = pixels_at(remove_staff_lines(page), np.full_like(ys, x), ys) > 0
    runs = np.flatnonzero(np.diff(ink.astype(np.int8), prepend=0, append=0)).reshape(-1, 2) / FINE + DEPTHS[0]
    stacks: list[list[tuple[Spaces, Spaces]]] = []
    for start, end in runs[runs[:, 1] - runs[:, 0] >= THINNEST].tolist():
        if not stacks or start - stacks[-1][-1][1] > MAX_GAP:
            stacks.append([])
        stacks[-1].append((start, end))
    at_tip = min(stacks, key=lambda stack: max(stack[0][0], -stack[-1][1]), default=[])
    return [end - start for start, end in at_tip]
