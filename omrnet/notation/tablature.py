"""Strings, frets and tunings."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import StrEnum

from omrnet.notation.pitch import LETTERS, Pitch
from omrnet.notation.staff import STRING_COUNTS, Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import TAB_CLEF, Family

HIGHEST_FRET = 27
MIN_FRETS = 3  # on five lines with no TAB clef, to be taken for strings
NOTE_NAME = r"([A-Ga-g])([#♯]|[b♭]|)"
_ALTERS = {"#": 1, "♯": 1, "b": -1, "♭": -1, "": 0}


class Technique(StrEnum):
    """How one fret leads to the next on its string. The values are MusicXML's element names."""

    HAMMER_ON = "hammer-on"
    PULL_OFF = "pull-off"
    SLIDE = "slide"


@dataclass(frozen=True, slots=True)
class Fret:
    """Strings count from 1 on the top line. A ``muted`` one is struck, but has no pitch to speak of."""

    string: int
    number: int
    muted: bool = False
    leads_on: Technique | None = None
    reached_by: Technique | None = None
    unsure: bool = False  # its number may have been misread

    def __str__(self) -> str:
        return f"{'x' if self.muted else self.number}@{self.string}"


@dataclass(frozen=True, slots=True)
class Tuning:
    """The open ``strings`` as they sound with no capo, from the bottom line up. Frets count from the ``capo``."""

    strings: tuple[Pitch, ...]
    capo: int = 0

    @classmethod
    def parse(cls, text: str) -> Tuning:
        """
        >>> str(Tuning.parse("d2, A2 D3 F#3 capo 2"))
        'D2 A2 D3 F#3, capo 2'
        """
        names, has_capo, capo = re.sub("capo", "capo", text, flags=re.IGNORECASE).partition("capo")
        notes = [re.fullmatch(f"{NOTE_NAME}([0-6])", word) for word in names.replace(",", " ").split()]
        fret = re.fullmatch(r"\s*(1[0-2]|[0-9])\s*", capo if has_capo else "0")
        if len(notes) not in STRING_COUNTS or not all(notes) or not fret:
            raise ValueError(
                'a tuning is four to seven notes from the bottom line up, as in "D2 A2 D3 G3 B3 E4",'
                ' and may end in "capo 2"'
            )
        return cls(tuple(pitch_named(note[1], note[2], int(note[3])) for note in notes if note), int(fret[1]))

    def key_of(self, string: int, fret: int = 0) -> int:
        """The MIDI key that sounds."""
        return self.strings[-string].midi + self.capo + fret

    def fret_for(self, key: int, busy: Collection[int] = (), string: int | None = None) -> Fret | None:
        """Where a key is played, if anywhere: on a given string if it can be, or else at the lowest fret."""
        offers = (Fret(each, key - self.key_of(each)) for each in range(1, len(self.strings) + 1) if each not in busy)
        playable = (fret for fret in offers if 0 <= fret.number <= HIGHEST_FRET)
        return min(playable, key=lambda fret: (fret.string != string, fret.number), default=None)

    def __str__(self) -> str:
        return " ".join(map(str, self.strings)) + (f", capo {self.capo}" if self.capo else "")


def pitch_named(letter: str, accidental: str, octave: int) -> Pitch:
    return Pitch(7 * octave + LETTERS.index(letter.upper()), _ALTERS[accidental])


def pitch_of_key(key: int, flats: bool = False) -> Pitch:
    """
    >>> str(pitch_of_key(61)), str(pitch_of_key(61, flats=True)), str(pitch_of_key(64))
    ('C#4', 'Db4', 'E4')
    """
    key = min(max(key, 12), 127)
    whites = [Pitch(degree) for degree in range(7 * (key // 12 - 1), 7 * (key // 12))]
    white = next(p for p in whites if p.midi >= key) if flats else next(p for p in whites[::-1] if p.midi <= key)
    return Pitch(white.degree, key - white.midi)


def with_strings(staves: Sequence[Staff], symbols: Sequence[Symbol]) -> tuple[Staff, ...]:
    """Five lines are a tablature if they carry frets and not heads. A TAB clef counts for several frets."""
    telling = [symbol for symbol in symbols if symbol.family is Family.FRET or symbol.name == TAB_CLEF]
    if not telling:
        return tuple(staves)
    telling += [symbol for symbol in symbols if symbol.family in (Family.HEAD, Family.CLEF) and symbol.name != TAB_CLEF]

    def is_tablature(staff: Staff) -> bool:
        own = [symbol for symbol in telling if staff.distance_to(symbol.box.y) < staff.size / 2]
        frets, heads = (
            sum(
                symbol.confidence * (1 + MIN_FRETS * (symbol.family is Family.CLEF))
                for symbol in own
                if (symbol.family is Family.FRET or symbol.name == TAB_CLEF) == of_tablature
            )
            for of_tablature in (True, False)
        )
        return frets >= MIN_FRETS and frets > 2 * heads

    return tuple(staff.as_tablature() if staff.lines == 5 and is_tablature(staff) else staff for staff in staves)
