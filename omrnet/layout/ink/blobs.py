"""Small pieces of ink: dots, specks, letters and figures."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.staff import Staff
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop
from omrnet.preprocess.staff_removal import remove_staff_lines

MIN_DOT_SIZE: Spaces = 0.25
MAX_DOT_SIZE: Spaces = 0.7
MID_SPACE: Spaces = 0.25  # from the middle of a space, within which a dot lies
CLEAR_OF_HEAD: Spaces = 0.05  # where the search for dots in the ink begins
BLOB_REACH: Spaces = 2.1  # and ends: room for two
BLOB_RISE: Spaces = 0.6  # the dot of a head on a line is in the space above
BLOB_DROP: Spaces = 0.2  # and seldom below
MARGIN: tuple[Spaces, Spaces] = (3.0, 10.0)  # beyond the outer staves, where the specks are counted
SPECK: tuple[Spaces, Spaces] = (0.15, 0.6)  # the sides of one that could pass for a dot
SPECKLED = 0.03  # specks in a square staff space; the stops and dots of a heading are a third of that
LETTER: Spaces = 1.3  # the width that is looked at, left of a number
NEXT_LETTER: Spaces = 0.7  # and right of it, where a clef may stand a little further off
FIGURE_HEIGHTS: tuple[Spaces, Spaces] = (0.6, 1.9)
FIGURE_WIDTHS: tuple[Spaces, Spaces] = (0.4, 2.2)
CLEF_ROOM: Spaces = 4.0
_SMALLEST_DOT = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (7, 7))


@cached_on_page
def round_blobs(page: FlatPage, body: Box, staff: Staff, loose: bool) -> list[Box]:
    """Whatever is small and solid where a chord's dots would be. If ``loose``, a slur may touch it."""
    left, top = max(0, body.right + CLEAR_OF_HEAD), max(0, body.top - BLOB_RISE)
    place = Box(left, top, body.right + BLOB_REACH, body.bottom + BLOB_DROP)
    if not crop(remove_staff_lines(page), place).any():
        return []
    window = crop(page.ink, place)
    if loose:
        window = cv2.morphologyEx(window, cv2.MORPH_OPEN, _SMALLEST_DOT)
        heights = (place.top + (np.arange(len(window)) + 0.5) / FINE - staff.middle) / staff.size
        window[abs(heights % 1 - 0.5) > MID_SPACE] = 0
    outlines, _ = cv2.findContours(window, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    rectangles = sorted(tuple(cv2.boundingRect(outline)) for outline in outlines)
    whole = ((x, y, w, h) for x, y, w, h in rectangles if 0 < x < window.shape[1] - w and 0 < y < len(window) - h)
    dots = (
        (x, y, w, h) for x, y, w, h in whole if min(w, h) >= MIN_DOT_SIZE * FINE and max(w, h) <= MAX_DOT_SIZE * FINE
    )
    return [Box(x, y, x + w, y + h).scaled(1 / FINE).shifted(left, top) for x, y, w, h in dots]


@cached_on_page
def is_speckled(page: FlatPage) -> bool:
    first, last = page.staves[0], page.staves[-1]
    above = Box(first.left, first.top - MARGIN[1], first.right, first.top - MARGIN[0])
    below = Box(last.left, last.bottom + MARGIN[0], last.right, last.bottom + MARGIN[1])
    return all(_speck_density(page, margin) > SPECKLED for margin in (above, below))


def _speck_density(page: FlatPage, box: Box) -> float:
    ink = crop(page.ink, box)
    if not ink.size:
        return 0.0
    sides = cv2.connectedComponentsWithStats(ink)[2][1:, 2:4] / FINE
    return float(((sides > SPECK[0]) & (sides < SPECK[1])).all(axis=1).sum() * FINE**2 / ink.size)


@cached_on_page
def is_in_word(page: FlatPage, number: Box) -> bool:
    """As the 7 of "G7" is, or the B of "Bb" when taken for an 8. A frame or a bracket is much thinner than a letter."""
    sides = ((number.left - LETTER, number.left), (number.right, number.right + NEXT_LETTER))
    inks = (crop(page.ink, Box(left, number.top, right, number.bottom)) for left, right in sides)
    return any(ink.size and ink.any(axis=0).mean() > 0.5 for ink in inks)


@cached_on_page
def count_figures(page: FlatPage, staff: Staff) -> int:
    """The pieces of ink on a tablature that have the size of a digit or a letter."""
    box = Box(staff.left + CLEF_ROOM * staff.size, staff.top - staff.size, staff.right, staff.bottom + staff.size)
    if not (ink := crop(remove_staff_lines(page), box)).size:
        return 0
    stats = cv2.connectedComponentsWithStats(ink)[2][1:]
    widths, heights = (stats[:, side] / (FINE * staff.size) for side in (cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT))
    is_as_tall = (FIGURE_HEIGHTS[0] < heights) & (heights < FIGURE_HEIGHTS[1])
    return int((is_as_tall & (FIGURE_WIDTHS[0] < widths) & (widths < FIGURE_WIDTHS[1])).sum())
