"""Dividing out the colour of the paper and the fall of the light."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Image, Spaces
from omrnet.preprocess.deskew import reduced
from omrnet.preprocess.levels import quantile

WIDEST_INK: Spaces = 4.0  # a dark patch wider than this is shadow; five beams run together are not
DARKEST_SHARE = 0.003  # of the pixels: these are taken for solid ink
MIN_CONTRAST = 70  # gray levels; a page with less is not stretched further, or its grain would turn to ink


def even_out(gray: Image, pixels_per_space: float) -> Image:
    """The page with white paper and black ink, however it was lit."""
    step = max(1, round(pixels_per_space / 2))
    height, width = gray.shape
    coarse = reduced(gray, (max(1, width // step), max(1, height // step)))
    reach = round(WIDEST_INK * pixels_per_space / step) | 1
    paper = cv2.blur(cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8)), (3, 3))
    is_white = paper.min() == 255
    flat = gray if is_white else cv2.divide(gray, cv2.resize(paper, (width, height)), scale=255)
    ink = min(quantile(flat[::3], DARKEST_SHARE), 255 - MIN_CONTRAST)
    if not ink:
        return flat
    return cv2.LUT(flat, np.interp(np.arange(256), (ink, 255), (0, 255)).astype(np.uint8))
