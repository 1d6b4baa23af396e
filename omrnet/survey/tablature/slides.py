"""Slides: a short slanting stroke across the string, from one fret to the next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Head
from omrnet.notation.tablature import Technique
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered
from omrnet.preprocess.staff_removal import remove_staff_lines

REACH: Spaces = 0.62  # above and below the string; a slur keeps further off
LENGTHS: tuple[Spaces, Spaces] = (0.5, 12.0)
MIN_COVER = 0.2  # of the gap, that the stroke inks on each side of the string
MIN_RISE: Spaces = 0.2  # from the middle of the ink on one side to that on the other


def mark_slides(page: FlatPage, heads: Sequence[Head]) -> None:
    for first, second in pairwise(sorted(heads, key=lambda head: (head.step, head.sign.x))):
        start, stop, staff = first.fret, second.fret, first.staff
        if not (start and stop) or start.string != stop.string or start.number == stop.number:
            continue
        y, reach = staff.line_heights[start.string - 1], REACH * staff.size
        gap = Box(first.sign.box.right, y - reach, second.sign.box.left, y + reach)
        if LENGTHS[0] < gap.width / staff.size < LENGTHS[1] and _slants(page, gap, stop.number > start.number):
            first.fret = replace(start, leads_on=Technique.SLIDE)
            second.fret = replace(stop, reached_by=Technique.SLIDE)


@remembered
def _slants(page: FlatPage, gap: Box, rises: bool) -> bool:
    """Whether the ink lies on one side of the string at first, and then on the other."""
    ink = crop(remove_staff_lines(page), gap)[:: -1 if rises else 1] > 0
    ink = ink & (ink.mean(axis=0) < 0.5)  # without stems and bar lines
    middle = len(ink) // 2
    before, after = ink[:middle].any(axis=0), ink[middle:].any(axis=0)
    before, after = np.flatnonzero(before & ~after), np.flatnonzero(after & ~before)
    if min(len(before), len(after)) < MIN_COVER * ink.shape[1] or np.percentile(before, 90) > np.percentile(after, 10):
        return False
    return bool(ink[:, after].nonzero()[0].mean() - ink[:, before].nonzero()[0].mean() > MIN_RISE * FINE)
