"""The names of the symbols that the detector finds: SMuFL's, where SMuFL has one.

Three kinds of symbol have names of our own. A stem is classed by its number of flags or beams.
A long mark is known by its two ends. An articulation has one name above and below the note.
"""

from __future__ import annotations

from enum import StrEnum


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
    OTHER = "other"


MOST_FLAGS = 5  # that a stem is classed by: a 128th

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


def _numbered(prefix: str, first: int, last: int) -> str:
    return " ".join(f"{prefix}{number}" for number in range(first, last + 1))


_MEMBERS = {
    Family.HEAD: "noteheadBlack noteheadHalf noteheadWhole noteheadDoubleWhole noteheadBlackSmall",
    Family.STEM: _numbered("stem", 0, MOST_FLAGS),
    Family.DOT: "augmentationDot repeatDot articStaccato",
    Family.REST: "restHBarLeft restHBarRight restLonga restDoubleWhole restWhole restHalf restQuarter "
    "rest8th rest16th rest32nd rest64th",
    Family.CLEF: "gClef gClef8vb gClef8va fClef fClef8vb fClef8va cClef cClef8vb",
    Family.ACCIDENTAL: " ".join(ALTERATIONS),
    Family.METER: _numbered("timeSig", 0, 9) + " timeSigCommon timeSigCutCommon",
    Family.TUPLET: _numbered("tuplet", 0, 9),
    Family.FINGERING: _numbered("fingering", 0, 5),
    Family.BARLINE: "barlineSingle barlineDouble barlineFinal barlineReverseFinal barlineHeavyHeavy",
    Family.GROUPING: "braceTop braceBottom bracketTop bracketBottom",
    Family.CURVE: "curveOverStart curveOverEnd curveUnderStart curveUnderEnd",
    Family.HAIRPIN: "crescendoStart crescendoEnd diminuendoStart diminuendoEnd",
    Family.VOLTA: "voltaStart voltaEnd",
    Family.OCTAVE: "ottava quindicesima ottavaEnd",
    Family.ARTICULATION: "articAccent articTenuto articStaccatissimo articMarcato "
    "fermataAbove fermataBelow stringsDownBow stringsUpBow",
    Family.ORNAMENT: "ornamentTrill ornamentTurn ornamentTurnInverted ornamentMordent ornamentShortTrill arpeggiato",
    Family.STROKE: _numbered("tremolo", 1, 3) + " graceNoteSlash",
    Family.DYNAMIC: " ".join(DYNAMICS),
    Family.SIGN: "keyboardPedalPed keyboardPedalUp segno coda",
}
_FAMILIES = {name: family for family, names in _MEMBERS.items() for name in names.split()}

VOCABULARY = tuple(_FAMILIES)

REJECT = "reject"
CLASSIFIER_CLASSES = (*"0123456789", "timeSigCommon", "timeSigCutCommon", *ALTERATIONS, REJECT)


def family_of(name: str) -> Family:
    """The family of a symbol; a class that a user's model adds is ``OTHER``."""
    return _FAMILIES.get(name, Family.OTHER)


def classifier_class(name: str) -> str:
    """What the classifier should answer for a symbol. It reads a digit, whatever its role."""
    if family_of(name) in (Family.METER, Family.TUPLET, Family.FINGERING) and name[-1].isdigit():
        return name[-1]
    return name if name in CLASSIFIER_CLASSES else REJECT
