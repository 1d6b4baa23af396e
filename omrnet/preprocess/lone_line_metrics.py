"""The size and direction of one-line staves on a page that has no others: their notes give the scale."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Image, Spaces
from omrnet.preprocess.deskew import deskew, skew_of
from omrnet.preprocess.metrics import MIN_SPACE, StaffMetrics

SCAN_LINES = 200
MIN_LENGTH = 0.25  # of the page's width, that a line has
MIN_STEMS = 6
MIN_STEM = 8  # times the thickness of the line
STEM: Spaces = 3.4  # with its share of the head; a beam makes it a little shorter or longer
HEAD: Spaces = 0.9  # the diameter of the largest circle in a black head
AGREEMENT = (0.75, 1.3)  # heads that differ more from what the stems say are crosses, or open


def measure_lone_lines(ink: Image, sideways: bool) -> StaffMetrics | None:
    skew = _skew(ink.T if sideways else ink)
    if skew is None:
        return None
    angle = np.pi / 2 - skew if sideways else skew
    level = (deskew(ink, angle, 1)[0] > 100).astype(np.uint8)
    widened = cv2.dilate(level, np.ones((5, 1), np.uint8))
    long = np.ones((1, int(MIN_LENGTH * level.shape[1]) | 1), np.uint8)
    lines = cv2.morphologyEx(widened, cv2.MORPH_OPEN, long, borderValue=(0,)) & level
    if not lines.any():
        return None
    thickness = float(np.median(_upright_runs(lines)[:, 2]))
    runs = _upright_runs(level)
    near = cv2.dilate(lines, np.ones((int(4 * thickness) | 1, 1), np.uint8))
    passed = np.cumsum(near, axis=0, dtype=np.uint16)
    columns, tops, lengths = runs[runs[:, 2] >= MIN_STEM * thickness].T
    touches_line = passed[tops + lengths - 1, columns] > passed[tops, columns]
    stems = lengths[touches_line & (near[tops + lengths // 2, columns] == 0)]  # bar lines and heads are centred on it
    if len(stems) < MIN_STEMS or (space := float(np.median(stems)) / STEM) < MIN_SPACE:
        return None
    return StaffMetrics(_by_heads(level, lines, space), thickness, float(angle), len(stems))


def _skew(ink: Image) -> float | None:
    """The angle along which the thinnest strokes line up."""
    step = max(1, ink.shape[1] // SCAN_LINES)
    columns, tops, lengths = _upright_runs(ink[:, ::step]).T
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


def _by_heads(ink: Image, lines: Image, by_stems: float) -> float:
    """The staff space that the black heads on the lines give, if there are such."""
    depths = cv2.distanceTransform(ink, cv2.DIST_L2, 5)
    side = int(by_stems) | 1
    peaks = (depths == cv2.dilate(depths, np.ones((side, side), np.uint8))) & (depths > 0)
    spaces = (2 * depths[peaks & (cv2.dilate(lines, np.ones((side, 1), np.uint8)) > 0)] - 1) / HEAD
    heads = spaces[(AGREEMENT[0] * by_stems < spaces) & (spaces < AGREEMENT[1] * by_stems)]
    return float(np.median(heads)) if len(heads) >= MIN_STEMS else by_stems
