"""Strokes: those that cross a stem, and those of a tremolo between two notes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from statistics import median_high

import numpy as np

from omrnet.notation.duration import WHOLE
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Sign, System
from omrnet.notation.nearby import Row
from omrnet.preprocess.page import FINE, FlatPage, crop

STROKE_REACH: Spaces = 1.6  # from a stroke to the heads on its stem
MAX_HALF_SPAN: Spaces = 14.0  # from the strokes between two notes to either
MAX_MISFIT: Spaces = 3.5  # by which they miss the middle of their notes
SURE_STROKES = 0.5
WHOLE_NOTE_RISE: Spaces = 2.5  # with no stems, they may stand where the stems would be
STROKE_WEIGHT: tuple[Spaces, Spaces] = (0.35, 0.85)  # of a floating stroke, with a staff line that it may touch
STROKE_SAMPLE: Spaces = 1.5  # to either side of the middle, where they are counted
MIN_STROKES = 2  # a single one may be a slur


def attach_strokes(chords: Sequence[Chord], strokes: Sequence[Sign]) -> None:
    """A tremolo's strokes, or a grace note's slash, cross the stem; a whole note has them over its head."""
    row = Row((chord for chord in chords if chord.heads), lambda chord: chord.x)
    for stroke in strokes:
        crossed = [
            chord
            for chord in row.between(stroke.x - STROKE_REACH, stroke.x + STROKE_REACH)
            if _distance(chord, stroke) < 1
        ]
        if chord := min(crossed, key=lambda chord: _distance(chord, stroke), default=None):
            if stroke.name == "graceNoteSlash":
                chord.slashed = True
            else:
                chord.tremolo = int(stroke.name[-1])


def _distance(chord: Chord, stroke: Sign) -> Spaces:
    box: Box = chord.stem.box if chord.stem else chord.body.at_least(0, chord.body.height + 5)
    return abs(stroke.x - box.x) + max(0, box.top - stroke.y, stroke.y - box.bottom)


def attach_alternations(chords: Sequence[Chord], strokes: Sequence[Sign]) -> None:
    """Floating strokes stand midway between two chords of one value, which share that value's time."""
    row = Row((chord for chord in chords if chord.heads), lambda chord: chord.x)
    for sign in (sign for sign in strokes if sign.confidence >= SURE_STROKES):
        before, after = row.between(sign.x - MAX_HALF_SPAN, sign.x), row.between(sign.x, sign.x + MAX_HALF_SPAN)
        pairs = [(first, second) for first in before for second in after if _may_alternate(first, second, row)]
        pair = min(pairs, key=lambda pair: _misfit(sign, *pair), default=None)
        if pair and _misfit(sign, *pair) < MAX_MISFIT and pair[0].alternates == pair[1].alternates:
            beams = int(stem.name[-1]) if (stem := pair[0].stem) else 0
            for chord in pair:
                chord.alternates, chord.tremolo = True, int(sign.name[-1]) + (beams if chord.beam is None else 0)


def find_long_strokes(page: FlatPage, chords: Sequence[Chord]) -> None:
    """Between two whole notes the strokes may be longer than the detector sees, so they are counted in the ink."""
    for staff in page.staves:
        for first, second in pairwise(chord for chord in chords if chord.staff is staff):
            are_free = all(c.heads and c.heads[0].kind.flags == WHOLE and not c.alternates for c in (first, second))
            if are_free and (strokes := _strokes_between(page, first.body, second.body)) >= MIN_STROKES:
                for chord in (first, second):
                    chord.alternates, chord.tremolo = True, strokes


def drop_lone_alternations(system: System) -> None:
    """A tremolo's two notes are in one bar. What seems to join two bars is a tie or a slur."""
    halves = [chord for line in system.lines for chord in line.chords if chord.alternates]
    for cell in system.cells:
        own = [chord for chord in halves if cell.holds(chord.x)]
        if len(own) == 1:
            own[0].alternates, own[0].tremolo = False, 0


def _strokes_between(page: FlatPage, first: Box, second: Box) -> int:
    x, y = (first.x + second.x) / 2, (first.y + second.y) / 2
    if second.left - first.right < 2 * STROKE_SAMPLE:
        return 0
    window = crop(page.ink, Box(x - STROKE_SAMPLE, y - WHOLE_NOTE_RISE, x + STROKE_SAMPLE, y + WHOLE_NOTE_RISE))
    edges = np.diff((window[:, :: FINE // 4].T > 0).astype(np.int8), prepend=0, append=0)
    weights = (np.diff(np.flatnonzero(column))[::2] / FINE for column in edges)
    counts = [int(((STROKE_WEIGHT[0] <= each) & (each <= STROKE_WEIGHT[1])).sum()) for each in weights]
    return median_high(counts) if counts and all(counts) else 0


def _may_alternate(first: Chord, second: Chord, row: Row[Chord]) -> bool:
    def is_like_first(chord: Chord) -> bool:
        return chord.heads[0].kind.flags == first.heads[0].kind.flags and bool(chord.stem) == bool(first.stem)

    between = (chord for chord in row.between(first.x + 1, second.x - 1) if chord.staff == first.staff)
    return is_like_first(second) and not any(is_like_first(c) and c.direction is first.direction for c in between)


def _misfit(sign: Sign, first: Chord, second: Chord) -> Spaces:
    heads = (first.body.y + second.body.y) / 2
    tips = (first.tip[1] + second.tip[1]) / 2
    slack = 0 if first.stem else WHOLE_NOTE_RISE
    off_height = max(0, min(heads, tips) - slack - sign.y, sign.y - max(heads, tips) - slack)
    return abs(sign.x - (first.tip[0] + second.tip[0]) / 2) + off_height + (first.staff != second.staff)
