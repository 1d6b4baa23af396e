"""Giving each dynamic, hairpin, word and octave line its moment."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil

import numpy as np

from omrnet.decode.rhythm.model import Timed
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.duration import Meter
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Placed, SystemStaff
from omrnet.notation.nearby import clusters
from omrnet.notation.score import Direction, DirectionKind

TEMPO_LEAD: Spaces = 6.0  # a tempo or a rehearsal mark this near a bar's first note belongs to the bar's start
OTHER_STAFF: Spaces = 0.4  # a note of the sign's own staff is preferred by this much
HAIRPIN_OVERSHOOT: Spaces = 0.7  # a hairpin that ends this far past a note's middle still ends at that note
FIRST_BEAT: Spaces = 2.0  # from the bar line, in a bar with no notes
NO_NOTE: Spaces = 0.8  # a chord symbol would rather be on a note than on a beat between notes
SAME_COLUMN: Spaces = 0.8
WEAK_BEAT: Spaces = 0.6  # and rather on a strong beat there


def directions_in(bar: TimedBar, number: int, staff: int) -> list[Direction]:
    """Those of one line of the bar's system."""
    line, parts = bar.place.system.lines[number], bar.place.parts
    moments = [t for t in bar.rhythm.timed if parts[t.line] == parts[number] and t.length]
    found = list(_octave_lines(line, staff, [t for t in bar.rhythm.timed if t.line == number and t.duration]))
    for placed in line.directions:
        if placed.kind is DirectionKind.CHORD:
            continue
        onset = _onset(placed, moments, number) if bar.place.takes(placed.x) else None
        if onset is not None and placed.direction.lined and placed.kind is DirectionKind.PEDAL_UP:
            onset = min((t.onset for t in moments if t.chord.x > placed.x - HAIRPIN_OVERSHOOT), default=bar.length)
        if onset is not None and not (placed.jump or placed.goes_on):
            found.append(_direction(placed, onset, line, staff))
        if placed.until is not None and bar.place.takes(max(placed.x, placed.until - 0.5)):
            beyond = (t.onset for t in moments if t.chord.x > placed.until - HAIRPIN_OVERSHOOT)
            later = [each for each in beyond if onset is None or each > onset]
            stop = DirectionKind.DASHES_STOP if placed.kind is DirectionKind.WORDS else DirectionKind.HAIRPIN_STOP
            found.append(Direction(stop, min(later, default=bar.length), staff))
    symbols = [each for each in line.directions if each.kind is DirectionKind.CHORD and bar.place.takes(each.x)]
    return found + [_direction(symbol, onset, line, staff) for symbol, onset in _chord_onsets(symbols, bar)]


def _direction(placed: Placed, onset: Fraction, line: SystemStaff, staff: int) -> Direction:
    return replace(placed.direction, onset=onset, staff=staff, above=placed.y < line.staff.middle)


def _chord_onsets(symbols: Sequence[Placed], bar: TimedBar) -> Iterator[tuple[Placed, Fraction]]:
    """A chord symbol stands over its note. One with no note under it is on the beat that its place suggests."""
    if not symbols:
        return
    stack, places = bar.place.stack, _places_of_onsets(bar)
    times, xs = [*map(float, places), float(bar.length)], [*places.values(), stack.right]
    beats = [beat * _beat_of(bar.meter) for beat in range(ceil(bar.length / _beat_of(bar.meter)))]
    between_notes = {beat: float(np.interp(float(beat), times, xs)) for beat in beats if beat not in places}
    earlier = Fraction(-1)
    for column in clusters(symbols, lambda symbol: symbol.x, SAME_COLUMN):  # a substitute stands over its chord
        symbol = column[0]
        offers = [(abs(x - symbol.x), onset) for onset, x in places.items()]
        offers += [(abs(x - symbol.x) + NO_NOTE + WEAK_BEAT * (t % 2 != 0), t) for t, x in between_notes.items()]
        later = [offer for offer in offers if offer[1] > earlier]
        earlier = min(later or offers)[1]
        yield from ((each, earlier) for each in sorted(column, key=lambda each: -each.y))


def _places_of_onsets(bar: TimedBar) -> dict[Fraction, Spaces]:
    """Where each moment of a bar is printed, in order. A bar's rest or repeat sign is centred, and shows none."""
    stack = bar.place.stack
    timed = (t for t in bar.rhythm.timed if t.length and t.onset < bar.length and stack.holds(t.chord.x))
    printed = {t.onset: t.chord.body.x for t in timed if t.chord.heads or t.length < bar.length}
    return dict(sorted(({Fraction(0): stack.left + FIRST_BEAT} | printed).items()))


def _beat_of(meter: Meter) -> Fraction:
    """The step in which chords change: a quarter note, or a dotted one in compound time."""
    is_compound = meter.unit >= 8 and meter.beats % 3 == 0
    return Fraction(12, meter.unit) if is_compound else Fraction(4, max(4, meter.unit))


def _onset(placed: Placed, moments: Sequence[Timed], line: int) -> Fraction:
    leads = placed.direction.tempo or placed.kind is DirectionKind.REHEARSAL
    if not moments or (leads and placed.x < min(t.chord.x for t in moments) + TEMPO_LEAD):
        return Fraction(0)
    return min(moments, key=lambda t: abs(t.chord.x - placed.x) + OTHER_STAFF * (t.line != line)).onset


def _octave_lines(line: SystemStaff, staff: int, moments: Sequence[Timed]) -> Iterator[Direction]:
    for span in line.octave_lines:
        covered = [chord for chord in line.chords if span.left <= chord.x <= span.right and chord.heads]
        for timed in moments if covered else ():
            if timed.chord is covered[0]:
                yield Direction(
                    DirectionKind.OCTAVE_START, timed.onset, staff, octaves=span.octaves, above=span.octaves > 0
                )
            if timed.chord is covered[-1]:
                yield Direction(DirectionKind.OCTAVE_STOP, timed.onset + timed.length, staff, octaves=span.octaves)
