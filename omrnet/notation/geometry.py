"""Boxes and the types that say what a number measures. The y axis points down."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Spaces: TypeAlias = float
"""A length in staff spaces: the distance from one staff line to the next."""

Image: TypeAlias = NDArray[Any]
"""Rows of 8-bit pixels. A gray image has white paper; in an ink mask, ink is nonzero."""

Floats: TypeAlias = NDArray[np.floating[Any]]


@dataclass(frozen=True, slots=True)
class Box:
    """An upright rectangle."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: Floats) -> Box:
        """The smallest box that holds rows of (x, y)."""
        (left, top), (right, bottom) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return cls(left, top, right, bottom)

    @classmethod
    def centred(cls, x: float, y: float, width: float, height: float) -> Box:
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @classmethod
    def union(cls, boxes: Iterable[Box]) -> Box:
        lefts, tops, rights, bottoms = zip(*(box.edges for box in boxes), strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    def __reduce__(self) -> tuple[type[Box], tuple[float, ...]]:
        """Left to itself, a frozen dataclass looks its fields up again for each instance that is pickled."""
        return Box, self.edges

    @property
    def edges(self) -> tuple[float, float, float, float]:
        return self.left, self.top, self.right, self.bottom

    @property
    def corners(self) -> Floats:
        left, top, right, bottom = self.edges
        return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, x: float, y: float) -> bool:
        return self.left < x < self.right and self.top < y < self.bottom

    def at_least(self, width: float, height: float) -> Box:
        """This box, grown about its centre where it is smaller than the given size."""
        return Box.centred(self.x, self.y, max(width, self.width), max(height, self.height))

    def grown(self, margin: float) -> Box:
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def meets(self, other: Box) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def shifted(self, x: float, y: float) -> Box:
        return Box(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def scaled(self, factor: float) -> Box:
        return Box(*(edge * factor for edge in self.edges))


def overlaps(first: Floats, second: Floats) -> Floats:
    """Intersection over union of every pair, for two arrays of (left, top, right, bottom) rows."""
    (left, top, right, bottom), (lefts, tops, rights, bottoms) = first.T[..., None], second.T
    wide = np.maximum(np.minimum(right, rights) - np.maximum(left, lefts), 0)
    shared = wide * np.maximum(np.minimum(bottom, bottoms) - np.maximum(top, tops), 0)
    return np.asarray(shared / ((right - left) * (bottom - top) + (rights - lefts) * (bottoms - tops) - shared + 1e-9))
