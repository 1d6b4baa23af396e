"""Telling handwriting from print, by which detector is at home with a page's notes."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, Staff, crop
from omrnet.recognize.recognizer import Recognizer

SAMPLED_STAVES = 2
REACH: Spaces = 5.0  # above and below a staff's middle
SURE_OF_PRINT = 0.95  # the print detector's mean confidence, which old scans and photos still reach
_NOTES = (Family.HEAD, Family.STEM)  # they look the same on a page that is still upside down


def is_handwritten(page: FlatPage, for_print: Recognizer, for_hand: Callable[[], Recognizer]) -> bool:
    """The second detector is loaded only if the first is in doubt, and wins if it is sure of more notes."""
    sample = _sample(page)
    printed = _confidences(sample, for_print)
    if printed and np.mean(printed) >= SURE_OF_PRINT:
        return False
    return sum(c**2 for c in _confidences(sample, for_hand())) > sum(c**2 for c in printed)


def _sample(page: FlatPage) -> Image:
    """The staves with the most ink, one under the other."""

    def band(staff: Staff) -> Box:
        return Box(0, staff.middle - REACH, page.mesh.shape[1], staff.middle + REACH)

    fullest = sorted(page.staves, key=lambda staff: -np.count_nonzero(crop(page.ink, band(staff))[::4]))
    return np.vstack([crop(page.gray, band(staff)) for staff in fullest[:SAMPLED_STAVES]])


def _confidences(sample: Image, recognizer: Recognizer) -> list[float]:
    return [symbol.confidence for symbol in recognizer.find(sample) if symbol.family in _NOTES]
