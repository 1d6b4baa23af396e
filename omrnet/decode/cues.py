"""Cue notes are timed apart from the player's own, so that they take none of the bar's time."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import count

from omrnet.decode.rhythm import BarRhythm, Expectation, Timed, solve_bar
from omrnet.decode.rhythm.voices import MAX_VOICES
from omrnet.decode.timing import TimedBar
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Line
from omrnet.notation.score import Grace, Measure

SAME_MOMENT: Spaces = 1.0  # by which a rest may stand right of the cue that begins with it


def cues_of(bar: TimedBar) -> TimedBar | None:
    """The bar with its cues in place of its notes, if it has any."""
    timed = [each for number, line in enumerate(bar.place.system.lines) for each in _timed(bar, number, line)]
    return replace(bar, rhythm=BarRhythm(tuple(timed), (), (), 0)) if timed else None


def _timed(bar: TimedBar, number: int, line: Line) -> list[Timed]:
    """They begin with the rest that they stand over, or as much sooner as they need to end in the bar."""
    cues = [chord for chord in line.cues if bar.place.cell.holds(chord.x)]
    if not cues:
        return []
    expected = Expectation(bar.length, may_be_short=True)
    rhythm = solve_bar([replace(line, chords=cues)], [0], bar.place.cell, expected)
    onsets = (t.onset for t in bar.rhythm.timed if t.line == number and t.chord.x < cues[0].x + SAME_MOMENT)
    start = min(max(onsets, default=Fraction(0)), max(Fraction(0), bar.length - rhythm.length_of()))
    return [replace(each, line=number, voice=number, onset=start + each.onset) for each in rhythm.timed]


def with_cues(measure: Measure, cues: Measure, length: Fraction) -> Measure:
    """Each staff's cues get a voice of their own. One that the bar has no room for is kept as a grace note."""
    used, events = {event.voice for event in measure.events}, list(measure.events)
    for cue in (event for event in cues.events if event.value):
        voice = next(number for number in count(cue.staff * MAX_VOICES) if number not in used)
        if cue.onset + cue.length(length) <= length:
            events.append(replace(cue, voice=voice, cue=True))
        elif cue.notes:
            events.append(replace(cue, voice=voice, cue=True, grace=Grace.PLAIN, tuplet=None, onset=length))
    return replace(measure, events=tuple(sorted(events, key=lambda event: event.voice)))
