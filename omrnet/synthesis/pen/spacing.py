"""Spacing by eye: the hand hurries and dawdles, and does so differently on each staff of a system."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.labels import staff_boxes
from omrnet.synthesis.engrave.shapes import Shape, box_of, grouped

STEP: Spaces = 5.0  # the hand keeps its pace for about this long
MAX_WANDER: Spaces = 0.7  # of one staff's notes and bar lines from the system's
_RIGID_ROLES = ("text", "dots", "notehead", "repeat", "marker")


def nearest_row(staves: Sequence[Box], y: Spaces) -> int:
    return min(range(len(staves)), key=lambda row: abs(staves[row].y - y))


def space_unevenly(shapes: list[Shape], page: Box, rng: Random) -> Box:
    """Stretch the page by a rate that wanders. A sign or a double bar moves whole; a line follows its ends."""
    staves, knots = staff_boxes(shapes), np.arange(0, page.right + 2 * STEP, STEP)
    rate, unevenness, wander = rng.uniform(0.9, 1.3), rng.uniform(0.05, 0.22), rng.uniform(0, MAX_WANDER)
    common = np.r_[0, np.cumsum([STEP * max(0.82, rng.gauss(rate, unevenness)) for _ in knots[1:]])]
    places = [common + [rng.uniform(-wander, wander) * (knot > 2 * STEP) for knot in knots] for _ in staves]
    rows = {shape: nearest_row(staves, shape.box.y) for shape in shapes}
    for bar in grouped(shapes, "staff"):
        rows |= dict.fromkeys(bar, rows[bar[0]])
    middles = {shape: middle for bar in grouped(shapes, "barLine") for middle in [box_of(bar).x] for shape in bar}
    middles |= {s: s.box.x for s in shapes if s not in middles and (s.code or s.label or s.role in _RIGID_ROLES)}
    for shape in shapes:
        own = places[rows[shape]]
        if shape in middles:
            shape.shift(float(np.interp(middles[shape], knots, own)) - middles[shape], 0)
        else:
            shape.outline = [np.c_[np.interp(points[:, 0], knots, own), points[:, 1]] for points in shape.outline]
    return Box(0, 0, round(float(np.interp(page.right, knots, common))), page.bottom)
