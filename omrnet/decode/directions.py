"""Giving each dynamic, hairpin, word and octave line its moment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from omrnet.decode.rhythm import Timed
from omrnet.decode.timing import TimedBar
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Directive, Line
from omrnet.notation.score import Direction, DirectionKind

TEMPO_LEAD: Spaces = 6.0  # a tempo or a rehearsal mark this near a bar's first note belongs to the bar's start
OTHER_STAFF: Spaces = 0.4  # a note of the sign's own staff is preferred by this much
HAIRPIN_OVERSHOOT: Spaces = 0.7  # a hairpin that ends this far past a note's middle still ends at that note


def directions_in(bar: TimedBar, number: int, staff: int) -> list[Direction]:
    """Those of one line of the bar's system."""
    line, parts = bar.place.system.lines[number], bar.place.parts
    moments = [t for t in bar.rhythm.timed if parts[t.line] == parts[number] and t.length]
    found = list(_octave_lines(line, staff, [t for t in bar.rhythm.timed if t.line == number and t.option]))
    for directive in line.directives:
        onset = _onset(directive, moments, number) if bar.place.takes(directive.x) else None
        if onset is not None and directive.lined and directive.kind is DirectionKind.PEDAL_UP:
            onset = min((t.onset for t in moments if t.chord.x > directive.x - HAIRPIN_OVERSHOOT), default=bar.length)
        if onset is not None and not directive.jump:
            above = directive.y < line.staff.middle
            found.append(
                Direction(
                    directive.kind,
                    onset,
                    staff,
                    directive.text,
                    above=above,
                    tempo=directive.tempo,
                    lined=directive.lined,
                )
            )
        if directive.until is not None and bar.place.takes(max(directive.x, directive.until - 0.5)):
            later = [
                t.onset
                for t in moments
                if t.chord.x > directive.until - HAIRPIN_OVERSHOOT and (onset is None or t.onset > onset)
            ]
            found.append(Direction(DirectionKind.HAIRPIN_STOP, min(later, default=bar.length), staff))
    return found


def _onset(directive: Directive, moments: Sequence[Timed], line: int) -> Fraction:
    leads = directive.tempo or directive.kind is DirectionKind.REHEARSAL
    if not moments or (leads and directive.x < min(t.chord.x for t in moments) + TEMPO_LEAD):
        return Fraction(0)
    return min(moments, key=lambda t: abs(t.chord.x - directive.x) + OTHER_STAFF * (t.line != line)).onset


def _octave_lines(line: Line, staff: int, moments: Sequence[Timed]) -> Iterator[Direction]:
    for span in line.octave_lines:
        covered = [chord for chord in line.chords if span.left <= chord.x <= span.right and chord.heads]
        for timed in moments if covered else ():
            if timed.chord is covered[0]:
                yield Direction(
                    DirectionKind.OCTAVE_START, timed.onset, staff, octaves=span.octaves, above=span.octaves > 0
                )
            if timed.chord is covered[-1]:
                yield Direction(DirectionKind.OCTAVE_STOP, timed.onset + timed.length, staff, octaves=span.octaves)
