"""The arcs of slurs and ties that can be followed through the ink from end to end."""

from __future__ import annotations

from typing import NamedTuple

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page
from omrnet.preprocess.staff_removal import remove_staff_lines

MAX_THICKNESS: Spaces = 0.55  # down the page: heads, stems and bar lines are more
MAX_CROSSING: Spaces = 0.4  # the width of a stem or a bar line, that an arc is followed through
MIN_SPAN: Spaces = 2.5
MIN_BULGE: Spaces = 0.25
MAX_WAVER: Spaces = 0.12  # from a smooth curve
WAVERING = 0.1  # of its pixels may be further off
MAX_VALLEY = 0.3  # of its height
SAMPLES = 16
DEGREE = 4  # of that curve


class Arc(NamedTuple):
    start: Box
    stop: Box
    is_over: bool
    heights: tuple[Spaces, ...]  # at even steps from start to stop

    def passes(self, x: Spaces, y: Spaces) -> bool:
        """Whether a place lies on it, clear of its ends."""
        if not self.start.x + MIN_SPAN < x < self.stop.x - MIN_SPAN:
            return False
        return bool(
            abs(np.interp(x, np.linspace(self.start.x, self.stop.x, SAMPLES), self.heights) - y) < MAX_THICKNESS
        )


@cached_on_page
def find_arcs(page: FlatPage) -> list[Arc]:
    ink = remove_staff_lines(page)
    thick = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((round(MAX_THICKNESS * FINE) | 1, 1), np.uint8))
    thin = cv2.subtract(ink, thick)
    bridged = cv2.dilate(thin, np.ones((1, round(MAX_CROSSING * FINE) | 1), np.uint8))
    outlines = cv2.findContours(bridged, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    arcs = []
    for outline in outlines:
        left, top, width, height = cv2.boundingRect(outline)
        if width >= (MIN_SPAN + MAX_CROSSING) * FINE and height >= (MIN_BULGE + MAX_WAVER) * FINE:
            own = cv2.drawContours(
                np.zeros((height, width), np.uint8), [outline], 0, (255,), cv2.FILLED, offset=(-left, -top)
            )
            if arc := _as_arc(cv2.bitwise_and(own, thin[top : top + height, left : left + width]), left, top):
                arcs.append(arc)
    return arcs


def _as_arc(mask: Image, left: int, top: int) -> Arc | None:
    """If the ink is one smooth stroke that keeps to one side of its chord."""
    rows, columns = mask.nonzero()
    counts = np.bincount(columns)
    inked = np.flatnonzero(counts)
    if len(inked) < MIN_SPAN * FINE:
        return None
    xs, ys = (left + inked) / FINE, (top + np.bincount(columns, rows)[inked] / counts[inked]) / FINE
    along = (xs - xs[0]) / (xs[-1] - xs[0])
    powers = np.vander(2 * along - 1, DEGREE + 1)
    curve = powers @ np.linalg.solve(powers.T @ powers, powers.T @ ys)
    chord = curve[0] + along * (curve[-1] - curve[0])
    rises = chord - curve
    lesser, bulge = sorted((rises.max(), -rises.min()))
    if bulge < MIN_BULGE or lesser > MAX_WAVER:
        return None
    wavers = abs(curve[np.searchsorted(inked, columns)] - (top + rows) / FINE) - counts[columns] / FINE / 2
    if np.mean(wavers > MAX_WAVER) > WAVERING:
        return None
    heights = abs(chord - ys)
    valleys = np.minimum(np.maximum.accumulate(heights), np.maximum.accumulate(heights[::-1])[::-1]) - heights
    if valleys.max() > MAX_VALLEY * heights.max():  # one tie follows on another
        return None
    start, stop = (Box.centred(float(xs[end]), float(curve[end]), 0, 0) for end in (0, -1))
    samples = np.interp(np.linspace(0, 1, SAMPLES), along, curve)
    return Arc(start, stop, bool(rises.max() == bulge), tuple(samples.tolist()))
