"""The usual box of each symbol, for those that a person adds."""

from __future__ import annotations

from omrnet.datasets.boxes import DOT_WIDTH, MIN_SIDE
from omrnet.decode.signatures.clefs import F_CLEF_EYE
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import FLAT_BOWL
from omrnet.notation.pitch import PERCUSSION, Clef, ClefSign
from omrnet.notation.staff import Staff
from omrnet.notation.vocabulary import PERCUSSION_CLEF, Family, family_of

G_CLEF_CURL = 0.63  # a G clef's line lies this far down its height
OCTAVE_FIGURE: Spaces = 0.9
_SIZES: dict[str, tuple[Spaces, Spaces]] = {
    Family.HEAD: (1.25, 1.0),
    "noteheadWhole": (1.7, 1.0),
    "noteheadDoubleWhole": (2.3, 1.2),
    "noteheadBlackSmall": (0.85, 0.7),
    "noteheadHalfSmall": (0.85, 0.7),
    Family.BRACKETS: (2.4, 1.7),
    Family.STEM: (1.0, 3.5),
    Family.DOT: (DOT_WIDTH, MIN_SIDE),
    Family.REST: (1.2, 0.7),
    "restQuarter": (1.1, 3.0),
    "rest8th": (1.0, 1.8),
    "rest16th": (1.3, 2.8),
    "rest32nd": (1.5, 3.7),
    "rest64th": (1.7, 4.7),
    Family.ACCIDENTAL: (0.9, 2.7),
    "accidentalFlat": (0.85, 2.5),
    "accidentalDoubleFlat": (1.5, 2.5),
    "accidentalDoubleSharp": (1.0, 1.0),
    Family.METER: (1.7, 2.0),
    Family.BARLINE: (1.0, 4.0),
    Family.REPEAT: (2.2, 2.2),
    "noteheadSlashHorizontalEnds": (1.8, 2.0),
    Family.DYNAMIC: (2.0, 1.8),
    Family.CLEF: (2.7, 4.0),
}
_OTHER_SIZE = (1.2, 1.2)
_CLEF_SHAPES = {ClefSign.G: (7.0, G_CLEF_CURL), ClefSign.F: (3.5, F_CLEF_EYE), ClefSign.C: (4.0, 0.5)}
_PERCUSSION_SIZE = (1.5, 2.0)


def height_at(staff: Staff, step: float) -> Spaces:
    return staff.middle - step * staff.size * staff.gap / 2


def box_for(name: str, x: Spaces, y: Spaces, staff: Staff) -> Box:
    """``y`` is the height that the symbol names: for a flat, that of its bowl."""
    width, height = (side * staff.size for side in _SIZES.get(name, _SIZES.get(family_of(name), _OTHER_SIZE)))
    return Box.centred(x, y - (FLAT_BOWL - 0.5) * height * name.endswith("Flat"), width, height)


def clef_symbol(clef: Clef, x: Spaces, staff: Staff, scale: float = 1.0) -> tuple[str, Box]:
    if clef == PERCUSSION:
        return PERCUSSION_CLEF, Box.centred(x, staff.middle, *(side * staff.size for side in _PERCUSSION_SIZE))
    height, share = _CLEF_SHAPES[clef.sign]
    height, half = height * scale * staff.size, _SIZES[Family.CLEF][0] * scale * staff.size / 2
    top = height_at(staff, 2 * (clef.line - 3)) - share * height
    box = Box(
        x - half, top - OCTAVE_FIGURE * (clef.octave > 0), x + half, top + height + OCTAVE_FIGURE * (clef.octave < 0)
    )
    return f"{clef.sign.lower()}Clef{('', '8va', '8vb')[clef.octave]}", box
