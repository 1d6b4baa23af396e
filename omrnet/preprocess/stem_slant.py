"""How the stems and bar lines lean, which tells the perspective of a photo."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image
from omrnet.preprocess.ridges import SPACE
from omrnet.preprocess.traced_staff import Trace

MAX_LEAN = 0.5  # across for each step down; what leans more is no stem
MIN_STRAIGHTNESS = 0.85  # the share of a patch's edges that run one way
MIN_POINTS = 30
TOLERANCES = (0.15, 0.08, 0.04, 0.02, 0.02)  # of lean, tighter in each round of the fit, to shed the italics
FAN_PRIOR = 0.005  # of the points' weight, that pulls toward parallel stems
MIN_CONTRAST = 0.05  # of the page's strongest edge; a weaker one is grain
_CELL = 6  # pixels
_BAND = 16 * _CELL  # rows that are worked on at a time, to stay in the processor's cache


@dataclass(frozen=True)
class Slant:
    """The page's upright lines: through (x, ``y``), each goes ``lean + fan * x`` across for a step down."""

    y: float
    lean: float = 0.0
    fan: float = 0.0

    def x_at(self, x: Floats, y: Floats) -> Floats:
        """Where the upright lines through ``x`` are at another height."""
        return np.asarray(x + (self.lean + self.fan * x) * (y - self.y))

    def foot_of(self, x: Floats, y: Floats) -> Floats:
        """The ``x`` of the upright lines that pass through some points."""
        return np.asarray((x - self.lean * (y - self.y)) / (1 + self.fan * (y - self.y)))


def measure_slant(page: Image, staves: list[Trace]) -> Slant:
    x, y, leans = _upright_edges(page, staves)
    slant = Slant(float(np.mean([staff.middles.mean() for staff in staves])))
    if len(leans) < MIN_POINTS:
        return slant
    lean, fan, middle, reach = float(np.median(leans)), 0.0, x.mean(), 50 * SPACE
    for tolerance in TOLERANCES:
        feet = Slant(slant.y, lean, fan).foot_of(x, y)
        weights = 1 / (1 + ((leans - lean - fan * feet) / tolerance) ** 2) ** 2
        terms = np.c_[np.ones(len(x)), (feet - middle) / reach]
        # A small pull toward no fan, for a scrap of music too narrow to show one.
        normal = terms.T @ (terms * weights[:, None]) + np.diag([0, FAN_PRIOR * weights.sum()])
        at_middle, spread = np.linalg.solve(normal, terms.T @ (weights * leans))
        lean, fan = at_middle - spread * middle / reach, spread / reach
    return Slant(slant.y, float(lean), float(fan))


def _upright_edges(page: Image, staves: list[Trace]) -> tuple[Floats, Floats, Floats]:
    """The places near staves where the ink has one straight, nearly upright edge, and its lean there."""
    smooth = cv2.GaussianBlur(page[: page.shape[0] // _CELL * _CELL, : page.shape[1] // _CELL * _CELL], (5, 5), 1)
    xx, xy, yy = (cv2.blur(means, (1, 2)) for means in _structure_tensor(smooth))
    near = np.zeros(xx.shape, np.uint8)
    for staff in staves:
        line = (np.c_[staff.xs, staff.middles] / _CELL).astype(np.int32)
        cv2.polylines(near, [line], False, (1,), max(1, int(11 * staff.space / _CELL)))
    straight = np.hypot(xx - yy, 2 * xy) > MIN_STRAIGHTNESS * (xx + yy)
    rows, columns = ((near > 0) & straight & (abs(xy) < MAX_LEAN * xx) & (xx > MIN_CONTRAST * xx.max())).nonzero()
    return (columns + 0.5) * _CELL, rows * float(_CELL), -xy[rows, columns] / xx[rows, columns]


def _structure_tensor(page: Image) -> Floats:
    """The products xx, xy and yy of the gradient, summed over each cell."""
    across, down = cv2.Scharr(page, cv2.CV_16S, 1, 0), cv2.Scharr(page, cv2.CV_16S, 0, 1)
    width, bands = page.shape[1], []
    for top in range(0, len(page), _BAND):
        x, y = (each[top : top + _BAND].astype(np.float32).reshape(-1, _CELL, width) for each in (across, down))
        bands.append([np.einsum("ijk,ijk->ik", a, b) for a, b in ((x, x), (x, y), (y, y))])
    columns = np.concatenate(bands, axis=1)
    return np.asarray(sum(columns[..., offset::_CELL] for offset in range(_CELL)))
