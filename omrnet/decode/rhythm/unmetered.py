"""Music that has no meter: chant, recitative, a free prelude."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from statistics import fmean

from omrnet.decode.rhythm.model import BarRhythm
from omrnet.decode.signatures.meters import UNITS
from omrnet.notation.calibration import Thresholds
from omrnet.notation.duration import Meter
from omrnet.notation.evidence import Cost
from omrnet.notation.score import Stem

MIN_BARS = 4  # fewer may differ by a pickup, the bar that makes up for it, and one misreading
LONGEST_BAR = 12  # quarter notes: 3/1
AT_EASE: Cost = 1.0  # for each bar: its staves and voices agree


def is_unmetered(rhythms: Sequence[BarRhythm], sure: Thresholds) -> bool:
    """Of bars that were read as printed, under no time signature: they have no stems, or are plainly unequal."""
    chords = [timed.chord for rhythm in rhythms for timed in rhythm.timed if timed.chord.heads]
    if not chords:
        return False
    if 2 * sum(chord.direction is Stem.NONE for chord in chords) > len(chords):
        return True
    lengths = Counter(length for rhythm in rhythms if (length := rhythm.length_of()))
    is_clear = fmean(sign.confidence for chord in chords for sign in chord.signs) >= sure.clear_print
    if not (lengths and is_clear) or fmean(rhythm.cost for rhythm in rhythms) > AT_EASE:
        return False
    are_unequal = lengths.total() >= MIN_BARS and max(lengths.values()) <= max(1, lengths.total() / 3)
    return are_unequal or min(lengths) > LONGEST_BAR


def measuring(length: Fraction) -> Meter:
    """The meter that is as long as a bar.

    >>> str(measuring(Fraction(11))), str(measuring(Fraction(7, 2)))
    ('11/4', '7/8')
    """
    unit = next((unit for unit in UNITS if unit >= 4 and (length * unit / 4).denominator == 1), UNITS[-1])
    return Meter(max(1, ceil(length * unit / 4)), unit)
