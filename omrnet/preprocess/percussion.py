"""Finding one-line staves, which are not read."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.notation.geometry import Image, Spaces
from omrnet.notation.staff import Staff
from omrnet.preprocess.page import FINE

MIN_DISTANCE: Spaces = 3.0  # from a five-line staff
MIN_COVER = 0.95  # of the nearest staff's length
MIN_BARLINES = 2
MAX_INKED = 0.4  # of the band around a line; more is a picture's edge or a shadow


def one_line_staves(ink: Image, staves: Sequence[Staff]) -> list[Staff]:
    """Lone lines as long as the staff beside them, crossed by bar lines. A rule or a volta is not crossed."""
    rows = np.flatnonzero(
        np.count_nonzero(ink[:, ::8], axis=1) * 8 > 0.5 * FINE * min(s.right - s.left for s in staves)
    )
    found: list[Staff] = []
    for row in rows[(rows > FINE) & (rows < len(ink) - FINE)].tolist():
        y = row / FINE
        near = min(staves, key=lambda staff: staff.distance_to(y))
        if near.distance_to(y) < MIN_DISTANCE or (found and y - found[-1].middle < MIN_DISTANCE):
            continue
        band = ink[row - 16 : row + 17, round(near.left * FINE) : round(near.right * FINE) + 4] > 0
        crossings = (np.diff(np.r_[0, band.all(axis=0)]) > 0).sum()
        if band[13:20].any(axis=0).mean() >= MIN_COVER and band.mean() < MAX_INKED and crossings >= MIN_BARLINES:
            found.append(Staff(near.left, near.right, y, size=0.5))
    return found
