"""Which staves of a page are tablature that can be read. That of the lute, in letters, cannot."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.layout.ink import FlatPage, with_staves
from omrnet.layout.ink.blobs import count_figures
from omrnet.layout.tablature.frets import is_on_a_string
from omrnet.notation.calibration import Thresholds
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import with_strings
from omrnet.notation.vocabulary import Family

LETTERS = "tablature in letters, or in figures that could not be read, was passed over"
MIN_FIGURES = 8  # on a page's tablature, to judge it by
MIN_READ = 0.45  # of them are likely digits on a string, where they are frets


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
    return sum(sign.confidence >= sure.likely_fret for sign in read) < MIN_READ * figures


def _is_read(sign: Symbol, staff: Staff) -> bool:
    return sign.family is Family.REST or (sign.family is Family.FRET and is_on_a_string(sign, staff))
