"""Beam groups, from the ink between stem tips."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cv2
import numpy as np

from omrnet.notation.duration import HALF
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.heads import HEAD_NAMES, SMALL_HEAD
from omrnet.notation.layout import Chord
from omrnet.notation.nearby import Row
from omrnet.notation.score import Stem
from omrnet.preprocess.page import FINE, FlatPage, crop, pixels_at, remembered
from omrnet.preprocess.staff_removal import BARE_SHARE, remove_staff_lines

MAX_BEAM_SPAN: Spaces = 22.0  # between neighbouring stems
MAX_SLOPE = 0.8
MIN_THICKNESS: Spaces = 0.3  # more than a staff line, less than a beam
MIN_SMALL_THICKNESS: Spaces = 0.2  # less than the beam of small notes
SURELY_PLAIN = 0.7  # the chance that a stem has no beam, from which a staff line is not taken for one
THICKER_THAN_A_LINE: Spaces = 0.1
ON_A_LINE: Spaces = 0.35
BEAM_DEPTH: Spaces = 0.45  # from the line between two tips, within which a beam lies
PEN_DEPTHS = (-0.25, 0.7)  # the same for a pen, whose stems overshoot
FLAG_WIDTH: Spaces = 1.8  # a flag may span a smaller gap
MIN_COVER = 0.92
LOOSE_DEPTHS = (-0.9, 0.8)  # on a page that is known to be handwritten
LOOSE_COVER = 0.8
MIN_LOOSE_SPAN: Spaces = 1.3
PLAIN_BY_HAND = 0.9  # as SURELY_PLAIN: a slur is as thick as a pen's beam
SURE_SIZE = 0.9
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
HEAD_CLEARANCE: Spaces = 1.2  # between a beam and the middle of a head
_ALONG = np.linspace(0, 1, 16)
Pair = tuple[Spaces, Spaces]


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


def join_beams(page: FlatPage, chords: Sequence[Chord], by_hand: bool = False) -> None:
    """Number the beam groups. Beams between half notes, or clear of both stems, make a tremolo."""
    stemmed = [chord for chord in chords if chord.stem]
    row = Row(stemmed, lambda chord: chord.tip[0])
    for number, chord in enumerate(sorted(stemmed, key=lambda chord: chord.tip[0])):
        x, y = chord.tip
        ahead = [
            c
            for c in row.between(x + MIN_BEAM_SPAN, x + MAX_BEAM_SPAN)
            if (rise := abs(c.tip[1] - y)) < MAX_BEAM_SPAN
            and rise <= _max_rise(chord, c)
            and (by_hand or _of_one_size(chord, c))
            if _have_room_for_a_knee(chord, c)
        ]
        alike = [c for c in ahead[3:] if c.direction is chord.direction and c.staff == chord.staff]
        for other in ahead[:3] + alike[:1]:
            if (_is_open(chord) and _is_open(other)) or not (flags_of(chord) or flags_of(other)):
                _join_tremolo(page, chord, other)
                break
            if other.beam is None and (
                _are_beamed(page, chord, other) or (by_hand and _are_loosely_beamed(page, chord, other))
            ):
                chord.beam = other.beam = number if chord.beam is None else chord.beam
                break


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


def _of_one_size(first: Chord, second: Chord) -> bool:
    """A grace note's stem may end in the beam of the full-size notes around it."""
    small = [chord.heads[0].sign.odds.get(HEAD_NAMES[SMALL_HEAD], 0) for chord in (first, second)]
    is_even_knee = first.direction is not second.direction and flags_of(first) == flags_of(second)
    return abs(small[0] - small[1]) < SURE_SIZE or is_even_knee


def _is_open(chord: Chord) -> bool:
    return all(head.kind.flags == HALF and not head.shared for head in chord.heads)


def _band(page: FlatPage, first: Chord, second: Chord, depths: Pair, trim: Spaces, thin: bool = False) -> Image:
    """The ink under the line from tip to tip, a column for each step along it, from the tips inward."""
    (x0, y0), (x1, y1) = first.tip, second.tip
    inward = 1 if first.direction is Stem.UP else -1
    if first.direction is not second.direction:  # the stems meet the stack of beams from both sides
        y1 -= inward * (0.5 + _inner_depth(first, second))
    least = 0 if thin else MIN_SMALL_THICKNESS if is_small([first, second]) else MIN_THICKNESS
    if least and _lie_along_a_line(first, second):
        least = max(least, _line_thickness(page) + THICKER_THAN_A_LINE)
    return _ink_along(page, (x0, y0), (x1, y1), inward, depths, trim, least)


@remembered
def _line_thickness(page: FlatPage) -> Spaces:
    """Of the page's staff lines, where they are bare."""
    bands = (crop(page.ink, Box(s.left, y - 0.5, s.right, y + 0.5)) for s in page.staves for y in s.line_heights)
    return float(np.median([np.quantile((b[:, ::FINE] > 0).sum(axis=0), BARE_SHARE) for b in bands if b.size])) / FINE


@remembered
def _thick_ink(page: FlatPage, least: Spaces) -> Image:
    return cv2.morphologyEx(page.ink, cv2.MORPH_OPEN, np.ones((round(least * FINE) | 1, 1), np.uint8))


@remembered
def _ink_along(
    page: FlatPage, start: Pair, stop: Pair, inward: int, depths: Pair, trim: Spaces, least: Spaces
) -> Image:
    (x0, y0), (x1, y1) = start, stop
    xs = x0 + trim + (x1 - x0 - 2 * trim) * _ALONG
    ys = np.interp(xs, (x0, x1), (y0, y1)) + inward * np.arange(*depths, 2 / FINE)[:, None]
    return np.asarray(pixels_at(_thick_ink(page, least) if least else remove_staff_lines(page), xs, ys) > 0)


def _are_beamed(page: FlatPage, first: Chord, second: Chord) -> bool:
    """A pen's beam is as thin as a slur, so it counts only between stems that both have flags."""

    def covered(depths: Pair, thin: bool) -> bool:
        return bool(_band(page, first, second, depths, BEAM_INSET, thin).any(axis=0).sum() >= MIN_COVER * len(_ALONG))

    if _lie_along_a_line(first, second) and max(map(_plainness, (first, second))) >= SURELY_PLAIN:
        return False
    inner = _inner_depth(first, second) if first.direction is not second.direction else 0
    by_hand = flags_of(first) and flags_of(second) and first.direction is second.direction
    by_hand = by_hand and second.tip[0] - first.tip[0] > FLAG_WIDTH
    return covered((-BEAM_INSET, BEAM_DEPTH + inner), False) or bool(by_hand and covered(PEN_DEPTHS, True))


def _are_loosely_beamed(page: FlatPage, first: Chord, second: Chord) -> bool:
    """By hand, a beam may float beyond its stems, and end short of the outer ones."""
    is_likely = first.direction is second.direction and max(map(_plainness, (first, second))) < PLAIN_BY_HAND
    if not is_likely or second.tip[0] - first.tip[0] < MIN_LOOSE_SPAN:
        return False
    return bool(_band(page, first, second, LOOSE_DEPTHS, BEAM_INSET, thin=True).any(axis=0).mean() >= LOOSE_COVER)


def _plainness(chord: Chord) -> float:
    return chord.stem.odds.get("stem0", 0) if chord.stem else 1


def _lie_along_a_line(first: Chord, second: Chord) -> bool:
    """In heavy print, a staff line is as thick as a light beam."""
    return any(
        all(abs(c.tip[1] - y) < ON_A_LINE + BEAM_INSET for c in (first, second)) for y in first.staff.line_heights
    )


def _join_tremolo(page: FlatPage, first: Chord, second: Chord) -> None:
    if first.alternates or first.staff != second.staff or first.direction is not second.direction:
        return
    gap = second.tip[0] - first.tip[0]
    band = _band(
        page,
        first,
        second,
        TREMOLO_DEPTHS,
        min(TREMOLO_TRIM * gap, MAX_FLOAT) if not _is_open(first) else TREMOLO_TRIM * gap,
    )
    alike = first.heads[0].sign.name == second.heads[0].sign.name and gap > MIN_TREMOLO_SPAN
    if (
        alike
        and band[:12].any(axis=0).all()
        and (band.mean(axis=1) > SOLID_ROW).sum() >= MIN_SOLID_ROWS
        and not _meets_a_head(first, second)
    ):
        strokes = int(np.median((np.diff(band.astype(int), axis=0, prepend=0) > 0).sum(axis=0)))
        first.alternates = second.alternates = True
        first.tremolo = second.tremolo = max(1, strokes, flags_of(first))


def _meets_a_head(first: Chord, second: Chord) -> bool:
    """After a leap, one chord's heads or accidentals lie where a beam to the other's tip would."""
    return any(
        abs(head.sign.y - a.tip[1]) < HEAD_CLEARANCE for a, b in ((first, second), (second, first)) for head in b.heads
    )
