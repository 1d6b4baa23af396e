"""Bringing back the contrast that glare has washed out."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np

from omrnet.notation.geometry import Image
from omrnet.notation.staff import Staff
from omrnet.preprocess.page import FINE

WINDOW = 5  # staff spaces over which the lines' darkness is judged
MIN_GAIN = 1.3  # less is the ordinary unevenness of print
MAX_GAIN = 3.0


def without_glare(flat: Image, staves: Sequence[Staff]) -> Image:
    """Staff lines are equally dark all along. Where they fade, darken everything around them by as much."""
    columns = flat.shape[1] // FINE
    gains = np.ones((len(staves), columns), np.float32)
    for gain, staff in zip(gains, staves, strict=True):
        rows = np.round(np.array(staff.line_heights) * FINE).astype(int)[:, None] + np.arange(-3, 4)
        darkness = np.median(255 - flat[rows, : columns * FINE].min(axis=1), axis=0).reshape(columns, FINE).mean(axis=1)
        span = slice(int(staff.left) + 1, int(staff.right) - 1)
        if len(darkness[span]) >= WINDOW:
            windows = np.lib.stride_tricks.sliding_window_view(np.pad(darkness[span], WINDOW // 2, "edge"), WINDOW)
            gain[span] = np.median(darkness[span]) / (np.median(windows, axis=1) + 1)
    if gains.max() < MIN_GAIN:
        return flat
    heights, middles = np.arange(len(flat) // FINE) + 0.5, [staff.middle for staff in staves]
    field = np.array([np.interp(heights, middles, column) for column in gains.T.clip(1, MAX_GAIN)], np.float32).T
    return np.asarray(255 - cv2.multiply(255 - flat, cv2.resize(field, flat.shape[::-1]), dtype=cv2.CV_8U))
