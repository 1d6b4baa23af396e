"""Telling handwriting from print, by which detector is at home with a page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from statistics import fmean

from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

SURE_OF_PRINT = 0.95  # the print detector's mean confidence, which old scans and photos still reach
_TELLING = (Family.HEAD, Family.FRET, Family.STEM, Family.CLEF)


def is_plainly_print(as_print: Sequence[Symbol]) -> bool:
    """Neatly drawn notes can pass for print, but a drawn clef does not."""
    has_clef = any(symbol.family is Family.CLEF and symbol.confidence >= SURE_OF_PRINT for symbol in as_print)
    return has_clef and fmean(_confidences(as_print)) >= SURE_OF_PRINT


def sureness(symbols: Iterable[Symbol]) -> float:
    """It grows with the number of notes and clefs found, and faster with their confidence."""
    return sum(confidence**2 for confidence in _confidences(symbols))


def _confidences(symbols: Iterable[Symbol]) -> list[float]:
    return [symbol.confidence for symbol in symbols if symbol.family in _TELLING]
