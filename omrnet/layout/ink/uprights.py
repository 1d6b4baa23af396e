"""Upright strokes: bar lines and stems."""

from __future__ import annotations

from itertools import pairwise

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.staff import Staff
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop

MIN_COVER = 0.85  # of its height, that a line inks
MIN_CONTRAST = 10  # gray levels by which a pale bar line is darker than the paper beside it
FAINTEST = 5  # in any one space
BESIDE: Spaces = 0.5
CLEAR_OF_LINES: Spaces = 0.25


@cached_on_page
def has_upright(page: FlatPage, box: Box) -> bool:
    band = crop(page.ink, box)
    return bool(band.size and (cv2.dilate(band, np.ones((1, 7), np.uint8)) > 0).mean(axis=0).max() >= MIN_COVER)


@cached_on_page
def pale_stroke(page: FlatPage, staff: Staff, left: Spaces, right: Spaces, share: float) -> Spaces | None:
    """Where every space of a staff is darker than the paper to either side, by that share of the usual contrast."""
    reach = round(BESIDE * FINE)
    spaces = [
        crop(page.gray, Box(left - BESIDE, top + CLEAR_OF_LINES, right + BESIDE, bottom - CLEAR_OF_LINES))
        for top, bottom in pairwise(sorted(staff.line_heights))
    ]
    if not spaces or any(space.shape[0] == 0 or space.shape[1] <= 2 * reach for space in spaces):
        return None
    shades = np.array([space.mean(axis=0) for space in spaces])
    paper = np.maximum(shades[:, : -2 * reach], shades[:, 2 * reach :])
    darker = (paper - shades[:, reach:-reach]) / share
    contrast = np.where(darker.min(axis=0) >= FAINTEST, darker.mean(axis=0), 0)
    return left + int(contrast.argmax()) / FINE if contrast.max() >= MIN_CONTRAST else None


@cached_on_page
def inked_rows(page: FlatPage, box: Box) -> float:
    """The share of a box's rows of pixels that have any ink."""
    ink = crop(page.ink, box)
    return float(ink.any(axis=1).mean()) if ink.size else 0.0
