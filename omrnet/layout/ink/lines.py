"""Lines along the page: those of voltas, glissandi and slides, and the arcs of slurs and ties."""

from __future__ import annotations

from math import hypot

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.preprocess.components import components_of
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop, pixels_at
from omrnet.preprocess.staff_removal import remove_staff_lines

MIN_LINE: Spaces = 2.6  # of a volta: longer than a ledger line
MAX_THICKNESS: Spaces = 0.33  # thinner than a beam
WAVE_HEIGHT: Spaces = 0.6  # to either side of the straight way between two heads
WAVE_COVER = 0.85  # of that way
SLIDE_COVER = 0.2  # of the gap, that a slide inks on each side of the string
SLIDE_RISE: Spaces = 0.2  # from the middle of the ink on one side to that on the other
STAFF_LINE = 0.6  # what a staff line counts for: a flat arc may be hidden in one, or may be nothing else
SHORT_BULGE = 0.45  # for each space of its span, that a short arc rises at most: half a circle
LONG_BULGE = 0.1  # long arcs flatten out
SHORT_RISE: Spaces = 0.3  # on top of the first
LONG_RISE: Spaces = 2.5  # on top of the second
_ALONG = np.linspace(0.06, 0.94, 24)
_ARCS = np.concatenate([np.outer(np.linspace(0.03, 1, 28), 1 - abs(2 * _ALONG - 1) ** power) for power in (2, 2.7, 4)])


@cached_on_page
def level_lines(page: FlatPage, band: Box) -> list[Box]:
    """Thin level strokes. They may waver by a pixel or two."""
    ink = crop(page.ink, band)
    if min(ink.shape) < FINE:
        return []
    thick = cv2.dilate(ink, np.ones((3, 1), np.uint8))
    long = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones((1, round(MIN_LINE * FINE) | 1), np.uint8))
    left, top = (max(0, round(edge * FINE)) for edge in (band.left, band.top))
    return [
        Box(0, 0, piece.width, piece.height).shifted(left + piece.x, top + piece.y).scaled(1 / FINE)
        for piece in components_of(long)
        if np.count_nonzero(piece.mask_in(long)) / piece.width - 2 <= MAX_THICKNESS * FINE
    ]


def has_wave(page: FlatPage, start: Box, stop: Box) -> bool:
    """Whether a line, straight or wavy, leads from one head up or down to another."""
    if abs(stop.y - start.y) < 2 * WAVE_HEIGHT:
        return False
    xs = np.linspace(start.right + 1, stop.left - 1, 24)
    ys = np.interp(xs, (start.x, stop.x), (start.y, stop.y)) + np.arange(-WAVE_HEIGHT, WAVE_HEIGHT, 1 / FINE)[:, None]
    return bool(pixels_at(remove_staff_lines(page), np.broadcast_to(xs, ys.shape), ys).any(axis=0).mean() >= WAVE_COVER)


@cached_on_page
def slants(page: FlatPage, gap: Box, rises: bool) -> bool:
    """Whether the ink lies on one side of the string at first, and then on the other."""
    ink = crop(remove_staff_lines(page), gap)[:: -1 if rises else 1] > 0
    ink = ink & (ink.mean(axis=0) < 0.5)  # without stems and bar lines
    middle = len(ink) // 2
    before, after = ink[:middle].any(axis=0), ink[middle:].any(axis=0)
    before, after = np.flatnonzero(before & ~after), np.flatnonzero(after & ~before)
    if min(len(before), len(after)) < SLIDE_COVER * ink.shape[1] or np.percentile(before, 90) > np.percentile(
        after, 10
    ):
        return False
    return bool(ink[:, after].nonzero()[0].mean() - ink[:, before].nonzero()[0].mean() > SLIDE_RISE * FINE)


@cached_on_page
def best_arc(page: FlatPage, start: Box, stop: Box, over: bool) -> float:
    """The share of ink under the best of many arcs between two ends."""
    ink, across, down = _generous_ink(page), stop.x - start.x, stop.y - start.y
    length = hypot(across, down)
    bulge = min(SHORT_BULGE * length + SHORT_RISE, LONG_RISE + LONG_BULGE * length) * (1 if over else -1) / length
    xs = start.x + across * _ALONG + _ARCS * (bulge * down)
    ys = start.y + down * _ALONG - _ARCS * (bulge * across)
    return int(pixels_at(ink, xs, ys).sum(axis=1, dtype=np.uint16).max()) / len(_ALONG) / 255


@cached_on_page
def _generous_ink(page: FlatPage) -> Image:
    with_lines = cv2.threshold(page.ink, round(255 * STAFF_LINE), 0, cv2.THRESH_TRUNC)[1]
    return cv2.dilate(cv2.max(remove_staff_lines(page), with_lines, with_lines), np.ones((7, 3), np.uint8))
