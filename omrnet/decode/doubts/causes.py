"""The causes of doubt, and the harm that each is known to do.

A cause's hazard is the number of errors that one unit of it brings, on average. A bar is right if it has none, so its
confidence is ``exp(-sum(hazard * amount))``. ``scripts/fit_confidence.py`` fits the hazards.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import NamedTuple

from omrnet.notation.layout import Sign

HAZARDS_FILE = Path(__file__).with_name("hazards.json")


class Cause(StrEnum):
    """Each has the hazard that is expected before any page is seen; a fit moves it as far as its pages bear out."""

    expected: float

    def __new__(cls, name: str, expected: float) -> Cause:
        member = str.__new__(cls, name)
        member._value_, member.expected = name, expected
        return member

    WRONG_SUM = "wrong sum", 1.0
    WRONG_SUM_BESIDE = "wrong sum beside", 0.1
    EMPTY = "empty", 1.0
    REFITTED = "refitted", 0.5
    DROPPED = "dropped", 0.5
    STRAIN = "strain", 0.1
    ODD_RHYTHM = "odd rhythm", 0.1
    ODD_VOICE = "odd voice", 0.1
    BROKEN_VOICE = "broken voice", 0.3
    CROSSING = "crossing", 0.1
    SILENT_STAFF = "silent staff", 0.3
    UNMARKED_TUPLET = "unmarked tuplet", 0.1
    SPACED = "spaced", 0.5
    UNCLEAR_HEAD = "unclear head", 0.2
    UNCLEAR_STEM = "unclear stem", 0.1
    UNCLEAR_DOT = "unclear dot", 0.2
    UNCLEAR_REST = "unclear rest", 0.1
    UNCLEAR_ACCIDENTAL = "unclear accidental", 0.5
    OFF_STEP = "off step", 0.2
    OFF_LEDGER = "off ledger", 0.1
    STEMLESS = "stemless", 0.7
    SHARED_HEAD = "shared head", 0.03
    GRACE = "grace", 0.03
    STRAY_ACCIDENTAL = "stray accidental", 0.5
    STRAY_DOT = "stray dot", 0.2
    SPECK = "speck", 0.01
    STRAY_NOTE = "stray note", 0.3
    STRAY_INK = "stray ink", 0.3
    UNCLEAR_CLEF = "unclear clef", 0.1
    NO_CLEF = "no clef", 0.3
    CLEF_BREAK = "clef break", 0.3
    KEY_OUTVOTED = "key outvoted", 0.03
    KEY_UNANNOUNCED = "key unannounced", 0.3
    METER_OVERRULED = "meter overruled", 0.3
    OCTAVE_LINE = "octave line", 0.03
    OCTAVE_GUESSED = "octave guessed", 0.2
    PART_GUESSED = "part guessed", 0.1
    NOTES = "notes", 0.001
    WEAR = "wear", 0.02
    HANDWRITING = "handwriting", 0.05


class Finding(NamedTuple):
    """So much of a cause, in words and at a sign. One that is ``certain`` is told however slight its hazard."""

    cause: Cause
    words: str
    amount: float = 1.0
    sign: Sign | None = None
    certain: bool = False


@cache
def shipped_hazards() -> Mapping[Cause, float]:
    fitted = json.loads(HAZARDS_FILE.read_text())
    return {cause: fitted.get(cause.value, cause.expected) for cause in Cause}
