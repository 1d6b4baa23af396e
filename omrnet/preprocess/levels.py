"""Statistics of gray levels, by counting: sorting a page's pixels would take many times as long."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Image

MANY_PIXELS = 5000


def quantile(gray: Image, share: float) -> int:
    """The level that this share of the pixels do not exceed."""
    if gray.size > MANY_PIXELS:  # on a clean page the answer is black or white, which is quick to see
        if gray.size - np.count_nonzero(gray) >= share * gray.size:
            return 0
        if np.count_nonzero(gray < 255) < share * gray.size:
            return 255
    darker = np.cumsum(cv2.calcHist([np.atleast_2d(gray)], [0], None, [256], [0, 256]), dtype=float)
    return int(darker.searchsorted(share * darker[-1]))


def every(step: int, gray: Image) -> Image:
    """One pixel from each square of ``step`` pixels."""
    height, width = (-(-side // step) for side in gray.shape)
    return cv2.resize(gray, (width, height), interpolation=cv2.INTER_NEAREST)
