"""Finding free paper for what is added to a drawing."""

from __future__ import annotations

import numpy as np

from omrnet.notation.geometry import Box, overlaps
from omrnet.synthesis.engrave.shapes import Shape


class Room:
    """The boxes that already hold ink. A slur's box is mostly paper, and does not count."""

    def __init__(self, shapes: list[Shape]) -> None:
        solid = [shape for shape in shapes if shape.role != "slur"]
        self._on_staff = np.array([shape.role == "staff" for shape in solid])
        self._boxes = np.array([shape.box.at_least(0.3, 0.3).edges for shape in solid])

    def claim(self, box: Box, over_staff: bool = True) -> bool:
        touched = overlaps(np.array([box.edges]), self._boxes)[0] > 0
        if (touched & ~(self._on_staff & over_staff)).any():
            return False
        self._boxes, self._on_staff = np.vstack([self._boxes, box.edges]), np.append(self._on_staff, False)
        return True
