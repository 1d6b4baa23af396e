"""The size and direction of the staves, from run lengths."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from omrnet.notation.geometry import Floats, Image
from omrnet.preprocess.deskew import skew_of

SCAN_LINES = 400  # columns, or rows, whose runs are measured
COUNTED_LINES = 15
MIN_SPACE = 4.0  # pixels; finer stripes are a halftone or noise
UNEVENNESS = 0.12  # by which the four spaces of a staff may differ, beside a pixel of rounding
MAX_THICKNESS = 0.62  # of the space; a blurred line is wide, but stacked beams are wider
MIN_CROSSINGS = 8
SAME_STAVES = 0.2  # the logarithm of the ratio within which a space counts as the commonest, in perspective
SAME_SPACE = 1.06  # the ratio within which two measurements agree
MAX_RUN = 3  # overlapping fives of lines: a staff with two ledger lines


@dataclass(frozen=True)
class StaffMetrics:
    """Lengths in pixels. ``angle`` is that of the staff lines, in radians clockwise from level."""

    space: float
    thickness: float
    angle: float
    crossings: int


def measure_staves(ink: Image, sideways: bool | None = None, lines: int = 5) -> StaffMetrics | None:
    """Scan down the columns and along the rows: staves that lie on their side show in the second."""
    down, across = _crossings(ink.T, lines), _crossings(ink, lines)
    sideways = _weight(across) > _weight(down) if sideways is None else sideways
    found = across if sideways else down
    if len(found) < MIN_CROSSINGS:
        return None
    found = found[abs(np.log(found[:, 2] / _commonest(found[:, 2]))) < SAME_STAVES]
    space, thickness = np.median(found[:, 2:], axis=0)
    skew = skew_of(found[:, :2], space)
    foreshortening = np.cos(skew)  # a scan line crosses slanted lines the long way
    angle = np.pi / 2 - skew if sideways else skew
    return StaffMetrics(float(space * foreshortening), float(thickness * foreshortening), float(angle), len(found))


def count_staves(gray: Image) -> int:
    """About how many lie one above another, or side by side on a turned page. It takes a few columns and rows."""
    counts = []
    for lines in (gray.T, gray):
        sample = lines[np.linspace(0, len(lines) - 1, COUNTED_LINES + 2, dtype=int)[1:-1]]
        is_dark = sample < (int(sample.min()) + int(sample.max())) / 2
        for ink in (is_dark, ~is_dark):
            if len(found := _crossings(ink.astype(np.uint8), 5)):
                alike = abs(np.log(found[:, 2] / _commonest(found[:, 2]))) < SAME_STAVES
                counts.append(round(np.count_nonzero(alike) / COUNTED_LINES))
    return max(counts, default=0)


def _weight(crossings: Floats) -> float:
    """Stems in a row are evenly spaced too, but further apart than the lines that they stand on."""
    return float((crossings[:, 2] ** -0.5).sum())


def _commonest(spaces: Floats) -> float:
    ordered = np.sort(spaces)
    company = np.searchsorted(ordered, ordered * SAME_SPACE) - np.searchsorted(ordered, ordered / SAME_SPACE)
    return float(ordered[(company * np.sqrt(ordered)).argmax()])


def _crossings(ink: Image, lines: int) -> Floats:
    """Rows of (scan line, middle, space, thickness), wherever a row crosses so many thin, evenly spaced lines."""
    step = max(1, len(ink) // SCAN_LINES)
    inked = np.pad(ink[::step] > 0, ((0, 0), (1, 1)))
    line, place = np.divmod(np.flatnonzero(inked[:, 1:] != inked[:, :-1]), inked.shape[1] - 1)
    line, centres, widths = line[::2], (place[::2] + place[1::2]) / 2, place[1::2] - place[::2]
    if len(line) < lines:
        return np.empty((0, 4))
    first = np.arange(len(line) - lines + 1)
    run = first[:, None] + np.arange(lines)
    gaps = np.diff(centres[run], axis=1)
    spaces = gaps.mean(axis=1)
    is_staff = (
        (line[first] == line[first + lines - 1])
        & (spaces >= MIN_SPACE)
        & (np.ptp(gaps, axis=1) <= 1 + UNEVENNESS * spaces)
        & (widths[run].max(axis=1) <= MAX_THICKNESS * spaces)
    )
    # Stripes that go on and on (cloth, ruled paper, grain) are no staff.
    is_staff &= np.convolve(is_staff, np.ones(7))[3:-3] <= MAX_RUN
    return np.asarray(np.c_[line[first] * step, centres[first + 2], spaces, widths[run].mean(axis=1)][is_staff])
