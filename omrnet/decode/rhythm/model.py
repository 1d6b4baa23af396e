"""What the search is given, and what it gives back."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from math import lcm
from typing import NamedTuple

from omrnet.notation.duration import Tuplet, Value
from omrnet.notation.evidence import Cost, DurationCandidate
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord
from omrnet.notation.profile import Profile
from omrnet.notation.stated_rhythm import KeptRhythm

QUARTER_TICKS = lcm(*range(1, 33), 7 * 7) * 2**4
"""The search counts in whole ticks, for speed. Every value under a tuplet up to 32, or two small ones, is whole."""


@cache
def ticks_of(value: Value) -> int:
    return int(value.length * QUARTER_TICKS)


@dataclass(frozen=True)
class Expectation:
    """What a bar should add up to, and how much to make of it."""

    length: Fraction | None
    mismatch: Cost = 3.0  # for each staff that does not add up
    may_be_short: bool = False  # a pickup, or a bar that a repeat sign cuts
    after_tuplets: bool = False  # tuplets are often marked only where they begin
    must_take_time: bool = False  # the chords cannot all be grace notes or dirt
    is_compound: bool = False


@dataclass(eq=False)
class Item:
    """A chord in the search. ``line`` counts in the system; lines of one ``part`` may swap voices."""

    chord: Chord
    line: int
    part: int
    profile: Profile
    displaced: bool = False  # pushed aside by another voice's head

    @cached_property
    def y(self) -> Spaces:
        return self.chord.bodies[0].y

    @cached_property
    def ticks(self) -> int:
        """As it looks."""
        return ticks_of(value) if (value := self.chord.durations[0].value) else 0

    @cached_property
    def is_small(self) -> bool:
        return any(head.kind.small for head in self.chord.heads)


@dataclass(frozen=True, eq=False, slots=True)
class Timed:
    """A chord with its time. A whole-bar rest has no ``duration``. Voices count through the system."""

    chord: Chord
    line: int
    voice: int
    onset: Fraction
    length: Fraction
    duration: DurationCandidate | None
    tuplet: Tuplet | None = None


class Strain(NamedTuple):
    """What it cost to place a chord: for standing off its column, for its place in the meter, and for its voice."""

    line: int
    askew: Cost
    timing: Cost
    voicing: Cost


@dataclass(frozen=True)
class BarRhythm:
    """``strains`` has the chords for which something had to be assumed."""

    timed: tuple[Timed, ...]
    dropped: tuple[Item, ...]
    strains: tuple[Strain, ...]
    cost: Cost
    kept: KeptRhythm | None = None  # that it follows
    confirmed: tuple[int, ...] = ()  # the lines that are just as a person said that they are

    def length_of(self, line: int | None = None) -> Fraction:
        """Where the last note or rest of a line ends, or that of any line."""
        ends = (t.onset + t.length for t in self.timed if t.duration and line in (None, t.line))
        return max(ends, default=Fraction(0))
