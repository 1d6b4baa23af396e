"""Telling handwriting from print, by which detector is at home with a page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import fmean, median

import cv2
import numpy as np

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop
from omrnet.preprocess.staff_removal import remove_staff_lines
from omrnet.recognize.recognizer import Recognizer, has_usual_size

SAMPLED_STAVES = 2
SAMPLE: Spaces = 70.0  # of each, from its clef on
REACH: Spaces = 3.0  # above and below it, within which signs are compared
CONTEXT: Spaces = 3.0  # that the detector sees beyond that
LEAD = 1.04  # by which the model for handwriting must be surer: it has seen some print too
LEAD_OVER_TYPE = 1.25  # where the clefs are printed, as they may be on music paper too
IDENTICAL = 0.9  # the correlation of two printed clefs; a hand's stay below 0.8
SLACK: Spaces = 0.5
_TELLING = (Family.HEAD, Family.FRET, Family.STEM, Family.CLEF)


def is_plainly_print(as_print: Sequence[Symbol], sure: Thresholds) -> bool:
    """Neatly drawn notes can pass for print, but a drawn clef does not. Printed heads may be of an odd kind."""
    clefs, stems = ([s.confidence for s in as_print if s.family is each] for each in (Family.CLEF, Family.STEM))
    if max(clefs, default=0) < sure.printed:
        return False
    only_heads_are_odd = fmean(clefs) >= sure.printed and fmean(stems or [0]) >= sure.ruled_stems
    return only_heads_are_odd or fmean(symbol.confidence for symbol in _telling(as_print)) >= sure.printed


def looks_handwritten(leaves: Iterable[tuple[FlatPage, Sequence[Symbol]]], for_hand: Recognizer) -> bool:
    """Whether that model is clearly surer of a sample than the one for print, whose symbols come with the leaves.

    The sample is the staves that read best as print, so pencil elsewhere on a printed page does not count.
    """
    page, as_print = max(leaves, key=lambda leaf: len(leaf[1]))
    in_print = {staff: _sureness(as_print, staff) for staff in page.staves}
    sample = sorted(in_print, key=lambda staff: -in_print[staff])[:SAMPLED_STAVES]
    by_hand = sum(_sureness(_found_on(staff, page, for_hand), staff) for staff in sample)
    lead = LEAD_OVER_TYPE if has_identical_clefs(page, as_print) else LEAD
    return by_hand > lead * sum(in_print[staff] for staff in sample)


def has_identical_clefs(page: FlatPage, symbols: Sequence[Symbol]) -> bool:
    """A font may look handwritten, but no hand draws the same clef twice."""
    clefs = sorted((symbol for symbol in symbols if symbol.family is Family.CLEF), key=lambda s: (s.name, s.box.y))
    pairs = [(a.box, b.box) for a, b in pairwise(clefs) if a.name == b.name and not a.box.meets(b.box)]
    return bool(pairs) and median(_likeness(page, *pair) for pair in pairs) >= IDENTICAL


def _likeness(page: FlatPage, first: Box, second: Box) -> float:
    boxes = first, second.at_least(first.width, first.height).grown(SLACK)
    sign, place = (crop(remove_staff_lines(page), box) for box in boxes)
    if not sign.size or any(np.less(place.shape, sign.shape)):
        return 0.0
    sign, place = (cv2.GaussianBlur(each, (0, 0), 1) for each in (sign, place))
    return float(cv2.matchTemplate(place, sign, cv2.TM_CCOEFF_NORMED).max())


def _band(staff: Staff) -> Box:
    return Box(staff.left, staff.top, min(staff.right, staff.left + SAMPLE), staff.bottom).grown(REACH)


def _found_on(staff: Staff, page: FlatPage, recognizer: Recognizer) -> list[Symbol]:
    seen = Box(*(max(0, round(edge)) for edge in _band(staff).grown(CONTEXT).edges))
    size = 1.0 if has_usual_size(staff) else staff.size
    return recognizer.find(crop(page.gray, seen), size, corner=(seen.left, seen.top))


def _sureness(symbols: Iterable[Symbol], staff: Staff) -> float:
    """It grows with the number of notes and clefs found, and faster with their confidence."""
    band = _band(staff)
    return sum(symbol.confidence**2 for symbol in _telling(symbols) if band.holds(symbol.box.x, symbol.box.y))


def _telling(symbols: Iterable[Symbol]) -> Iterator[Symbol]:
    return (symbol for symbol in symbols if symbol.family in _TELLING)
