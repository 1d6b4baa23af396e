"""Words that change the tempo without giving one: "rit.", "accel.", "meno mosso", "a tempo" and "Tempo I"."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from fractions import Fraction

from omrnet.notation.score import Direction, DirectionKind
from omrnet.notation.terms import Pace, pace_of

RAMP = 8  # quarter notes over which a gradual change is made, unless a later mark comes sooner
HOLD = 16  # after so many, a passing change is over although no "a tempo" was read
STEP = Fraction(1, 2)
_GRADUAL = {Pace.SLOWING: 0.7, Pace.HURRYING: 1.3}
_AT_ONCE = {Pace.HELD_BACK: 0.8, Pace.SLOWER: 0.85, Pace.FASTER: 1.15}


def tempo_changes(
    directions: Iterable[tuple[Fraction, Direction]], default: float, openings: Collection[Fraction], end: Fraction
) -> dict[Fraction, float]:
    """Quarter notes a minute, from each time on. ``openings`` are the times at which a piece begins."""
    marks: dict[Fraction, float | Pace] = dict.fromkeys(openings, Pace.IN_TEMPO)
    for time, each in sorted(directions, key=lambda placed: bool(placed[1].tempo)):  # a tempo outweighs other words
        if mark := each.tempo or (pace_of(each.text) if each.kind is DirectionKind.WORDS else None):
            marks[time] = mark
    times = sorted(marks)
    rates = {Fraction(0): default}
    first = steady = now = default
    for time, following in zip(times, [*times[1:], end], strict=True):
        mark = marks[time]
        if not isinstance(mark, Pace):
            steady = now = mark
        elif mark in (Pace.IN_TEMPO, Pace.FIRST_TEMPO):
            steady = now = first if mark is Pace.FIRST_TEMPO else steady
        elif mark in _AT_ONCE:
            now = steady * _AT_ONCE[mark]
            steady = steady if mark is Pace.HELD_BACK else now
        first = steady if time in openings else first
        rates[time] = now
        if isinstance(mark, Pace) and mark in _GRADUAL:
            length, start, now = min(Fraction(RAMP), following - time), now, steady * _GRADUAL[mark]
            for step in range(1, int(length / STEP)):
                rates[time + step * STEP] = start + (now - start) * float((step + 1) * STEP / length)
        if now != steady and time + HOLD < following:
            rates[time + HOLD] = now = steady
    return rates
