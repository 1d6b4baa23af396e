"""Which staves of a page are tablature that can be read. That of the lute, in letters, cannot."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.layout.ink import FlatPage, with_staves
from omrnet.layout.ink.blobs import count_figures, inked_height
from omrnet.layout.tablature.frets import is_on_a_string
from omrnet.notation.calibration import Thresholds
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import with_strings
from omrnet.notation.vocabulary import Family

LETTERS = "tablature in letters, or in figures that could not be read, was passed over"
MIN_FIGURES = 8  # on a page's tablature, to judge it by
MIN_READ = 0.45  # of them are likely digits on a string, where they are frets
MIN_SURE = 0.6
SHORT_LETTER = 0.84  # of the height of a tall one


def without_letters(page: FlatPage, symbols: Sequence[Symbol], sure: Thresholds) -> tuple[FlatPage, tuple[str, ...]]:
    """The page with its five-line tablature told from staves; and with a warning for any that is in letters."""
    staves = with_strings(page.staves, symbols)
    if _is_in_letters(page, staves, symbols, sure):
        return with_staves(page, tuple(staff for staff in staves if not staff.has_strings)), (LETTERS,)
    return with_staves(page, staves), ()


def _is_in_letters(page: FlatPage, staves: Sequence[Staff], symbols: Sequence[Symbol], sure: Thresholds) -> bool:
    tablatures = [staff for staff in staves if staff.has_strings]
    figures = sum(count_figures(page, staff) for staff in tablatures)
    if figures < MIN_FIGURES:
        return False
    read = [s for s in symbols if any(t.distance_to(s.y) < t.size and _is_read(s, t) for t in tablatures)]
    likely, plain = (
        sum(s.confidence >= level for s in read) / figures for level in (sure.likely_fret, sure.plain_fret)
    )
    return likely < MIN_READ or (plain < MIN_SURE and _are_uneven(page, read))


def _is_read(sign: Symbol, staff: Staff) -> bool:
    return sign.family is Family.REST or (sign.family is Family.FRET and is_on_a_string(sign, staff))


def _are_uneven(page: FlatPage, signs: Sequence[Symbol]) -> bool:
    """Letters on the lines pass for doubtful digits, but an a is lower than a b, and digits are all of one height."""
    boxes = [sign.box for sign in signs if sign.family is Family.FRET and sign.name[-1].isdigit()]
    heights = [inked_height(page, box) for box in boxes]
    return bool(heights) and bool(np.percentile(heights, 25) < SHORT_LETTER * np.percentile(heights, 90))
