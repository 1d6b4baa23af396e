"""The mesh that makes every staff straight, level and of one size, and every stem upright."""

from __future__ import annotations

from dataclasses import dataclass, replace

import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image
from omrnet.notation.staff import Staff
from omrnet.preprocess.deskew import transform
from omrnet.preprocess.levels import quantile
from omrnet.preprocess.page import END_MARGIN, FINE, SIDE_MARGIN
from omrnet.preprocess.stem_slant import Slant
from omrnet.preprocess.traced_staff import Trace

NAME_MARGIN = 22  # staff spaces beside the staves, where the picture has them: room for part names
TITLE_MARGIN = 45  # and above them; or below, since the page may yet be turned over
SAME_SIZE = 0.1  # a staff that differs less from the page's trend differs only by perspective
FEW_STAVES = 4  # are too few for their median to shrug off one small staff
USUAL_PERCENTILE = 70  # of staff sizes: most of a page's staves may be small, but hardly any large
WIDER = 1.22  # than its staff, that a tablature is at the least
_BAND = 8  # mesh rows that are resampled at a time, to stay in the processor's cache


@dataclass(frozen=True)
class Mesh:
    """``points[row, column]`` is where the middle of that square staff space lies on the traced image."""

    points: Floats
    staves: tuple[Staff, ...]

    @property
    def space(self) -> float:
        """The pixels of the traced image to a staff space."""
        return float(np.median(np.diff(self.points[len(self.points) // 2, :, 0])))

    def within(self, size: tuple[int, ...], to_picture: Floats, has_neighbour: bool) -> Mesh:
        """Without the margins that lie off a picture of that height and width, or on the facing page."""
        places = transform(to_picture, self.points)
        inside: Image = np.asarray(((places >= 0) & (places < size[::-1])).all(axis=2))
        rows, columns = (np.asarray(inside.any(axis=axis)) for axis in (1, 0))
        spare_rows, spare_columns = TITLE_MARGIN - int(END_MARGIN), NAME_MARGIN - int(SIDE_MARGIN)
        top, bottom = (min(spare_rows, int(side.argmax())) for side in (rows, rows[::-1]))
        left, right = (min(spare_columns, int(side.argmax())) for side in (columns, columns[::-1]))
        left, right = (spare_columns, spare_columns) if has_neighbour else (left, right)
        staves = tuple(replace(s, left=s.left - left, right=s.right - left, middle=s.middle - top) for s in self.staves)
        return Mesh(self.points[top : len(inside) - bottom, left : inside.shape[1] - right], staves)


def build_mesh(traces: list[Trace], slant: Slant) -> Mesh:
    """``traces`` are the staves of one leaf, from top to bottom."""
    feet = [slant.foot_of(trace.xs, trace.middles) for trace in traces]
    sizes = _sizes(traces)
    gaps = sizes * [trace.gap for trace in traces]  # between each staff's lines, on the flat page
    columns = _columns(traces, feet, slant, gaps)
    middles = _middles_at(columns, traces, feet)
    spaces = np.array([np.interp(columns, foot, trace.spaces) for trace, foot in zip(traces, feet, strict=True)])
    units = spaces / gaps[:, None]  # pixels to a full-size staff space, at each staff
    distances = np.median(np.diff(middles, axis=0) / ((units[1:] + units[:-1]) / 2), axis=1)
    halves = gaps * [(trace.lines - 1) / 2 or 1 for trace in traces]
    distances = np.maximum(distances, halves[1:] + halves[:-1] + 0.5)
    levels = TITLE_MARGIN + halves[0] + np.r_[0, np.cumsum(distances)]

    # Each staff's outer lines are pinned; the paper between staves stretches to fit.
    reach = np.c_[-halves, halves]
    reach[0, 0] -= TITLE_MARGIN
    reach[-1, 1] += TITLE_MARGIN + 1
    pins = (levels[:, None] + reach).ravel()
    pinned = (middles[:, None] + reach[..., None] * units[:, None]).reshape(len(pins), -1)
    rows = np.arange(int(pins[-1])) + 0.5
    ys = np.array([np.interp(rows, pins, heights) for heights in pinned.T]).T
    ends = [np.interp(foot[[0, -1]], columns, np.arange(len(columns)) + 0.5).tolist() for foot in feet]
    staves = (
        Staff(left, right, float(level), float(size), trace.lines, trace.gap)
        for (left, right), level, size, trace in zip(ends, levels, sizes, traces, strict=True)
    )
    return Mesh(np.stack([slant.x_at(columns, ys), ys], axis=2), tuple(staves))


def _columns(traces: list[Trace], feet: list[Floats], slant: Slant, gaps: Floats) -> Floats:
    """Upright lines one staff space apart: closer together where the page is further away."""
    widest = max(range(len(traces)), key=lambda i: np.ptp(feet[i]))
    trace, foot = traces[widest], feet[widest]
    usual = np.median([t.space / (1 + slant.fan * (t.middles.mean() - slant.y)) for t in traces] / gaps)
    steps = trace.spaces / trace.space * usual
    columns = [min(f[0] for f in feet) - NAME_MARGIN * steps[0]]
    end = max(f[-1] for f in feet) + NAME_MARGIN * steps[-1]
    while columns[-1] < end:
        columns.append(columns[-1] + max(usual / 2, np.interp(columns[-1], foot, steps)))
    return np.array(columns)


def _middles_at(columns: Floats, traces: list[Trace], feet: list[Floats]) -> Floats:
    """The height of each staff in each column. Past its ends, a staff bends like the nearest longer one."""
    middles: dict[int, Floats] = {}
    for index in sorted(range(len(traces)), key=lambda i: -np.ptp(feet[i])):
        foot, own = feet[index], traces[index].middles
        if middles:
            guide = middles[min(middles, key=lambda other: abs(other - index))]
        else:
            guide = np.polyval(np.polyfit(foot, own, 1), columns)
        middles[index] = guide + np.interp(columns, foot, own - np.interp(foot, columns, guide))
    return np.array([middles[index] for index in range(len(traces))])


def _sizes(traces: list[Trace]) -> Floats:
    """The size of each staff, with 1 for the usual one."""
    all_sizes = np.log([trace.space / trace.gap for trace in traces])
    all_heights = np.array([trace.middles.mean() for trace in traces])
    telling = _telling(traces)
    sizes, heights = all_sizes[telling], all_heights[telling]
    first, second = np.triu_indices(len(sizes), 1)
    slopes = (sizes[second] - sizes[first]) / (heights[second] - heights[first] + 1e-6)
    trend = np.median(slopes) if len(sizes) > 2 else 0
    # Among a few staves, one small staff can look like a trend; perspective shrinks them all evenly.
    if len(sizes) <= FEW_STAVES and np.ptp(sizes - trend * heights) > SAME_SIZE / 2:
        trend = 0
    sizes = sizes - trend * heights
    ratios = all_sizes - trend * all_heights - np.percentile(sizes, USUAL_PERCENTILE, method="higher")
    return np.exp(np.where(abs(ratios) < SAME_SIZE, 0, ratios))


def _telling(traces: list[Trace]) -> list[int]:
    """The staves that say what size is usual: those of five lines, but not a wide one paired with each narrow one.

    That is the tablature of a banjo or a five-string bass.
    """
    fives = [index for index, trace in enumerate(traces) if trace.lines == 5]
    if fives and len(fives) % 2 == 0:
        spaces = np.array([traces[index].space for index in fives]).reshape(-1, 2)
        for narrow in (0, 1):  # the page may be upside down
            if (spaces[:, 1 - narrow] > WIDER * spaces[:, narrow]).all():
                return fives[narrow::2]
    return fives or list(range(len(traces)))


def resample(gray: Image, points: Floats) -> Image:
    """The flat page at ``FINE`` pixels to a space, from a mesh of points on ``gray``."""
    points = np.pad(points - 0.5, ((1, 1), (1, 1), (0, 0)), "reflect", reflect_type="odd").astype(np.float32)
    paper = quantile(gray[::16], 0.5)
    flat = np.empty(((len(points) - 2) * FINE, (points.shape[1] - 2) * FINE), np.uint8)
    for top in range(0, len(points) - 2, _BAND):
        own, band = points[top : top + _BAND + 2], flat[top * FINE : (top + _BAND) * FINE]
        first, last = max(0, int(own[..., 1].min())), max(0, int(own[..., 1].max()) + 2)
        if gray[first:last].min(initial=paper) == paper == 255:  # a blank margin
            band[:] = paper
            continue
        xs, ys = (cv2.resize(own[..., axis], None, fx=FINE, fy=FINE)[FINE:-FINE, FINE:-FINE] for axis in (0, 1))
        cv2.remap(gray, xs, ys, cv2.INTER_LINEAR, band, borderValue=(paper,))
    return flat
