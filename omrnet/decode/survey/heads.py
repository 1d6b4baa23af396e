"""Which staff a head belongs to, and on which line or space it stands."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.decode.layout import Head, Sign
from omrnet.notation.geometry import Box, Spaces
from omrnet.preprocess.page import FINE, FlatPage, Staff, crop

MAX_REACH: Spaces = 9.0  # from a staff to the furthest sign that is its own
MAX_OVERHANG: Spaces = 1.0  # past either end of a staff
LEDGER_GAP: tuple[Spaces, Spaces] = (0.72, 1.4)  # old plates space ledger lines by eye
LEDGER_COVER = 0.9  # of a head's width and a little more, that a ledger line inks
MAX_LEDGER_THICKNESS: Spaces = 0.45
MISSING_LEDGER: Spaces = 3.0  # a head that lacks a ledger line counts as this much further from the staff
MAX_MISSING = 2  # a head that lacks so many ledger lines is a metronome mark or a letter


def nearest_staff(staves: Sequence[Staff], sign: Sign) -> Staff | None:
    return min(_in_reach(staves, sign), key=lambda staff: staff.distance_to(sign.y), default=None)


def _in_reach(staves: Sequence[Staff], sign: Sign) -> list[Staff]:
    return [
        staff
        for staff in staves
        if staff.distance_to(sign.y) <= MAX_REACH and staff.left - MAX_OVERHANG <= sign.x <= staff.right + MAX_OVERHANG
    ]


def place_heads(page: FlatPage, signs: Sequence[Sign]) -> list[Head]:
    """A head off the staff belongs to the staff that its ledger lines lead to."""
    heads = []
    for sign in signs:
        staves = sorted(_in_reach(page.staves, sign), key=lambda staff: staff.distance_to(sign.y))
        if staves and staves[0].distance_to(sign.y) < 0.75:
            heads.append(Head(sign, staves[0], round(staves[0].step_at(sign.y))))
        elif staves:
            climbs = [(staff, *_climb(page, staff, sign)) for staff in staves[:2]]
            staff, step, missing = min(climbs, key=lambda c: c[0].distance_to(sign.y) + MISSING_LEDGER * c[2])
            if missing < MAX_MISSING or missing < (abs(step) - 4) // 4:
                heads.append(Head(sign, staff, step))
    return heads


def _climb(page: FlatPage, staff: Staff, sign: Sign) -> tuple[int, int]:
    """Go from ledger line to ledger line up to a head. Gives its step, and how many lines were not there."""
    way = 1 if sign.y > staff.middle else -1
    y, step, missing = staff.middle + way * 2 * staff.size, 4, 0
    while (rest := way * (sign.y - y) / staff.size) > 0.75:
        found = _ledger_line(page, sign, *sorted(y + way * gap * staff.size for gap in LEDGER_GAP))
        missing += found is None
        y, step = y + way * staff.size if found in (None, 0) else found, step + 2  # type: ignore[assignment]
    return -way * (step + round(2 * rest)), missing


def _ledger_line(page: FlatPage, sign: Sign, top: Spaces, bottom: Spaces) -> Spaces | None:
    """The height of the ledger line in a band: 0 if thicker ink hides it, None if there is none."""
    half = sign.box.width / 2 + 0.15
    band = crop(page.ink, Box(sign.x - half, top, sign.x + half, bottom)) > 0
    if not band.size:
        return None
    cover = band.mean(axis=1)
    rows = np.flatnonzero(cover >= LEDGER_COVER)
    if not len(rows):
        return 0 if cover.max() > 0.6 else None
    if rows[-1] - rows[0] >= MAX_LEDGER_THICKNESS * FINE or rows[0] == 0 or rows[-1] == len(band) - 1:
        return 0
    return (round(top * FINE) + float(rows.mean()) + 0.5) / FINE
