"""Percussion staves of one to three lines, which show no run of five. Their bar lines tell them from rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import cv2
import numpy as np
from numpy.typing import NDArray

from omrnet.notation.geometry import Floats, Image, Spaces
from omrnet.preprocess.ridges import SPACE, STRIP, line_offsets
from omrnet.preprocess.staff_following import SMOOTHING, smooth
from omrnet.preprocess.staff_vetting import to_its_ends
from omrnet.preprocess.traced_staff import Trace

INK = 205  # on a page whose paper is 255: a hairline is gray
MIN_LENGTH: Spaces = 14.0
MAX_THICKNESS: Spaces = 0.55  # as the page is given, with its lines a pixel thicker on each side
WORN_GAP = SPACE // 2 | 1  # pixels: a line is followed across smaller gaps
MAX_BREAK = 4  # strips, in which it may be lost
MIN_BEAM: Spaces = 0.45  # the gaps between thicker strokes are no breaks
MIN_CLEARANCE = 2.5  # staff spaces from a staff of more lines
MAX_GAP: Spaces = 2.3  # between the lines of one staff
MAX_LINES = 3
CROSSING: Spaces = 0.8  # on both sides of a line, that a bar line and a clef reach, and a head does not
MIN_CROSSINGS = 2
ALIGNED: Spaces = 2.0  # between the ends of two staves of one system
CLEF_ROOM: Spaces = 3.5  # from the start of the staff
CLEF_INK: Spaces = 0.45  # the least width of a percussion clef's two bars together
MAX_INKED = 0.6  # of the band around a line; more is a picture's edge or a shadow


def trace_lone_lines(page: Image, staves: Sequence[Trace]) -> list[Trace]:
    """``staves`` are those of more lines, which are known already."""
    found: list[Trace] = []
    for is_worn in (False, True):  # whole lines first: bridging gaps also joins a line to the name before it
        lines = list(_long_lines(page, [*staves, *found], is_worn))
        groups = (_as_staff(group) for group in _groups(lines) if len(group) <= MAX_LINES)
        found += [trace for group in groups if _is_staff(trace := to_its_ends(group, page), page, staves)]
    return [_sized_like_its_neighbour(trace, staves) if trace.lines == 1 and staves else trace for trace in found]


def _sized_like_its_neighbour(line: Trace, staves: Sequence[Trace]) -> Trace:
    near = min(staves, key=lambda staff: abs(staff.middles.mean() - line.middles.mean()))
    return replace(line, spaces=np.interp(line.xs, near.xs, near.spaces) / near.gap)


def _long_lines(page: Image, staves: Sequence[Trace], is_worn: bool) -> Iterator[Trace]:
    """Those that keep clear of the staves."""
    count = page.shape[1] // STRIP
    if count * STRIP < MIN_LENGTH * SPACE:
        return
    smeared = cv2.blur(page, (WORN_GAP, 1)) if is_worn else page
    palest = cv2.dilate(smeared, np.ones((1, STRIP), np.uint8))[:, STRIP // 2 : count * STRIP : STRIP]
    solid = (palest < INK).astype(np.uint8)
    thin = solid - cv2.morphologyEx(solid, cv2.MORPH_OPEN, np.ones((round(MIN_BEAM * SPACE), 1), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(
        cv2.bitwise_or(_bridged(solid, 2), _bridged(thin, MAX_BREAK if is_worn else 0))
    )
    for label in np.flatnonzero(stats[1:, cv2.CC_STAT_WIDTH] * STRIP >= MIN_LENGTH * SPACE) + 1:
        left, top, width, height, _ = stats[label]
        own = labels[top : top + height, left : left + width] == label
        thickness = own.sum(axis=0)
        bare = np.flatnonzero(thickness <= MAX_THICKNESS * SPACE)
        if 3 * len(bare) < width:
            continue
        middles = (top + 0.5 + np.arange(height) @ own / thickness)[bare]
        if not _is_beside((left + width // 2 + 0.5) * STRIP, float(np.interp(width // 2, bare, middles)), staves):
            strips = np.arange(width, dtype=float)
            path = smooth(strips[bare], middles, strips, 2 * SMOOTHING)
            yield Trace((left + strips + 0.5) * STRIP, path, np.full(width, float(SPACE)), 1)


def _bridged(strips: Image, gap: int) -> Image:
    closed = cv2.morphologyEx(strips, cv2.MORPH_CLOSE, np.ones((1, gap + 1), np.uint8), borderValue=(0,))
    return cv2.bitwise_or(strips, closed)


def _is_beside(x: float, y: float, staves: Sequence[Trace]) -> bool:
    return any(staff.covers(x, y, MIN_CLEARANCE * min(1, SPACE / staff.space)) for staff in staves)


def _groups(lines: list[Trace]) -> list[list[Trace]]:
    """Lines of one length that lie close under one another."""
    groups: list[list[Trace]] = []
    for line in sorted(lines, key=lambda line: line.middles.mean()):
        for group in groups:
            if _are_aligned(group[-1], line) and line.middles.mean() - group[-1].middles.mean() < MAX_GAP * SPACE:
                group.append(line)
                break
        else:
            groups.append([line])
    return groups


def _are_aligned(first: Trace, second: Trace) -> bool:
    return max(abs(first.left - second.left), abs(first.right - second.right)) < ALIGNED * SPACE


def _as_staff(lines: list[Trace]) -> Trace:
    first, last = lines[0], lines[-1]
    if first is last:
        return first
    height = float(np.median(np.interp(first.xs, last.xs, last.middles) - first.middles))
    spaces = np.full(len(first.xs), height / (len(lines) - 1))
    return replace(first, middles=first.middles + height / 2, spaces=spaces, lines=len(lines))


def _is_staff(trace: Trace, page: Image, staves: Sequence[Trace]) -> bool:
    """Bar lines cross it, and it opens with a percussion clef or is as long as a staff of its system."""
    reach = max(CROSSING * SPACE, line_offsets(trace.lines)[-1] * trace.space)
    whole, inner = (_band(page, trace, np.arange(-each, each + 1)) for each in (reach, CROSSING * SPACE))
    if _count_strokes(np.asarray(whole.all(axis=0))) < MIN_CROSSINGS or whole.mean() > MAX_INKED:
        return False
    crossed = np.asarray(inner.all(axis=0))
    ways = (crossed, crossed[::-1])  # the page may be upside down
    is_closed = any(way[:SPACE].any() for way in ways)
    is_in_a_system = trace.lines == 1 and is_closed and any(_are_aligned(trace, staff) for staff in staves)
    return is_in_a_system or any(_shows_a_clef(way[SPACE // 3 : round(CLEF_ROOM * SPACE)]) for way in ways)


def _count_strokes(crossed: NDArray[np.bool_]) -> int:
    return int(np.count_nonzero(np.diff(crossed.astype(int), prepend=0) > 0))


def _shows_a_clef(crossed: NDArray[np.bool_]) -> bool:
    """Heavy ink runs its two bars into one."""
    return bool(crossed.sum() >= CLEF_INK * SPACE * (1 if _count_strokes(crossed) >= 2 else 2.5))


def _band(page: Image, trace: Trace, offsets: Floats) -> NDArray[np.bool_]:
    """The ink along a trace, a row for each offset in pixels. It is widened a little, for bar lines that lean."""
    columns = np.arange(max(0, int(trace.left) - 1), min(page.shape[1], int(trace.right) + 3))
    rows = (np.interp(columns, trace.xs, trace.middles) + offsets[:, None]).astype(int).clip(0, len(page) - 1)
    return np.asarray(cv2.erode(page[rows, columns], np.ones((1, 2), np.uint8)) < INK)
