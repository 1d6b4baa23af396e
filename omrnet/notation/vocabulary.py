"""The names of the symbols that the detector finds: SMuFL's, where SMuFL has one.

Four kinds of symbol have names of our own. A stem is classed by its number of flags or beams.
A long mark is known by its two ends. An articulation has one name above and below the note.
A digit is named for its role, and each digit of a number is a symbol.
"""

from __future__ import annotations

from collections.abc import Collection
from enum import StrEnum

from omrnet.notation.heads import HALF_CIRCLED_CROSS, HEAD_KINDS


class Family(StrEnum):
    """Symbols that play one role."""

    HEAD = "head"
    STEM = "stem"
    DOT = "dot"
    REST = "rest"
    CLEF = "clef"
    ACCIDENTAL = "accidental"
    METER = "meter"
    TUPLET = "tuplet"
    FINGERING = "fingering"
    BARLINE = "barline"
    GROUPING = "grouping"
    CURVE = "curve"
    HAIRPIN = "hairpin"
    VOLTA = "volta"
    OCTAVE = "octave"
    ARTICULATION = "articulation"
    ORNAMENT = "ornament"
    STROKE = "stroke"
    DYNAMIC = "dynamic"
    SIGN = "sign"
    BRACKETS = "brackets"  # around a head or a fret: one box holds both
    REPEAT = "repeat"  # of a bar, two bars or a beat
    FRET = "fret"
    ENDING = "ending"  # the numbers under a volta
    BAR_NUMBER = "bar number"
    STRING = "string"  # a circled number
    ALTERNATION = "alternation"  # a tremolo's strokes, floating between its two notes
    LINE = "line"  # the ends of pedal, glissando and trill lines
    BREATH = "breath"
    DIAGRAM = "diagram"
    TUPLET_BRACKET = "tuplet bracket"  # its ends, and the colon of a ratio
    METRONOME = "metronome"  # the note of a metronome mark, and its dot
    FRAME = "frame"  # the box or ring of a rehearsal mark
    OTHER = "other"


MOST_FLAGS = 5  # that a stem is classed by: a 128th
PERCUSSION_CLEF, TAB_CLEF = "unpitchedPercussionClef1", "tabClef"

DYNAMICS = {
    "dynamicPPP": "ppp",
    "dynamicPP": "pp",
    "dynamicPiano": "p",
    "dynamicMP": "mp",
    "dynamicMF": "mf",
    "dynamicForte": "f",
    "dynamicFF": "ff",
    "dynamicFFF": "fff",
    "dynamicFortePiano": "fp",
    "dynamicForzando": "fz",
    "dynamicSforzando1": "sf",
    "dynamicSforzato": "sfz",
    "dynamicSforzandoPiano": "sfp",
    "dynamicRinforzando1": "rf",
    "dynamicRinforzando2": "rfz",
}

ALTERATIONS = {
    "accidentalDoubleFlat": -2,
    "accidentalFlat": -1,
    "accidentalNatural": 0,
    "accidentalSharp": 1,
    "accidentalDoubleSharp": 2,
}
QUARTER_TONES = {
    "accidentalThreeQuarterTonesFlatZimmermann": -1.5,
    "accidentalQuarterToneFlatStein": -0.5,
    "accidentalQuarterToneSharpStein": 0.5,
    "accidentalThreeQuarterTonesSharpStein": 1.5,
}
METER_PLUS = "timeSigPlus"


def _numbered(prefix: str, first: int, last: int) -> str:
    return " ".join(f"{prefix}{number}" for number in range(first, last + 1))


_MEMBERS = {
    Family.HEAD: " ".join(HEAD_KINDS),
    Family.STEM: _numbered("stem", 0, MOST_FLAGS),
    Family.DOT: "augmentationDot repeatDot articStaccato",
    Family.REST: "restHBarLeft restHBarRight restLonga restDoubleWhole restWhole restHalf restQuarter "
    "rest8th rest16th rest32nd rest64th",
    Family.CLEF: "gClef gClef8vb gClef8va fClef fClef8vb fClef8va cClef cClef8vb unpitchedPercussionClef1 tabClef",
    Family.ACCIDENTAL: " ".join([*ALTERATIONS, *QUARTER_TONES]),
    Family.METER: _numbered("timeSig", 0, 9) + " timeSigCommon timeSigCutCommon timeSigPlus",
    Family.TUPLET: _numbered("tuplet", 0, 9),
    Family.FINGERING: _numbered("fingering", 0, 5),
    Family.BARLINE: "barlineSingle barlineDouble barlineFinal barlineReverseFinal barlineHeavyHeavy "
    "barlineDashed barlineDotted barlineShort barlineTick",
    Family.GROUPING: "braceTop braceBottom bracketTop bracketBottom",
    Family.CURVE: "curveOverStart curveOverEnd curveUnderStart curveUnderEnd",
    Family.HAIRPIN: "crescendoStart crescendoEnd diminuendoStart diminuendoEnd",
    Family.VOLTA: "voltaStart voltaEnd",
    Family.OCTAVE: "ottava quindicesima ottavaEnd",
    Family.ARTICULATION: "articAccent articTenuto articStaccatissimo articMarcato "
    "fermataAbove fermataBelow stringsDownBow stringsUpBow brassMuteOpen brassMuteClosed",
    Family.ORNAMENT: "ornamentTrill ornamentTurn ornamentTurnInverted ornamentMordent ornamentShortTrill arpeggiato",
    Family.STROKE: _numbered("tremolo", 1, 3) + " graceNoteSlash",
    Family.DYNAMIC: " ".join(DYNAMICS),
    Family.SIGN: "keyboardPedalPed keyboardPedalUp segno coda",
    Family.BRACKETS: "noteheadParenthesis",
    Family.REPEAT: "repeat1Bar repeat2Bars repeatBeatDouble",
    Family.FRET: _numbered("fret", 0, 9) + " fretMuted",
    Family.ENDING: _numbered("ending", 0, 9) + " endingRange",
    Family.BAR_NUMBER: _numbered("barNumber", 0, 9),
    Family.STRING: _numbered("guitarString", 1, 6),
    Family.ALTERNATION: _numbered("tremoloFingered", 1, 3),
    Family.LINE: "pedalLineStart pedalLineChange pedalLineEnd glissandoStart glissandoEnd trillLineStart trillLineEnd",
    Family.BREATH: "breathMarkComma caesura",
    Family.DIAGRAM: "fretboard",
    Family.TUPLET_BRACKET: "tupletBracketStart tupletBracketEnd tupletColon",
    Family.METRONOME: "metNoteWhole metNoteHalfUp metNoteQuarterUp metNote8thUp metNote16thUp metAugmentationDot",
    Family.FRAME: "rehearsalFrame",
}
_FAMILIES = {name: family for family, names in _MEMBERS.items() for name in names.split()}

VOCABULARY = tuple(_FAMILIES)
_FAMILIES[HALF_CIRCLED_CROSS] = Family.HEAD

REJECT = "reject"
_FLAGGED_RESTS = ("rest8th", "rest16th", "rest32nd", "rest64th")
CLASSIFIER_CLASSES = (
    *"0123456789",
    *("timeSigCommon", "timeSigCutCommon", *ALTERATIONS, REJECT),
    *("noteheadBlack", "noteheadHalf", "noteheadWhole", "noteheadXBlack", "noteheadCircleX"),
    *("restQuarter", *_FLAGGED_RESTS, *QUARTER_TONES),
)
_DIGIT_FAMILIES = (
    *(Family.METER, Family.TUPLET, Family.FINGERING),
    *(Family.FRET, Family.ENDING, Family.BAR_NUMBER, Family.STRING),
)
_SEEN_AS = {"noteheadBlackSmall": "noteheadBlack", "noteheadHalfSmall": "noteheadHalf", "fretMuted": "noteheadXBlack"}


def family_of(name: str) -> Family:
    """The family of a symbol; a class that a user's model adds is ``OTHER``."""
    return _FAMILIES.get(name) or Family.OTHER


def clef_octave(name: str) -> int:
    """1 for a clef with an 8 above it, -1 for one with an 8 below, and else 0."""
    return name.endswith("8va") - name.endswith("8vb")


def classifier_class(name: str, answers: Collection[str] = CLASSIFIER_CLASSES) -> str:
    """Which of a classifier's ``answers`` is right for a symbol. It reads a shape, whatever its role and size."""
    is_digit = family_of(name) in _DIGIT_FAMILIES and name[-1].isdigit()
    answer = name[-1] if is_digit else _SEEN_AS.get(name, name)
    return answer if answer in answers else REJECT
