"""The outlines of heads that are no ovals: from a font, or else cut to random proportions."""

from __future__ import annotations

from random import Random

import numpy as np

from omrnet.notation.duration import HALF
from omrnet.notation.geometry import Box, Floats
from omrnet.notation.heads import HEAD_KINDS, HeadShape
from omrnet.synthesis.engrave.outlines import Outline, bounds, fitted
from omrnet.synthesis.engrave.shapes import ellipse
from omrnet.synthesis.engrave.typeface import Typeface

_BOWL = [(np.cos(angle), 1.6 * np.sin(angle) - 0.6) for angle in np.linspace(0, np.pi, 11)]
_CAP = [(np.cos(angle), -0.35 - 0.65 * np.sin(angle)) for angle in np.linspace(0, np.pi, 9)]
_POLYGONS = {
    HeadShape.DIAMOND: [(0, -1), (1, 0), (0, 1), (-1, 0)],
    HeadShape.TRIANGLE: [(0, -1), (1, 1), (-1, 1)],
    HeadShape.RE: [(1, -1), *_BOWL, (-1, -1)],
    HeadShape.FA: [(-1, -1), (-1, 1), (1, 1)],
    HeadShape.LA: [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    HeadShape.TI: [*_CAP, (0, 1)],
}


def head_form(name: str, typeface: Typeface, rng: Random) -> Outline:
    """A head about the origin, in staff spaces."""
    kind = HEAD_KINDS[name]
    is_open, from_font = kind.flags == HALF, typeface.sign(name) if rng.random() < 0.6 else []
    if kind.shape is HeadShape.SLASH:
        return from_font or slash(rng, is_open)
    size = Box.centred(0, 0, rng.uniform(1.1, 1.45), rng.uniform(0.85, 1.15))
    if from_font:
        return fitted(from_font, size) if bounds(from_font).height < 1.3 or rng.random() < 0.5 else from_font
    if kind.shape is HeadShape.CROSS:
        outer = _cross(rng.uniform(0.45, 0.6) if is_open else rng.uniform(0.13, 0.36))
        return fitted([outer, _cross(0.22) * 0.8] if is_open else [outer], size)
    if kind.shape is HeadShape.CIRCLED_CROSS:
        ring, inner = ellipse(Box(-1, -1, 1, 1)), rng.uniform(0.74, 0.86)
        side = rng.uniform(1.05, 1.4)
        return fitted(
            [ring, ring * inner, _cross(rng.uniform(0.2, 0.35)) * inner * 0.76], Box.centred(0, 0, side, side)
        )
    outer = np.array(_POLYGONS[kind.shape], float)
    hole = _hole(outer, rng.uniform(0.6, 0.82), rng.uniform(0.42, 0.65))
    return fitted([outer, hole] if is_open else [outer], size)


def slash(rng: Random, is_open: bool = False) -> Outline:
    run, height = rng.uniform(0.9, 2.0), rng.choice((2.0, 2.0, rng.uniform(1.4, 2.2)))
    weight = rng.uniform(0.9, 2.0) if is_open else rng.uniform(0.25, 0.9)
    corners = np.array([(0, height), (weight, height), (weight + run, 0), (run, 0)]) - ((weight + run) / 2, height / 2)
    inset = np.array([(0.33, -0.16), (-0.08, -0.16), (-0.33, 0.16), (0.08, 0.16)])
    return [corners, corners + inset] if is_open else [corners]


def _cross(weight: float) -> Floats:
    arm = np.array([(0, -weight), (1 - weight / 2, -1 - weight / 2), (1 + weight / 2, -1 + weight / 2)])
    turn = np.array([(0, 1), (-1, 0)])
    return np.concatenate([arm @ np.linalg.matrix_power(turn, quarter) for quarter in range(4)])


def _hole(outer: Floats, wide: float, high: float) -> Floats:
    middle = (outer.mean(axis=0) + bounds([outer]).corners.mean(axis=0)) / 2 if len(outer) > 4 else outer.mean(axis=0)
    scale = (wide, high) if len(outer) > 3 else (high, high)
    return np.asarray((outer - middle) * scale + middle)
