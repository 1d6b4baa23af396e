"""The time and key signatures of a MIDI file, which give a sequencer its bar lines and its spelling."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from math import ceil
from statistics import mode
from typing import Any

import mido

from omrnet.export.sound.performance import Performance
from omrnet.export.sound.playing_order import playing_order
from omrnet.notation.duration import Meter
from omrnet.notation.pitch import transposed_key
from omrnet.notation.score import Score

MAX_BEATS, MAX_UNIT = 255, 128
_MAJOR_KEYS = ("C", "G", "D", "A", "E", "B", "F#", "C#", "Cb", "Gb", "Db", "Ab", "Eb", "Bb", "F")  # by fifths


def time_signatures(performance: Performance) -> Iterator[tuple[Fraction, Any]]:
    """MIDI has no bar lines but those that it counts, so each bar is given its real length."""
    in_force = None
    for start, length, printed in _whole_bars(performance):
        beats, unit = _signature(length, printed.unit)
        if (beats, unit) != in_force:
            yield start, mido.MetaMessage("time_signature", numerator=beats, denominator=unit)
        is_exact = Fraction(4 * beats, unit) == length
        in_force = (beats, unit) if is_exact else None  # a new signature starts the count afresh


def _whole_bars(performance: Performance) -> list[tuple[Fraction, Fraction, Meter]]:
    """Start, length and meter. The halves of a bar that a repeat or a line break has cut are one again."""
    bars: list[tuple[Fraction, Fraction, Meter]] = []
    if performance.clicks:
        bars.append((performance.start, (meter := performance.bars[0][1].meter).length, meter))
        bars += [
            (performance.start + meter.length, rest, meter) for rest in [-performance.start - meter.length] if rest
        ]
    for start, bar in performance.bars:
        if bars and bars[-1][1:] == (bar.meter.length - bar.length, bar.meter):
            bars[-1] = bars[-1][0], bar.meter.length, bar.meter
        elif bar.length:
            bars.append((start, bar.length, bar.meter))
    return bars


def _signature(length: Fraction, unit: int) -> tuple[int, int]:
    """In the printed unit, or a finer one. No signature fits a broken tuplet: that is rounded up."""
    while (length * unit / 4).denominator > 1 and unit < MAX_UNIT and length * unit / 2 <= MAX_BEATS:
        unit *= 2
    return min(ceil(length * unit / 4), MAX_BEATS), unit


def key_signatures(score: Score, performance: Performance) -> Iterator[tuple[Fraction, Any]]:
    """The key in which most parts sound. Of equals, one that does not transpose is believed."""
    parts = sorted(score.parts, key=lambda part: part.instrument.semitones % 12 != 0)
    keys = (
        (start, mode(transposed_key(part.measures[index].key, part.instrument.semitones) for part in parts))
        for (start, _), index in zip(performance.bars, playing_order(score.bars), strict=True)
        if parts
    )
    for fifths, bars in groupby(keys, key=lambda bar: bar[1]):
        yield next(bars)[0], mido.MetaMessage("key_signature", key=_MAJOR_KEYS[fifths])
