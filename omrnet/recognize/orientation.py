"""Telling whether a flat page is upside down."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.overrides import Rotation
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop
from omrnet.recognize.recognizer import Recognizer

MAX_STAVES = 4  # that are looked at
OPENING: Spaces = 12.0  # of a staff, where its clef and key stand
SAMPLE: Spaces = 60.0  # of a staff, when the openings do not tell
REACH: Spaces = 6.0  # above and below its middle
CLEAR = 0.7  # the lead, in sure signs for each staff, that settles it
BENEFIT_OF_DOUBT = 1.0  # sure signs granted to the way that the page came
_ROTATIONS: tuple[Rotation, ...] = (0, 90, 180, 270)

# A head with its stem looks the same either way up, and so do sharps, naturals and bar lines.
_TELLTALES = {Family.CLEF: 2.0, Family.METER: 0.5, Family.REST: 0.5, Family.DYNAMIC: 0.5}
_TELLTALE_NAMES = {"accidentalFlat": 0.5, "augmentationDot": 0.3}


def upright(leaves: Sequence[FlatPage], recognizer: Recognizer, rotation: int | None = None) -> list[FlatPage]:
    """The leaves of one picture, turned over if their clefs and other lopsided signs show better that way.

    A ``rotation``, the clockwise turn that sets the picture upright, settles it instead.
    """
    if not leaves:
        return []
    page = _fullest(leaves)
    is_upright = _looks_upright(page, recognizer) if rotation is None else _agreement(page, rotation) >= 0
    return list(leaves) if is_upright else [leaf.upside_down() for leaf in reversed(leaves)]


def rotation_of(leaves: Sequence[FlatPage]) -> Rotation:
    """The clockwise turn, to the nearest quarter, that sets the picture of these upright leaves upright."""
    page = _fullest(leaves)
    return max(_ROTATIONS, key=lambda rotation: _agreement(page, rotation))


def _fullest(leaves: Sequence[FlatPage]) -> FlatPage:
    return max(leaves, key=lambda leaf: len(leaf.staves))


def _looks_upright(page: FlatPage, recognizer: Recognizer) -> bool:
    for width in (OPENING, SAMPLE):
        lead = _evidence(page, recognizer, width, False) - _evidence(page, recognizer, width, True)
        if abs(lead) >= CLEAR * min(MAX_STAVES, len(page.staves)):
            break
    return lead + BENEFIT_OF_DOUBT >= 0


def _agreement(page: FlatPage, rotation: int) -> float:
    """How far a staff runs to the right once the picture is so turned."""
    staff, angle = page.staves[0], np.radians(rotation)
    start, end = page.to_image(np.array([(staff.left, staff.middle), (staff.right, staff.middle)]))
    return float((end - start) @ (np.cos(angle), -np.sin(angle)))


def _evidence(page: FlatPage, recognizer: Recognizer, width: Spaces, turned: bool) -> float:
    pieces: list[Image] = []
    for staff in sorted(page.staves, key=lambda staff: staff.left - staff.right)[:MAX_STAVES]:
        left = staff.right + 2 - width if turned else staff.left - 2
        piece = crop(page.gray, Box(left, staff.middle - REACH, left + width, staff.middle + REACH))
        pieces.append(piece[::-1, ::-1] if turned else piece)
    narrowest = min(piece.shape[1] for piece in pieces)
    symbols = recognizer.find(np.vstack([piece[:, :narrowest] for piece in pieces]))
    return sum(_TELLTALE_NAMES.get(s.name, _TELLTALES.get(s.family, 0)) * s.confidence**2 for s in symbols)
