"""Staff-line removal."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.preprocess.levels import quantile
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop

LINE_REACH: Spaces = 0.25  # from where a line should be, to the furthest of its pixels
ROUGHNESS = 2  # pixels by which a line may be thicker than usual
BARE_SHARE = 0.25  # of a line's length at least has no symbol on it, and shows its own thickness


@cached_on_page
def remove_staff_lines(page: FlatPage) -> Image:
    """Erase the ink along each line wherever it is no thicker than the line: no symbol crosses there."""
    bare = page.ink.copy()
    for staff in page.staves:
        for y in staff.line_heights:
            band = crop(bare, Box(staff.left - 0.5, y - 0.5, staff.right + 0.5, y + 0.5))
            if not band.size:
                continue
            thickness = quantile((band > 0).sum(axis=0, dtype=np.uint8), BARE_SHARE) + ROUGHNESS
            symbols = cv2.morphologyEx(band, cv2.MORPH_OPEN, np.ones((thickness + 1 | 1, 1), np.uint8))
            rows = slice(round((0.5 - LINE_REACH) * FINE), round((0.5 + LINE_REACH) * FINE))
            band[rows] = symbols[rows]
    return bare
