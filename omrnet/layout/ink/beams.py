"""Beams and strokes: the ink between two stem tips, and the stripes beside one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop, pixels_at
from omrnet.preprocess.staff_removal import BARE_SHARE, remove_staff_lines

SOLID = (128, 60)  # darker than this is a beam; the gap between two is seldom white, and may be nearly black
BESIDE: tuple[Spaces, ...] = (0.35, 0.6)  # from the stem: clear of it, and within a hook's length
OVERSHOOT: Spaces = 0.6  # by which a beam may lie beyond the tip, or short of it
BEYOND: Spaces = 2.6  # French engravers end the inner stems at the first beam that they meet
HEAD_CLEARANCE: Spaces = 0.65  # from the middle of a head
MAX_GAP: Spaces = 0.5  # between two beams
THINNEST: Spaces = 0.2
THICKEST: Spaces = 0.9  # more is two that ran together
ALIKE = 0.6  # a stripe that is thinner, against the first, is a staff line or a slur
PEN_DEPTHS: tuple[Spaces, Spaces] = (-1.0, 2.3)  # from the tips, within which a pen's beams lie
THINNEST_PEN: Spaces = 0.1
MAX_PEN_GAP: Spaces = 0.8  # between two of them
_ALONG = np.linspace(0, 1, 16)
Pair = tuple[Spaces, Spaces]


@cached_on_page
def ink_along(page: FlatPage, start: Pair, stop: Pair, inward: int, depths: Pair, trim: Spaces, least: Spaces) -> Image:
    """The ink under the line from tip to tip, a column for each step along it, from the tips inward."""
    (x0, y0), (x1, y1) = start, stop
    xs = x0 + trim + (x1 - x0 - 2 * trim) * _ALONG
    ys = np.interp(xs, (x0, x1), (y0, y1)) + inward * np.arange(*depths, 2 / FINE)[:, None]
    return np.asarray(pixels_at(_thick_ink(page, least) if least else remove_staff_lines(page), xs, ys) > 0)


@cached_on_page
def line_thickness(page: FlatPage) -> Spaces:
    """Of the page's staff lines, where they are bare."""
    bands = (crop(page.ink, Box(s.left, y - 0.5, s.right, y + 0.5)) for s in page.staves for y in s.line_heights)
    return float(np.median([np.quantile((b[:, ::FINE] > 0).sum(axis=0), BARE_SHARE) for b in bands if b.size])) / FINE


@cached_on_page
def _thick_ink(page: FlatPage, least: Spaces) -> Image:
    return cv2.morphologyEx(page.ink, cv2.MORPH_OPEN, np.ones((round(least * FINE) | 1, 1), np.uint8))


@dataclass(frozen=True)
class BeamStack:
    """The beams beside a stem: their depth from edge to edge, and their number if each is plain to see."""

    depth: Spaces
    stripes: int | None
    is_cut_off: bool  # by the heads, so that there may be more


@cached_on_page
def stacks_beside(
    page: FlatPage, tip: tuple[Spaces, Spaces], slope: float, inward: int, room: Spaces, scale: float
) -> list[BeamStack]:
    """For each side that has beams. ``room`` is that on the side of the heads."""
    sides = []
    for way in (-1, 1):
        reach = max(0, room + (HEAD_CLEARANCE * 2 * scale if way == inward else 0))
        across = way * np.array(BESIDE)[:, None]
        ys = tip[1] + slope * across + inward * np.arange(-BEYOND, reach, 1 / FINE)
        gray = pixels_at(page.gray, np.broadcast_to(tip[0] + across, ys.shape), ys)
        found = []
        for level in SOLID:
            runs = (_runs(column, -BEYOND) for column in gray < level)
            columns = [stack for column in runs if (stack := _stack(column, reach, scale * hypot(1, slope)))]
            if len(columns) == len(BESIDE):
                found.append(min(columns, key=lambda stack: stack.depth))
        if found:
            stripes = [each.stripes for each in found if each.stripes and found[0].depth - each.depth < MAX_GAP]
            sides.append(BeamStack(found[0].depth / hypot(1, slope), max(stripes, default=None), found[0].is_cut_off))
    return sides


def _stack(runs: Sequence[Sequence[Spaces]], reach: Spaces, scale: float) -> BeamStack | None:
    """From the runs of ink along a column, each as its start and end."""
    thick = [(start, end) for start, end in runs if end - start >= THINNEST]
    at_tip = min(thick, key=lambda run: max(run[0], -run[1]), default=None)
    if at_tip is None or max(at_tip[0], -at_tip[1]) > OVERSHOOT:
        return None
    least = ALIKE * min(at_tip[1] - at_tip[0], THICKEST * scale)
    beams = [at_tip]
    for start, end in sorted(thick, key=lambda run: abs(run[0] - at_tip[0]))[1:]:
        if end - start >= least and max(start - beams[-1][1], beams[0][0] - end) <= MAX_GAP * scale:
            beams = sorted([*beams, (start, end)])
    widths = [end - start for start, end in beams]
    is_plain = max(widths) <= THICKEST * scale and min(widths) >= ALIKE * max(widths)
    is_cut_off = beams[-1][1] + MAX_GAP * scale + THINNEST > reach
    return BeamStack(beams[-1][1] - beams[0][0], len(beams) if is_plain else None, is_cut_off)


def stripes_at(page: FlatPage, x: Spaces, y: Spaces, inward: int, room: Spaces) -> list[Spaces]:
    """The thickness of each of the strokes that lie close together there. A pen's have no usual thickness or pitch."""
    ys = y + inward * np.arange(PEN_DEPTHS[0], min(PEN_DEPTHS[1], max(room, 0)), 1 / FINE)
    stacks: list[list[Sequence[Spaces]]] = []
    for run in _runs(pixels_at(remove_staff_lines(page), np.full_like(ys, x), ys) > 0, PEN_DEPTHS[0]):
        if run[1] - run[0] >= THINNEST_PEN:
            is_apart = not stacks or run[0] - stacks[-1][-1][1] > MAX_PEN_GAP
            stacks.append([run]) if is_apart else stacks[-1].append(run)
    return [end - start for start, end in min(stacks, key=lambda own: max(own[0][0], -own[-1][1]), default=[])]


def _runs(ink: Image, start: Spaces) -> list[list[Spaces]]:
    """Where each run of ink along a column begins and ends."""
    padded = np.zeros(len(ink) + 2, bool)
    padded[1:-1] = ink
    edges = (padded[1:] != padded[:-1]).nonzero()[0]
    return list((edges / FINE + start).reshape(-1, 2).tolist())
