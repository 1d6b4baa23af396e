"""Thin level lines, as seen in narrow upright strips of a deskewed page."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image

SPACE = 12  # pixels to a staff space in the image that is traced
STRIP = 16  # pixels across: narrow enough that a slanting line stays one line
FLANK = 4  # pixels from the middle of a line to the paper beside it
MIN_RIDGE = 10.0  # gray levels by which the faintest line stands out
SPACE_RANGE = (0.5 * SPACE, 2.2 * SPACE)  # from a small staff to wide tablature
UNEVENNESS = 0.2  # between neighbouring spaces of one staff


@dataclass(frozen=True)
class Seed:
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
        height, count = page.shape[0], max(1, page.shape[1] // STRIP)
        ink = cv2.GaussianBlur(255 - page[:, : count * STRIP], (3, 3), 0.7)
        padded = np.pad(ink, ((FLANK, FLANK), (0, 0)))
        ridges = cv2.subtract(ink, cv2.max(padded[: -2 * FLANK], padded[2 * FLANK :]))
        darkness, lines = (
            cv2.resize(image.astype(np.float32), (count, height), interpolation=cv2.INTER_AREA).T
            for image in (ink, ridges)
        )
        return cls(np.ascontiguousarray(darkness), np.ascontiguousarray(lines))

    def seeds(self) -> list[Seed]:
        return [seed for strip in range(len(self.ridges)) for seed in self._seeds_in(strip)]

    def _seeds_in(self, strip: int) -> list[Seed]:
        profile = self.ridges[strip]
        nearby = cv2.dilate(profile[:, None], np.ones((2 * SPACE + 1, 1), np.uint8))[1:-1, 0]
        above, here, below = profile[:-2], profile[1:-1], profile[2:]
        rows = np.flatnonzero((here > above) & (here >= below) & (here > MIN_RIDGE) & (here > 0.25 * nearby))
        bend = above[rows] - 2 * here[rows] + below[rows]
        heights = (rows + 1.5 + (above[rows] - below[rows]) / (2 * bend)).tolist()
        seeds, start = [], 0
        for end in range(2, len(heights) + 1):
            space = (heights[end - 1] - heights[start]) / (end - 1 - start)
            if end < len(heights) and abs(heights[end] - heights[end - 1] - space) <= UNEVENNESS * space:
                continue
            if 4 <= end - start <= 6 and SPACE_RANGE[0] <= space <= SPACE_RANGE[1]:
                seeds.append(Seed(strip, sum(heights[start:end]) / (end - start), space, end - start))
            start = end - 1
        return seeds
