"""Telling whether a flat page is upside down."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.layout import HUG, of_family
from omrnet.notation.overrides import Rotation
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop
from omrnet.preprocess.staff_removal import remove_staff_lines
from omrnet.recognize.recognizer import Recognizer

MAX_STAVES = 4  # that are looked at
OPENING: Spaces = 12.0  # of a staff, where its clef and key stand
SAMPLE: Spaces = 60.0  # of a staff, when the openings do not tell
REACH: Spaces = 6.0  # above and below its middle
CLEAR = 0.7  # the lead, in sure signs for each staff, that settles it
BENEFIT_OF_DOUBT = 1.0  # sure signs granted to the way that the page came
SLIGHT = 0.3  # a smaller lead is none
MIN_CLEFS = 2
BEFORE_A_HEAD = 0.5  # the worth of an accidental on the right side of its note
LEVEL: Spaces = 0.3  # between an accidental and its head
BLANK_END = 2.5  # the worth of staves that the music leaves blank at one end
SPECKS = 0.005  # the share of ink that a blank stretch may have
UNSURE_WAY_UP = "it is unclear which way up the page is; if it was read upside down, turn it on the review page"
_ROTATIONS: tuple[Rotation, ...] = (0, 90, 180, 270)

# A head with its stem looks the same either way up, and so do bar lines.
_TELLTALES = {Family.CLEF: 2.0, Family.METER: 0.5, Family.REST: 0.5, Family.DYNAMIC: 0.5}
_TELLTALE_NAMES = {"accidentalFlat": 0.5, "augmentationDot": 0.3}


def upright(
    leaves: Sequence[FlatPage], recognizer: Recognizer, rotation: int | None = None
) -> tuple[list[FlatPage], bool]:
    """The leaves of one picture, turned over if their clefs and other lopsided signs show better that way;
    and whether that is sure.

    A ``rotation``, the clockwise turn that sets the picture upright, settles it instead.
    """
    if not leaves:
        return [], True
    page = _fullest(leaves)
    if rotation is None:
        lead = _lead(page, recognizer)
        is_upright, is_sure = lead + BENEFIT_OF_DOUBT >= 0, not -2 * BENEFIT_OF_DOUBT < lead < SLIGHT
    else:
        is_upright, is_sure = _agreement(page, rotation) >= 0, True
    return (list(leaves) if is_upright else [leaf.upside_down() for leaf in reversed(leaves)]), is_sure


def opens_with_clefs(page: FlatPage, symbols: Sequence[Symbol], sure: Thresholds) -> bool:
    """Whether most staves begin with a sure clef, which shows the page to be upright with no further look."""
    clefs = [clef.box for clef in of_family(symbols, Family.CLEF) if clef.confidence >= sure.upright_clef]
    openings = (Box(staff.left, staff.top, staff.left + OPENING, staff.bottom) for staff in page.staves)
    opened = sum(any(opening.holds(clef.x, clef.y) for clef in clefs) for opening in openings)
    return opened >= MIN_CLEFS and 2 * opened > len(page.staves)


def rotation_of(leaves: Sequence[FlatPage]) -> Rotation:
    """The clockwise turn, to the nearest quarter, that sets the picture of these upright leaves upright."""
    page = _fullest(leaves)
    return max(_ROTATIONS, key=lambda rotation: _agreement(page, rotation))


def _fullest(leaves: Sequence[FlatPage]) -> FlatPage:
    return max(leaves, key=lambda leaf: len(leaf.staves))


def _lead(page: FlatPage, recognizer: Recognizer) -> float:
    """By how many sure signs the page reads better as it is than turned over."""
    for width in (OPENING, SAMPLE):
        lead = _evidence(page, recognizer, width, False) - _evidence(page, recognizer, width, True)
        if abs(lead) >= CLEAR * min(MAX_STAVES, len(page.staves)):
            return lead
    return lead + BLANK_END * _blank_end(page)


def _blank_end(page: FlatPage) -> float:
    """From 1, if every staff is blank at its right end alone, to -1 if at its left: a writer begins at the left."""
    writing = remove_staff_lines(page)

    def is_blank(staff: Staff, left: Spaces) -> bool:
        end = crop(writing, Box(left, staff.top, left + OPENING, staff.bottom))
        return bool(np.count_nonzero(end) < SPECKS * end.size)

    return fmean(is_blank(staff, staff.right - OPENING) - is_blank(staff, staff.left) for staff in page.staves)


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
    heads = [symbol.box for symbol in symbols if symbol.family is Family.HEAD]
    return sum(_worth(symbol, heads, recognizer.sure) * symbol.confidence**2 for symbol in symbols)


def _worth(symbol: Symbol, heads: Sequence[Box], sure: Thresholds) -> float:
    """Sharps and naturals look the same either way up, but stand left of their heads."""
    box, worth = symbol.box, _TELLTALE_NAMES.get(symbol.name, _TELLTALES.get(symbol.family, 0))
    if symbol.family is Family.CLEF and symbol.confidence < sure.upright_clef:
        return worth * symbol.confidence**4 / 2
    leads_head = (-LEVEL < head.left - box.right < HUG and abs(head.y - box.y) < LEVEL for head in heads)
    return BEFORE_A_HEAD if symbol.family is Family.ACCIDENTAL and not worth and any(leads_head) else worth
