"""The punches of the 18th century, which no music font has. Each form lies about its glyph's origin."""

from __future__ import annotations

from itertools import pairwise
from random import Random

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.synthesis.engrave.outlines import Outline, moved
from omrnet.synthesis.engrave.shapes import ellipse

_HOOKS = {"restQuarter": 1, "rest8th": 1, "rest16th": 2, "rest32nd": 3, "rest64th": 4}
_GRAIN = 40  # pixels to a staff space, at which strokes are joined into one outline
_REACH: Spaces = 4.0


def old_form(name: str, rng: Random) -> Outline:
    """It is empty for a symbol that had its present form by then."""
    if name in _HOOKS:
        rest = _hooked_rest(_HOOKS[name], rng)
        return moved(rest, 0, 0, (-1, 1)) if name == "restQuarter" else rest
    if name == "fClef":
        return _bass_clef(rng)
    if name == "accidentalNatural":
        return _square_natural(rng)
    if name == "noteheadBlack":
        return [ellipse(Box(0, -0.52, 1.15, 0.52))]
    if name == "noteheadHalf":
        return _level_oval(rng)
    if name == "cClef":
        return _ladder_clef(rng)
    if name == "articStaccatissimo":
        return [Box.centred(0, 0, rng.uniform(0.15, 0.28), rng.uniform(0.6, 1.0)).corners]
    return []


def _hooked_rest(hooks: int, rng: Random) -> Outline:
    """A nearly upright stroke, with square hooks to its left."""
    length, lean, pitch = rng.uniform(0.7, 1.5), rng.uniform(0, 0.25), rng.uniform(0.42, 0.75)
    reach, weight, rise = rng.uniform(0.55, 1.0), pitch * rng.uniform(0.42, 0.62), rng.uniform(-0.1, 0.35)
    height = length + (hooks - 1) * pitch
    strokes = [(np.array([(0, -0.1), (-lean * height, height)]), [0.16, 0.12])]
    for y in (index * pitch for index in range(hooks)):
        strokes.append((np.array([(-lean * y, y), (-lean * y - reach, y - rise)]), [0.7 * weight, weight]))
    return _inked(strokes)


def _level_oval(rng: Random) -> Outline:
    """The half note's head was the whole note's: only the stem tells them apart."""
    wall, swell = rng.uniform(0.1, 0.18), rng.uniform(-0.04, 0.14)
    ring = ellipse(Box(0, -0.44, 1.2, 0.44))
    return _inked([(ring, (wall + swell * np.square(ring[:, 1] / 0.44)).tolist())])


def _ladder_clef(rng: Random) -> Outline:
    """Two heavy rungs about the clef's line, between thin posts."""
    width, half, rung = rng.uniform(0.9, 1.5), rng.uniform(1.8, 2.8), rng.uniform(0.4, 0.65)
    outer = (-0.35, width + 0.35)[: rng.randint(0, 2)]
    posts = [(np.array([(x, -half), (x, half)]), [0.15] * 2) for x in (0, width, *outer)]
    slant = rng.uniform(0, 0.2)
    return _inked(
        [*posts, *((np.array([(0.2, y + slant), (width - 0.2, y - slant)]), [rung] * 2) for y in (-0.5, 0.5))]
    )


def _square_natural(rng: Random) -> Outline:
    width, half, tail = rng.uniform(0.55, 0.8), rng.uniform(0.3, 0.5), rng.uniform(0.4, 0.9)
    posts = ([(0, -half - tail), (0, half)], [(width, -half), (width, half + tail)])
    rungs = ([(0, y), (width, y)] for y in (-half, half))
    return _inked([*((np.array(post), [0.14] * 2) for post in posts), *((np.array(rung), [0.3] * 2) for rung in rungs)])


def _bass_clef(rng: Random) -> Outline:
    """A small round C, open to the left or to the right, with two dots, and perhaps strokes before those."""
    radius, swell = rng.uniform(0.8, 1.15), rng.uniform(0.3, 0.5)
    angles = np.linspace(rng.uniform(-3.6, -2.5), rng.uniform(1.9, 2.7), 16)
    curl = np.c_[np.cos(angles) * rng.choice((1, 1, -1)), np.sin(angles)] * radius + (radius, rng.uniform(0, 0.3))
    strokes = [(curl, (0.12 + swell * np.cos(angles).clip(0)).tolist()), (curl[[0, 0]], [0.55, 0.55])]
    x = 2 * radius + 0.5
    for _ in range(rng.choice((0, 0, 1, 2))):
        strokes.append((np.array([(x, -radius), (x, radius)]), [0.16, 0.16]))
        x += 0.4
    strokes += [(np.array([(x + 0.1, y), (x + 0.1, y)]), [0.45, 0.45]) for y in (-0.5, 0.5)]
    return _inked(strokes)


def _inked(strokes: list[tuple[Floats, list[Spaces]]]) -> Outline:
    """The outline of some lines, each with its weight at every point."""
    canvas = np.zeros((int(2 * _REACH * _GRAIN),) * 2, np.uint8)
    for points, weights in strokes:
        pixels = ((points + _REACH) * _GRAIN).round().astype(int).tolist()
        for (start, end), (first, second) in zip(pairwise(pixels), pairwise(weights), strict=True):
            cv2.line(canvas, start, end, (255,), round((first + second) / 2 * _GRAIN))
    contours, _ = cv2.findContours(canvas, cv2.RETR_LIST, cv2.CHAIN_APPROX_TC89_KCOS)
    return [contour[:, 0] / _GRAIN - _REACH for contour in contours]
