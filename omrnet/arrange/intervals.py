"""Spelled intervals, and the ways to ask for one."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from omrnet.errors import OutputError
from omrnet.notation.pitch import SHARP_ORDER, Pitch

MAX_FIFTHS = 7  # sharps or flats in a key signature
MAX_NUMBER = 22  # three octaves
TRITONE = 6  # semitones
_INTERVAL = re.compile(r"(?P<way>[-+]?)(?P<quality>[PpMmAad])(?P<number>[1-9]\d?)")
_KEY = re.compile(
    r"(?P<way>[-+]?)(?P<letter>[A-Ga-g])[ -]?(?P<sign>[#♯b♭]|(?i:sharp|flat)|) ?"
    r"(?:(?P<minor>m|(?i:min|minor))|M|(?i:maj|major))?"
)
_MAJOR_OR_PERFECT = (0, 2, 4, 5, 7, 9, 11)  # semitones, by steps
_PERFECT_STEPS = (0, 3, 4)
_PERFECT, _IMPERFECT = {"P": 0, "p": 0, "A": 1, "a": 1, "d": -1}, {"M": 0, "m": -1, "A": 1, "a": 1, "d": -2}


@dataclass(frozen=True, slots=True)
class Interval:
    """So many white keys, which span so many semitones. Both are negative on the way down.

    >>> str(Interval(1, 2).above(Pitch(30))), Interval(1, 2).fifths
    ('F#4', 2)
    """

    steps: int
    semitones: int

    @classmethod
    def of_fifths(cls, fifths: int) -> Interval:
        """The one within the octave above that adds so many sharps to a key."""
        octaves, steps = divmod(4 * fifths, 7)
        return cls(steps, 7 * fifths - 12 * octaves)

    @property
    def fifths(self) -> int:
        """The sharps that it adds to a key."""
        return 7 * self.semitones - 12 * self.steps

    def __add__(self, other: Interval) -> Interval:
        return Interval(self.steps + other.steps, self.semitones + other.semitones)

    def above(self, pitch: Pitch, most_signs: int = 2) -> Pitch:
        """A note that would need more sharps or flats than ``most_signs`` takes the next letter."""
        degree, midi = pitch.degree + self.steps, pitch.midi + self.semitones
        while abs(alter := midi - Pitch(degree).midi + pitch.cents / 100) > most_signs:
            degree += 1 if alter > 0 else -1
        return Pitch.altered(degree, alter)

    def respelled_for(self, key: int) -> Interval:
        """The interval of the same size that takes a key to one that can be written: A flat, and not G sharp."""
        if abs(moved := key + self.fifths) <= MAX_FIFTHS:
            return self
        return Interval(self.steps + (1 if moved > 0 else -1), self.semitones).respelled_for(key)


OCTAVE_UP, OCTAVE_DOWN = Interval(7, 12), Interval(-7, -12)


@dataclass(frozen=True, slots=True)
class TargetKey:
    """A key signature to reach, by the shorter way unless one is given."""

    fifths: int
    way: Literal["+", "-", ""] = ""

    def interval_from(self, key: int) -> Interval:
        up = Interval.of_fifths(self.fifths - key)
        if up.semitones >= 12 or up.semitones < 0:  # C sharp from D flat lies a seventh up, and is no higher
            up += OCTAVE_DOWN if up.semitones > 0 else OCTAVE_UP
        goes_down = up.semitones > 0 and (self.way == "-" or (not self.way and up.semitones > TRITONE))
        return up + OCTAVE_DOWN if goes_down else up


def parse_transposition(text: str) -> Interval | TargetKey:
    """
    >>> parse_transposition("-m3"), parse_transposition("F# minor")
    (Interval(steps=-2, semitones=-3), TargetKey(fifths=3, way=''))
    """
    plain = str(text).strip().replace("\N{MINUS SIGN}", "-")
    if (match := _INTERVAL.fullmatch(plain)) and (interval := _interval(match)):
        return interval
    if match := _KEY.fullmatch(plain):
        alter = 0 if not match["sign"] else 1 if match["sign"].lower() in ("#", "♯", "sharp") else -1
        fifths = SHARP_ORDER.index(match["letter"].upper()) - 1 + 7 * alter - 3 * bool(match["minor"])
        if abs(fifths) > MAX_FIFTHS:
            raise OutputError(f"the key {plain!r} would need {abs(fifths)} {'sharps' if fifths > 0 else 'flats'}")
        return TargetKey(fifths, "+" if match["way"] == "+" else "-" if match["way"] else "")
    raise OutputError(f"{text!r} is neither an interval, such as M2, -m3 or P8, nor a key, such as Eb or F#m")


def _interval(match: re.Match[str]) -> Interval | None:
    number, way = int(match["number"]), -1 if match["way"] == "-" else 1
    octaves, steps = divmod(number - 1, 7)
    change = (_PERFECT if steps in _PERFECT_STEPS else _IMPERFECT).get(match["quality"])
    if change is None or number > MAX_NUMBER:
        return None
    return Interval(way * (number - 1), way * (12 * octaves + _MAJOR_OR_PERFECT[steps] + change))


def name_of_interval(interval: Interval) -> str | None:
    """
    >>> name_of_interval(Interval(-2, -3))
    '-m3'
    """
    names = (f"{way}{quality}{abs(interval.steps) + 1}" for way in ("", "-") for quality in "PMmAd")
    return next((name for name in names if (match := _INTERVAL.fullmatch(name)) and _interval(match) == interval), None)
