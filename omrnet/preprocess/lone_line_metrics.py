"""The size and direction of one-line staves on a page that has no others: their stems and clefs give the scale."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image, Spaces
from omrnet.preprocess.deskew import deskew, skew_of
from omrnet.preprocess.metrics import MIN_SPACE, StaffMetrics

SCAN_LINES = 200
MIN_LENGTH = 0.25  # of the page's width, that a line has
WORN_GAP = 0.004  # of that width
MIN_STROKE = 7  # pixels along the page
MIN_STEMS = 6
MIN_STEM = 8  # times the thickness of the line
STEM: Spaces = 3.1  # from the line to its tip; a beam makes it a little shorter or longer
OFF_LINE = 0.3  # of its length, from the line to its other end: on a cross it stops short
OFF_CENTRE = 0.12  # of its length, by which a clef's bar reaches further one way
CLEF: Spaces = 2.0  # the height of a percussion clef
MIN_CLEF_BAR: tuple[Spaces, Spaces] = (1.3, 0.22)  # the height and width of each of its two bars
AGREEMENT = (0.75, 1.4)  # a thick bar that differs more from what the stems say is a bar line


def measure_lone_lines(ink: Image, sideways: bool) -> StaffMetrics | None:
    skew = _skew(np.ascontiguousarray(ink.T) if sideways else ink)
    if skew is None:
        return None
    angle = np.pi / 2 - skew if sideways else skew
    level = (deskew(ink, angle, 1)[0] > 100).astype(np.uint8)
    widened = cv2.dilate(level, np.ones((5, int(WORN_GAP * level.shape[1]) | 1), np.uint8))
    long = np.ones((1, int(MIN_LENGTH * level.shape[1]) | 1), np.uint8)
    lines = cv2.bitwise_and(cv2.morphologyEx(widened, cv2.MORPH_OPEN, long, borderValue=(0,)), level)
    if not lines.any():
        return None
    thickness = float(np.median(_upright_runs(lines)[:, 2]))
    away = np.asarray(cv2.distanceTransform(1 - lines, cv2.DIST_L1, 3), np.float32)
    lengths, near, far = _reaches(level, away)
    stems = far[(lengths >= MIN_STEM * thickness) & (near < OFF_LINE * lengths)]
    if len(stems) < MIN_STEMS:
        return None
    space = float(np.median(stems[stems >= np.percentile(stems, 90) / 2])) / STEM  # the rest are parts of other signs
    if space < MIN_SPACE:
        return None
    return StaffMetrics(_by_clefs(level, away, space), thickness, float(angle), len(stems))


def _by_clefs(ink: Image, away: Floats, by_stems: float) -> float:
    """The staff space that the thick bars of the clefs give, if they come near to what the stems say."""
    bar = np.ones([round(side * by_stems) | 1 for side in MIN_CLEF_BAR], np.uint8)
    lengths, near, far = _reaches(cv2.morphologyEx(ink, cv2.MORPH_OPEN, bar), away)
    spaces = lengths[(far - near < OFF_CENTRE * lengths) & (far < lengths)] / CLEF
    spaces = spaces[(AGREEMENT[0] * by_stems < spaces) & (spaces < AGREEMENT[1] * by_stems)]
    return float(np.median(spaces)) if len(spaces) else by_stems


def _reaches(ink: Image, away: Floats) -> Floats:
    """Three rows: the length of each upright run, and how far its nearer and its further end are from a line."""
    columns, tops, lengths = _upright_runs(ink).T
    return np.vstack([lengths, np.sort([away[tops, columns], away[tops + lengths - 1, columns]], axis=0)])


def _skew(ink: Image) -> float | None:
    """The angle along which the thinnest strokes line up."""
    step = max(1, ink.shape[1] // SCAN_LINES)
    without_specks = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, MIN_STROKE), np.uint8))
    columns, tops, lengths = _upright_runs(without_specks[:, ::step]).T
    if not len(lengths):
        return None
    usual = np.bincount(lengths).argmax()
    thin = lengths <= usual + 1
    return skew_of(np.c_[columns * step, tops + lengths / 2][thin], len(ink) / SCAN_LINES)


def _upright_runs(ink: Image) -> np.typing.NDArray[np.intp]:
    """Rows of (column, top, length)."""
    inked = np.pad(ink.T > 0, ((0, 0), (1, 1)))
    columns, places = np.divmod(np.flatnonzero(inked[:, 1:] != inked[:, :-1]), inked.shape[1] - 1)
    return np.stack([columns[::2], places[::2], places[1::2] - places[::2]], axis=1)
