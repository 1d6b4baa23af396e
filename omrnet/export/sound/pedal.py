"""The sustaining pedal: when it is down, and how long it lets a note ring."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from omrnet.export.sound.expression import Placed
from omrnet.notation.score import DirectionKind

CATCH = Fraction(1, 16)  # quarter notes by which the foot follows the hand, so that the old chord is let go
MAX_UNRELEASED = 16  # quarter notes; a pedal that stays down for longer has lost the sign of its release


@dataclass(frozen=True)
class Pedal:
    """``spans`` are in order, and do not overlap."""

    spans: tuple[tuple[Fraction, Fraction], ...] = ()

    @classmethod
    def of(cls, directions: Sequence[Placed], bar_ends: Sequence[Fraction]) -> Pedal:
        """Pressing it again changes it. With no release in sight, it is lifted at the end of its bar."""
        signs = sorted(
            (time, direction.kind is DirectionKind.PEDAL_DOWN)
            for time, direction in directions
            if direction.kind in (DirectionKind.PEDAL_DOWN, DirectionKind.PEDAL_UP)
        )
        spans = []
        for (start, presses), following in zip(signs, [*signs[1:], None], strict=False):
            is_lifted = following is not None and (not following[1] or following[0] - start <= MAX_UNRELEASED)
            bar_end = bar_ends[min(bisect_right(bar_ends, start), len(bar_ends) - 1)]
            end = following[0] if following and is_lifted else bar_end
            if presses and start + CATCH < end:
                spans.append((start + CATCH, end))
        return cls(tuple(spans))

    def rings_until(self, released: Fraction) -> Fraction:
        """When a note stops, whose key is let go at that time."""
        place = bisect_right(self.spans, released, key=lambda span: span[0])
        return max(released, self.spans[place - 1][1]) if place else released
