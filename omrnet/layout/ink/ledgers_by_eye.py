"""Ledger lines by hand. They are spaced by eye, so what counts is how many there are, and whether one cuts the head."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.layout.ink.ledgers import Climb, middle_runs
from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, pixels_at

REACH: Spaces = 1.4  # to either side of a head, within which a ledger line is measured
FIRST_LEDGER: Spaces = 0.4  # from the staff, at the least
ON_THE_STAFF: Spaces = 0.7  # a nearer head most likely rests on the outer line, and a flat one is no ledger line
MIN_GAP: Spaces = 0.45  # between two ledger lines
MIN_LENGTH: Spaces = 0.85
STANDS_OUT: Spaces = 0.3  # by which a ledger line is longer than the ink just above and below it
FLANKS: tuple[Spaces, Spaces] = (0.18, 0.38)  # from its middle: where that ink is
HALF_HEAD: Spaces = 0.55
BOTH_SIDES = 0.55  # a line cuts a head that has this much ink on the staff's side, against the other
THROUGH_THE_MIDDLE: Spaces = 0.22  # and so does one that is as near as this
ROOMY_GAP: Spaces = 1.3  # a head that is further out than such gaps explain lacks a ledger line
ROOMY_FIRST_GAP: Spaces = 1.9  # a head with one line through it, and none before, is on the first up to here
TIGHT_GAP: Spaces = 0.55  # and if it is nearer than these, a slur or a beam was counted


def climb_by_eye(page: FlatPage, staff: Staff, sign: Symbol, usual_gap: float = 1.0) -> Climb:
    """As ``climb_to``. Where the lines seen cannot be all or cannot be right, the head's height decides."""
    way = 1 if sign.y > staff.middle else -1
    edge = staff.bottom if way > 0 else staff.top
    distance = (sign.y - edge) * way
    ledgers, is_cut = _ledgers(page, sign.box, edge, way)
    halves = 2 * len(ledgers) + (not is_cut)
    climb = Climb(staff, gaps=np.diff([0, *ledgers]).tolist())
    furthest = max(ROOMY_GAP * halves / 2 + ROOMY_GAP / 4, ROOMY_FIRST_GAP if is_cut else 0)
    if not TIGHT_GAP * halves / 2 - TIGHT_GAP / 2 <= distance <= furthest:
        halves = round(2 * distance / min(usual_gap, 1))
        climb.missing, climb.unclear = max(0, halves // 2 - len(ledgers)), True
    climb.step = -way * (staff.lines - 1 + halves)
    return climb


@cached_on_page
def _ledgers(page: FlatPage, head: Box, edge: Spaces, way: int) -> tuple[list[Spaces], bool]:
    """The distance of each ledger line from the staff's ``edge``, and whether the last goes through the head."""
    distance = (head.y - edge) * way
    heights, across = np.arange(0, distance + 1, 1 / FINE), np.arange(-REACH, REACH, 1 / FINE)
    xs, ys = np.meshgrid(head.x + across, edge + way * heights)
    ink = (pixels_at(page.ink, xs, ys) > 0).astype(np.uint8)
    thickened = cv2.dilate(ink, np.ones((2, 1), np.uint8))  # a line need not be level
    lengths = middle_runs(thickened).astype(np.float32)
    amounts = ink[:, abs(across) <= HALF_HEAD].sum(axis=1) / FINE

    def beside(values: Floats, height: Spaces, side: int) -> Floats:
        offsets = (heights - height) * side
        return np.asarray(values[(offsets >= FLANKS[0]) & (offsets <= FLANKS[1])])

    found: list[Spaces] = []
    for row in np.argsort(-cv2.blur(lengths[:, None], (1, 3))[:, 0]):
        height, length = float(heights[row]), lengths[row]
        least = (
            MIN_LENGTH if abs(height - distance) >= HALF_HEAD else head.width + STANDS_OUT * (distance < ON_THE_STAFF)
        )
        if length < least or not FIRST_LEDGER <= height <= distance + FLANKS[0]:
            continue
        is_new = all(abs(height - other) >= MIN_GAP for other in found)
        if is_new and all(length - beside(lengths, height, side).min() >= STANDS_OUT for side in (-1, 1)):
            found.append(height)
    if not found:
        return [], False
    last = max(found)
    inner, outer = (beside(amounts, last, side).mean() for side in (-1, 1))
    has_both_sides = distance - last < HALF_HEAD and inner >= BOTH_SIDES * outer
    return sorted(found), bool(has_both_sides or distance - last < THROUGH_THE_MIDDLE)
