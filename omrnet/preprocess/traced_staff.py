"""A staff as it lies on the deskewed page."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from omrnet.notation.geometry import Floats
from omrnet.notation.staff import STRING_COUNTS, STRING_GAP
from omrnet.preprocess.ridges import SPACE, STRIP

MARGIN = 1.5  # staff spaces around a staff in which no other can lie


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

    @property
    def gap(self) -> float:
        """Between its lines, in the spaces of its signs. Only its signs tell a tablature of five lines."""
        if self.lines in STRING_COUNTS:
            return 1.0 if self.lines == 5 else STRING_GAP
        return 2.0 if self.lines > 1 and self.space > STRING_GAP * SPACE else 1.0

    def middle_at(self, x: float) -> float:
        return float(np.interp(x, self.xs, self.middles))

    def covers(self, x: float, y: float, margin: float = MARGIN) -> bool:
        """Whether a point is on the staff, or within a margin of so many spaces from its outer lines."""
        return self.left - STRIP <= x <= self.right + STRIP and abs(y - self.middle_at(x)) < self._reach(margin)

    def covers_each(self, xs: Floats, ys: Floats) -> NDArray[np.bool_]:
        near = abs(ys - np.interp(xs, self.xs, self.middles)) < self._reach(MARGIN)
        return np.asarray(near & (self.left - STRIP <= xs) & (xs <= self.right + STRIP))

    def _reach(self, margin: float) -> float:
        return self.space * ((self.lines - 1) / 2 + margin)
