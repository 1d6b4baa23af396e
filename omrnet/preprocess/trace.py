"""A staff as it lies on the deskewed page."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from omrnet.notation.geometry import Floats
from omrnet.preprocess.ridges import STRIP


@dataclass(frozen=True)
class Trace:
    """A staff on the deskewed page, in pixels: its middle and its space at each of ``xs``."""

    xs: Floats
    middles: Floats
    spaces: Floats
    lines: int

    @property
    def left(self) -> float:
        return float(self.xs[0])

    @property
    def right(self) -> float:
        return float(self.xs[-1])

    @cached_property
    def space(self) -> float:
        return float(np.median(self.spaces))

    def middle_at(self, x: float) -> float:
        return float(np.interp(x, self.xs, self.middles))

    def covers(self, x: float, y: float, margin: float = 1.5) -> bool:
        """Whether a point is on the staff, or within a margin of so many spaces from its outer lines."""
        reach = self.space * ((self.lines - 1) / 2 + margin)
        return self.left - STRIP <= x <= self.right + STRIP and abs(y - self.middle_at(x)) < reach
