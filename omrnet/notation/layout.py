"""What the survey of a page finds: the music as it stands on paper, not yet read for pitch or time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from omrnet.notation.duration import Meter, Tuplet, Value
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import BLACK_HEAD, BLACK_SLASH, HeadKind, head_kind
from omrnet.notation.score import DirectionKind, Jump, Mark, Repeat, ScorePitch, SpanEnd, Stem
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import Fret, Tuning
from omrnet.notation.text import Word
from omrnet.notation.vocabulary import Family

Cost: TypeAlias = float
"""How unlikely a reading is, roughly as minus the logarithm of its chance. The printed reading costs 0."""

HUG: Spaces = 0.75  # a sign this close before a head is the head's accidental
FLAT_BOWL = 0.73  # a flat names the line through its bowl, this far down its height
_STRONG_BARLINES = ("barlineDouble", "barlineFinal", "barlineReverseFinal", "barlineHeavyHeavy")


class Sign:
    """A symbol with its place in the reading's list."""

    __slots__ = ("box", "confidence", "family", "index", "name", "runners_up", "x", "y")

    def __init__(self, index: int, symbol: Symbol) -> None:
        self.index, self.name, self.family = index, symbol.name, symbol.family
        self.box, self.x, self.y = symbol.box, symbol.box.x, symbol.box.y
        self.confidence, self.runners_up = symbol.confidence, symbol.runners_up

    @property
    def odds(self) -> dict[str, float]:
        """The chance of each class that it may have. A book has too many signs to keep this for each."""
        odds = {guess.name: guess.confidence for guess in self.runners_up} if self.runners_up else {}
        odds[self.name] = self.confidence
        return odds


def height_of(accidental: Sign) -> Spaces:
    box = accidental.box
    return box.top + FLAT_BOWL * box.height if accidental.name.endswith("Flat") else box.y


def of_family(signs: Iterable[Sign], family: Family) -> list[Sign]:
    return [sign for sign in signs if sign.family is family]


@dataclass(eq=False, slots=True)
class Head:
    """``step`` counts lines and spaces above the middle line. ``tie_out`` and ``tie_in`` are ends of curves."""

    sign: Sign
    staff: Staff
    step: int
    accidental: Sign | None = None
    dots: list[Sign] = field(default_factory=list)
    tie_out: Sign | None = None
    tie_in: Sign | None = None
    tied_to: Head | None = None  # where the drawing alone shows a tie, whatever the rhythm was read as
    unclear: bool = False  # it stands between a line and a space
    shared: bool = False  # by the stems of two voices
    brackets: Sign | None = None
    fret: Fret | None = None  # in a tablature, where ``sign`` is its whole number
    digits: list[Sign] = field(default_factory=list)  # of that number, after the first

    @property
    def number(self) -> int | None:
        """Of its fret. Only heads of one step and one number can be tied."""
        return self.fret.number if self.fret else None

    @property
    def kind(self) -> HeadKind:
        return head_kind(self.sign.name) or BLACK_HEAD


def arch_alike(first: Head, second: Head) -> bool:
    """Whether a curve leaves the one and a curve reaches the other, both over them or both under."""
    return bool(first.tie_out and second.tie_in and ("Over" in first.tie_out.name) == ("Over" in second.tie_in.name))


@dataclass(frozen=True, slots=True)
class Option:
    """One way to read a chord. With no value, it is a smudge and is left out."""

    value: Value | None
    cost: Cost = 0.0
    grace: bool = False


@dataclass(frozen=True)
class Syllable:
    text: str
    hyphen: bool
    extender: bool
    unsure: bool = False


@dataclass(eq=False, slots=True)
class Chord:
    """The heads on one stem, a stack of whole notes, or a rest. ``options`` has the likeliest first."""

    staff: Staff
    x: Spaces
    heads: list[Head] = field(default_factory=list)
    rest: Sign | None = None
    stem: Sign | None = None
    direction: Stem | None = None
    rest_dots: list[Sign] = field(default_factory=list)
    doubtful_dot: bool = False  # something that may be a dot stands where one would
    beam: int | None = None
    beam_odds: dict[int, float] | None = None  # of each count of beams, where more than its stem's class tells
    tremolo: int = 0
    alternates: bool = False
    slashed: bool = False
    options: list[Option] = field(default_factory=list)
    untimed: bool = False  # it shows no value of its own, and takes its time from its place
    settled: bool = False  # its value is beyond doubt, whether or not the bar then adds up
    stated_tuplet: Tuplet | None = None  # it holds whatever the bar adds up to; 1:1 rules any out
    marks: dict[Mark, Sign] = field(default_factory=dict)
    fingerings: list[Sign] = field(default_factory=list)
    syllables: dict[int, Syllable] = field(default_factory=dict)  # by verse
    repeat: Repeat | None = None  # its ``rest`` is then the sign that stands in for notes
    spans: list[SpanEnd] = field(default_factory=list)
    string_numbers: list[Sign] = field(default_factory=list)
    body: Box = field(init=False)  # of the heads or of the rest
    tip: tuple[Spaces, Spaces] = field(init=False)  # of the stem

    def __post_init__(self) -> None:
        first, *others = (sign.box for sign in self.bodies)
        self.body = Box.union([first, *others]) if others else first
        box = self.stem.box if self.stem else self.body
        self.tip = box.x, box.top if self.direction is Stem.UP else box.bottom

    @property
    def bodies(self) -> list[Sign]:
        return [self.rest] if self.rest else [head.sign for head in self.heads]

    @property
    def marks_beat(self) -> bool:
        """A beat repeat, or a black slash with no stem."""
        is_slash = bool(self.heads) and all(head.kind == BLACK_SLASH for head in self.heads)
        return self.repeat is Repeat.BEAT or (is_slash and not self.stem)

    @property
    def dots(self) -> list[Sign]:
        return self.rest_dots + [dot for head in self.heads for dot in head.dots]

    @property
    def signs(self) -> list[Sign]:
        """Everything that the value is read from."""
        return self.bodies + ([self.stem] if self.stem else []) + self.dots

    def accidental_gaps(self) -> dict[Sign, Spaces]:
        """From each of its accidentals to the heads. A stack of accidentals hugs as one."""
        gaps, edge = {}, self.body.left
        for sign in sorted((head.accidental for head in self.heads if head.accidental), key=lambda sign: -sign.x):
            gaps[sign] = edge - sign.box.right
            edge = min(edge, sign.box.left) if gaps[sign] < HUG else edge
        return gaps


@dataclass(frozen=True)
class Curve:
    """A slur or a tie. It has no ``first`` or no ``last`` chord where the line's end cuts it."""

    start: Sign
    stop: Sign
    first: Chord | None
    last: Chord | None


@dataclass(frozen=True)
class Directive:
    """A sign or some words beside a staff, with a place but no time yet. A hairpin reaches ``until``."""

    kind: DirectionKind
    x: Spaces
    y: Spaces
    text: str = ""
    until: Spaces | None = None
    tempo: float | None = None
    jump: Jump | None = None
    lined: bool = False
    unsure: bool = False


@dataclass(frozen=True)
class OctaveLine:
    left: Spaces
    right: Spaces
    octaves: int
    guessed: bool = False  # neither its figure nor its hook was seen for sure


@dataclass(frozen=True, order=True)
class StatedBrace:
    """Whether a staff is of one part with the staves ``above`` and ``below``. Of two that differ, the later holds."""

    turn: int
    above: bool
    below: bool


@dataclass(eq=False)
class Line:
    """One staff of one system, with its chords and its other signs from left to right."""

    staff: Staff
    chords: list[Chord]
    signs: list[Sign]
    octave_lines: list[OctaveLine] = field(default_factory=list)
    directives: list[Directive] = field(default_factory=list)
    stated_keys: Sequence[tuple[Spaces, int]] = ()  # each holds from its place on, whatever is printed
    tuning_words: Sequence[str] = ()  # those of its page that may tell how a tablature is tuned
    stated_tuning: Tuning | None = None
    stated_track: int | None = None  # the staff of the score that it is
    stated_brace: StatedBrace | None = None
    note_accidentals: Sequence[Sign] = ()  # those that are known to be no part of a key
    stated_slashes: Sequence[tuple[Spaces, bool]] = ()  # whether those of the bar there repeat a beat, or mark time
    unexplained: list[Sign] = field(default_factory=list)  # heads, stems and ink that are part of no note
    cues: list[Chord] = field(default_factory=list)  # another player's; they are not among the chords
    handwritten: bool = False

    def octaves_at(self, x: Spaces) -> int:
        """By which an octave line lifts the notes there."""
        return next((span.octaves for span in self.octave_lines if span.left <= x <= span.right), 0)


@dataclass(frozen=True)
class Volta:
    """A bracket over a system. It has no ``right`` if only its start was seen, and no ``numbers`` if none was read."""

    left: Spaces
    right: Spaces | None
    numbers: tuple[int, ...] = ()
    hooked: bool = False


@dataclass(frozen=True)
class Divider:
    """A bar line through a whole system."""

    left: Spaces
    right: Spaces
    name: str = "barlineSingle"
    ends_repeat: bool = False
    starts_repeat: bool = False

    @property
    def ends_piece(self) -> bool:
        return self.name == "barlineFinal" and not self.ends_repeat

    @property
    def ends_section(self) -> bool:
        return self.name in _STRONG_BARLINES or self.ends_repeat or self.starts_repeat


@dataclass(frozen=True)
class Cell:
    """One printed bar of a system. ``outlines`` has its shape on the user's image, for each line."""

    left: Spaces
    right: Spaces
    opening: Divider | None
    closing: Divider | None
    outlines: tuple[tuple[tuple[float, float], ...], ...]
    stated_meter: Meter | None = None  # it holds whatever is printed, and whatever the bars add up to
    stated_ending: tuple[int, ...] | None = None  # the passes on which it is played; with none, it is no ending
    number: int | None = None  # as printed
    times: int | None = None  # the count that is printed by its repeat sign

    def holds(self, x: Spaces) -> bool:
        return self.left <= x < self.right


@dataclass(eq=False)
class System:
    """Lines that sound together. ``braces`` and ``brackets`` hold ranges of them."""

    page: int
    lines: list[Line]
    cells: list[Cell]
    braces: list[range]
    brackets: list[range]
    curves: list[Curve] = field(default_factory=list)
    names: list[Word] = field(default_factory=list)  # left of the lines
    asides: list[Staff] = field(default_factory=list)  # ossias and footnotes beside it, which were left out
    title: str = ""
    composer: str = ""
    voltas: list[Volta] = field(default_factory=list)
    stated_opening: bool | None = None  # a person's word on whether a piece begins here
    opens_piece: bool = False  # the decoder's
    subtitle: str = ""
    lyricist: str = ""
    arranger: str = ""
    rights: str = ""
    stated_pitch: ScorePitch | None = None  # by words on its page
    has_unread_words: bool = False  # a verse stands under its notes, but could not be read
    memory: dict[Any, Any] | None = None  # of solved bars, for those who decode a page again and again
