"""Words as they stand on a flat page, before anyone knows what they are for."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto

from omrnet.notation.geometry import Box, Floats, Spaces

# The notes of a metronome mark, as they are spelled in a word.
NOTE_LETTERS = {"\U0001d15d": 4.0, "\U0001d15e": 2.0, "\u2669": 1.0, "\u266a": 0.5, "\U0001d161": 0.25}  # in quarters
# Its note, the note's dot and its number. Either the note or the "=" may have gone unseen.
METRONOME = re.compile(  # its note, its dot, its number and the end of a range
    rf"\(?\s*(?:([{''.join(NOTE_LETTERS)}])\s*(\.?)\s*[=_]*|=+)\s*(?:ca?\.?\s*)?(\d{{2,3}})"
    r"(?:\s*[-\u2010-\u2015~]\s*(\d{2,3}))?\s*\)?"
)

ELISION = "\N{UNDERTIE}"  # between two syllables that are sung to one note
FIGURE = r"([♭♯♮]?)(\d{0,2})([♭♯♮]?)"  # one of a stack of figured bass
UNKNOWN = "\N{REPLACEMENT CHARACTER}"  # for a glyph whose font does not say what it spells
SURE_TEXT = 0.7  # the chance below which a chord or a letter is flagged as unsure


def is_ideograph(character: str) -> bool:
    """Whether it is Chinese, Japanese or Korean, and so a syllable by itself."""
    return unicodedata.east_asian_width(character[0]) == "W" and character[0].isalpha()


@dataclass(frozen=True, slots=True, eq=False)
class Glyph:
    """A character that a PDF draws as text. ``box`` holds its ink, and ``room`` its advance too.

    ``along`` is one em in the direction of writing. Glyphs that the file draws in one go have the same ``run``.
    """

    text: str
    box: Box
    room: Box
    origin: tuple[float, float]
    along: tuple[float, float]
    font: str
    run: int

    @classmethod
    def at(cls, text: str, points: Floats, font: str, run: int) -> Glyph:
        """``points`` are two corners of its box, two of its room, its origin, and the point one em further on."""
        a, b, c, d, (x, y), (far_x, far_y) = points.tolist()
        box, room = Box(*map(min, a, b), *map(max, a, b)), Box(*map(min, c, d), *map(max, c, d))
        return cls(text, box, room, (x, y), (far_x - x, far_y - y), font, run)

    @property
    def coordinates(self) -> tuple[float, ...]:
        """Of those points, in one row."""
        (x, y), (across, down) = self.origin, self.along
        return *self.box.edges, *self.room.edges, x, y, x + across, y + down

    @property
    def baseline(self) -> float:
        return self.origin[1]

    @property
    def em(self) -> float:
        return math.hypot(*self.along)


@dataclass(frozen=True, slots=True)
class Seam:
    """A place where a word may be two syllables: before its character ``index``, between ``left`` and ``right``."""

    index: int
    left: Spaces
    right: Spaces


@dataclass(frozen=True, slots=True)
class Word:
    """A word or a syllable. A hyphen or an extender line may follow it; a frame may stand around it.

    ``weakest`` is the confidence of its least sure part. ``size`` is known only for a PDF's own text.
    What spells a chord is ``in_prose`` if it stands among other words, as in "Horn in F".
    """

    text: str
    box: Box
    confidence: float = 1.0
    hyphen: bool = False
    extender: bool = False
    framed: bool = False
    seams: tuple[Seam, ...] = ()
    weakest: float = 1.0
    size: Spaces | None = None
    in_prose: bool = False

    @property
    def unsure(self) -> bool:
        return self.weakest < SURE_TEXT


class RowKind(Enum):
    WORDS = auto()
    ILLEGIBLE = auto()  # the boxes of its words are right, but not their letters
    CHORD = auto()  # one word that spells a chord symbol; the same ink may be in a row of words too
    FIGURES = auto()  # one stack of digits and accidentals, likewise


@dataclass(frozen=True, slots=True)
class TextRow:
    """Words on one baseline, however far apart. ``size`` is the height of their usual letter."""

    words: tuple[Word, ...]
    baseline: Spaces
    size: Spaces
    kind: RowKind = RowKind.WORDS
