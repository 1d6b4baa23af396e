"""The window around a symbol that the classifier looks through."""

from __future__ import annotations

import cv2

from omrnet.notation.geometry import Image

PATCH_SIZE = (48, 64)  # pixels across and down


def cut_patch(page: Image, x: float, y: float, size: tuple[int, int] = PATCH_SIZE) -> Image:
    """The pixels around a point, which may lie between pixels or near the edge."""
    return cv2.getRectSubPix(page, size, (float(x) - 0.5, float(y) - 0.5))
