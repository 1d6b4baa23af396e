"""Checking a trace against the pixels: is it a staff, of how many lines, and where does it end?"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from omrnet.notation.geometry import Floats, Image
from omrnet.preprocess.levels import quantile
from omrnet.preprocess.ridges import MIN_RIDGE, STRIP, line_offsets
from omrnet.preprocess.traced_staff import Trace

MIN_UNBROKEN = 0.7  # of a staff line
MIN_UNBROKEN_TAB = 0.75  # of all its lines but one: the strokes of a title make four lines too
UNBROKEN = 0.95
MISSING_LINE = 0.3  # an outer line with less ink than this is not there
END_WINDOW = 3 * STRIP // 2  # samples at each end of a trace, where beams, ledger lines and hairpins seldom reach
AT_THE_END = 0.6  # of the other lines' ink there, that a true line has
ROW_OF_BEAMS = 0.85  # of the other lines' ink, below which one that stops short is beams, ties or ledger lines
FIGURE_REACH = 0.3  # spaces to both sides of its line, that a figure of tablature covers
MAX_BETWEEN = 0.7  # of the darkness of the lines, in the spaces between them
INKED = 0.35  # of the darkness of a staff line
MIN_SIGNS = 5  # pieces of ink in the spaces of a staff; a clef alone makes more
MIN_FAINT_SIGNS = 12  # the same where only stems and bar lines, as pale as the lines, stand in them
MAX_SIGN_WIDTH = 3.0  # staff spaces
LINE_SHARE = 0.35  # of the pixels along the lines are paler than a plain line: its gaps, and not its notes
MIN_GAIN = 0.03  # in unbroken lines, that is worth moving a trace for
BESIDE = 0.45  # staff spaces from a thin line, where there is paper
LIKE_THE_REST = 0.7  # a further line is nearly as thin, and as unbroken, as the others
SIGN_INKED = 1.5 * INKED  # a sign is blacker than a line's blurred edge
GHOST = 0.4  # of the blackest staff's ink, below which a staff is on the back of the leaf
SPECKS = 0.02  # of the pixels
LINE_END = 0.4  # of their usual darkness, below which the lines have ended


class _Darkness:
    """The page along a trace, in shares of a staff line's darkness."""

    def __init__(self, trace: Trace, page: Image) -> None:
        xs = np.arange(trace.left, trace.right, 2)
        self._page, self._columns = page, xs.astype(int)
        self._middles, self._spaces = np.interp(xs, trace.xs, trace.middles), np.interp(xs, trace.xs, trace.spaces)
        self._full = quantile(self._levels(line_offsets(trace.lines)), LINE_SHARE) + 1.5 * MIN_RIDGE

    def _levels(self, offsets: Floats) -> Image:
        rows = (self._middles + offsets[:, None] * self._spaces).astype(int).clip(0, len(self._page) - 1)
        return np.asarray(255 - self._page.take(rows * self._page.shape[1] + self._columns))

    def above(self, share: float, offsets: Floats) -> NDArray[np.bool_]:
        """A row for the line at each offset from the trace's middle."""
        return self._levels(offsets) > int(min(255, share * self._full))

    def median(self, offsets: Floats) -> float:
        return quantile(self._levels(offsets), 0.5) / self._full

    def blackest(self, offsets: Floats) -> float:
        """In gray levels, and without the odd speck."""
        return quantile(self._levels(offsets), 1 - SPECKS)


def slip_of(trace: Trace, page: Image) -> int:
    """By how many lines a trace sits off its staff. Ledger lines can pass for a line, but have gaps."""
    inked = _Darkness(trace, page).above(INKED, np.arange(-4.0, 5)).mean(axis=1)
    shares = np.convolve(inked, np.ones(5), "valid")
    return int(shares.argmax()) - 2 if shares.max() > shares[2] + MIN_GAIN else 0


def is_unbroken(trace: Trace, page: Image) -> bool:
    return bool(_Darkness(trace, page).above(INKED, line_offsets(trace.lines)).mean(axis=1).min() > UNBROKEN)


def lines_beyond(trace: Trace, page: Image) -> tuple[int, int]:
    """How many more lines a trace has above it, and how many below. It is -1 where its outer line is none."""
    darkness, offsets = _Darkness(trace, page), line_offsets(trace.lines + 4)
    inked, over, under = (darkness.above(INKED, offsets + side) for side in (0, -BESIDE, BESIDE))
    measures = (inked, inked & ~over & ~under, inked[:, :END_WINDOW], inked[:, -END_WINDOW:])
    shares = np.array([measure.mean(axis=1) for measure in measures])
    unbroken, thin, *ends = shares / (np.median(shares[:, 3:-3], axis=1, keepdims=True) + 1e-3)
    spans = np.minimum(*ends) > AT_THE_END
    is_line = spans & (np.minimum(unbroken, thin) > LIKE_THE_REST)
    is_none = (unbroken < MISSING_LINE) | (~spans & (unbroken < ROW_OF_BEAMS))

    def beyond(outer: int, way: int) -> int:
        return -1 if is_none[outer] else int(is_line[outer + way]) * (1 + int(is_line[outer + 2 * way]))

    return beyond(2, -1), beyond(-3, 1)


def is_staff(trace: Trace, page: Image) -> bool:
    """Rows of text show even ridges too, but no unbroken lines."""
    darkness, offsets = _Darkness(trace, page), line_offsets(trace.lines)
    unbroken = darkness.above(INKED, offsets).mean(axis=1)
    on_lines, between = darkness.median(offsets), darkness.median(offsets[:-1] + 0.5)
    if np.median(unbroken) < MIN_UNBROKEN or between > MAX_BETWEEN * on_lines:
        return False
    over, under = (darkness.above(SIGN_INKED, offsets + side) for side in (-FIGURE_REACH, FIGURE_REACH))
    figures = _count_signs(trace, over & under)
    if trace.lines != 5:
        return np.sort(unbroken)[1] > MIN_UNBROKEN_TAB and figures >= MIN_SIGNS
    black, faint = (_count_signs(trace, darkness.above(level, offsets[:-1] + 0.5)) for level in (SIGN_INKED, INKED))
    return black >= MIN_SIGNS or figures >= MIN_FAINT_SIGNS or (faint >= MIN_FAINT_SIGNS and unbroken.min() > UNBROKEN)


def without_ghosts(traces: list[Trace], page: Image) -> list[Trace]:
    """On a page that is half empty, the staves of the other side show through. Even their notes are pale."""
    blackest = [_Darkness(trace, page).blackest(line_offsets(2 * trace.lines - 1) / 2) for trace in traces]
    return [trace for trace, own in zip(traces, blackest, strict=True) if own >= GHOST * max(blackest)]


def _count_signs(trace: Trace, inked: NDArray[np.bool_]) -> int:
    """A blank staff has nothing in its spaces, and the grain of a table has only long streaks."""
    edges = np.flatnonzero(np.diff(np.pad(inked, ((0, 0), (1, 1))).ravel()))
    return int(((edges[1::2] - edges[::2]) * 2 < MAX_SIGN_WIDTH * trace.space).sum())


def to_its_ends(trace: Trace, page: Image) -> Trace:
    """Find, to the pixel, where the lines begin and end."""
    offsets = line_offsets(trace.lines)
    heights = (trace.middles[:, None] + offsets * trace.spaces[:, None]).astype(int).clip(0, len(page) - 1)
    usual = min(150, float(np.median(255 - page[heights, trace.xs.astype(int)[:, None]])))

    def end(index: int, way: int) -> tuple[float, float]:
        slope = (trace.middles[index] - trace.middles[index - way]) / STRIP
        steps = np.arange(-STRIP // 2, 2 * STRIP)
        columns = (trace.xs[index] + way * steps).astype(int)
        rows = (trace.middles[index] + slope * steps)[:, None] + offsets * trace.spaces[index]
        darkness = np.median(
            255 - page[rows.astype(int).clip(0, len(page) - 1), columns.clip(0, page.shape[1] - 1)[:, None]], axis=1
        )
        inked = (darkness > LINE_END * usual) & (columns >= 0) & (columns < page.shape[1])
        reach = int(steps[np.append(inked[:-1], False).argmin()]) + (way > 0) - 1
        return trace.xs[index] + way * reach, trace.middles[index] + slope * reach

    (left, left_y), (right, right_y) = end(0, -1), end(-1, 1)
    inner = (left < trace.xs) & (trace.xs < right)
    spaces = np.r_[trace.spaces[0], trace.spaces[inner], trace.spaces[-1]]
    return Trace(np.r_[left, trace.xs[inner], right], np.r_[left_y, trace.middles[inner], right_y], spaces, trace.lines)
