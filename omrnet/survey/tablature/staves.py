"""Which staves of a page are tablature that can be read. That of the lute, in letters, cannot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Sign
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import with_strings
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered
from omrnet.preprocess.staff_removal import remove_staff_lines
from omrnet.survey.tablature.frets import is_on_a_string

LETTERS = "tablature in letters, or in figures that could not be read, was passed over"
FIGURE_HEIGHTS: tuple[Spaces, Spaces] = (0.6, 1.9)
FIGURE_WIDTHS: tuple[Spaces, Spaces] = (0.4, 2.2)
CLEF_ROOM: Spaces = 4.0
MIN_FIGURES = 8  # on a page's tablature, to judge it by
MIN_READ = 0.45  # of them are likely digits on a string, where they are frets
MIN_SURE = 0.6
LIKELY, SURE = 0.6, 0.95
SHORT_LETTER = 0.84  # of the height of a tall one


def without_letters(page: FlatPage, symbols: Sequence[Symbol]) -> FlatPage:
    """The page with its five-line tablature told from staves, and with no tablature that is in letters."""
    staves = with_strings(page.staves, symbols)
    if _is_in_letters(page, staves, symbols):
        staves = tuple(staff for staff in staves if not staff.has_strings)
    return with_staves(page, staves)


def letter_warnings(page: FlatPage, symbols: Sequence[Symbol]) -> list[str]:
    return [LETTERS] if _is_in_letters(page, with_strings(page.staves, symbols), symbols) else []


def with_staves(page: FlatPage, staves: tuple[Staff, ...]) -> FlatPage:
    return page if staves == page.staves else _with_other_staves(page, staves)


@remembered
def _with_other_staves(page: FlatPage, staves: tuple[Staff, ...]) -> FlatPage:
    return replace(page, staves=staves)


def _is_in_letters(page: FlatPage, staves: Sequence[Staff], symbols: Sequence[Symbol]) -> bool:
    tablatures = [staff for staff in staves if staff.has_strings]
    figures = sum(_count_figures(page, staff) for staff in tablatures)
    if figures < MIN_FIGURES:
        return False
    on_strings = [
        sign
        for sign in (Sign(0, symbol) for symbol in symbols)
        if any(staff.distance_to(sign.y) < staff.size and _is_read(sign, staff) for staff in tablatures)
    ]
    likely, sure = (sum(sign.confidence >= level for sign in on_strings) / figures for level in (LIKELY, SURE))
    return likely < MIN_READ or (sure < MIN_SURE and _are_uneven(page, on_strings))


def _is_read(sign: Sign, staff: Staff) -> bool:
    return sign.family is Family.REST or (sign.family is Family.FRET and is_on_a_string(sign, staff))


def _are_uneven(page: FlatPage, signs: Sequence[Sign]) -> bool:
    """Letters on the lines pass for doubtful digits, but an a is lower than a b, and digits are all of one height."""
    boxes = [sign.box for sign in signs if sign.family is Family.FRET and sign.name[-1].isdigit()]
    heights = [int(crop(remove_staff_lines(page), box).any(axis=1).sum()) for box in boxes]
    return bool(heights) and bool(np.percentile(heights, 25) < SHORT_LETTER * np.percentile(heights, 90))


@remembered
def _count_figures(page: FlatPage, staff: Staff) -> int:
    """The pieces of ink on a tablature that have the size of a digit or a letter."""
    box = Box(staff.left + CLEF_ROOM * staff.size, staff.top - staff.size, staff.right, staff.bottom + staff.size)
    if not (ink := crop(remove_staff_lines(page), box)).size:
        return 0
    stats = cv2.connectedComponentsWithStats(ink)[2][1:]
    widths, heights = (stats[:, side] / (FINE * staff.size) for side in (cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT))
    is_as_tall = (FIGURE_HEIGHTS[0] < heights) & (heights < FIGURE_HEIGHTS[1])
    return int((is_as_tall & (FIGURE_WIDTHS[0] < widths) & (widths < FIGURE_WIDTHS[1])).sum())
