"""Strokes to pixels: ink or pencil on manuscript paper."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image
from omrnet.synthesis.degrade import clouds
from omrnet.synthesis.engrave.raster import rasterize
from omrnet.synthesis.engrave.shapes import Shape
from omrnet.synthesis.pen.strokes import Stroke

_OVERSAMPLING = 3
_LIFTING_POINTS = 4  # at the end of a stroke, over which it tapers
_FRACTION_BITS = 4


def put_on_paper(
    strokes: list[Stroke], printed: list[Shape], page: Box, pixels_per_space: float, seed: int, pencil: bool
) -> Image:
    rng = np.random.default_rng(seed)
    under = 1 - rasterize(printed, page, pixels_per_space) / np.float32(255)
    writing = _draw(strokes, under.shape, pixels_per_space, pencil)
    writing = (_as_pencil if pencil else _as_ink)(writing, pixels_per_space, rng)
    under = under * rng.choice([1, 1, rng.uniform(0.45, 1)])
    return np.asarray(255 * (1 - under) * (1 - writing), np.uint8)


def _draw(strokes: list[Stroke], shape: tuple[int, ...], pixels_per_space: float, pencil: bool) -> Floats:
    """Ink is as black however lightly the pen is held."""
    canvas = np.zeros(np.multiply(shape, _OVERSAMPLING), np.uint8)
    scale = pixels_per_space * _OVERSAMPLING
    for stroke in sorted(strokes, key=lambda stroke: stroke.tone):
        path = ((stroke.path * scale - 0.5) * 2**_FRACTION_BITS).round().astype(np.int32)
        tone, lift = round(255 * stroke.tone) if pencil else 255, len(path) - min(len(path) // 4, _LIFTING_POINTS)
        if stroke.filled:
            cv2.fillPoly(canvas, [path], tone, shift=_FRACTION_BITS)
        for part, share in ((path[:lift], 1), (path[lift - 1 :], stroke.taper)):
            width = max(1, round(stroke.width * share * scale) - 1)  # OpenCV inks a line's border too
            cv2.polylines(canvas, [part], False, tone, width, cv2.LINE_8, _FRACTION_BITS)
    return np.asarray(cv2.resize(canvas, shape[::-1], interpolation=cv2.INTER_AREA) / np.float32(255))


def _as_ink(writing: Floats, pixels_per_space: float, rng: np.random.Generator) -> Floats:
    """Ink runs into the corners between strokes, and its edge follows the paper's grain."""
    soft = cv2.GaussianBlur(writing, (0, 0), rng.uniform(0.03, 0.06) * pixels_per_space)
    grain = 1 + rng.uniform(0, 0.14) * clouds(writing.shape, 0.15 * pixels_per_space, rng)
    ink = ((soft * grain - rng.uniform(0.38, 0.5)) * rng.uniform(2, 5) + 0.5).clip(0, 1)
    return np.asarray(ink * rng.choice([1, 1, rng.uniform(0.6, 1)]), np.float32)


def _as_pencil(writing: Floats, pixels_per_space: float, rng: np.random.Generator) -> Floats:
    """Graphite is grainy, shines pale where it mirrors the light, smears, and leaves a ghost where it was erased."""
    grain = 1 + rng.uniform(0.05, 0.25) * clouds(writing.shape, rng.uniform(1.5, 5), rng)
    shine = rng.uniform(0.45, 1.15) * np.exp(rng.uniform(0.05, 0.4) * clouds(writing.shape, 20 * pixels_per_space, rng))
    patches = (clouds(writing.shape, 4 * pixels_per_space, rng) - 1.2).clip(0, 1)
    ghost = np.roll(cv2.GaussianBlur(writing, (0, 0), rng.uniform(1.5, 6)), rng.integers(15, 60, 2), (0, 1))
    pencil = writing * grain * shine.clip(0.25, 1.3) + ghost * patches * shine.clip(0, 1) * rng.uniform(0, 0.35)
    return np.asarray(pencil.clip(0, 1), np.float32)
