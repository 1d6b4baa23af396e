"""Thin level lines, as seen in narrow upright strips of a deskewed page."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image
from omrnet.notation.staff import STRING_COUNTS

SPACE = 12  # pixels to a staff space in the image that is traced
STRIP = 16  # pixels across: narrow enough that a slanting line stays one line
FLANK = 4  # pixels from the middle of a line to the paper beside it
MIN_RIDGE = 10.0  # gray levels by which the faintest line stands out
MIN_SHARE = 0.25  # of the strongest ridge within a space, that a line has
SPACE_RANGE = (0.5 * SPACE, 2.2 * SPACE)  # from a small staff to wide tablature
UNEVENNESS = 0.2  # between neighbouring spaces of one staff
BLUR = 0.7  # pixels, so that a line that falls between two rows is as strong as one that does not


class Seed(NamedTuple):
    """Evenly spaced lines in one strip."""

    strip: int
    middle: float
    space: float
    lines: int


@dataclass(frozen=True)
class Strips:
    """A row for each strip: down the page, its mean darkness, and how far that stands out as a line."""

    darkness: Floats
    ridges: Floats

    @classmethod
    def of(cls, page: Image) -> Strips:
        count = max(1, page.shape[1] // STRIP)
        ink = cv2.GaussianBlur(255 - page[:, : count * STRIP], (3, 3), BLUR)
        padded = np.pad(ink, ((FLANK, FLANK), (0, 0)))
        ridges = cv2.subtract(ink, cv2.max(padded[: -2 * FLANK], padded[2 * FLANK :]))
        return cls(_strip_means(ink, count), _strip_means(ridges, count))

    def seeds(self) -> list[Seed]:
        """In order of their strips."""
        nearby = cv2.dilate(self.ridges, np.ones((1, 2 * SPACE + 1), np.uint8))[:, 1:-1]
        above, here, below = self.ridges[:, :-2], self.ridges[:, 1:-1], self.ridges[:, 2:]
        strips, rows = ((here > above) & (here >= below) & (here > MIN_RIDGE) & (here > MIN_SHARE * nearby)).nonzero()
        above, here, below = (profiles[strips, rows] for profiles in (above, here, below))
        heights = rows + 1.5 + (above - below) / (2 * (above - 2 * here + below))  # the top of a parabola
        by_strip = np.split(heights, np.searchsorted(strips, np.arange(1, len(self.ridges))))
        return [seed for strip, lines in enumerate(by_strip) for seed in _evenly_spaced(strip, lines.tolist())]


def line_offsets(lines: int) -> Floats:
    """Of a staff's lines from its middle, in spaces."""
    return np.arange(lines) - (lines - 1) / 2


def _strip_means(image: Image, count: int) -> Floats:
    rows = cv2.transpose(image).reshape(count, -1, len(image))
    return np.asarray(rows.sum(axis=1, dtype=np.uint16) / np.float32(rows.shape[1]))


def sample(profiles: Floats, strips: Floats | int, heights: Floats) -> Floats:
    """The values of some strips' profiles, between their pixels too. Off the page they are zero."""
    places, last = heights - 0.5, profiles.shape[1] - 1
    rows = places.astype(int)
    starts = rows + np.asarray(strips, int) * (last + 1)
    upper, lower = profiles.take(starts, mode="clip"), profiles.take(starts + 1, mode="clip")
    return np.asarray((upper + (lower - upper) * (places - rows)) * ((places >= 0) & (places <= last)))


def _evenly_spaced(strip: int, heights: list[float]) -> Iterator[Seed]:
    start = 0
    for end in range(2, len(heights) + 1):
        space = (heights[end - 1] - heights[start]) / (end - 1 - start)
        if end < len(heights) and abs(heights[end] - heights[end - 1] - space) <= UNEVENNESS * space:
            continue
        if end - start in STRING_COUNTS and SPACE_RANGE[0] <= space <= SPACE_RANGE[1]:
            yield Seed(strip, sum(heights[start:end]) / (end - start), space, end - start)
        start = end - 1
