"""Finding the bar that a correction is anchored on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from omrnet.corrections.kinds import BarId
from omrnet.notation.layout import MeasureStack, System, SystemStaff

ALONG_THE_LINE = 0.25  # the weight of a distance along a staff, against one across it


class Located(NamedTuple):
    system: System
    line: SystemStaff
    stack: MeasureStack

    @property
    def outline(self) -> tuple[tuple[float, float], ...]:
        return self.stack.outlines[self.system.lines.index(self.line)]

    def distances(self, at: BarId) -> tuple[float, float]:
        """From its outline, in pixels: across the staff, and along it."""
        corners = [complex(*point) for point in self.outline]
        left, right = (corners[0] + corners[-1]) / 2, (corners[2] + corners[3]) / 2
        length = abs(right - left)
        place = (complex(at.x, at.y) - left) * (length / (right - left) if length else 1)
        return max(0, abs(place.imag) - abs(corners[0] - corners[-1]) / 2), max(0, -place.real, place.real - length)

    def remoteness(self, at: BarId) -> float:
        across, along = self.distances(at)
        return across + ALONG_THE_LINE * along


def locate(at: BarId, systems: Sequence[System]) -> Located | None:
    """The nearest staff, and on it the nearest bar. None if the page has no system."""
    bars = [Located(s, line, stack) for s in systems if s.page == at.page for line in s.lines for stack in s.stacks]
    nearest = min(bars, key=lambda bar: bar.remoteness(at), default=None)
    on_line = (bar for bar in bars if nearest and bar.line is nearest.line)
    return min(on_line, key=lambda bar: bar.distances(at)[1], default=None)
