"""The connected components of ink. Following their outlines is several times as quick as labelling every pixel."""

from __future__ import annotations

from typing import NamedTuple

import cv2
import numpy as np

from omrnet.notation.geometry import Image


class Component(NamedTuple):
    """Its box in pixels. ``start`` is the column at which it meets the box's top."""

    x: int
    y: int
    width: int
    height: int
    start: int

    def mask_in(self, ink: Image) -> Image:
        """Its own pixels within its box, which other components may reach into."""
        own = np.minimum(ink[self.y : self.y + self.height, self.x : self.x + self.width], 1)
        cv2.floodFill(own, None, (self.start - self.x, 0), (2,), flags=8)
        return np.asarray(own == 2)


def components_of(ink: Image) -> list[Component]:
    """In the order of their first pixels. Pixels that touch at a corner are connected."""
    outlines, tree = cv2.findContours(ink, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    components = []
    for outline, (*_, parent) in zip(outlines, tree[0].tolist() if outlines else (), strict=True):
        if parent < 0:  # the others go around holes
            x, y, width, height = cv2.boundingRect(outline)
            components.append(Component(x, y, width, height, int(outline[0, 0, 0])))
    return sorted(components, key=lambda component: (component.y, component.start))
