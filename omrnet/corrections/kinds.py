"""The kinds of correction, and what they are anchored on."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from omrnet.notation.duration import Meter, Tuplet
from omrnet.notation.layout import Bracing
from omrnet.notation.score import DirectionKind, ScorePitch
from omrnet.notation.stated_rhythm import KeptRhythm
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import Tuning

Credit: TypeAlias = Literal["title", "subtitle", "composer", "lyricist", "arranger", "rights"]


@dataclass(frozen=True)
class SymbolId:
    page: int
    id: int

    @classmethod
    def of(cls, symbol: Symbol) -> SymbolId:
        return cls(symbol.page, symbol.id)


@dataclass(frozen=True)
class BarId:
    """One bar of one staff, by a pixel of the user's image in it. Its number would change with every bar line."""

    page: int
    x: float
    y: float


@dataclass(frozen=True)
class OnNote:
    at: SymbolId  # its head, or the rest


@dataclass(frozen=True)
class OnBar:
    at: BarId


@dataclass(frozen=True)
class StatedTie(OnNote):
    """To the next note of its pitch."""


@dataclass(frozen=True)
class StatedSlur(OnNote):
    until: SymbolId


@dataclass(frozen=True)
class StatedOctaves(OnNote):
    """An octave line."""

    until: SymbolId
    octaves: int


@dataclass(frozen=True)
class StatedTuplet(OnNote):
    """Its notes have the same ``group``. One of 1:1 rules any out."""

    tuplet: Tuplet


@dataclass(frozen=True)
class StatedVoice(OnNote):
    rank: int  # from 0, within the staff


@dataclass(frozen=True)
class StatedLyric(OnNote):
    """It may end in a hyphen or an extender. An empty one removes the syllable."""

    verse: int
    text: str


@dataclass(frozen=True)
class StatedKey(OnBar):
    """It holds from this bar of this staff on, whatever is printed."""

    fifths: int


@dataclass(frozen=True)
class StatedMeter(OnBar):
    """It holds whatever is printed, and whatever the bars add up to."""

    meter: Meter


@dataclass(frozen=True)
class StatedTuning(OnBar):
    tuning: Tuning


@dataclass(frozen=True)
class StatedChord(OnBar):
    """An empty one removes the chord symbol."""

    onset: Fraction
    text: str


@dataclass(frozen=True)
class StatedMark(OnBar):
    """In place of any of its kind at that moment of the staff."""

    mark: DirectionKind
    onset: Fraction
    text: str = ""
    on: bool = True


@dataclass(frozen=True)
class StatedRhythm(OnBar):
    rhythm: KeptRhythm


@dataclass(frozen=True)
class StatedCredit(OnBar):
    """Of the piece that the bar is in."""

    field: Credit
    text: str


@dataclass(frozen=True)
class StatedName(OnBar):
    """Of the staff's part."""

    text: str


@dataclass(frozen=True)
class StatedPitch(OnBar):
    pitch: ScorePitch


@dataclass(frozen=True)
class StatedTrack(OnBar):
    track: int  # the staff of the score, from 0


@dataclass(frozen=True)
class StatedBrace(OnBar):
    bracing: Bracing


@dataclass(frozen=True)
class StatedEnding(OnBar):
    passes: tuple[int, ...]  # with none, it is no ending


@dataclass(frozen=True)
class StatedTimes(OnBar):
    times: int


@dataclass(frozen=True)
class StatedSlashes(OnBar):
    repeat: bool  # a beat, or else they mark time


@dataclass(frozen=True)
class StatedPiece(OnBar):
    begins: bool  # with this line


@dataclass(frozen=True)
class StatedSystem(OnBar):
    begins: bool  # with this staff; or else it sounds with the one above


@dataclass(frozen=True)
class StatedJoin(OnBar):
    """The bar line at this very place is none, whatever the ink shows."""


Correction: TypeAlias = OnNote | OnBar
KINDS: dict[str, type[Correction]] = {
    kind.__name__.removeprefix("Stated").lower(): kind for base in (OnNote, OnBar) for kind in base.__subclasses__()
}
"""By their names in a saved reading."""
