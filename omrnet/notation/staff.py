"""The geometry of a staff on a flat page."""

from __future__ import annotations

from dataclasses import dataclass

from omrnet.notation.geometry import Spaces


@dataclass(frozen=True, slots=True)
class Staff:
    """A straight, level staff. ``middle`` is the height of its middle line; a small staff's ``size`` is below 1."""

    left: Spaces
    right: Spaces
    middle: Spaces
    size: float = 1.0

    @property
    def top(self) -> Spaces:
        return self.middle - 2 * self.size

    @property
    def bottom(self) -> Spaces:
        return self.middle + 2 * self.size

    def step_at(self, y: Spaces) -> float:
        """Lines and spaces above the middle line: 4 on the top line, -4 on the bottom one."""
        return 2 * (self.middle - y) / self.size

    def distance_to(self, y: Spaces) -> Spaces:
        return max(self.top - y, y - self.bottom, 0)
