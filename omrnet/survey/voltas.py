"""Volta brackets: the detector finds their hooks and numbers, and the ink tells how far each runs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Sign, System, Volta, of_family
from omrnet.notation.nearby import clusters
from omrnet.notation.statements import MAX_PASSES
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered
from omrnet.preprocess.pieces import pieces_of

HEIGHTS: tuple[Spaces, Spaces] = (1.2, 11.0)  # of a bracket's line above its staff
MIN_LINE: Spaces = 2.6  # longer than a ledger line
MIN_BRACKET: Spaces = 6.0  # that the ink alone must show: wider than a chord diagram or a letter's frame
MAX_THICKNESS: Spaces = 0.33  # thinner than a beam
MIN_HOOK: Spaces = 1.0
HOOK_SLACK: Spaces = 0.3  # between a hook and the end of its line
HOOK_REACH: Spaces = 1.5  # between a hook that the detector saw and the end of its line
AT_BARLINE: Spaces = 1.2  # between a bracket's start and its bar's
LABEL: tuple[Spaces, Spaces] = (3.5, 3.2)  # right of the corner and below it, where the first number stands
NUMBER_GAP: Spaces = 3.0  # from one sign of a label to the next
DIGIT_GAP: Spaces = 0.3  # between the digits of one number; a stop or a comma takes more
SURE_HOOK = 0.5


def find_voltas(page: FlatPage, system: System, signs: Sequence[Sign], ceiling: Spaces) -> list[Volta]:
    """Those over a system's top line and below ``ceiling``, from left to right. The decoder tells which are real."""
    staff = system.lines[0].staff
    band = Box(staff.left - 1, max(ceiling, staff.top - HEIGHTS[1]), staff.right + 1, staff.top - HEIGHTS[0])
    above = [sign for sign in signs if band.top < sign.y < staff.top]
    hooks = [sign for sign in of_family(above, Family.VOLTA) if sign.confidence >= SURE_HOOK]
    starts, ends = ([hook for hook in hooks if hook.name == name] for name in ("voltaStart", "voltaEnd"))
    labels = clusters(of_family(above, Family.ENDING), lambda sign: sign.x, NUMBER_GAP)
    voltas = []
    for line in _level_lines(page, band):
        corners = [hook.x for hook in starts if line.left - HOOK_REACH < hook.x < line.right - MIN_LINE / 2]
        corners = [x for x in corners if any(h.x == x and abs(h.box.top - line.y) < HOOK_REACH for h in starts)]
        starts = [hook for hook in starts if hook.x not in corners]
        seen = bool(corners) and corners[0] < line.left + HOOK_REACH
        edges = [line.left, *corners[seen:], line.right]  # two brackets that touch are one line
        for left, right in pairwise(edges):
            label = next((each for each in labels if _is_label(each[0], left, line.y)), [])
            detected = seen or left != line.left
            drawn = right - left > MIN_BRACKET and _opens_bar(system, left) and _has_hook(page, left, line.y)
            if detected or (label and _opens_bar(system, left)) or drawn:
                hooked = _has_hook(page, right, line.y) or any(abs(end.x - right) < HOOK_REACH for end in ends)
                voltas.append(Volta(left, right, tuple(_numbers(label)), hooked))
    for hook in starts:  # its line is broken, or askew
        label = next((each for each in labels if _is_label(each[0], hook.x, hook.box.top)), [])
        voltas.append(Volta(hook.x, None, tuple(_numbers(label))))
    return sorted(voltas, key=lambda volta: volta.left)


@remembered
def _level_lines(page: FlatPage, band: Box) -> list[Box]:
    """Thin level strokes. They may waver by a pixel or two."""
    ink = crop(page.ink, band)
    if min(ink.shape) < FINE:
        return []
    thick = cv2.dilate(ink, np.ones((3, 1), np.uint8))
    long = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones((1, round(MIN_LINE * FINE) | 1), np.uint8))
    left, top = (max(0, round(edge * FINE)) for edge in (band.left, band.top))
    return [
        Box(0, 0, piece.width, piece.height).shifted(left + piece.x, top + piece.y).scaled(1 / FINE)
        for piece in pieces_of(long)
        if np.count_nonzero(piece.mask_in(long)) / piece.width - 2 <= MAX_THICKNESS * FINE
    ]


@remembered
def _has_hook(page: FlatPage, x: Spaces, y: Spaces) -> bool:
    below = crop(page.ink, Box(x - HOOK_SLACK, y + HOOK_SLACK, x + HOOK_SLACK, y + MIN_HOOK))
    return bool(below.size and below.any(axis=1).all())


def _opens_bar(system: System, x: Spaces) -> bool:
    """At a bar line; or on a new line, anywhere before the first note."""
    first = min(
        (chord.body.left - HOOK_SLACK for line in system.lines for chord in line.chords), default=system.cells[0].left
    )
    edges = (edge for cell in system.cells for edge in (cell.opening, cell.closing) if edge)
    return x < first or any(edge.left - AT_BARLINE < x < edge.right + AT_BARLINE for edge in edges)


def _is_label(sign: Sign, x: Spaces, y: Spaces) -> bool:
    return -HOOK_SLACK < sign.x - x < LABEL[0] and 0 < sign.y - y < LABEL[1]


def _numbers(label: Sequence[Sign]) -> Iterator[int]:
    """ "1.-3." is 1, 2 and 3. Digits that touch are one number, if there can be so many passes."""
    words: list[str] = []
    for before, sign in pairwise([None, *label]):
        assert sign
        text = sign.name[-1] if sign.name[-1].isdigit() else "-"
        touches = before and sign.box.left - before.box.right < DIGIT_GAP and (words[-1] + text).isdigit()
        if touches and (text == "0" or int(words[-1] + text) <= MAX_PASSES) and words[-1] + text != "12":
            words[-1] += text
        else:
            words.append(text)
    last = 0
    for before_word, word in pairwise(["", *words]):
        if word.isdigit() and last < int(word) <= MAX_PASSES:
            yield from range(last + 1, int(word)) if before_word == "-" and last else ()
            yield (last := int(word))
