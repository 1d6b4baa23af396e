"""How many beams a stem has, where the detector is unsure: by the ink beside it, and by its neighbours.

Clear beams are counted as stripes. Flooded ones are measured: the page's clear stacks show how deep each count is.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import exp, hypot
from statistics import fmean, median

import numpy as np

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord
from omrnet.notation.score import Stem
from omrnet.notation.vocabulary import MOST_FLAGS
from omrnet.preprocess.page import FINE, FlatPage, pixels_at, remembered
from omrnet.survey.beams import BEAM_PITCH, beam_groups, flags_of, is_small

SURE_STEM = 0.97  # a group whose stems are all so sure is left alone
SAMPLE = 40  # of the sure stems are measured, to learn the page's beams from
SOLID = (128, 60)  # darker than this is a beam; the gap between two is seldom white, and may be nearly black
BESIDE: tuple[Spaces, ...] = (0.35, 0.6)  # from the stem: clear of it, and within a hook's length
OVERSHOOT: Spaces = 0.6  # by which a beam may lie beyond the tip, or short of it
BEYOND: Spaces = 2.6  # French engravers end the inner stems at the first beam that they meet
HEAD_CLEARANCE: Spaces = 0.65  # from the middle of a head
MAX_GAP: Spaces = 0.5  # between two beams
THINNEST: Spaces = 0.2
ONE_BEAM: Spaces = 0.55  # its usual thickness
THICKEST: Spaces = 0.9  # more is two that ran together
ALIKE = 0.6  # a stripe that is thinner, against the first, is a staff line or a slur
SMALL_SCALE = 0.65
SMALL_TRUST = 0.3  # the power of the detector's odds, for small notes
DEPTH_LEEWAY = 0.4  # of the pitch, by which a page's stacks may differ from the usual
DEPTH_SPREAD = 0.33  # of the pitch, by which a stack differs from the page's others
FLOODED = 0.35  # the chance that a stack is deeper by a staff line, and the ink that fills the gap to it
MISMEASURED = 0.03  # the chance that the ink misleads
UNSEEN = 0.01  # the chance of a count that the detector gave no hint of, at the least
EVEN = 1.2  # the ratio of two gaps between stems that look equal
MIN_RUN = 3  # equal notes, that make another under their beam stand out
_COUNTS = range(1, MOST_FLAGS + 1)


@dataclass(frozen=True)
class _Stack:
    """The beams beside a stem: their depth from edge to edge, and their number if each is plain to see."""

    depth: Spaces
    stripes: int | None
    is_cut_off: bool  # by the heads, so that there may be more


def count_beams(page: FlatPage, chords: Sequence[Chord]) -> None:
    """Set ``beam_odds`` in the groups that have an unsure stem."""
    groups = [group for group in beam_groups(chords) if len(group) > 1]
    unsure = [group for group in groups if _is_unsure(group)]
    for small in (False, True):
        own = [group for group in unsure if is_small(group) == small]
        others = [group for group in groups if own and group not in unsure and is_small(group) == small]
        scale = SMALL_SCALE if small else 1
        sample = others[:: sum(map(len, others)) // SAMPLE + 1]
        stacks = {chord: stack for group in own + sample for chord, stack in _stacks(page, group, scale)}
        depths = _usual_depths(stacks, scale)
        for run in (run for group in own for run in _runs(group, stacks, scale)):
            odds = {
                count: _seen(run, count) ** (SMALL_TRUST if small else 1) * _inked(run, count, stacks, depths, scale)
                for count in _COUNTS
            }
            for chord in run:
                chord.beam_odds = {count: chance / sum(odds.values()) for count, chance in odds.items()}


def _is_unsure(group: Sequence[Chord]) -> bool:
    """The detector takes four small beams for three of full size, and is sure of it."""
    is_small_run = is_small(group) and flags_of(group[0]) > 2
    has_unsure_stem = any(chord.stem and chord.stem.confidence < SURE_STEM for chord in group)
    return is_small_run or has_unsure_stem or _belies_its_spacing(group)


def _belies_its_spacing(group: Sequence[Chord]) -> bool:
    """One note of a run is said to differ from all the others, yet takes the same room."""
    usual, count = Counter(map(flags_of, group)).most_common(1)[0]
    if not MIN_RUN <= count == len(group) - 1:
        return False
    gaps = {first: second.tip[0] - first.tip[0] for first, second in pairwise(group)}
    room = median(gaps.values())
    return any(flags_of(c) != usual and not c.dots and room / EVEN < gap < room * EVEN for c, gap in gaps.items())


def _stacks(page: FlatPage, group: Sequence[Chord], scale: float) -> Iterator[tuple[Chord, _Stack]]:
    """A stem has the beams of its fuller side."""
    first, last = group[0], group[-1]
    if any(chord.direction is not first.direction for chord in group) or last.tip[0] <= first.tip[0]:
        return  # the tips of a knee do not show its slope
    slope = (last.tip[1] - first.tip[1]) / (last.tip[0] - first.tip[0])
    for chord in group:
        room = min(abs(head.sign.y - chord.tip[1]) for head in chord.heads) - HEAD_CLEARANCE * scale
        sides = _sides(page, chord.tip, slope, 1 if chord.direction is Stem.UP else -1, room, scale * chord.staff.size)
        whole = max((side for side in sides if not side.is_cut_off), key=lambda side: side.depth, default=None)
        if whole and all(side.depth < whole.depth + BEAM_PITCH * scale / 2 for side in sides):
            yield chord, whole


@remembered
def _sides(
    page: FlatPage, tip: tuple[Spaces, Spaces], slope: float, inward: int, room: Spaces, scale: float
) -> list[_Stack]:
    """For each side that has beams. ``room`` is that on the side of the heads."""
    sides = []
    for way in (-1, 1):
        reach = max(0, room + (HEAD_CLEARANCE * 2 * scale if way == inward else 0))
        across = way * np.array(BESIDE)[:, None]
        ys = tip[1] + slope * across + inward * np.arange(-BEYOND, reach, 1 / FINE)
        gray = pixels_at(page.gray, np.broadcast_to(tip[0] + across, ys.shape), ys)
        found = []
        for level in SOLID:
            edges = np.diff((gray < level).astype(np.int8), prepend=0, append=0)
            runs = ((np.flatnonzero(row) / FINE - BEYOND).reshape(-1, 2).tolist() for row in edges)
            columns = [stack for column in runs if (stack := _stack(column, reach, scale * hypot(1, slope)))]
            if len(columns) == len(BESIDE):
                found.append(min(columns, key=lambda stack: stack.depth))
        if found:
            stripes = [each.stripes for each in found if each.stripes and found[0].depth - each.depth < MAX_GAP]
            sides.append(_Stack(found[0].depth / hypot(1, slope), max(stripes, default=None), found[0].is_cut_off))
    return sides


def _stack(runs: Sequence[Sequence[Spaces]], reach: Spaces, scale: float) -> _Stack | None:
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
    return _Stack(beams[-1][1] - beams[0][0], len(beams) if is_plain else None, is_cut_off)


def _usual_depths(stacks: dict[Chord, _Stack], scale: float) -> dict[int, Spaces]:
    known: dict[int, list[Spaces]] = defaultdict(list)
    for chord, stack in stacks.items():
        is_sure = chord.stem is not None and chord.stem.confidence >= SURE_STEM and scale == 1
        if count := stack.stripes or (flags_of(chord) if is_sure else 0):
            known[count].append(stack.depth)
    plain = Counter(stack.stripes for stack in stacks.values())
    pitch = BEAM_PITCH * scale
    depths = {0: ONE_BEAM * scale - pitch}
    for count in _COUNTS:
        usual = depths[count - 1] + pitch
        seen = median(known[count]) if len(known[count]) > 2 else usual
        leeway = pitch * (1 if plain[count] > 2 else DEPTH_LEEWAY)
        depths[count] = min(max(seen, usual - leeway), usual + leeway)
    return depths


def _runs(group: Sequence[Chord], stacks: dict[Chord, _Stack], scale: float) -> list[list[Chord]]:
    """Neighbours have one value if their beams are as deep; or, where those are unclear, if they are evenly spaced."""
    gaps = [second.tip[0] - first.tip[0] for first, second in pairwise(group)]
    runs = [[group[0]]]
    for index, (first, second) in enumerate(pairwise(group)):
        around = gaps[max(0, index - 1) : index + 2]
        is_even = len(around) > 1 and max(around) < EVEN * min(around)
        are_alike = is_even and _may_agree(first, second)
        if (one := stacks.get(first)) and (other := stacks.get(second)):
            are_as_deep = abs(one.depth - other.depth) < BEAM_PITCH * scale / 2
            are_alike = one.stripes == other.stripes if one.stripes and other.stripes else are_alike or are_as_deep
        if are_alike and len(first.dots) == len(second.dots) == 0:
            runs[-1].append(second)
        else:
            runs.append([second])
    return runs


def _may_agree(first: Chord, second: Chord) -> bool:
    """Two beams are easily taken for three, but seldom for one."""
    fewer, more = sorted((flags_of(first), flags_of(second)))
    if fewer > 1 and more - fewer <= 1:
        return True
    return any(min(_seen([first], count), _seen([second], count)) > 10 * UNSEEN for count in _COUNTS)


def _seen(run: Sequence[Chord], count: int) -> float:
    return max(UNSEEN, fmean(chord.stem.odds.get(f"stem{count}", 0) if chord.stem else 0 for chord in run))


def _inked(
    run: Sequence[Chord], count: int, stacks: dict[Chord, _Stack], depths: dict[int, Spaces], scale: float
) -> float:
    """How well the ink along a run bears out a count. Two stems tell more than one, but many no more than two."""

    def fit(stack: _Stack) -> float:
        if stack.stripes:
            return stack.stripes == count
        excess = (stack.depth - depths[count]) / (BEAM_PITCH * scale)
        return max(exp(-((excess / DEPTH_SPREAD) ** 2) / 2), FLOODED if 0 < excess < 1 else 0)

    fits = [fit(stacks[chord]) for chord in run if chord in stacks]
    return float((MISMEASURED + fmean(fits)) ** min(2, len(fits))) if fits else 1
