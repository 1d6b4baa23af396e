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
LEAD_OVER_DRAWING = 0.95  # where they are drawn: the model for print can be as sure of neat notes
IDENTICAL = 0.9  # the correlation of two printed clefs
UNLIKE = 0.75  # that of a hand's stays below it, and that of a plate punched by hand lies between the two
MIN_PAIRS = 3  # of fewer, one blotted clef would decide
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
    """Whether that model is sure enough of a sample, beside the one for print, whose symbols come with the leaves.

    The sample is the staves that read best as print, so pencil elsewhere on a printed page does not count.
    """
    page, as_print = max(leaves, key=lambda leaf: len(leaf[1]))
    in_print = {staff: _sureness(as_print, staff) for staff in page.staves}
    sample = sorted(in_print, key=lambda staff: -in_print[staff])[:SAMPLED_STAVES]
    by_hand = sum(_sureness(_found_on(staff, page, for_hand), staff) for staff in sample)
    return by_hand > needed_lead(page, as_print) * sum(in_print[staff] for staff in sample)


def needed_lead(page: FlatPage, symbols: Sequence[Symbol]) -> float:
    """A font may look handwritten, but no hand draws the same clef twice."""
    clefs = sorted((symbol for symbol in symbols if symbol.family is Family.CLEF), key=lambda s: (s.name, s.box.y))
    pairs = [(a.box, b.box) for a, b in pairwise(clefs) if a.name == b.name and not a.box.meets(b.box)]
    if not pairs:
        return LEAD
    likeness = median(_likeness(page, *pair) for pair in pairs)
    if likeness >= IDENTICAL:
        return LEAD_OVER_TYPE
    is_drawn = likeness < UNLIKE and len(pairs) >= MIN_PAIRS
    return LEAD_OVER_DRAWING if is_drawn else LEAD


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
