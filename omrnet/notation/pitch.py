"""Pitches, clefs and key signatures."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

LETTERS = "CDEFGAB"
SHARP_ORDER = "FCGDAEB"
_SEMITONES = (0, 2, 4, 5, 7, 9, 11)


@dataclass(frozen=True, slots=True, order=True)
class Pitch:
    """A spelled pitch: ``degree`` counts white keys from C0, ``alter`` semitones from there, and ``cents`` the rest.

    >>> str(Pitch(28, 1)), Pitch(28, 1).midi
    ('C#4', 61)
    """

    degree: int
    alter: int = 0
    cents: int = 0  # 50 for a half sharp

    @classmethod
    def altered(cls, degree: int, semitones: float) -> Pitch:
        return cls(degree, int(semitones), round(100 * (semitones - int(semitones))))

    @property
    def alteration(self) -> float:
        """In semitones, with the cents."""
        return self.alter + self.cents / 100

    @property
    def letter(self) -> str:
        return LETTERS[self.degree % 7]

    @property
    def octave(self) -> int:
        return self.degree // 7

    @property
    def midi(self) -> int:
        return 12 * (self.octave + 1) + _SEMITONES[self.degree % 7] + self.alter

    def __str__(self) -> str:
        half = "+" if self.cents > 0 else "d" if self.cents < 0 else ""
        return f"{self.letter}{'#' * self.alter}{half}{'b' * -self.alter}{self.octave}"


class ClefSign(StrEnum):
    G = "G"
    F = "F"
    C = "C"
    PERCUSSION = "percussion"
    TAB = "TAB"


_CLEF_DEGREES = {ClefSign.G: 32, ClefSign.F: 24, ClefSign.C: 28}  # G4, F3 and C4
_CLEF_DEGREES |= {ClefSign.PERCUSSION: 34, ClefSign.TAB: 38}  # they name places as the treble clef does


@dataclass(frozen=True, slots=True)
class Clef:
    """A clef on a staff line (1 is the lowest), moved by whole octaves."""

    sign: ClefSign
    line: int
    octave: int = 0

    def degree_at(self, step: int) -> int:
        """The white key that lies ``step`` lines and spaces above the middle line."""
        return _CLEF_DEGREES[self.sign] + 7 * self.octave + step - 2 * (self.line - 3)


TREBLE = Clef(ClefSign.G, 2)
BASS = Clef(ClefSign.F, 4)
ALTO = Clef(ClefSign.C, 3)
PERCUSSION = Clef(ClefSign.PERCUSSION, 3)
TAB = Clef(ClefSign.TAB, 5)


def key_alteration(fifths: int, degree: int) -> int:
    """What a key of so many sharps (or, below zero, flats) does to a white key."""
    place = SHARP_ORDER.index(LETTERS[degree % 7])
    return (place < fifths) - (6 - place < -fifths)


def transposed_key(fifths: int, semitones: int) -> int:
    """The key that lies so many semitones higher, with at most seven sharps or flats.

    >>> transposed_key(2, -2), transposed_key(-7, -12), transposed_key(-6, -9)
    (0, -7, 3)
    """
    moved = fifths + (7 * semitones + 6) % 12 - 6  # a semitone is seven fifths
    return moved if abs(moved) <= 7 else (moved + 6) % 12 - 6
