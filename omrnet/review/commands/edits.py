"""The edits, as the page sends them. ``symbol`` is an index among the reading's symbols."""

from __future__ import annotations

import re
import unicodedata
from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, BaseModel, Field

from omrnet.corrections.kinds import Credit
from omrnet.decode.rhythm.tuplet_figures import MAX_MEMBERS
from omrnet.decode.rhythm.voices import MAX_VOICES
from omrnet.notation.duration import BREVE, COMMON_TIME, CUT_TIME, Meter
from omrnet.notation.harmony import parse_chord
from omrnet.notation.heads import HeadShape
from omrnet.notation.pitch import ALTO, BASS, PERCUSSION, TREBLE, Clef, ClefSign
from omrnet.notation.score import ScorePitch
from omrnet.notation.tablature import HIGHEST_FRET, Tuning
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.review.commands.form import OnForm

MAX_TEXT = 300  # characters
MAX_VERSES = 20

CLEFS = {
    "treble": TREBLE,
    "bass": BASS,
    "alto": ALTO,
    "tenor": Clef(ClefSign.C, 4),
    "treble 8vb": Clef(ClefSign.G, 2, -1),
    "treble 8va": Clef(ClefSign.G, 2, 1),
    "bass 8vb": Clef(ClefSign.F, 4, -1),
    "soprano": Clef(ClefSign.C, 1),
    "mezzo-soprano": Clef(ClefSign.C, 2),
    "baritone": Clef(ClefSign.F, 3),
    "percussion": PERCUSSION,
}
SIGNED_METERS = {"C": COMMON_TIME, "C|": CUT_TIME}


def meter_named(text: str) -> Meter:
    if found := re.fullmatch(r"([1-9]\d?)/(1|2|4|8|16|32|64)", text.replace(" ", "")):
        return Meter(int(found[1]), int(found[2]))
    if text.upper() in SIGNED_METERS:
        return SIGNED_METERS[text.upper()]
    raise ValueError("a meter is written as 3/4, 6/8, C or C|")


def _among(names: tuple[str, ...], what: str) -> AfterValidator:
    def check(name: str) -> str:
        if name not in names:
            raise ValueError(f"there is no such {what}")
        return name

    return AfterValidator(check)


def _checked_meter(text: str) -> str:
    meter_named(text)
    return text


def _checked_chord(text: str) -> str:
    if text and not parse_chord(text):
        raise ValueError("a chord symbol is written as C, F#m7b5, Bb7/D or N.C.")
    return text


def _one_line(text: str) -> str:
    return " ".join("".join(" " if unicodedata.category(each) == "Cc" else each for each in text).split())


Text = Annotated[str, Field(max_length=MAX_TEXT), AfterValidator(_one_line)]
ClassName = Annotated[str, _among(VOCABULARY, "class of symbol")]


class OnSymbol(BaseModel):
    symbol: int = Field(ge=0)


class Move(OnSymbol):
    op: Literal["move"]
    steps: int = Field(ge=-14, le=14)


class SetValue(OnSymbol):
    op: Literal["value"]
    flags: int = Field(ge=BREVE, le=4)


class SetDots(OnSymbol):
    op: Literal["dots"]
    dots: int = Field(ge=0, le=3)


class SetAccidental(OnSymbol):
    op: Literal["accidental"]
    alter: int | None = Field(ge=-2, le=2)


class SetShape(OnSymbol):
    op: Literal["shape"]
    shape: HeadShape


class SetBrackets(OnSymbol):
    op: Literal["brackets"]
    on: bool = True


class SetFret(OnSymbol):
    """With no number, the string is muted."""

    op: Literal["fret"]
    number: int | None = Field(ge=0, le=HIGHEST_FRET)


class SetTuning(OnSymbol):
    op: Literal["tuning"]
    tuning: Annotated[str, Field(max_length=MAX_TEXT), AfterValidator(lambda text: str(Tuning.parse(text)))]


class Rename(OnSymbol):
    op: Literal["rename"]
    name: ClassName


class Delete(OnSymbol):
    op: Literal["delete"]


class Insert(OnSymbol):
    """A new symbol after this one."""

    op: Literal["insert"]
    name: ClassName


class Add(BaseModel):
    """A new symbol at a pixel of the user's image."""

    op: Literal["add"]
    name: ClassName
    page: int
    x: float = Field(ge=0, le=1e5)
    y: float = Field(ge=0, le=1e5)


class OnSignature(OnSymbol):
    """It corrects the signature in force at the symbol; or with ``here``, begins a new one in its bar."""

    here: bool = False


class SetClef(OnSignature):
    op: Literal["clef"]
    clef: Annotated[str, _among(tuple(CLEFS), "clef")]


class SetKey(OnSignature):
    op: Literal["key"]
    fifths: int = Field(ge=-7, le=7)


class SetMeter(OnSignature):
    op: Literal["meter"]
    meter: Annotated[str, AfterValidator(_checked_meter)]


class SetTie(OnSymbol):
    """From this note to the next."""

    op: Literal["tie"]
    on: bool = True


class SetSlur(OnSymbol):
    """From this note to the next, or ``until`` another."""

    op: Literal["slur"]
    on: bool = True
    until: int | None = Field(None, ge=0)


class SetTuplet(OnSymbol):
    op: Literal["tuplet"]
    on: bool = True
    actual: int = Field(3, ge=2, le=MAX_MEMBERS)
    until: int | None = Field(None, ge=0)


class SetBarLine(OnSymbol):
    """A new one after this note; or none, at the end of its bar."""

    op: Literal["barline"]
    on: bool = True


class SetVoice(OnSymbol):
    """``voice`` counts from 1 within the staff."""

    op: Literal["voice"]
    voice: int = Field(ge=1, le=MAX_VOICES)


class MoveStaff(OnSymbol):
    """``part`` counts from 1. With none, the staff becomes a part of its own."""

    op: Literal["staff"]
    part: int | None = Field(ge=1)


class SetLyric(OnSymbol):
    """The syllable may end in a hyphen, or in "_" for an extender. An empty one removes it."""

    op: Literal["lyric"]
    verse: int = Field(1, ge=1, le=MAX_VERSES)
    text: Text


class SetChord(OnSymbol):
    """At this note, or on a ``beat`` of its bar, which counts from 1 in the meter's unit."""

    op: Literal["chord"]
    text: Annotated[Text, AfterValidator(_checked_chord)]
    beat: float | None = Field(None, ge=1, le=1000)


class SetMark(OnSymbol):
    """At this note; a hairpin's stop is at its end. Words may hold a metronome mark, as in "Allegro q. = 60"."""

    op: Literal["mark"]
    mark: Literal["dynamic", "words", "rehearsal", "crescendo", "diminuendo", "hairpin-stop"]
    text: Text = ""
    on: bool = True


class SetOctaves(OnSymbol):
    """An octave line from this note ``until`` another, or to the end of its bar. With 0, one that was set here goes."""

    op: Literal["octaves"]
    octaves: int = Field(ge=-2, le=2)
    until: int | None = Field(None, ge=0)


class SetSystem(OnSymbol):
    """This staff ``begins`` a system, or else sounds with the one above."""

    op: Literal["system"]
    begins: bool


class TypeBar(BaseModel):
    """``staff`` counts from 1 in the system of the bar at that index."""

    op: Literal["type"]
    bar: int = Field(ge=0)
    staff: int = Field(1, ge=1)
    text: Text


class Confirm(BaseModel):
    """The bar at that index is right, in all its staves."""

    op: Literal["confirm"]
    bar: int = Field(ge=0)


class SetCredit(BaseModel):
    """For the piece that holds the bar at that index."""

    op: Literal["credit"]
    field: Credit = "title"
    text: Text
    bar: int = 0


class SetName(BaseModel):
    op: Literal["name"]
    part: int = Field(ge=1)
    text: Text


class SetPitch(BaseModel):
    op: Literal["pitch"]
    pitch: ScorePitch


OnSelection: TypeAlias = (
    SetTie
    | SetSlur
    | SetTuplet
    | SetBarLine
    | SetVoice
    | MoveStaff
    | SetLyric
    | SetChord
    | SetMark
    | SetOctaves
    | SetSystem
)
Edit: TypeAlias = Annotated[
    Move
    | SetValue
    | SetDots
    | SetAccidental
    | SetShape
    | SetBrackets
    | SetFret
    | SetTuning
    | Rename
    | Delete
    | Insert
    | Add
    | SetClef
    | SetKey
    | SetMeter
    | OnSelection
    | OnForm
    | Confirm
    | TypeBar
    | SetCredit
    | SetName
    | SetPitch,
    Field(discriminator="op"),
]
