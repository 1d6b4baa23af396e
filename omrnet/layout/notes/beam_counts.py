"""How many beams a stem has, where the detector is unsure: by the ink beside it, and by its neighbours.

Clear beams are counted as stripes. Flooded ones are measured: the page's clear stacks show how deep each count is.
A pen's beams have no usual depth, so only their stripes tell.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import exp
from statistics import fmean, median, median_low

import numpy as np

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.beams import HEAD_CLEARANCE, BeamStack, stacks_beside, stripes_at
from omrnet.layout.notes.beams import BEAM_PITCH, beam_groups, flags_of, is_small
from omrnet.notation.calibration import Thresholds
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord
from omrnet.notation.profile import Profile
from omrnet.notation.score import Stem
from omrnet.notation.vocabulary import MOST_FLAGS

SAMPLE = 40  # of the sure stems are measured, to learn the page's beams from
ONE_BEAM: Spaces = 0.55  # its usual thickness
SMALL_SCALE = 0.65
SMALL_TRUST = 0.3  # the power of the detector's odds, for small notes
DEPTH_LEEWAY = 0.4  # of the pitch, by which a page's stacks may differ from the usual
DEPTH_SPREAD = 0.33  # of the pitch, by which a stack differs from the page's others
FLOODED = 0.35  # the chance that a stack is deeper by a staff line, and the ink that fills the gap to it
MISMEASURED = 0.03  # the chance that the ink misleads
UNSEEN = 0.01  # the chance of a count that the detector gave no hint of, at the least
EVEN = 1.2  # the ratio of two gaps between stems that look equal
PEN_COLUMNS: tuple[Spaces, ...] = (0.4, 0.5, 0.6)  # from the stem: clear of it, and within a hook's length
PEN_CLEARANCE: Spaces = 0.8  # from the middle of a head
RUN_TOGETHER = 2.0  # a stripe that is so many times thicker than the page's usual one is two
BORNE_OUT = 5.0  # by how much a count is likelier for being that of the stripes
UNSEEN_BY_HAND = 0.04
_COUNTS = range(1, MOST_FLAGS + 1)
_PEN_COUNTS = range(1, 5)


def with_beam_counts(page: FlatPage, chords: Sequence[Chord], profile: Profile) -> list[Chord]:
    beamed, changed = [chord for chord in chords if chord.beam is not None and not chord.settled], {}
    for source, measure in ((Source.BEAM_DEPTH, _by_depth), (Source.BEAM_STRIPES, _by_stripes)):
        for chord, odds in measure(page, beamed, profile.sure) if source in profile.sources else ():
            counted = replace(chord, beam_odds={count: chance / sum(odds.values()) for count, chance in odds.items()})
            changed[chord] = counted if max(odds, key=odds.__getitem__) == flags_of(chord) else counted.weighed(source)
    return [changed.get(chord, chord) for chord in chords]


def _by_stripes(page: FlatPage, chords: Sequence[Chord], sure: Thresholds) -> Iterator[tuple[Chord, dict[int, float]]]:
    """The detector's odds, weighed with the stripes on each stem's fuller side."""
    sides: dict[Chord, list[list[list[Spaces]]]] = defaultdict(list)
    for first, second in (pair for group in beam_groups(chords) for pair in pairwise(group)):
        (left, right), ys = zip(first.tip, second.tip, strict=True)
        if first.direction is second.direction and right - left > 2 * PEN_COLUMNS[-1]:
            room = min(abs(head.sign.y - c.tip[1]) for c in (first, second) for head in c.heads) - PEN_CLEARANCE
            for chord, way in ((first, 1), (second, -1)):
                xs = [chord.tip[0] + way * gap for gap in PEN_COLUMNS]
                places = zip(xs, np.interp(xs, (left, right), ys), strict=True)
                sides[chord].append([stripes_at(page, x, y, _inward(chord), room) for x, y in places])
    usual = median([width for own in sides.values() for side in own for column in side for width in column] or [1])
    for chord, own in sides.items():
        counts = ([sum(2 if width > RUN_TOGETHER * usual else 1 for width in c) for c in side] for side in own)
        if chord.stem and (inked := max(map(median_low, counts))) in _PEN_COUNTS:
            odds = {count: chord.stem.odds.get(f"stem{count}", 0) + UNSEEN_BY_HAND for count in _PEN_COUNTS}
            yield chord, odds | {inked: odds[inked] * BORNE_OUT}


def _inward(chord: Chord) -> int:
    return 1 if chord.direction is Stem.UP else -1


def _by_depth(page: FlatPage, chords: Sequence[Chord], sure: Thresholds) -> Iterator[tuple[Chord, dict[int, float]]]:
    """For the groups that have an unsure stem."""
    groups = [group for group in beam_groups(chords) if len(group) > 1]
    unsure = [group for group in groups if _is_unsure(group, sure)]
    for small in (False, True):
        own = [group for group in unsure if is_small(group) == small]
        others = [group for group in groups if own and group not in unsure and is_small(group) == small]
        scale = SMALL_SCALE if small else 1
        sample = others[:: sum(map(len, others)) // SAMPLE + 1]
        stacks = {chord: stack for group in own + sample for chord, stack in _stacks(page, group, scale)}
        depths = _usual_depths(stacks, scale, sure)
        for run in (run for group in own for run in _runs(group, stacks, scale)):
            odds = {
                count: _seen(run, count) ** (SMALL_TRUST if small else 1) * _inked(run, count, stacks, depths, scale)
                for count in _COUNTS
            }
            yield from ((chord, odds) for chord in run)


def _is_unsure(group: Sequence[Chord], sure: Thresholds) -> bool:
    """The detector takes four small beams for three of full size, and is sure of it."""
    is_small_run = is_small(group) and flags_of(group[0]) > 2
    has_unsure_stem = any(chord.stem and chord.stem.confidence < sure.stem for chord in group)
    return is_small_run or has_unsure_stem


def _stacks(page: FlatPage, group: Sequence[Chord], scale: float) -> Iterator[tuple[Chord, BeamStack]]:
    """A stem has the beams of its fuller side."""
    first, last = group[0], group[-1]
    if any(chord.direction is not first.direction for chord in group) or last.tip[0] <= first.tip[0]:
        return  # the tips of a knee do not show its slope
    slope = (last.tip[1] - first.tip[1]) / (last.tip[0] - first.tip[0])
    for chord in group:
        room = min(abs(head.sign.y - chord.tip[1]) for head in chord.heads) - HEAD_CLEARANCE * scale
        sides = stacks_beside(page, chord.tip, slope, _inward(chord), room, scale * chord.staff.size)
        whole = max((side for side in sides if not side.is_cut_off), key=lambda side: side.depth, default=None)
        if whole and all(side.depth < whole.depth + BEAM_PITCH * scale / 2 for side in sides):
            yield chord, whole


def _usual_depths(stacks: dict[Chord, BeamStack], scale: float, sure: Thresholds) -> dict[int, Spaces]:
    known: dict[int, list[Spaces]] = defaultdict(list)
    for chord, stack in stacks.items():
        is_sure = chord.stem is not None and chord.stem.confidence >= sure.stem and scale == 1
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


def _runs(group: Sequence[Chord], stacks: dict[Chord, BeamStack], scale: float) -> list[list[Chord]]:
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
    run: Sequence[Chord], count: int, stacks: dict[Chord, BeamStack], depths: dict[int, Spaces], scale: float
) -> float:
    """How well the ink along a run bears out a count. Two stems tell more than one, but many no more than two."""

    def fit(stack: BeamStack) -> float:
        if stack.stripes:
            return stack.stripes == count
        excess = (stack.depth - depths[count]) / (BEAM_PITCH * scale)
        return max(exp(-((excess / DEPTH_SPREAD) ** 2) / 2), FLOODED if 0 < excess < 1 else 0)

    fits = [fit(stacks[chord]) for chord in run if chord in stacks]
    return float((MISMEASURED + fmean(fits)) ** min(2, len(fits))) if fits else 1
