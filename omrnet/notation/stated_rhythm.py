"""The rhythm of a bar as a person saw it when they mended or confirmed it."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from omrnet.notation.duration import Tuplet, Value
from omrnet.notation.evidence import Cost


@dataclass(frozen=True)
class KeptChord:
    """It is known by the ids of its signs. With no ``value`` it rests all the bar, or with no ``voice`` is left out."""

    line: int
    bodies: tuple[int, ...]
    stem: int | None = None
    voice: int | None = None
    onset: Fraction = Fraction(0)
    length: Fraction = Fraction(0)
    value: Value | None = None
    grace: bool = False
    tuplet: Tuplet | None = None


@dataclass(frozen=True)
class KeptRhythm:
    """Of one bar of a whole system. It lapses when its tuplets change, or its meter unless it is ``confirmed``."""

    chords: tuple[KeptChord, ...]
    length: Fraction | None  # that the bar was expected to have
    tuplets: tuple[str, ...] = ()  # all that was printed or stated about them
    strains: tuple[tuple[int, Cost, Cost, Cost], ...] = ()
    cost: Cost = 0.0
    released: tuple[int, ...] = ()  # the ids of signs whose chords have been given another value since
    confirmed: tuple[int, ...] = ()  # the lines whose notes are right
    words_confirmed: bool = False  # and so are the words and marks of all
