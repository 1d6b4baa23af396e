"""Whether a staff is a drummer's, by its lines, its clefs and its heads."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import TypeAlias

from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import HeadShape
from omrnet.notation.layout import SystemStaff, of_family
from omrnet.notation.pitch import BASS, PERCUSSION, Clef
from omrnet.notation.staff import STRING_COUNTS
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import PERCUSSION_CLEF, Family

PrintedClefs: TypeAlias = tuple[tuple[Spaces, Clef], ...]
SAME_CLEF: Spaces = 2.0  # two that are nearer are readings of one sign
MIN_CROSSES = 0.25  # of the heads of a staff with no clef, or with a bass clef, that make it a kit's
MIN_HEADS = 8
CROSSES = (HeadShape.CROSS, HeadShape.CIRCLED_CROSS)


def with_drum_clefs(line: SystemStaff, printed: PrintedClefs, inherited: Clef | None) -> PrintedClefs:
    if line.staff.lines < STRING_COUNTS.start:
        return ((-inf, PERCUSSION),)
    signs = [sign for sign in of_family(line.signs, Family.CLEF) if line.staff.distance_to(sign.y) < 1]
    if inherited != PERCUSSION and not any(sign.name == PERCUSSION_CLEF for sign in signs):
        is_old_kit = all(clef == BASS for _, clef in printed) and inherited is None and _is_a_kit(line)
        return ((-inf, PERCUSSION),) if is_old_kit else printed
    pitched, clefs = dict(printed), []
    for sign in signs:
        clef = PERCUSSION if sign.name == PERCUSSION_CLEF else pitched.get(sign.x)
        if clef is None or not _is_surest(sign, signs) or (clef == BASS and inherited and _is_a_kit(line)):
            continue
        is_of_the_same_kind = inherited is None or (clef == PERCUSSION) == (inherited == PERCUSSION)
        if is_of_the_same_kind or sign.confidence >= line.profile.sure.clef:
            clefs.append((sign.x, inherited := clef))
    return tuple(clefs)


def _is_surest(sign: Symbol, signs: Sequence[Symbol]) -> bool:
    rivals = (other for other in signs if abs(other.x - sign.x) < SAME_CLEF)
    return max(rivals, key=lambda other: (other.confidence, other.id)) is sign


def _is_a_kit(line: SystemStaff) -> bool:
    """Its cymbals are crosses over the staff, among the plain heads of its drums."""
    heads = [head for chord in line.chords for head in chord.heads]
    cymbals = sum(head.kind.shape in CROSSES and head.step >= 3 for head in heads)
    return len(heads) >= MIN_HEADS and MIN_CROSSES * len(heads) <= cymbals < len(heads)
