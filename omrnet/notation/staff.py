"""The geometry of a staff on a flat page."""

from __future__ import annotations

from dataclasses import dataclass, replace

from omrnet.notation.geometry import Spaces

STRING_GAP = 1.5  # between the lines of a tablature, in the staff spaces that its signs are drawn to
STRING_COUNTS = range(4, 8)


@dataclass(frozen=True, slots=True)
class Staff:
    """A straight, level staff, whose middle lies at the height ``middle``.

    ``size`` is the scale of its signs, below 1 on a small staff. Its lines are ``gap`` times that apart.
    """

    left: Spaces
    right: Spaces
    middle: Spaces
    size: float = 1.0
    lines: int = 5
    gap: float = 1.0

    @property
    def top(self) -> Spaces:
        """Of its top line; or, on a staff of one line, of its bar lines."""
        return self.middle - ((self.lines - 1) * self.gap / 2 or 1) * self.size

    @property
    def bottom(self) -> Spaces:
        return self.middle + ((self.lines - 1) * self.gap / 2 or 1) * self.size

    @property
    def line_heights(self) -> list[Spaces]:
        """From the top down."""
        return [self.middle + (line - (self.lines - 1) / 2) * self.gap * self.size for line in range(self.lines)]

    @property
    def has_strings(self) -> bool:
        return self.gap == STRING_GAP

    def as_tablature(self) -> Staff:
        """The same lines, taken for strings."""
        return replace(self, size=self.size * self.gap / STRING_GAP, gap=STRING_GAP)

    def step_at(self, y: Spaces) -> float:
        """Lines and spaces above the middle: 4 on the top one of five lines, -4 on the bottom one."""
        return 2 * (self.middle - y) / (self.size * self.gap)

    def distance_to(self, y: Spaces) -> Spaces:
        distance = abs(y - self.middle) - ((self.lines - 1) * self.gap / 2 or 1) * self.size
        return distance if distance > 0 else 0
