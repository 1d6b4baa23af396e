"""The dashes of an octave line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from omrnet.layout.ink.lines import level_lines
from omrnet.notation.geometry import Box, Spaces
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop
from omrnet.preprocess.staff_removal import remove_staff_lines

MAX_DASH_GAP: Spaces = 3.2  # a fingering or a slur may interrupt the dashes
MAX_DASH_HEIGHT: Spaces = 0.45
MIN_DASH_HEIGHT: Spaces = 0.1  # less is what is left of a staff line
MAX_DRIFT: Spaces = 0.25  # in height, from one dash to the next
MAX_SLOPED: Spaces = 25.0  # a line that climbs with its notes is short
DASH_REACH: Spaces = 1.5  # above and below a figure or a hook
DASH_OVERLAP: Spaces = 0.2  # of the first dash and the figure's box
DASH_RISE: Spaces = 0.4  # by which the dashes may run above or below the figure
WORD_GAP: Spaces = 0.6  # between two letters, at most
MAX_WORDS: Spaces = 9.0  # between a figure and its line
MAX_RULE_HEIGHT: Spaces = 0.3
STRAY_INK = 0.15  # of a row beside a solid line, that stems and slurs cross
HOOK: Spaces = 1.2  # its usual length
CLEAR: Spaces = 0.1  # of a dash's own edge


@cached_on_page
def dashes_after(page: FlatPage, figure: Box, slope: float, may_have_words: bool) -> list[Box]:
    """The longest straight row of flat marks that starts beside a figure, or beside the words that follow it."""
    left, last = figure.right - DASH_OVERLAP, _end_of_words(page, figure) if may_have_words else figure.right
    right = left + MAX_SLOPED if slope else page.ink.shape[1] / FINE
    top = figure.top - DASH_REACH + slope * MAX_SLOPED
    marks = _flat_marks(page, Box(left, max(0, top), right, figure.bottom + DASH_REACH))
    level = (mark for mark in marks if abs(mark.y - figure.y) < figure.height / 2 + DASH_RISE)
    return _longest_row([mark for mark in level if mark.left < last - DASH_OVERLAP + MAX_DASH_GAP], marks, slope)


def _end_of_words(page: FlatPage, figure: Box) -> Spaces:
    """Of "va bassa" or the like: ink that is higher than a dash, with no wider gaps than those between words."""
    band = crop(page.ink, replace(figure, left=figure.right, right=figure.right + MAX_WORDS))
    columns = np.r_[0, np.flatnonzero(np.count_nonzero(band, axis=0) > MAX_DASH_HEIGHT * FINE)] / FINE
    return figure.right + float(columns[np.append(np.diff(columns) > 2 * WORD_GAP, True).argmax()])


@cached_on_page
def solid_line_after(page: FlatPage, figure: Box) -> Box | None:
    band = Box(figure.right, figure.top - DASH_RISE, page.ink.shape[1] / FINE, figure.bottom + DASH_RISE)
    near = (line for line in level_lines(page, band) if line.left < _end_of_words(page, figure) + 2 * WORD_GAP)
    clear = (line for line in near if all(staff.distance_to(line.y) for staff in page.staves))
    return max((line for line in clear if _is_ruled(page, line)), key=lambda line: line.width, default=None)


def _is_ruled(page: FlatPage, line: Box) -> bool:
    """A slur, a hairpin and the wave of a trill each spread their ink over more rows."""
    rows = (crop(page.ink, line.at_least(0, 1)) > 0).mean(axis=1)
    return bool(np.count_nonzero(rows > STRAY_INK) <= MAX_RULE_HEIGHT * FINE and rows.max() > 1 - STRAY_INK)


@cached_on_page
def line_end(page: FlatPage, last: Box) -> tuple[Spaces, int]:
    """Where a line ends whose last dashes have run together; and 1 or -1 if a hook there points down or up."""
    band = crop(page.ink, Box(last.right - CLEAR, last.y - HOOK, last.right + MAX_SLOPED, last.y + HOOK)) > 0
    middle, half = len(band) // 2, round(MAX_DRIFT * FINE)
    columns = np.append(0, np.flatnonzero(band[middle - half : middle + half].any(axis=0)))
    columns = columns[: np.append(np.diff(columns) > 2 * WORD_GAP * FINE, True).argmax() + 1]
    for column in columns[band.take(columns, axis=1).sum(axis=0) > MAX_DASH_HEIGHT * FINE] if band.size else ():
        around = band[:, max(0, column - half) : column + 2 * half].max(axis=1)
        above, below = (side.mean() for side in (around[: middle - half], around[middle + half :]))
        is_a_hook = min(above, below) < STRAY_INK and columns[-1] - column < 2 * half
        return last.right + column / FINE, (1 if below > above else -1) if is_a_hook else 0
    return last.right + columns[-1] / FINE, 0


@cached_on_page
def opening_dashes(page: FlatPage, place: Box) -> list[list[Box]]:
    """The rows of flat marks that begin in a place, clear of the staves."""
    place = Box(place.left, max(0, place.top), place.right + 2 * MAX_DASH_GAP, place.bottom)
    marks = [mark for mark in _flat_marks(page, place) if all(staff.distance_to(mark.y) for staff in page.staves)]
    rows: list[list[Box]] = []
    for first in (mark for mark in marks if mark.left < place.right - 2 * MAX_DASH_GAP):
        if all(abs(first.y - row[0].y) > MAX_DRIFT for row in rows) and len(_longest_row([first], marks)) > 2:
            band = Box(first.left - CLEAR, first.y - DASH_REACH, page.ink.shape[1] / FINE, first.y + DASH_REACH)
            rows.append(_longest_row([first], _flat_marks(page, band)))
    return rows


def _longest_row(firsts: Sequence[Box], marks: Sequence[Box], slope: float = 0) -> list[Box]:
    rows = [[first] for first in firsts]
    for row in rows:
        for mark in marks:
            drift = mark.y - row[-1].y - slope * (mark.x - row[-1].x)
            if 0 < mark.left - row[-1].right < MAX_DASH_GAP and abs(drift) <= MAX_DRIFT:
                row.append(mark)
    return max(rows, key=len, default=[])


def _flat_marks(page: FlatPage, place: Box) -> list[Box]:
    """Whatever could be a dash, from left to right."""
    band = crop(remove_staff_lines(page), place)
    outlines = cv2.findContours(band, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0] if band.size else ()
    blobs = np.array([cv2.boundingRect(outline) for outline in outlines]) / FINE
    return [
        Box(x, y, x + w, y + h).shifted(place.left, place.top)
        for x, y, w, h in sorted(blobs.tolist())
        if MIN_DASH_HEIGHT <= h <= min(MAX_DASH_HEIGHT, w + MIN_DASH_HEIGHT)
    ]
