"""The score: what the decoder makes and the exporters write.

A ``Bar`` holds what all parts share; each part has one ``Measure`` of its own for every bar.
Staves and voices count from 0 within their part. ``symbols`` are indices into a reading's symbols.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeVar

from omrnet.notation.drum_kit import Drum
from omrnet.notation.duration import Meter, Tuplet, Value
from omrnet.notation.heads import HeadShape
from omrnet.notation.instruments import PIANO, Instrument
from omrnet.notation.pitch import Clef, Pitch
from omrnet.notation.tablature import Fret, Tuning


class Stem(StrEnum):
    UP = "up"
    DOWN = "down"
    NONE = "none"  # a value that usually has a stem is printed without: a time slash, or chant


class Side(StrEnum):
    """Of its note, on which a sign is printed."""

    ABOVE = "above"
    BELOW = "below"


class ScorePitch(StrEnum):
    """How the parts of transposing instruments are printed."""

    CONCERT = "concert"
    TRANSPOSED = "transposed"


class Repeat(StrEnum):
    """A sign that is printed in place of notes."""

    BEAT = "beat"
    BAR = "bar"
    TWO_BARS = "two-bars"

    @property
    def bars(self) -> int:
        """How many whole bars it stands for."""
        return {Repeat.BAR: 1, Repeat.TWO_BARS: 2}.get(self, 0)


class Mark(StrEnum):
    """A sign that belongs to one chord. The values are MusicXML's element names."""

    STACCATO = "staccato"
    STACCATISSIMO = "staccatissimo"
    ACCENT = "accent"
    TENUTO = "tenuto"
    MARCATO = "strong-accent"
    FERMATA = "fermata"
    DOWN_BOW = "down-bow"
    UP_BOW = "up-bow"
    OPEN = "open-string"
    STOPPED = "stopped"
    TRILL = "trill-mark"
    TURN = "turn"
    INVERTED_TURN = "inverted-turn"
    MORDENT = "mordent"
    SHORT_TRILL = "inverted-mordent"
    ARPEGGIO = "arpeggiate"
    BREATH = "breath-mark"
    CAESURA = "caesura"


@dataclass(frozen=True, slots=True)
class Slur:
    """One end of a slur. Its two ends have the same ``number``."""

    number: int
    starts: bool
    side: Side | None = None


class SpanKind(StrEnum):
    """The values are MusicXML's element names."""

    GLISSANDO = "glissando"
    TRILL = "wavy-line"


@dataclass(frozen=True, slots=True)
class SpanEnd:
    """One end of a line from note to note. Its other end is the next, or the last, of its kind and ``number``."""

    kind: SpanKind
    number: int
    starts: bool


class Syllabic(StrEnum):
    SINGLE = "single"
    BEGIN = "begin"
    MIDDLE = "middle"
    END = "end"


@dataclass(frozen=True, slots=True)
class Lyric:
    """A syllable, with its place in its word. ``extended`` says that a line carries it over the next notes.

    An ``unsure`` syllable may have been misread. Two words on one note are joined by an undertie or a space.
    """

    text: str
    verse: int = 1
    syllabic: Syllabic = Syllabic.SINGLE
    extended: bool = False
    unsure: bool = False
    above: bool = False  # its staff


class Grace(StrEnum):
    PLAIN = "plain"
    SLASHED = "slashed"


@dataclass(frozen=True, slots=True)
class Note:
    """One head, at its pitch under clef, key and octave line. ``accidental`` says whether one is printed.

    The pitch of a note that strikes a ``drum`` is only its printed place. In a tablature, a note has a ``fret``.
    """

    pitch: Pitch
    staff: int = 0
    accidental: bool = False
    tie_start: bool = False
    tie_stop: bool = False
    symbols: tuple[int, ...] = ()
    shape: HeadShape = HeadShape.NORMAL
    bracketed: bool = False
    drum: Drum | None = None
    fret: Fret | None = None

    @property
    def label(self) -> str:
        """As a player would name it: a pitch, a drum, or a fret and its string."""
        return self.drum.label if self.drum else str(self.fret or self.pitch)


@dataclass(frozen=True, slots=True)
class Event:
    """A note, a chord or (with no notes) a rest. A whole-bar rest has no ``value``.

    Events under one beam share a ``beam`` number. ``tremolo`` counts the strokes through the stem;
    with ``alternates`` the event is one of a pair that shares its written value. An event that a sign
    stands for is written out, and names that ``repeat``. A ``cue`` is another player's, and is not played.
    """

    onset: Fraction
    value: Value | None
    notes: tuple[Note, ...] = ()
    staff: int = 0
    voice: int = 0
    tuplet: Tuplet | None = None
    grace: Grace | None = None
    stem: Stem | None = None
    beam: int | None = None
    tremolo: int = 0
    alternates: bool = False
    marks: tuple[Mark, ...] = ()
    slurs: tuple[Slur, ...] = ()
    fingerings: tuple[str, ...] = ()
    lyrics: tuple[Lyric, ...] = ()
    symbols: tuple[int, ...] = ()
    spans: tuple[SpanEnd, ...] = ()
    repeat: Repeat | None = None
    cue: bool = False
    doubling: bool = False  # it shows in tablature what another staff of its part plays
    string_numbers: tuple[int, ...] = ()  # the circled ones, from the lowest note up
    sides: tuple[tuple[str, Side], ...] = ()  # of its marks and fingerings, where they are known
    beams_before: int = 0  # the beams of its neighbour in the bar before, if its own beam crosses the bar line
    beams_after: int = 0

    @property
    def sounding(self) -> tuple[Note, ...]:
        """The notes that are played. A slash leaves the notes to the player."""
        notes = () if self.cue or self.doubling else self.notes
        return tuple(
            note for note in notes if note.shape is not HeadShape.SLASH and not (note.fret and note.fret.muted)
        )

    def length(self, bar_length: Fraction) -> Fraction:
        """The time that the event takes in a bar of the given length."""
        if self.grace:
            return Fraction(0)
        if self.value is None:
            return bar_length
        length = self.value.length * self.tuplet.ratio if self.tuplet else self.value.length
        return length / 2 if self.alternates else length


class DirectionKind(StrEnum):
    DYNAMIC = "dynamic"
    WORDS = "words"
    CHORD = "chord"
    FIGURES = "figures"
    REHEARSAL = "rehearsal"
    CRESCENDO = "crescendo"
    DIMINUENDO = "diminuendo"
    HAIRPIN_STOP = "hairpin-stop"
    DASHES_STOP = "dashes-stop"
    OCTAVE_START = "octave-start"
    OCTAVE_STOP = "octave-stop"
    PEDAL_DOWN = "pedal-down"
    PEDAL_UP = "pedal-up"


@dataclass(frozen=True, slots=True)
class Direction:
    """A sign that belongs to a moment.

    An octave line sounds ``octaves`` above the written notes. Words may set a ``tempo``, in quarters a minute.
    The text of a chord symbol is its spelling, which ``parse_chord`` explains; that of figured bass is its figures
    from the top, parted by spaces. An ``unsure`` text may have been misread.
    """

    kind: DirectionKind
    onset: Fraction
    staff: int = 0
    text: str = ""
    octaves: int = 0
    above: bool = False
    tempo: float | None = None
    lined: bool = False  # a pedal that is drawn as a line, or words that dashes follow
    unsure: bool = False


@dataclass(frozen=True, slots=True)
class ClefChange:
    clef: Clef
    staff: int = 0
    onset: Fraction = Fraction(0)


@dataclass(frozen=True, slots=True)
class Check:
    """How far one printed bar of one staff can be trusted, and where it is on its page, in pixels.

    ``confidence`` is the chance that all its notes are right. ``symbols`` are those in doubt, the worst first, and
    ``causes`` has the amount of each thing that lowers the confidence. ``reasons`` tell where the bar was read
    otherwise than the detector saw it, and why.
    """

    staff: int
    confidence: float
    doubts: tuple[str, ...]
    outline: tuple[tuple[float, float], ...]
    symbols: tuple[int, ...] = ()
    causes: tuple[tuple[str, float], ...] = ()
    reasons: tuple[str, ...] = ()
    queries: tuple[str, ...] = ()  # about its marks and the ink beside it; they do not lower its confidence
    page: int | None = None  # where each part has pages of its own; otherwise it is that of its bar


_Pointing = TypeVar("_Pointing", Event, Note, Check)


@dataclass(frozen=True, slots=True)
class Measure:
    """One part's share of a bar. ``key`` is the key in force: sharps, or flats below zero."""

    events: tuple[Event, ...] = ()
    key: int = 0
    clefs: tuple[ClefChange, ...] = ()
    directions: tuple[Direction, ...] = ()
    checks: tuple[Check, ...] = ()

    def with_symbols_moved(self, offset: int) -> Measure:
        """For a reading in which its symbols stand so much later."""
        return self.with_symbols(lambda index: index + offset) if offset else self

    def with_symbols(self, index_of: Callable[[int], int]) -> Measure:
        """For a reading in which its symbols stand elsewhere."""

        def moved(each: _Pointing, **others: Any) -> _Pointing:
            return replace(each, symbols=tuple(map(index_of, each.symbols)), **others)

        events = (moved(event, notes=tuple(map(moved, event.notes))) for event in self.events)
        return replace(self, events=tuple(events), checks=tuple(map(moved, self.checks)))


class Barline(StrEnum):
    SINGLE = "regular"
    DOUBLE = "light-light"
    FINAL = "light-heavy"
    DASHED = "dashed"
    DOTTED = "dotted"
    SHORT = "short"
    TICK = "tick"


class Jump(StrEnum):
    """A sign of form. ``SEGNO`` and ``CODA`` stand at the start of their bar, the others at its end."""

    SEGNO = "segno"
    CODA = "coda"
    TO_CODA = "to-coda"
    DAL_SEGNO = "dal-segno"
    DA_CAPO = "da-capo"
    FINE = "fine"


@dataclass(frozen=True, slots=True)
class Heading:
    """What stands over a piece. It may have neither."""

    title: str = ""
    composer: str = ""


@dataclass(frozen=True, slots=True)
class Bar:
    """What all parts share in one bar.

    ``meter`` is the meter in force, and ``length`` the time that the bar really takes. ``ending`` is
    the first pass on which a bar under a volta is played, and ``later_endings`` are the others. ``times`` is a
    repeat's printed count. The first bar of a multi-bar rest carries the count in ``multi_rest``. ``page`` counts
    from 1, and ``system`` from 0 through the whole score. An ``unmetered`` bar's meter only measures it.
    Each piece but a score's first begins with a bar that has a ``heading``.
    """

    number: int
    meter: Meter
    length: Fraction
    meter_printed: bool = False
    barline: Barline = Barline.SINGLE
    repeat_start: bool = False
    repeat_end: bool = False
    ending: int | None = None
    jumps: tuple[Jump, ...] = ()
    multi_rest: int = 0
    page: int = 1
    system: int = 0
    later_endings: tuple[int, ...] = ()
    ending_hooked: bool = False  # its bracket is closed, even if no repeat sign ends it
    times: int | None = None
    unmetered: bool = False
    heading: Heading | None = None
    fermata: bool = False  # over its closing bar line
    verses: tuple[str, ...] = ()  # that are printed as blocks of text after it
    printed_number: int | None = None

    @property
    def passes(self) -> tuple[int, ...]:
        """The numbers of the volta that it lies under."""
        return (self.ending, *self.later_endings) if self.ending else ()

    @property
    def returns(self) -> int:
        """How often its repeat sign sends the player back."""
        return len(self.passes) or (self.times or 2) - 1


def piece_ranges(bars: Sequence[Bar]) -> list[range]:
    """The indices of each piece's bars."""
    starts = [index for index, bar in enumerate(bars) if bar.heading or index == 0]
    return [range(start, stop) for start, stop in pairwise([*starts, len(bars)])]


@dataclass(frozen=True, slots=True)
class StaffSetup:
    """A staff's number of lines. Those of a tablature are strings, and have a tuning."""

    lines: int = 5
    tuning: Tuning | None = None


@dataclass(frozen=True, slots=True)
class Part:
    """One player's music. Neighbouring parts with the same ``bracket`` number share a bracket."""

    measures: tuple[Measure, ...]
    staves: int = 1
    name: str = ""
    bracket: int | None = None
    instrument: Instrument = PIANO
    setups: tuple[StaffSetup, ...] = ()  # of each staff, if any is a drum staff or a tablature

    def setup(self, staff: int) -> StaffSetup:
        return self.setups[staff] if staff < len(self.setups) else StaffSetup()


@dataclass(frozen=True, slots=True)
class Score:
    bars: tuple[Bar, ...]
    parts: tuple[Part, ...]
    title: str = ""
    composer: str = ""
    subtitle: str = ""
    lyricist: str = ""
    arranger: str = ""
    rights: str = ""
    keeps_lines: bool = True  # its lines and pages break where the printed ones do; a part made from it has its own
    pitch: ScorePitch | None = None  # if the page, its keys or its harmony tell

    def with_symbols(self, indices: Mapping[int, Mapping[int, int]]) -> Score:
        """``indices`` has, for each page, the new index of each symbol. The bars of other pages stay as they are."""

        def moved(bar: Bar, measure: Measure) -> Measure:
            return measure.with_symbols(indices[bar.page].__getitem__) if bar.page in indices else measure

        return replace(
            self, parts=tuple(replace(p, measures=tuple(map(moved, self.bars, p.measures))) for p in self.parts)
        )

    def checks(self, index: int) -> tuple[Check, ...]:
        """The checks of all staves in the bar at ``index``."""
        return tuple(check for part in self.parts for check in part.measures[index].checks)

    def checks_on(self, page: int) -> Iterator[tuple[int, Check]]:
        """Each with the index of its bar."""
        for index, bar in enumerate(self.bars):
            yield from ((index, check) for check in self.checks(index) if (check.page or bar.page) == page)

    def unsure_words(self, index: int) -> tuple[str, ...]:
        """The chord symbols, syllables and other words in the bar at ``index`` that may have been misread."""
        measures = [part.measures[index] for part in self.parts]
        signs = [sign.text for measure in measures for sign in measure.directions if sign.unsure]
        return (*signs, *(each.text for m in measures for event in m.events for each in event.lyrics if each.unsure))

    def queries(self, index: int) -> tuple[str, ...]:
        """All that is unsure in the bar at ``index`` apart from its notes: words, marks, and ink that was not read."""
        words = (f"{text!r} may be misread" for text in self.unsure_words(index))
        return tuple(dict.fromkeys((*words, *(query for check in self.checks(index) for query in check.queries))))

    @property
    def doubtful_bars(self) -> tuple[Bar, ...]:
        """The bars that a person should look at."""
        return tuple(bar for i, bar in enumerate(self.bars) if any(c.doubts for c in self.checks(i)))
