"""Shapes to pixels."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image
from omrnet.synthesis.engrave.shapes import Shape

_OVERSAMPLING = 3
_FRACTION_BITS = 4


def rasterize(shapes: list[Shape], page: Box, pixels_per_space: float) -> Image:
    """Draw the part of the plane inside ``page``, on white, each shape over those before it."""
    width, height = round(page.width * pixels_per_space), round(page.height * pixels_per_space)
    canvas = np.full((height * _OVERSAMPLING, width * _OVERSAMPLING), 255, np.uint8)
    scale = pixels_per_space * _OVERSAMPLING

    def fill(contours: list[Floats], tone: int) -> None:
        placed = (((contour - (page.left, page.top)) * scale - 0.5) * 2**_FRACTION_BITS for contour in contours)
        cv2.fillPoly(canvas, [contour.round().astype(np.int32) for contour in placed], tone, shift=_FRACTION_BITS)

    for shape in shapes:
        if shape.filled:
            fill(shape.outline, shape.tone)
        if shape.stroke:
            for contour in shape.outline:
                # OpenCV also inks a polygon's border, which widens a line by one pixel.
                for quad in _ribbon(contour, max(shape.stroke - 1 / scale, 0)):
                    fill([quad], shape.tone)
    return cv2.resize(canvas, (width, height), interpolation=cv2.INTER_AREA)


def _ribbon(points: Floats, width: float) -> Floats:
    """A quadrilateral for each segment of a line."""
    starts, ends = points[:-1], points[1:]
    along = ends - starts
    side = along[:, ::-1] * (1, -1) / (np.linalg.norm(along, axis=1, keepdims=True) + 1e-9) * width / 2
    return np.stack([starts + side, ends + side, ends - side, starts - side], axis=1)
