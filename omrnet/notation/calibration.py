"""The numbers that were fitted to a detector's confidence. Its bundle holds them; the defaults serve one with none."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum

from omrnet.notation.vocabulary import Family


def _of(family: Family, default: float) -> float:
    return field(default=default, metadata={"family": family})


@dataclass(frozen=True)
class Thresholds:
    """From which confidence a rule believes a symbol. Each names the family of symbols that it is fitted on."""

    key_sign: float = _of(Family.ACCIDENTAL, 0.1)  # the chance at which a sign may stand for a key's sharp or flat
    lone_head: float = _of(Family.HEAD, 0.6)  # a black or half head with no stem is kept
    head_at_a_tip: float = _of(Family.HEAD, 0.9)  # and so is one among the beams of a stem
    close_head: float = _of(Family.HEAD, 0.97)  # it may all but overlap another
    other_size: float = _of(Family.HEAD, 0.9)  # two heads whose chances of being small differ by so much share no beam
    large_head: float = _of(Family.HEAD, 0.2)  # the most chance of being small that a plainly large one has
    clear_print: float = _of(Family.HEAD, 0.95)  # the mean of a passage whose unequal bars are not misread
    stem: float = _of(Family.STEM, 0.97)  # its beams are not measured
    bare_stem: float = _of(Family.STEM, 0.7)  # the chance of no beam, from which a staff line is not taken for one
    bare_pen_stem: float = _of(Family.STEM, 0.9)  # likewise a slur, which is as thick as a pen's beam
    held_stem: float = _of(Family.STEM, 0.8)  # in a tablature, it stands for a tied note whose fret is not printed
    possible_dot: float = _of(Family.DOT, 0.05)  # the chance at which a sign looks like an augmentation dot
    repeat_dot: float = _of(Family.DOT, 0.25)  # the chance that is enough beside a heavy bar line
    staccato: float = _of(Family.DOT, 0.8)  # its ink is no augmentation dot
    # The most that a dot keeps on speckled paper: it stays, unless its bar adds up only without it.
    among_specks: float = _of(Family.DOT, 0.9)
    barline: float = _of(Family.BARLINE, 0.97)  # it is no pencil stroke
    barline_style: float = _of(Family.BARLINE, 0.7)  # it is short, dashed or dotted
    bar_number: float = _of(Family.BAR_NUMBER, 0.7)
    volta_hook: float = _of(Family.VOLTA, 0.5)
    frame: float = _of(Family.FRAME, 0.6)
    metronome_note: float = _of(Family.METRONOME, 0.4)
    repeat_sign: float = _of(Family.REPEAT, 0.4)
    alternation: float = _of(Family.ALTERNATION, 0.5)
    mark: float = _of(Family.ARTICULATION, 0.5)  # an articulation, an ornament, a fingering or a breath
    clear_mark: float = _of(Family.ARTICULATION, 0.7)  # it is not listed as unsure
    direction: float = _of(Family.DYNAMIC, 0.5)  # a dynamic or a pedal sign
    hairpin_mouth: float = _of(Family.HAIRPIN, 0.8)  # its point is sought in the ink
    line_end: float = _of(Family.LINE, 0.4)
    octave_figure: float = _of(Family.OCTAVE, 0.5)  # a fainter one needs its dashes, whatever hook there is
    lone_octave_figure: float = _of(Family.OCTAVE, 0.9)  # it needs neither
    octave_hook: float = _of(Family.OCTAVE, 0.8)  # it ends its line, though more dashes follow
    likely_fret: float = _of(Family.FRET, 0.6)  # it speaks against a tablature's being in letters
    whole_fret: float = _of(Family.FRET, 0.7)  # a fainter one may be the halves of two neighbours
    fret: float = _of(Family.FRET, 0.9)  # it does not yield to the staff above
    clef_change: float = _of(Family.CLEF, 0.6)  # in mid-line
    other_clef: float = _of(Family.CLEF, 0.75)  # by hand, it may differ from the one in force
    clef: float = _of(Family.CLEF, 0.9)  # it stands whatever the next line says, and may turn pitches to drums
    clef_octave: float = _of(Family.CLEF, 0.97)  # it may differ by an octave from its staff's others
    meter: float = _of(Family.METER, 0.95)  # the bars must fit another meter much better to overrule it
    upright_clef: float = _of(Family.CLEF, 0.9)  # many a rest or letter, turned over, looks somewhat like a clef
    printed: float = _of(Family.CLEF, 0.95)  # the mean on a printed page, which old scans and photos still reach
    ruled_stems: float = _of(Family.STEM, 0.98)  # the mean on clean print
    no_letter: float = _of(Family.HEAD, 0.9)  # its ink is not read as text
    clear_sign: float = _of(Family.HEAD, 0.9)  # a doubt does not name it as unclear


class Cause(StrEnum):
    """Of doubt. Its hazard is the number of errors that one unit of it brings, on average.

    A bar is right if it has no error, so its confidence is ``exp(-sum(hazard * amount))``. A fit starts from the
    ``expected`` hazard, and moves it as far as its pages bear out.
    """

    expected: float

    def __new__(cls, name: str, expected: float = 0.0) -> Cause:
        member = str.__new__(cls, name)
        member._value_, member.expected = name, expected
        return member

    WRONG_SUM = "wrong sum", 1.26
    WRONG_SUM_BESIDE = "wrong sum beside", 0.0902
    EMPTY = "empty", 1.0
    REFITTED = "refitted", 0.198
    DROPPED = "dropped", 0.38
    STRAIN = "strain", 0.127
    ODD_RHYTHM = "odd rhythm", 0.188
    ODD_VOICE = "odd voice", 0.304
    BROKEN_VOICE = "broken voice", 0.767
    CROSSING = "crossing", 0.118
    SILENT_STAFF = "silent staff", 0.181
    UNMARKED_TUPLET = "unmarked tuplet", 0.273
    SPACED = "spaced", 0.5
    UNCLEAR_HEAD = "unclear head", 0.249
    UNCLEAR_STEM = "unclear stem", 0.211
    UNCLEAR_DOT = "unclear dot", 0.162
    UNCLEAR_REST = "unclear rest", 0.219
    UNCLEAR_ACCIDENTAL = "unclear accidental", 1.86
    OFF_STEP = "off step", 0.612
    OFF_LEDGER = "off ledger", 0.302
    STEMLESS = "stemless", 0.509
    SHARED_HEAD = "shared head", 0.0351
    GRACE = "grace", 0.0481
    STRAY_ACCIDENTAL = "stray accidental", 0.821
    STRAY_DOT = "stray dot", 0.314
    SPECK = "speck", 0.0123
    STRAY_NOTE = "stray note", 0.364
    STRAY_INK = "stray ink", 0.0338
    UNCLEAR_CLEF = "unclear clef", 0.187
    NO_CLEF = "no clef", 1.34
    CLEF_BREAK = "clef break", 0.638
    KEY_OUTVOTED = "key outvoted", 0.196
    KEY_UNANNOUNCED = "key unannounced", 0.146
    METER_OVERRULED = "meter overruled", 0.3
    OCTAVE_LINE = "octave line", 0.0281
    OCTAVE_GUESSED = "octave guessed", 0.533
    PART_GUESSED = "part guessed", 0.087
    NOTES = "notes", 0.00484
    WEAR = "wear", 0.0268
    HANDWRITING = "handwriting", 0.05
    FORM = "form", 0.51
    BAR_COUNT = "bar count", 0.51
    REPEAT_SIGN = "repeat sign", 0.51
    FRETS_DISAGREE = "frets disagree", 0.51
    LOST = "lost", 20.0


@dataclass(frozen=True)
class Calibration:
    thresholds: Thresholds = field(default_factory=Thresholds)
    hazards: dict[Cause, float] = field(default_factory=lambda: {cause: cause.expected for cause in Cause})
