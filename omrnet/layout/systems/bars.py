"""Cutting a system into bars."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.uprights import has_upright
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import OUTLINE_MARGIN, MeasureStack, SystemBarline, SystemStaff, of_family
from omrnet.notation.nearby import clusters
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

SAME_BARLINE: Spaces = 1.3  # strokes closer than this are one bar line
MAX_OFF_CENTRE: Spaces = 1.0  # between the middle of a bar line and that of its staff
REPEAT_DOT_REACH: Spaces = 1.5
MIN_EMPTY_BAR: Spaces = 5.0  # of bare staff; a narrower gap with no notes is the room around a signature
MIN_RULED_BARS = 2  # that make a system of a staff in which nothing was read
ON_A_STEM: Spaces = 0.5  # upright ink this near a stem is that stem
_PART_STROKES, _BROKEN_STROKES = ("barlineShort", "barlineTick"), ("barlineDashed", "barlineDotted")
_HEAVY = ("barlineFinal", "barlineReverseFinal", "barlineHeavyHeavy")
_SIGNATURES = (Family.CLEF, Family.METER, Family.ACCIDENTAL)


def find_stacks(page: FlatPage, lines: Sequence[SystemStaff]) -> tuple[MeasureStack, ...]:
    """The bars of a system, whatever was read in them. Manuscript paper may come with a clef, and has none."""
    return stacks_between(page, lines, _barlines(page, lines))


def stacks_between(
    page: FlatPage, lines: Sequence[SystemStaff], barlines: Sequence[SystemBarline]
) -> tuple[MeasureStack, ...]:
    xs = [chord.x for line in lines for chord in line.chords]
    clefs = [sign.x for line in lines for sign in of_family(line.signs, Family.CLEF)]
    xs = xs or clefs[len(lines) :]
    if not xs and len(barlines) < MIN_RULED_BARS:
        return ()
    left, right = min(line.staff.left for line in lines), max(line.staff.right for line in lines)
    stacks: list[MeasureStack] = []
    start = left - 2  # the signs in a gap that is no bar belong to the bar after it
    for opening, closing in pairwise([None, *barlines, None]):
        begin, end = opening.right if opening else left, closing.left if closing else right
        stop = (closing.left + closing.right) / 2 if closing else right + 2
        is_margin = not opening and bool(clefs) and end < min(clefs) < end + MIN_EMPTY_BAR
        is_left_over = opening is not None and opening.ends_piece and begin > max(xs, default=right)
        is_empty_bar = closing and not (is_margin or is_left_over) and _bare_staff(lines, begin, end) >= MIN_EMPTY_BAR
        if is_empty_bar or any(start <= x < stop for x in xs):
            outlines = tuple(_outline(page, line, begin, end) for line in lines)
            stacks.append(MeasureStack(start, stop, opening, closing, outlines))
            start = stop
    return tuple(stacks)


def _bare_staff(lines: Sequence[SystemStaff], left: Spaces, right: Spaces) -> Spaces:
    """What the signatures in a gap leave of it."""
    inside = ((line, s) for line in lines for s in line.signs if left < s.x < right and s.family in _SIGNATURES)
    edges = (sign.box.right for line, sign in inside if line.staff.distance_to(sign.y) < MAX_OFF_CENTRE)
    return right - max(edges, default=left)


def _barlines(page: FlatPage, lines: Sequence[SystemStaff]) -> list[SystemBarline]:
    """A bar line counts if most staves show it, as a symbol or as bare ink that is no stem."""
    strokes = [
        (line, sign)
        for line in lines
        for sign in of_family(line.signs, Family.BARLINE)
        if _crosses(sign, line) and sign.x > line.staff.left + 2
        if sign.name not in _PART_STROKES or sign.confidence >= line.profile.sure.barline_style or line.staff.lines == 1
    ]
    barlines = []
    for cluster in clusters(strokes, lambda stroke: stroke[1].x, SAME_BARLINE):
        box, seen = Box.union(sign.box for _, sign in cluster), {line for line, _ in cluster}
        unseen = [line for line in lines if line not in seen]
        if 2 * (len(seen) + sum(_has_bare_line(page, line, box) for line in unseen)) > len(lines):
            names = Counter(_style(sign, line) for line, sign in cluster)
            name = names.most_common(1)[0][0]
            name = "barlineDouble" if name == "barlineSingle" and len(cluster) >= 2 * len(seen) else name
            before = _has_repeat_dots(lines, box.left - REPEAT_DOT_REACH, box.x, name)
            after = _has_repeat_dots(lines, box.x, box.right + REPEAT_DOT_REACH, name)
            barlines.append(SystemBarline(box.left, box.right, name, before, after))
    for x in {sign.x for line in lines for sign in line.signs if sign.name == "repeat2Bars" and _crosses(sign, line)}:
        if all(abs(barline.left - x) > SAME_BARLINE for barline in barlines):  # the sign hides it
            barlines.append(SystemBarline(x, x))
    return sorted(barlines, key=lambda barline: barline.left)


def _style(sign: Symbol, line: SystemStaff) -> str:
    """A worn bar line looks dashed, and on a staff of one line all are short."""
    is_worn = sign.name in _BROKEN_STROKES and sign.confidence < line.profile.sure.barline_style
    return "barlineSingle" if is_worn or (sign.name in _PART_STROKES and line.staff.lines == 1) else sign.name


def _crosses(sign: Symbol, line: SystemStaff) -> bool:
    """A tick crosses only the top line."""
    return abs(sign.y - (line.staff.top if sign.name == "barlineTick" else line.staff.middle)) < MAX_OFF_CENTRE


def _has_bare_line(page: FlatPage, line: SystemStaff, box: Box) -> bool:
    if any(chord.stem and abs(chord.stem.x - box.x) < ON_A_STEM for chord in line.chords):
        return False
    return has_upright(page, Box(box.left, line.staff.top, box.right, line.staff.bottom))


def _has_repeat_dots(lines: Sequence[SystemStaff], left: Spaces, right: Spaces, style: str) -> bool:
    def is_one(line: SystemStaff, sign: Symbol) -> bool:
        if not (left < sign.x < right and line.staff.distance_to(sign.y) == 0):
            return False
        may_be_one = sign.odds.get("repeatDot", 0) >= line.profile.sure.repeat_dot
        return sign.name == "repeatDot" or (style in _HEAVY and may_be_one)

    count = sum(is_one(line, sign) for line in lines for sign in line.signs)
    return count >= max(2, len(lines) * (2 if style == "barlineSingle" else 1))


def _outline(page: FlatPage, line: SystemStaff, left: Spaces, right: Spaces) -> tuple[tuple[float, float], ...]:
    xs = np.linspace(left, right, 3)
    top, bottom = line.staff.top - OUTLINE_MARGIN, line.staff.bottom + OUTLINE_MARGIN
    points = page.to_image(np.c_[np.r_[xs, xs[::-1]], np.repeat((top, bottom), len(xs))])
    return tuple((x, y) for x, y in points.round(1).tolist())
