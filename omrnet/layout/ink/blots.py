"""Heavy ink that is left when all that was read is rubbed out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page
from omrnet.preprocess.staff_removal import remove_staff_lines

COARSE = FINE // 2  # pixels to a staff space
MARGIN: Spaces = 0.25  # of ink around a symbol's box, that is its own
LINE_WEIGHT: Spaces = 0.7  # a heavy ledger line is thinner, and so is a slur where it runs into a staff line
SLIVER: Spaces = 0.6  # a stroke so near a stem or another sign is its edge, or its bracket
MIN_FILL = 0.55  # of its box; a steep slur has less
MIN_AREA = 0.3  # square spaces: half a head
MIN_SIDE: Spaces = 0.5
UPRIGHT: tuple[Spaces, Spaces] = (1.8, 3.6)  # the height of an accidental's stroke, which has little ink
MAX_SLUR_ASPECT = 3.0  # the thick middle of a slur is flatter


@cached_on_page
def _heavy_ink(page: FlatPage) -> Image:
    step = FINE // COARSE
    widened = cv2.dilate(remove_staff_lines(page), np.ones((1, step), np.uint8))  # so that no thin stroke is lost
    ink = np.ascontiguousarray(widened[::step, ::step])
    return cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((round(LINE_WEIGHT * COARSE) | 1, 1), np.uint8))


def _adjoins(box: Box, other: Box) -> bool:
    is_level = box.top < other.bottom + SLIVER and other.top < box.bottom + SLIVER
    return is_level and max(box.left - other.right, other.left - box.right) < SLIVER


def find_blots(
    page: FlatPage, signs: Sequence[Box], others: Sequence[Box], beams: Iterable[tuple[Box, Box]]
) -> list[Box]:
    """Outside the boxes of ``signs`` and ``others``, and outside each beam from one box to another."""
    ink, pad = _heavy_ink(page).copy(), round(MARGIN * COARSE)
    strokes = [box for box in signs if box.height >= UPRIGHT[0]]
    for box in (*signs, *others):
        left, top, right, bottom = (round(edge * COARSE) for edge in box.edges)
        ink[max(0, top - pad) : max(0, bottom + pad), max(0, left - pad) : max(0, right + pad)] = 0
    for ends in beams:
        corners = [(box.x, y) for box in ends for y in (box.top, box.bottom)]
        cv2.fillConvexPoly(ink, cv2.convexHull((np.array(corners) * COARSE).astype(np.int32)), (0,))
    blots = []
    for outline in cv2.findContours(ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(outline)
        box = Box(x, y, x + width, y + height).scaled(1 / COARSE)
        area = cv2.contourArea(outline) / COARSE**2
        is_blob = area >= max(MIN_AREA, MIN_FILL * box.width * box.height) and box.width <= MAX_SLUR_ASPECT * box.height
        is_stroke = UPRIGHT[0] <= box.height <= UPRIGHT[1] and not any(_adjoins(box, other) for other in strokes)
        if is_stroke or (is_blob and box.width >= MIN_SIDE):
            blots.append(box)
    return blots
