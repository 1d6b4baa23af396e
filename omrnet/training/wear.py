"""Wearing a crop of a real page harder than it is, so that real shapes are learnt under ink that hides them."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Image
from omrnet.synthesis.degrade import clouds

_LEVELS = ((0.2, 0.42), (0.2, 0.42), (0.45, 0.62))  # of ink, from which it prints: flooded twice as often as starved


def wear(crop: Image, rng: np.random.Generator) -> Image:
    """Print it again, with too much ink or too little, and perhaps scan it coarsely. Nothing moves."""
    ink = cv2.resize(1 - crop.astype(np.float32) / 255, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC)
    soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.5, 1.6))
    level = rng.uniform(*_LEVELS[rng.integers(len(_LEVELS))]) * soft.max() + 0.04 * clouds(ink.shape, 90, rng)
    grain = rng.uniform(0.02, 0.1) * clouds(ink.shape, rng.uniform(2, 4), rng)
    printed = ((soft + grain - level) * rng.uniform(3, 10) + 0.5).clip(0, 1) * (soft > 0.1)
    coarse = min(0.5, rng.uniform(0.3, 0.9))
    scanned = cv2.resize(printed.astype(np.float32), None, fx=coarse, fy=coarse, interpolation=cv2.INTER_AREA)
    return np.asarray(255 - 255 * cv2.resize(scanned, crop.shape[::-1]), np.uint8)
