"""What each class of note head says: its shape, the value that it has with a bare stem, and its size."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from omrnet.notation.duration import BREVE, HALF, QUARTER, WHOLE


class HeadShape(StrEnum):
    """The values are those of MusicXML's ``<notehead>``. Of the seven shapes, do is a triangle and mi a diamond."""

    NORMAL = "normal"
    CROSS = "x"
    CIRCLED_CROSS = "circle-x"
    DIAMOND = "diamond"
    TRIANGLE = "triangle"
    SLASH = "slash"
    RE = "re"
    FA = "fa"
    LA = "la"
    TI = "ti"


@dataclass(frozen=True, slots=True)
class HeadKind:
    """Only the oval has a class for the whole note; an open head of another shape is one if it has no stem."""

    flags: int
    shape: HeadShape = HeadShape.NORMAL
    small: bool = False


HEAD_KINDS = {
    "noteheadBlack": HeadKind(QUARTER),
    "noteheadHalf": HeadKind(HALF),
    "noteheadWhole": HeadKind(WHOLE),
    "noteheadDoubleWhole": HeadKind(BREVE),
    "noteheadBlackSmall": HeadKind(QUARTER, small=True),
    "noteheadHalfSmall": HeadKind(HALF, small=True),
    "noteheadXBlack": HeadKind(QUARTER, HeadShape.CROSS),
    "noteheadXHalf": HeadKind(HALF, HeadShape.CROSS),
    "noteheadCircleX": HeadKind(QUARTER, HeadShape.CIRCLED_CROSS),  # it is printed for longer values too
    "noteheadDiamondBlack": HeadKind(QUARTER, HeadShape.DIAMOND),
    "noteheadDiamondHalf": HeadKind(HALF, HeadShape.DIAMOND),
    "noteheadTriangleUpBlack": HeadKind(QUARTER, HeadShape.TRIANGLE),
    "noteheadTriangleUpHalf": HeadKind(HALF, HeadShape.TRIANGLE),
    "noteheadSlashHorizontalEnds": HeadKind(QUARTER, HeadShape.SLASH),  # with no stem, also a beat repeat
    "noteheadSlashWhiteHalf": HeadKind(HALF, HeadShape.SLASH),
    "noteShapeMoonBlack": HeadKind(QUARTER, HeadShape.RE),
    "noteShapeMoonWhite": HeadKind(HALF, HeadShape.RE),
    "noteShapeTriangleRightBlack": HeadKind(QUARTER, HeadShape.FA),
    "noteShapeTriangleRightWhite": HeadKind(HALF, HeadShape.FA),
    "noteShapeSquareBlack": HeadKind(QUARTER, HeadShape.LA),
    "noteShapeSquareWhite": HeadKind(HALF, HeadShape.LA),
    "noteShapeTriangleRoundBlack": HeadKind(QUARTER, HeadShape.TI),
    "noteShapeTriangleRoundWhite": HeadKind(HALF, HeadShape.TI),
}
HEAD_NAMES = {kind: name for name, kind in HEAD_KINDS.items()}
