"""Beam groups, from the ink between stem tips."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.beams import Pair, ink_along, line_thickness
from omrnet.notation.calibration import Thresholds
from omrnet.notation.duration import HALF
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Image, Spaces
from omrnet.notation.heads import HEAD_NAMES, SMALL_HEAD, HeadShape
from omrnet.notation.layout import Chord, Head
from omrnet.notation.nearby import XIndex
from omrnet.notation.profile import Profile
from omrnet.notation.score import Stem

MAX_BEAM_SPAN: Spaces = 22.0  # between neighbouring stems
MAX_SLOPE = 0.8
MIN_THICKNESS: Spaces = 0.3  # more than a staff line, less than a beam
MIN_SMALL_THICKNESS: Spaces = 0.2  # less than the beam of small notes
THICKER_THAN_A_LINE: Spaces = 0.1
ON_A_LINE: Spaces = 0.35
BEAM_DEPTH: Spaces = 0.45  # from the line between two tips, within which a beam lies
PEN_DEPTHS = (-0.25, 0.7)  # the same for a pen, whose stems overshoot
FLAG_WIDTH: Spaces = 1.8  # a flag may span a smaller gap
MIN_COVER = 0.92
LOOSE_DEPTHS = (-0.9, 0.8)  # on a page that is known to be handwritten
LOOSE_COVER = 0.8
MIN_LOOSE_SPAN: Spaces = 1.3
MAX_FLOAT: Spaces = 0.75  # between a stem and the floating beams of a tremolo
MIN_TREMOLO_SPAN: Spaces = 1.7
BEAM_PITCH: Spaces = 0.75
MIN_KNEE_LEAP: Spaces = 1.8  # a fifth, between the nearest heads
MIN_BEAM_SPAN: Spaces = 0.6  # nearer stems are of one column
TIP_SLACK: Spaces = 0.3  # by which the detector misplaces a tip
BEAM_INSET: Spaces = 0.15  # a beam is looked for so far beyond the tips, and clear of the stems
TREMOLO_DEPTHS = (-0.2, 2.2)  # staff spaces from the tips, within which up to three floating beams lie
TREMOLO_TRIM = 0.3  # of the span, at each end, that they may leave bare
SOLID_ROW = 0.8  # of a row of pixels that runs along a beam
MIN_SOLID_ROWS = 3  # fewer are a staff line
MAX_TRIED = 3  # stems ahead, and then one more of the same staff and direction


def flags_of(chord: Chord) -> int:
    return int(chord.stem.name[-1]) if chord.stem else 0


def beam_groups(chords: Iterable[Chord]) -> list[list[Chord]]:
    """From left to right within each. A chord with no beam is a group of its own."""
    groups: dict[object, list[Chord]] = {}
    for chord in sorted(chords, key=lambda chord: chord.x):
        groups.setdefault(chord if chord.beam is None else chord.beam, []).append(chord)
    return list(groups.values())


def is_small(group: Sequence[Chord]) -> bool:
    return 2 * sum(chord.heads[0].kind.small for chord in group) > len(group)


def with_beams(page: FlatPage, chords: Sequence[Chord], profile: Profile) -> list[Chord]:
    """Number the beam groups. Beams between half notes, or clear of both stems, make a tremolo.

    A note that a person has made a quarter or longer leaves its beam, though the ink is still there.
    """
    stemmed = sorted((c for c in chords if c.stem and (flags_of(c) or not c.settled)), key=lambda c: c.tip[0])
    row, beams, tremolos = XIndex(stemmed, lambda chord: chord.tip[0]), dict[Chord, int](), dict[Chord, int]()
    for number, chord in enumerate(stemmed):
        for other in _partners(chord, row, profile):
            if (_is_open(chord) and _is_open(other)) or not (flags_of(chord) or flags_of(other)):
                if chord not in tremolos and (strokes := _tremolo_strokes(page, chord, other)):
                    tremolos[chord] = tremolos[other] = strokes
                break
            if other not in beams and _are_beamed(page, chord, other, profile):
                beams[other] = beams.setdefault(chord, number)
                break
    changed = {chord: replace(chord, beam=number) for chord, number in beams.items()}
    changed |= {c: replace(changed.get(c, c), alternates=True, tremolo=strokes) for c, strokes in tremolos.items()}
    return [changed.get(chord, chord) for chord in chords]


def _partners(chord: Chord, row: XIndex[Chord], profile: Profile) -> Iterator[Chord]:
    """The stems that a beam from this one could lead to, the nearest first."""
    x, y = chord.tip
    ahead = (
        other
        for other in row.between(x + MIN_BEAM_SPAN, x + MAX_BEAM_SPAN)
        if (rise := abs(other.tip[1] - y)) < MAX_BEAM_SPAN and rise <= _max_rise(chord, other)
        if (not profile.sizes_tell or _of_one_size(chord, other, profile.sure)) and _have_room_for_a_knee(chord, other)
    )
    yield from islice(ahead, MAX_TRIED)
    yield from islice((c for c in ahead if c.direction is chord.direction and c.staff == chord.staff), 1)


def _max_rise(first: Chord, second: Chord) -> Spaces:
    knee = first.direction is not second.direction
    return MAX_SLOPE * (second.tip[0] - first.tip[0]) + TIP_SLACK + (2 if knee else _inner_depth(first, second))


def _have_room_for_a_knee(first: Chord, second: Chord) -> bool:
    """Stems meet a beam from both sides only after a leap. Otherwise they are two voices' stems."""
    if first.direction is second.direction:
        return True
    lower, upper = (first, second) if first.direction is Stem.UP else (second, first)
    return lower.heads[-1].sign.y - upper.heads[0].sign.y >= MIN_KNEE_LEAP


def _inner_depth(first: Chord, second: Chord) -> Spaces:
    """From the outer beam that two stems share to the inner one. A stem may end at either."""
    return BEAM_PITCH * max(0, min(flags_of(first), flags_of(second)) - 1)


def _of_one_size(first: Chord, second: Chord, sure: Thresholds) -> bool:
    """A grace note's stem may end in the beam of the full-size notes around it."""
    small = [chord.heads[0].sign.odds.get(HEAD_NAMES[SMALL_HEAD], 0) for chord in (first, second)]
    is_even_knee = first.direction is not second.direction and flags_of(first) == flags_of(second)
    return abs(small[0] - small[1]) < sure.other_size or is_even_knee


def _is_open(chord: Chord) -> bool:
    return all(head.kind.flags == HALF and not head.shared and not _is_a_harmonic(head) for head in chord.heads)


def _is_a_harmonic(head: Head) -> bool:
    """Its diamond is open whatever its value."""
    return head.kind.shape is HeadShape.DIAMOND


def _band(page: FlatPage, first: Chord, second: Chord, depths: Pair, trim: Spaces, thin: bool = False) -> Image:
    (x0, y0), (x1, y1) = first.tip, second.tip
    inward = 1 if first.direction is Stem.UP else -1
    if first.direction is not second.direction:  # the stems meet the stack of beams from both sides
        y1 -= inward * (0.5 + _inner_depth(first, second))
    least = 0 if thin else MIN_SMALL_THICKNESS if is_small([first, second]) else MIN_THICKNESS
    if least and _lie_along_a_line(first, second):
        least = max(least, line_thickness(page) + THICKER_THAN_A_LINE)
    return ink_along(page, (x0, y0), (x1, y1), inward, depths, trim, least)


def _are_beamed(page: FlatPage, first: Chord, second: Chord, profile: Profile) -> bool:
    """A pen's beam is as thin as a slur, so it counts only between stems that both have flags.

    By hand it may also float beyond its stems, and end short of the outer ones.
    """

    def cover(depths: Pair, thin: bool) -> float:
        return float(_band(page, first, second, depths, BEAM_INSET, thin).any(axis=0).mean())

    is_knee, span = first.direction is not second.direction, second.tip[0] - first.tip[0]
    plainness = max(_plainness(first), _plainness(second))
    if plainness < profile.sure.bare_stem or not _lie_along_a_line(first, second):
        if cover((-BEAM_INSET, BEAM_DEPTH + (_inner_depth(first, second) if is_knee else 0)), thin=False) >= MIN_COVER:
            return True
        are_flagged = flags_of(first) and flags_of(second) and not is_knee
        if are_flagged and span > FLAG_WIDTH and cover(PEN_DEPTHS, thin=True) >= MIN_COVER:
            return True
    may_float = Source.FLOATING_BEAMS in profile.sources and not is_knee and plainness < profile.sure.bare_pen_stem
    return may_float and span >= MIN_LOOSE_SPAN and cover(LOOSE_DEPTHS, thin=True) >= LOOSE_COVER


def _plainness(chord: Chord) -> float:
    return chord.stem.odds.get("stem0", 0) if chord.stem else 1


def _lie_along_a_line(first: Chord, second: Chord) -> bool:
    """In heavy print, a staff line is as thick as a light beam."""
    return any(
        all(abs(c.tip[1] - y) < ON_A_LINE + BEAM_INSET for c in (first, second)) for y in first.staff.line_heights
    )


def _tremolo_strokes(page: FlatPage, first: Chord, second: Chord) -> int:
    gap = second.tip[0] - first.tip[0]
    are_alike = first.direction is second.direction and first.heads[0].sign.name == second.heads[0].sign.name
    if not are_alike or first.staff != second.staff or gap <= MIN_TREMOLO_SPAN:
        return 0
    trim = TREMOLO_TRIM * gap if _is_open(first) else min(TREMOLO_TRIM * gap, MAX_FLOAT)
    band = _band(page, first, second, TREMOLO_DEPTHS, trim)
    if not band[:12].any(axis=0).all() or (band.mean(axis=1) > SOLID_ROW).sum() < MIN_SOLID_ROWS:
        return 0
    strokes = int(np.median((np.diff(band.astype(int), axis=0, prepend=0) > 0).sum(axis=0)))
    return max(1, strokes, flags_of(first))
