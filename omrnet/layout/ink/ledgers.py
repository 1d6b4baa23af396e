"""Counting the ledger lines between a staff and a head, in the ink."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.nearby import clusters
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop

OFF_STAFF: Spaces = 0.72  # a head further than this from a line stands on the next
LEDGER_GAP: tuple[Spaces, Spaces] = (0.65, 1.6)  # old plates space ledger lines by eye, and widely
CLEAR_OF_LEDGER = 0.88  # a head with no line through it may stand this far beyond the last one
LEDGER_REACH: Spaces = 0.5  # beside a head, within which the ends of its ledger line are looked for
MAX_LEDGER_THICKNESS: Spaces = 0.45
THROUGH_HEAD: tuple[Spaces, Spaces] = (-0.15, 0.2)  # from a head's middle toward the staff, to a line through it
AGAINST_HEAD: tuple[Spaces, Spaces] = (0.38, 0.72)  # and to a line that it sits on
MIN_OVERHANG: Spaces = 0.15  # by which a ledger line is longer than its head is wide
CLEARLY_WIDER: Spaces = 0.2
MISSING_LEDGER: Spaces = 3.0  # a head that lacks a ledger line counts as this much further from the staff
SEEN_LEDGER: Spaces = 1.0  # and each that is plainly there brings it this much nearer; a slur is only ink
PAST_LEDGER: Spaces = 0.27  # a head that is further beyond its last ledger line is in the next space
SHORT_OF_LEDGER: Spaces = 0.32  # and one that falls so far short is in the space before
BETWEEN: Spaces = 0.2  # from a ledger line, where a head begins to be in doubt
IN_SPACE: Spaces = 0.35  # and where it is clear again
ADRIFT: Spaces = 0.8  # and where it is nearly on a line that is not there
ODD_GAP: Spaces = 1.45  # between ledger lines: one may have been missed
MIN_STUB: Spaces = 0.1  # by which the shortest ledger line is longer than its head
MIN_INKED = 0.75  # of a head's width, that a worn ledger line or another head covers


@dataclass
class Climb:
    """The way from a staff to a head: the gaps between the ledger lines seen, and the count of those missing."""

    staff: Staff
    step: int = 4
    missing: int = 0
    unclear: bool = False
    gaps: list[float] = field(default_factory=list)

    @property
    def penalty(self) -> Spaces:
        return MISSING_LEDGER * self.missing - SEEN_LEDGER * len(self.gaps)


def climb_to(page: FlatPage, staff: Staff, sign: Symbol, usual_gap: float) -> Climb:
    way = (1 if sign.y > staff.middle else -1) * staff.size
    climb, y = Climb(staff), staff.middle + 2 * way
    while (rest := (sign.y - y) / way) > OFF_STAFF:
        top, bottom = sorted(y + way * gap for gap in LEDGER_GAP)
        inked, found = _ledger_line(page, sign.box, top, bottom, y + way * usual_gap)
        if rest < CLEAR_OF_LEDGER * usual_gap and found is None:
            break
        climb.missing += not inked
        climb.gaps += [] if found is None else [(found - y) / way]
        y = y + way * usual_gap if found is None else found
        climb.step += 2
    climb.unclear = (
        climb.missing > 0 or BETWEEN < abs(rest) < IN_SPACE or rest > ADRIFT or any(gap > ODD_GAP for gap in climb.gaps)
    )
    beyond = 1 if rest > PAST_LEDGER else -1 if rest < -SHORT_OF_LEDGER else 0
    if climb.step > 4 and (pierced := _is_pierced(page, sign.box, way)) is not None:
        beyond = 0 if pierced else beyond or -1  # what was taken for its last ledger line was the head's own waist
    climb.step += beyond
    climb.step *= -1 if way > 0 else 1
    return climb


@cached_on_page
def _is_pierced(page: FlatPage, head: Box, way: float) -> bool | None:
    """Whether a ledger line goes through a head, or else lies against it on the staff's side. None if unclear."""
    through, against = (
        max(_widths(page, head, *sorted(head.y - way * depth for depth in depths)), default=0)
        for depths in (THROUGH_HEAD, AGAINST_HEAD)
    )
    if max(through, against) < head.width + MIN_OVERHANG or abs(through - against) < CLEARLY_WIDER:
        return None
    return through > against


def _widths(page: FlatPage, head: Box, top: Spaces, bottom: Spaces) -> list[Spaces]:
    """For each row of pixels between two heights, the length of the ink that crosses the head's middle."""
    half = head.width / 2 + LEDGER_REACH
    band = crop(page.ink, Box(head.x - half, top, head.x + half, bottom))
    widths: list[Spaces] = middle_runs(band).tolist()
    return widths


def middle_runs(ink: Image) -> Floats:
    """For each row, the length in staff spaces of the ink that crosses its middle."""
    paper = np.ones((len(ink), ink.shape[1] + 2), bool)
    np.equal(ink, 0, out=paper[:, 1:-1])
    middle = ink.shape[1] // 2 + 1
    return np.asarray((paper[:, middle:].argmax(1) + paper[:, middle - 1 :: -1].argmax(1)) / FINE)


@cached_on_page
def _ledger_line(
    page: FlatPage, head: Box, top: Spaces, bottom: Spaces, expected: Spaces
) -> tuple[bool, Spaces | None]:
    """Whether a band has ink as wide as a head; and, if that is a thin line wider than the head, its height."""
    if not (widths := _widths(page, head, top, bottom)):
        return False, None
    longest = max(widths)
    least = max(longest - CLEARLY_WIDER, head.width + MIN_STUB)
    heights = [
        (round(top * FINE) + (run[0] + run[-1]) / 2 + 0.5) / FINE
        for run in clusters((row for row, width in enumerate(widths) if width >= least), float, 2)
        if len(run) <= MAX_LEDGER_THICKNESS * FINE and run[0] and run[-1] < len(widths) - 1
    ]
    return longest > MIN_INKED * head.width, min(heights, key=lambda y: abs(y - expected), default=None)
