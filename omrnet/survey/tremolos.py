"""Strokes: those that cross a stem, and those of a tremolo between two notes."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, Sign
from omrnet.notation.nearby import Row

STROKE_REACH: Spaces = 1.6  # from a stroke to the heads on its stem
MAX_HALF_SPAN: Spaces = 14.0  # from the strokes between two notes to either
MAX_MISFIT: Spaces = 3.5  # by which they miss the middle of their notes
SURE_STROKES = 0.5
WHOLE_NOTE_RISE: Spaces = 2.5  # with no stems, they may stand where the stems would be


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
