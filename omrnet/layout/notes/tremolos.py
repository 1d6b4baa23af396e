"""Strokes: those that cross a stem, and those of a tremolo between two notes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.layout.notes.beams import flags_of
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, System
from omrnet.notation.nearby import XIndex
from omrnet.notation.symbol import Symbol

STROKE_REACH: Spaces = 1.6  # from a stroke to the heads on its stem
MAX_HALF_SPAN: Spaces = 14.0  # from the strokes between two notes to either
WHOLE_NOTE_RISE: Spaces = 2.5  # with no stems, the strokes may stand where the stems would be
MAX_MISFIT: Spaces = 3.5  # by which they miss the middle of their notes


def with_strokes(chords: Sequence[Chord], strokes: Sequence[Symbol]) -> list[Chord]:
    """A tremolo's strokes, or a grace note's slash, cross the stem; a whole note has them over its head."""
    row, changed = XIndex((chord for chord in chords if chord.heads), lambda chord: chord.x), dict[Chord, Chord]()
    for stroke in strokes:
        near = row.between(stroke.x - STROKE_REACH, stroke.x + STROKE_REACH)
        chord = min(near, key=lambda chord: _distance(chord, stroke), default=None)
        if chord and _distance(chord, stroke) < 1:
            own, is_slash = changed.get(chord, chord), stroke.name == "graceNoteSlash"
            changed[chord] = replace(own, slashed=True) if is_slash else replace(own, tremolo=int(stroke.name[-1]))
    return [changed.get(chord, chord) for chord in chords]


def _distance(chord: Chord, stroke: Symbol) -> Spaces:
    box: Box = chord.stem.box if chord.stem else chord.body.at_least(0, chord.body.height + 5)
    return abs(stroke.x - box.x) + max(0, box.top - stroke.y, stroke.y - box.bottom)


def with_alternations(chords: Sequence[Chord], strokes: Sequence[Symbol], sure: Thresholds) -> list[Chord]:
    """Floating strokes stand midway between two chords of one value, which share that value's time."""
    row, changed = XIndex((chord for chord in chords if chord.heads), lambda chord: chord.x), dict[Chord, Chord]()
    for sign in (sign for sign in strokes if sign.confidence >= sure.alternation):
        before, after = row.between(sign.x - MAX_HALF_SPAN, sign.x), row.between(sign.x, sign.x + MAX_HALF_SPAN)
        pairs = [(first, second) for first in before for second in after if _may_alternate(first, second, row)]
        pair = min(pairs, key=lambda pair: _misfit(sign, *pair), default=None)
        if pair and _misfit(sign, *pair) < MAX_MISFIT and len({changed.get(c, c).alternates for c in pair}) == 1:
            for chord in pair:
                beams = flags_of(pair[0]) if chord.beam is None else 0
                changed[chord] = replace(chord, alternates=True, tremolo=int(sign.name[-1]) + beams)
    return [changed.get(chord, chord) for chord in chords]


def without_lone_alternations(system: System) -> System:
    """A tremolo's two notes are in one bar. What seems to join two bars is a tie or a slur."""
    halves = [chord for line in system.lines for chord in line.chords if chord.alternates]
    in_bars = ([chord for chord in halves if stack.holds(chord.x)] for stack in system.stacks)
    lone = {own[0]: replace(own[0], alternates=False, tremolo=0) for own in in_bars if len(own) == 1}
    return system.with_lines(lambda line: line.with_chords(lone))


def _may_alternate(first: Chord, second: Chord, row: XIndex[Chord]) -> bool:
    def is_like_first(chord: Chord) -> bool:
        return chord.heads[0].kind.flags == first.heads[0].kind.flags and bool(chord.stem) == bool(first.stem)

    between = (chord for chord in row.between(first.x + 1, second.x - 1) if chord.staff == first.staff)
    return is_like_first(second) and not any(is_like_first(c) and c.direction is first.direction for c in between)


def _misfit(sign: Symbol, first: Chord, second: Chord) -> Spaces:
    heads = (first.body.y + second.body.y) / 2
    tips = (first.tip[1] + second.tip[1]) / 2
    slack = 0 if first.stem else WHOLE_NOTE_RISE
    off_height = max(0, min(heads, tips) - slack - sign.y, sign.y - max(heads, tips) - slack)
    return abs(sign.x - (first.tip[0] + second.tip[0]) / 2) + off_height + (first.staff != second.staff)
