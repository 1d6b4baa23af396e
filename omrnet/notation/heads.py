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

    @property
    def as_oval(self) -> HeadKind:
        """What it says of the value alone."""
        return HeadKind(self.flags, small=self.small)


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
HALF_CIRCLED_CROSS = "noteheadCircleXHalf"  # it looks like the quarter, so only a person can name it
_KINDS = HEAD_KINDS | {HALF_CIRCLED_CROSS: HeadKind(HALF, HeadShape.CIRCLED_CROSS)}
_NAMES = {kind: name for name, kind in _KINDS.items()}

BLACK_HEAD, OPEN_HEAD, SMALL_HEAD = HeadKind(QUARTER), HeadKind(HALF), HeadKind(QUARTER, small=True)
BLACK_SLASH = HeadKind(QUARTER, HeadShape.SLASH)


def head_kind(name: str) -> HeadKind | None:
    return _KINDS.get(name)


def head_name(flags: int, shape: HeadShape, small: bool) -> str:
    """The class that writes a value in a shape. Only ovals are small, and only they write a breve."""
    flags = min(flags, QUARTER)
    if small and flags >= HALF:
        return _NAMES[HeadKind(flags, small=True)]
    if shape is HeadShape.NORMAL or flags < WHOLE:
        return _NAMES[HeadKind(flags)]
    return _NAMES[HeadKind(max(flags, HALF), shape)]
