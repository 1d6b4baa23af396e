"""What no note accounts for: heads and stems that found no chord, and ink that no symbol covers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.layout import Chord, Line, Sign
from omrnet.notation.score import Stem
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, remembered
from omrnet.preprocess.staff_removal import remove_staff_lines
from omrnet.survey.beams import BEAM_PITCH, beam_groups, flags_of

INK = "ink"  # the name of a sign that is no symbol
COARSE = FINE // 2  # pixels to a staff space
MARGIN: Spaces = 0.25  # of ink around a symbol's box, that is its own
FLAG_WIDTH: Spaces = 1.4  # and a beam's hook
BEAM_SLACK: Spaces = 0.6
LINE_WEIGHT: Spaces = 0.7  # a heavy ledger line is thinner, and so is a slur where it runs into a staff line
SLIVER: Spaces = 0.6  # a stroke so near a stem or another sign is its edge, or its bracket
MIN_FILL = 0.55  # of its box; a steep slur has less
MIN_AREA = 0.3  # square spaces: half a head
MIN_SIDE: Spaces = 0.5
UPRIGHT: tuple[Spaces, Spaces] = (1.8, 3.6)  # the height of an accidental's stroke, which has little ink
MAX_SLUR_ASPECT = 3.0  # the thick middle of a slur is flatter
ON_STAFF: Spaces = 0.6
BEFORE_HEAD: Spaces = 2.2  # where its accidental would be
AROUND_HEAD: Spaces = 1.2  # and another head of its chord
MAX_STRAY_REACH: Spaces = 4.0  # from the staff


def note_unexplained(page: FlatPage, lines: Sequence[Line], signs: Sequence[Sign], words: Sequence[Box]) -> None:
    if not lines:
        return
    chords = [chord for line in lines for chord in (*line.chords, *line.cues)]
    used = {sign for chord in chords for sign in chord.signs}
    strays = [sign for sign in signs if sign.family in (Family.HEAD, Family.STEM) and sign not in used]
    strays = [sign for sign in strays if not _repeats(sign, chords)]
    for sign in strays + [Sign(-1, Symbol(INK, box)) for box in _blots(page, chords, signs, words)]:
        line = min(lines, key=lambda line: line.staff.distance_to(sign.y))
        is_inside = line.staff.left < sign.x < line.staff.right
        if is_inside and (
            _may_be_music(line, sign) if sign.name == INK else line.staff.distance_to(sign.y) < MAX_STRAY_REACH
        ):
            line.unexplained.append(sign)


def _repeats(sign: Sign, chords: Sequence[Chord]) -> bool:
    """Whether it is a second sight of a chord's head or stem."""
    near = (chord for chord in chords if abs(chord.x - sign.x) < 2)
    return any(own.family is sign.family and own.box.holds(sign.x, sign.y) for chord in near for own in chord.signs)


def _may_be_music(line: Line, blot: Sign) -> bool:
    """Off the staff there are words and fingerings, so there only the ink beside a head counts."""
    return line.staff.distance_to(blot.y) < ON_STAFF or any(
        chord.body.left - BEFORE_HEAD < blot.x < chord.body.right
        and chord.body.top - AROUND_HEAD < blot.y < chord.body.bottom + AROUND_HEAD
        for chord in line.chords
        if chord.heads
    )


@remembered
def _heavy_ink(page: FlatPage) -> Image:
    step = FINE // COARSE
    widened = cv2.dilate(remove_staff_lines(page), np.ones((1, step), np.uint8))  # so that no thin stroke is lost
    ink = np.ascontiguousarray(widened[::step, ::step])
    return cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((round(LINE_WEIGHT * COARSE) | 1, 1), np.uint8))


def _blots(page: FlatPage, chords: Sequence[Chord], signs: Sequence[Sign], words: Sequence[Box]) -> list[Box]:
    ink = _heavy_ink(page).copy()
    flagged = [chord for chord in chords if chord.stem and (flags_of(chord) or chord.beam is not None or chord.tremolo)]
    flags = [
        chord.stem.box.at_least(2 * FLAG_WIDTH, 0) if chord.beam is None else _hooks(chord)
        for chord in flagged
        if chord.stem
    ]
    boxes = {s: replace(s.box, left=s.x, right=s.x) if s.family is Family.STEM else s.box for s in signs}
    strokes = [box for sign, box in boxes.items() if box.height >= UPRIGHT[0]]
    for box in (*boxes.values(), *words, *flags):
        left, top, right, bottom = (round(edge * COARSE) for edge in box.edges)
        pad = round(MARGIN * COARSE)
        ink[max(0, top - pad) : max(0, bottom + pad), max(0, left - pad) : max(0, right + pad)] = 0
    alternating = [chord for chord in chords if chord.alternates]
    pairs = [pair for group in beam_groups(flagged) for pair in pairwise(group)] + list(pairwise(alternating))
    for first, second in pairs:
        corners = [(box.x, y) for box in (_hooks(first), _hooks(second)) for y in (box.top, box.bottom)]
        cv2.fillConvexPoly(ink, cv2.convexHull((np.array(corners) * COARSE).astype(np.int32)), (0,))
    blots = []
    for outline in cv2.findContours(ink, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, width, height = cv2.boundingRect(outline)
        box = Box(x, y, x + width, y + height).scaled(1 / COARSE)
        area = cv2.contourArea(outline) / COARSE**2
        is_blob = area >= max(MIN_AREA, MIN_FILL * box.width * box.height) and box.width <= MAX_SLUR_ASPECT * box.height
        is_stroke = UPRIGHT[0] <= box.height <= UPRIGHT[1] and not any(_adjoins(box, other) for other in strokes)
        if is_stroke or (is_blob and box.width >= MIN_SIDE):
            blots.append(box)
    return blots


def _adjoins(box: Box, other: Box) -> bool:
    is_level = box.top < other.bottom + SLIVER and other.top < box.bottom + SLIVER
    return is_level and max(box.left - other.right, other.left - box.right) < SLIVER


def _hooks(chord: Chord) -> Box:
    """Where the beams meet a stem."""
    x, y = chord.tip
    depth = BEAM_PITCH * max(1, flags_of(chord), chord.tremolo) + BEAM_SLACK
    above, below = (BEAM_SLACK, depth) if chord.direction is Stem.UP else (depth, BEAM_SLACK)
    return Box(x - FLAG_WIDTH, y - above, x + FLAG_WIDTH, y + below)
