"""Strokes to pixels: ink or pencil on manuscript paper."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image
from omrnet.synthesis.degrade import clouds
from omrnet.synthesis.engrave.raster import rasterize
from omrnet.synthesis.engrave.shapes import Shape
from omrnet.synthesis.pen.strokes import Stroke

_OVERSAMPLING = 2
_FRACTION_BITS = 4


def put_on_paper(
    strokes: list[Stroke], stamped: list[Shape], printed: list[Shape], page: Box, pixels_per_space: float, seed: int
) -> Image:
    rng = np.random.default_rng(seed)
    under, signs = (1 - rasterize(shapes, page, pixels_per_space) / np.float32(255) for shapes in (printed, stamped))
    writing = np.maximum(_draw(strokes, under.shape, pixels_per_space), 0.8 * signs).astype(np.float32)
    if rng.random() < 0.7:
        writing = _as_pencil(writing, pixels_per_space, rng)
    else:
        writing = np.minimum(writing * rng.uniform(1, 1.6), 1)
    under = under * rng.choice([1, rng.uniform(0.45, 1)])
    return np.asarray(255 * (1 - under) * (1 - writing), np.uint8)


def _draw(strokes: list[Stroke], shape: tuple[int, ...], pixels_per_space: float) -> Floats:
    canvas = np.zeros(np.multiply(shape, _OVERSAMPLING), np.uint8)
    scale = pixels_per_space * _OVERSAMPLING
    for stroke in sorted(strokes, key=lambda stroke: stroke.tone):
        path = ((stroke.path * scale - 0.5) * 2**_FRACTION_BITS).round().astype(np.int32)
        width = max(1, round(stroke.width * scale) - 1)  # OpenCV inks a line's border too
        cv2.polylines(canvas, [path], False, round(255 * stroke.tone), width, cv2.LINE_AA, _FRACTION_BITS)
    return np.asarray(cv2.resize(canvas, shape[::-1], interpolation=cv2.INTER_AREA) / np.float32(255))


def _as_pencil(writing: Floats, pixels_per_space: float, rng: np.random.Generator) -> Floats:
    """Graphite is grainy, shines pale where it mirrors the light, smears, and leaves a ghost where it was erased."""
    grain = 1 + rng.uniform(0.05, 0.25) * clouds(writing.shape, rng.uniform(1.5, 5), rng)
    shine = rng.uniform(0.45, 1.15) * np.exp(rng.uniform(0.05, 0.4) * clouds(writing.shape, 20 * pixels_per_space, rng))
    patches = (clouds(writing.shape, 4 * pixels_per_space, rng) - 1.2).clip(0, 1)
    ghost = np.roll(cv2.GaussianBlur(writing, (0, 0), rng.uniform(1.5, 6)), rng.integers(15, 60, 2), (0, 1))
    pencil = writing * grain * shine.clip(0.25, 1.3) + ghost * patches * shine.clip(0, 1) * rng.uniform(0, 0.35)
    return np.asarray(pencil.clip(0, 1), np.float32)
