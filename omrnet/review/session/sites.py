"""Where the bars and staves of a score are printed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from omrnet.notation.layout import MeasureStack, System, SystemStaff
from omrnet.notation.score import Score
from omrnet.review.session.scanned_pages import KeptSide


@dataclass(frozen=True)
class Site:
    """Where a bar is printed."""

    side: KeptSide
    system: System
    stack: MeasureStack

    def lines(self, score: Score, bar: int) -> dict[tuple[int, int], SystemStaff]:
        """By part and staff. A staff that is hidden here has none."""
        while not score.checks(bar):  # back to the first bar of a multi-bar rest
            bar -= 1
        line_of = dict(zip(self.stack.outlines, self.system.lines, strict=True))
        return {
            (number, check.staff): line_of[check.outline]
            for number, part in enumerate(score.parts)
            for check in part.measures[bar].checks
            if check.outline in line_of
        }


def sites_of(score: Score, sides: Sequence[KeptSide]) -> Iterator[Site]:
    """The later bars of a multi-bar rest have no checks, and share the site of its first."""
    printed = (Site(side, system, stack) for side in sides for system in side.systems for stack in system.stacks)
    for index in range(len(score.bars)):
        if score.checks(index):
            site = next(printed)
        yield site
