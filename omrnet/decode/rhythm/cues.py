"""Cue notes are timed apart from the player's own, so that they take none of the bar's time."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from omrnet.decode.rhythm.model import BarRhythm, Expectation, Timed
from omrnet.decode.rhythm.solve import solve_bar
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import SystemStaff

SAME_MOMENT: Spaces = 1.0  # by which a rest may stand right of the cue that begins with it


def cues_of(bar: TimedBar) -> TimedBar | None:
    """The bar with its cues in place of its notes, if it has any."""
    timed: list[Timed] = []
    for number, line in enumerate(bar.place.system.lines):
        voices = 1 + max((each.voice for each in timed), default=-1)
        timed += [replace(each, voice=voices + each.voice) for each in _timed(bar, number, line)]
    return replace(bar, rhythm=BarRhythm(tuple(timed), (), (), 0)) if timed else None


def _timed(bar: TimedBar, number: int, line: SystemStaff) -> list[Timed]:
    """They begin with the rest that they stand over, or as much sooner as they need to end in the bar."""
    cues = tuple(chord for chord in line.cues if bar.place.stack.holds(chord.x))
    if not cues:
        return []
    expected = Expectation(bar.length, may_be_short=True)
    rhythm = solve_bar([replace(line, chords=cues)], [0], bar.place.stack, expected)
    onsets = (t.onset for t in bar.rhythm.timed if t.line == number and t.chord.x < cues[0].x + SAME_MOMENT)
    start = min(max(onsets, default=Fraction(0)), max(Fraction(0), bar.length - rhythm.length_of()))
    return [replace(each, line=number, onset=start + each.onset) for each in rhythm.timed]
