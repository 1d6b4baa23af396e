"""Note values, tuplets and meters. Time is a ``Fraction`` of quarter notes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cache

_NAMES = ("long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th")
LONG, BREVE, WHOLE, HALF, QUARTER, EIGHTH, SIXTEENTH = range(-4, 3)


@cache
def _length(flags: int, dots: int) -> Fraction:
    return Fraction(2 ** (dots + 1) - 1, 2 ** (dots + flags - LONG)) * 16


@dataclass(frozen=True, slots=True)
class Value:
    """A written value: a quarter note halved ``flags`` times (doubled, below zero), with its dots.

    >>> str(Value(EIGHTH, dots=1)), Value(EIGHTH, dots=1).length
    ('eighth.', Fraction(3, 4))
    """

    flags: int
    dots: int = 0

    @property
    def name(self) -> str:
        return _NAMES[self.flags - LONG]

    @property
    def length(self) -> Fraction:
        return _length(self.flags, self.dots)

    def __str__(self) -> str:
        return self.name + "." * self.dots


@dataclass(frozen=True, slots=True)
class Tuplet:
    """``actual`` notes in the time of ``normal``. The events of one tuplet share a ``group``.

    One that lies within an ``outer`` tuplet has the ratio of both together.
    """

    actual: int
    normal: int
    group: int = 0
    printed: bool = True
    outer: Tuplet | None = None

    @property
    def levels(self) -> tuple[Tuplet, ...]:
        """From the outermost tuplet to this one."""
        return (*self.outer.levels, self) if self.outer else (self,)

    def regrouped(self, offset: int) -> Tuplet:
        return replace(self, group=self.group + offset, outer=self.outer and self.outer.regrouped(offset))

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.normal, self.actual)


class MeterSign(StrEnum):
    COMMON = "common"
    CUT = "cut"


@dataclass(frozen=True, slots=True)
class Meter:
    """A time signature. An additive one, such as 3+2+2/8, has its ``groups``."""

    beats: int
    unit: int
    sign: MeterSign | None = None
    groups: tuple[int, ...] = ()

    @property
    def length(self) -> Fraction:
        return Fraction(4 * self.beats, self.unit)

    @property
    def is_compound(self) -> bool:
        return self.beats > 3 and self.beats % 3 == 0 and set(self.groups) <= {3}

    @property
    def pulse(self) -> Fraction:
        """The felt beat: a dotted quarter in 6/8."""
        return Fraction(12 if self.is_compound else 4, self.unit)

    def __str__(self) -> str:
        return f"{self.beats}/{self.unit}"


COMMON_TIME, CUT_TIME = Meter(4, 4, MeterSign.COMMON), Meter(2, 2, MeterSign.CUT)
SIGNED_METERS = {"timeSigCommon": COMMON_TIME, "timeSigCutCommon": CUT_TIME}  # by the name of their symbol
