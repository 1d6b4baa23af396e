"""The layout of a page: the music as it stands on paper, not yet read for pitch or time. All of it is frozen."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from omrnet.notation.duration import Meter, Tuplet
from omrnet.notation.evidence import Cost, DurationCandidate, Evidence, Reason, Source, ranked
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import BLACK_HEAD, BLACK_SLASH, HeadKind, head_kind
from omrnet.notation.nearby import XIndex
from omrnet.notation.profile import PRINT, Profile
from omrnet.notation.score import Direction, DirectionKind, Jump, Mark, Repeat, ScorePitch, SpanEnd, Stem
from omrnet.notation.staff import Staff
from omrnet.notation.stated_rhythm import KeptRhythm
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import Fret, Tuning
from omrnet.notation.text import Word
from omrnet.notation.vocabulary import Family

HUG: Spaces = 0.75  # a sign this close before a head is the head's accidental
FLAT_BOWL = 0.73  # a flat names the line through its bowl, this far down its height
INK = "ink"  # the name of a blot that no symbol covers
UNTIMED = Fraction(0)  # the onset of a direction that has only its place
NO_ID = -1  # of such a blot
MAX_PASSES = 16  # through one repeat
_STRONG_BARLINES = ("barlineDouble", "barlineFinal", "barlineReverseFinal", "barlineHeavyHeavy")
OUTLINE_MARGIN: Spaces = 1.0  # above and below its staff, that a bar's outline takes in


def height_of(accidental: Symbol) -> Spaces:
    box = accidental.box
    return box.top + FLAT_BOWL * box.height if accidental.name.endswith("Flat") else box.y


def of_family(signs: Iterable[Symbol], family: Family) -> list[Symbol]:
    return [sign for sign in signs if sign.family is family]


@dataclass(frozen=True, eq=False, slots=True)
class Head:
    """``step`` counts lines and spaces above the middle line. ``tie_out`` and ``tie_in`` are ends of curves."""

    sign: Symbol
    staff: Staff
    step: int
    accidental: Symbol | None = None
    dots: tuple[Symbol, ...] = ()
    tie_out: Symbol | None = None
    tie_in: Symbol | None = None
    tied_to: Symbol | None = None  # a head; where the drawing alone shows a tie, whatever the rhythm was read as
    hangs: bool = False  # its tie leads to no note on its line
    unclear: bool = False  # it stands between a line and a space
    shared: bool = False  # by the stems of two voices
    brackets: Symbol | None = None
    fret: Fret | None = None  # in a tablature, where ``sign`` is its whole number
    digits: tuple[Symbol, ...] = ()  # of that number, after the first
    moved_by: Source | None = None  # to another step than its own place suggests

    @property
    def number(self) -> int | None:
        """Of its fret. Only heads of one step and one number can be tied."""
        return self.fret.number if self.fret else None

    @property
    def kind(self) -> HeadKind:
        return head_kind(self.sign.name) or BLACK_HEAD


def arch_alike(start: Symbol | None, stop: Symbol | None) -> bool:
    """Whether there are two ends of curves, both over their notes or both under."""
    return bool(start and stop and ("Over" in start.name) == ("Over" in stop.name))


@dataclass(frozen=True)
class Syllable:
    text: str
    hyphen: bool
    extender: bool
    unsure: bool = False
    verse: int = 1
    above: bool = False


@dataclass(frozen=True, eq=False, slots=True)
class Chord:
    """The heads on one stem, a stack of whole notes, or a rest. Its ``evidence`` ranks its ``durations``."""

    staff: Staff
    x: Spaces
    heads: tuple[Head, ...] = ()
    rest: Symbol | None = None
    stem: Symbol | None = None
    direction: Stem | None = None
    rest_dots: tuple[Symbol, ...] = ()
    doubtful_dot: bool = False  # something that may be a dot stands where one would
    beam: int | None = None
    beam_odds: Mapping[int, float] | None = None  # of each count of beams, where more than its stem's class tells
    tremolo: int = 0
    alternates: bool = False
    slashed: bool = False
    evidence: tuple[Evidence, ...] = ()
    durations: tuple[DurationCandidate, ...] = ()  # the likeliest first
    untimed: bool = False  # it shows no value of its own, and takes its time from its place
    settled: bool = False  # its value is beyond doubt, whether or not the bar then adds up
    stated_tuplet: Tuplet | None = None  # it holds whatever the bar adds up to; 1:1 rules any out
    marks: tuple[tuple[Mark, Symbol], ...] = ()
    fingerings: tuple[Symbol, ...] = ()
    syllables: tuple[Syllable, ...] = ()
    repeat: Repeat | None = None  # its ``rest`` is then the sign that stands in for notes
    spans: tuple[SpanEnd, ...] = ()
    string_numbers: tuple[Symbol, ...] = ()
    body: Box = field(init=False)  # of the heads or of the rest
    tip: tuple[Spaces, Spaces] = field(init=False)  # of the stem

    def __post_init__(self) -> None:
        bodies = self.bodies
        body = Box.union(sign.box for sign in bodies) if len(bodies) > 1 else bodies[0].box
        box = self.stem.box if self.stem else body
        object.__setattr__(self, "body", body)
        object.__setattr__(self, "tip", (box.x, box.top if self.direction is Stem.UP else box.bottom))

    def weighed(
        self, source: Source, offers: Iterable[DurationCandidate] = (), against: Iterable[DurationCandidate] = ()
    ) -> Chord:
        """This chord, with what one more source says of it."""
        evidence = (*self.evidence, Evidence(source, tuple(offers), tuple(against)))
        durations = ranked(evidence) if self.evidence else evidence[0].offers
        is_fixed = self.settled and not self.marks_beat
        return replace(self, evidence=evidence, durations=durations[:1] if is_fixed else durations)

    @property
    def anchor(self) -> Symbol:
        """What tells it from any other chord with heads, whatever is attached to it later."""
        return self.stem or self.bodies[0]

    @property
    def bodies(self) -> list[Symbol]:
        return [self.rest] if self.rest else [head.sign for head in self.heads]

    @property
    def marks_beat(self) -> bool:
        """A beat repeat, or a black slash with no stem."""
        is_slash = bool(self.heads) and all(head.kind == BLACK_SLASH for head in self.heads)
        return self.repeat is Repeat.BEAT or (is_slash and not self.stem)

    @property
    def dots(self) -> list[Symbol]:
        return [*self.rest_dots, *(dot for head in self.heads for dot in head.dots)]

    @property
    def signs(self) -> list[Symbol]:
        """Everything that the value is read from."""
        return self.bodies + ([self.stem] if self.stem else []) + self.dots

    def accidental_gaps(self) -> dict[Symbol, Spaces]:
        """From each of its accidentals to the heads. A stack of accidentals hugs as one."""
        gaps, edge = {}, self.body.left
        for sign in sorted((head.accidental for head in self.heads if head.accidental), key=lambda sign: -sign.x):
            gaps[sign] = edge - sign.box.right
            edge = min(edge, sign.box.left) if gaps[sign] < HUG else edge
        return gaps


def with_heads(chords: Iterable[Chord], changes: Mapping[Head, Head]) -> list[Chord]:
    """A head that two chords share stays shared."""
    return [
        chord
        if changes.keys().isdisjoint(chord.heads)
        else replace(chord, heads=tuple(changes.get(h, h) for h in chord.heads))
        for chord in chords
    ]


@dataclass(frozen=True)
class Curve:
    """A slur or a tie, with the anchors of its chords. It lacks one where the line's end cuts it."""

    start: Symbol
    stop: Symbol
    first: Symbol | None
    last: Symbol | None
    staff: Staff
    comes_in: bool = False  # from the system before
    runs_on: bool = False


@dataclass(frozen=True)
class Placed:
    """A direction beside a staff, with a place but no time yet. A hairpin reaches ``until``."""

    direction: Direction
    x: Spaces
    y: Spaces
    until: Spaces | None = None
    jump: Jump | None = None
    goes_on: bool = False  # it began in the system before

    @property
    def kind(self) -> DirectionKind:
        return self.direction.kind


@dataclass(frozen=True)
class OctaveLine:
    left: Spaces
    right: Spaces
    octaves: int
    guessed: bool = False  # neither its figure nor its hook was seen for sure, or it may be another staff's


@dataclass(frozen=True)
class OctaveOffer:
    """A printed line that may be this staff's. The staff on its other side has an offer of the same ``height``."""

    span: OctaveLine
    height: Spaces
    cost: Cost
    has_figure: bool  # with none, it can only go on from the system before
    runs_on: bool  # to the end of the staff, with no hook


@dataclass(frozen=True, order=True)
class Bracing:
    """Whether a staff is of one part with the staves ``above`` and ``below``. Of two that differ, the later holds."""

    turn: int
    above: bool
    below: bool


@dataclass(frozen=True, eq=False)
class SystemStaff:
    """One staff of one system, or a "line", with its chords and its other signs from left to right."""

    staff: Staff
    chords: tuple[Chord, ...] = ()
    signs: tuple[Symbol, ...] = ()
    profile: Profile = PRINT
    octave_offers: tuple[OctaveOffer, ...] = ()
    octave_lines: tuple[OctaveLine, ...] = ()  # the decoder's choice among those
    directions: tuple[Placed, ...] = ()
    tuning_words: tuple[str, ...] = ()  # those of its page that may tell how a tablature is tuned
    unexplained: tuple[Symbol, ...] = ()  # heads, stems and ink that are part of no note
    queries: tuple[tuple[Spaces, str], ...] = ()  # about its marks, each with its place
    cues: tuple[Chord, ...] = ()  # another player's; they are not among the chords
    reasons: tuple[Reason, ...] = ()
    note_accidentals: tuple[Symbol, ...] = ()  # those that are known to be no part of a key
    stated_keys: tuple[tuple[Spaces, int], ...] = ()  # each holds from its place on, whatever is printed
    stated_slashes: tuple[tuple[Spaces, bool], ...] = ()  # whether those of the bar there repeat a beat, or mark time
    stated_tuning: Tuning | None = None
    stated_track: int | None = None  # the staff of the score that it is
    stated_brace: Bracing | None = None

    def chords_in(self, stack: MeasureStack) -> list[Chord]:
        return [chord for chord in self.chords if stack.left <= chord.x < stack.right]

    def with_chords(self, changes: Mapping[Chord, Chord]) -> SystemStaff:
        if changes.keys().isdisjoint(self.chords):
            return self
        return replace(self, chords=tuple(changes.get(chord, chord) for chord in self.chords))

    @property
    def start(self) -> Spaces:
        """Of its first note or rest; with none, its end."""
        return self.chords[0].x if self.chords else self.staff.right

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
class SystemBarline:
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
class MeasureStack:
    """One printed bar of a system. ``outlines`` has its shape on the user's image, for each line."""

    left: Spaces
    right: Spaces
    opening: SystemBarline | None
    closing: SystemBarline | None
    outlines: tuple[tuple[tuple[float, float], ...], ...]
    stated_meter: Meter | None = None  # it holds whatever is printed, and whatever the bars add up to
    stated_ending: tuple[int, ...] | None = None  # the passes on which it is played; with none, it is no ending
    kept_rhythm: KeptRhythm | None = None
    number: int | None = None  # as printed
    times: int | None = None  # the count that is printed by its repeat sign
    fermata: Symbol | None = None  # over its closing bar line
    lost: bool = False  # it was emptied, because the decoder failed on it

    def holds(self, x: Spaces) -> bool:
        return self.left <= x < self.right


@dataclass(frozen=True)
class Credits:
    title: str = ""
    composer: str = ""
    subtitle: str = ""
    lyricist: str = ""
    arranger: str = ""
    rights: str = ""


@dataclass(frozen=True, eq=False)
class System:
    """Lines that sound together. ``braces`` and ``brackets`` hold ranges of them."""

    page: int
    lines: tuple[SystemStaff, ...]
    stacks: tuple[MeasureStack, ...]
    braces: tuple[range, ...] = ()
    brackets: tuple[range, ...] = ()
    curves: tuple[Curve, ...] = ()
    names: tuple[Word, ...] = ()  # left of the lines
    has_ossia: bool = False  # or a footnote's staff beside it, which was left out
    credits: Credits = Credits()
    voltas: tuple[Volta, ...] = ()
    stated_opening: bool | None = None  # a person's word on whether a piece begins here
    opens_piece: bool = False  # the decoder's
    stated_pitch: ScorePitch | None = None  # by words on its page
    verses: tuple[str, ...] = ()  # printed as blocks under it
    has_unread_words: bool = False  # a verse stands under its notes, but could not be read

    @property
    def profile(self) -> Profile:
        return self.lines[0].profile

    def with_lines(self, change: Callable[[SystemStaff], SystemStaff]) -> System:
        return replace(self, lines=tuple(map(change, self.lines)))

    def with_stacks(self, changes: Mapping[MeasureStack, MeasureStack]) -> System:
        return replace(self, stacks=tuple(changes.get(stack, stack) for stack in self.stacks)) if changes else self


@dataclass(frozen=True)
class PageLayout:
    """``left_out`` are ossias, footnotes and blank staves. No sign of theirs is given to a system."""

    systems: tuple[System, ...] = ()
    left_out: tuple[SystemStaff, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def lines(self) -> list[SystemStaff]:
        return [line for system in self.systems for line in system.lines]

    @property
    def chords(self) -> list[Chord]:
        """All that a curve or a mark may be meant for."""
        return [chord for line in (*self.lines, *self.left_out) for chord in line.chords if not chord.repeat]

    def with_systems(self, change: Callable[[System], System]) -> PageLayout:
        return replace(self, systems=tuple(map(change, self.systems)))

    def with_lines(self, change: Callable[[SystemStaff], SystemStaff]) -> PageLayout:
        return self.with_systems(lambda system: system.with_lines(change))

    def with_chords(self, changes: Mapping[Chord, Chord]) -> PageLayout:
        return self.with_lines(lambda line: line.with_chords(changes))

    def with_directions(self, found: Iterable[tuple[SystemStaff, Placed]]) -> PageLayout:
        added: dict[Staff, list[Placed]] = defaultdict(list)
        for line, placed in found:
            added[line.staff].append(placed)
        return self.with_lines(lambda line: replace(line, directions=(*line.directions, *added[line.staff])))


def outside(signs: Iterable[Symbol], boxes: Sequence[Box]) -> list[Symbol]:
    signs = list(signs)
    row = XIndex(signs, lambda sign: sign.x)
    inside = {sign for box in boxes for sign in row.between(box.left, box.right) if box.holds(sign.x, sign.y)}
    return [sign for sign in signs if sign not in inside] if inside else signs
