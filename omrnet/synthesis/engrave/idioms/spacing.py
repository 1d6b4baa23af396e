"""Ledger lines that are spaced more widely than the staff, as on many old plates."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from omrnet.synthesis.engrave.idioms.page import Page

_STRETCHED = ("stem", "barLine", "slur", "tie", "grpSym", "system", "ledgerLines")  # all else moves whole


def spread_ledger_lines(page: Page) -> None:
    """Stretch the paper between the staves."""
    factor = page.rng.uniform(1.05, 1.25)
    edges = sorted(y for row in page.rows() for y in (row[0].box.top, row[0].box.bottom))
    before = np.array([edges[0] - 100, *edges, edges[-1] + 100])
    gaps = [(lower - upper) * (1 if index % 2 else factor) for index, (upper, lower) in enumerate(pairwise(before))]
    after = np.r_[0, np.cumsum(gaps)]
    for shape in page.shapes:
        if shape.role == "beam" or (shape.role in _STRETCHED and not shape.code):
            shape.outline = [np.c_[points[:, 0], np.interp(points[:, 1], before, after)] for points in shape.outline]
        else:
            y = shape.origin[1] if shape.code else shape.box.y
            shape.shift(0, float(np.interp(y, before, after)) - y)
