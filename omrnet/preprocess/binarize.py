"""Telling ink from paper before the size of the music is known."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Image
from omrnet.preprocess.levels import every, quantile

TILES = 8  # along each side, for judging the light
EVEN_LIGHT = 12  # gray levels by which the paper of a scan may vary
MIN_DEPTH = 8  # gray levels by which ink is darker than its surroundings, at least
WINDOW_SHARE = 1 / 40  # of the longer side: a few staff spaces on any page
PAPER_SHARE = 0.9  # of a tile's pixels are no lighter than its paper, however dense the music
GRAIN = 0.6  # pixels of blur, so that a camera's noise is not taken for ink
_SAMPLE_SIDE = 1500


def dark_on_light(gray: Image) -> Image:
    """Invert a picture that is white on black. Ink is the rarer tone, so it skews the fine detail its way."""
    step = max(1, max(gray.shape) // _SAMPLE_SIDE)
    sample = every(step, gray)
    detail = cv2.subtract(sample, cv2.blur(sample, (25, 25)), dtype=cv2.CV_32F)
    return 255 - gray if (detail * detail * detail).mean() > 0 else gray


def is_evenly_lit(gray: Image) -> bool:
    rows = np.array_split(every(4, gray), TILES)
    papers = [quantile(tile, PAPER_SHARE) for row in rows for tile in np.array_split(row, TILES, axis=1) if tile.size]
    return bool(np.ptp(papers) <= EVEN_LIGHT)


def binarize(gray: Image) -> Image:
    """An ink mask: by Otsu's one threshold where the light is even, and by a local one where it is not."""
    return binarize_globally(gray) if is_evenly_lit(gray) else binarize_locally(gray)


def binarize_globally(gray: Image) -> Image:
    level, _ = cv2.threshold(every(2, gray), 0, 255, cv2.THRESH_OTSU)
    # A hairline comes out gray, so the cut is moved from Otsu's level toward the paper.
    paper = quantile(gray[::8], 0.5)
    return cv2.threshold(gray, (level + paper) / 2, 255, cv2.THRESH_BINARY_INV)[1]


def binarize_locally(gray: Image) -> Image:
    window = max(15, int(max(gray.shape) * WINDOW_SHARE)) | 1
    smooth = cv2.GaussianBlur(gray, (3, 3), GRAIN)
    return cv2.adaptiveThreshold(smooth, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, window, MIN_DEPTH)
