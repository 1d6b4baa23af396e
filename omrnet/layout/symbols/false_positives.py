"""Signs that the detector imagines or reports twice, and that a surer sign rules out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.blobs import is_speckled
from omrnet.layout.symbols.objection import Objection, against
from omrnet.notation.calibration import Thresholds
from omrnet.notation.duration import WHOLE
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import BLACK_HEAD, HEAD_KINDS
from omrnet.notation.layout import of_family
from omrnet.notation.nearby import XIndex
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

ON_A_HEAD: Spaces = 0.4  # a dot so near a head's middle is that head
ONE_CLEF: tuple[Spaces, Spaces] = (3.5, 4.0)  # across and down: clefs that are nearer are parts of one
HEAD_HEIGHTS: tuple[Spaces, Spaces] = (0.5, 1.1)
SAME_HEAD = 0.25  # of a head's height: two that are nearer are one head that two voices share
UNDER_A_THIRD = 0.62  # and up to here they are a second apart
A_CLOSE_THIRD = 0.55  # if both are sure
SAME_COLUMN: Spaces = 0.4  # heads so near stand over each other
_LOOKALIKES = (Family.CLEF, Family.HEAD, Family.STEM, Family.REST, Family.DOT, Family.ACCIDENTAL, Family.REPEAT)


def ghost_heads(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """Heads a second apart cannot stand over each other: between stacked open heads, the gap is seen as one."""
    heads = of_family(signs, Family.HEAD)
    row, kept = XIndex(heads, lambda sign: sign.x), set[Symbol]()
    for head in sorted(heads, key=lambda sign: -sign.confidence):
        rivals = (other for other in row.between(head.x - SAME_COLUMN, head.x + SAME_COLUMN) if other in kept)
        least = A_CLOSE_THIRD if head.confidence >= sure.close_head else UNDER_A_THIRD
        may_be_shared = HEAD_KINDS.get(head.name, BLACK_HEAD).flags > WHOLE  # only by two stems
        apart = (abs(other.y - head.y) / _height(other) for other in rivals)
        if head.confidence == 1 or all(gap >= least or (may_be_shared and gap <= SAME_HEAD) for gap in apart):
            kept.add(head)
    return against(head for head in heads if head not in kept)


def repeat_lookalikes(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """A repeat sign's stroke and dots may also be seen as a bass clef, a slash or a dot. The surer reading stays."""
    faint = [sign for sign in of_family(signs, Family.REPEAT) if sign.confidence < sure.repeat_sign]
    repeats = [sign for sign in of_family(signs, Family.REPEAT) if sign not in faint]
    alike = [sign for sign in signs if sign.family in _LOOKALIKES] if repeats else []

    def is_outdone(sign: Symbol) -> bool:
        rivals = (s for s in alike if s.family is not Family.DOT) if sign.family is Family.REPEAT else repeats
        return any(rival.confidence > sign.confidence and rival.box.holds(sign.x, sign.y) for rival in rivals)

    return against({*faint, *filter(is_outdone, alike)})


def specks(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """On a speckled scan no dot is beyond doubt."""
    dots = of_family(signs, Family.DOT) if is_speckled(page) else ()
    return (Objection((dot,), replace(dot, confidence=min(dot.confidence, sure.among_specks))) for dot in dots)


def doubles(page: FlatPage, signs: Sequence[Symbol], sure: Thresholds) -> Iterator[Objection]:
    """A head may pass for a dot, each stroke of a clef for a clef, and the loop of a meter's figure for a head."""
    heads, clefs = XIndex(of_family(signs, Family.HEAD), lambda sign: sign.x), of_family(signs, Family.CLEF)
    figures = of_family(signs, Family.METER)

    def is_double(sign: Symbol) -> bool:
        if sign.family is Family.HEAD:
            return any(each.confidence > sign.confidence and each.box.holds(sign.x, sign.y) for each in figures)
        if sign.family is Family.DOT:
            near = heads.between(sign.x - ON_A_HEAD, sign.x + ON_A_HEAD)
            return sign.confidence < 1 and any(abs(head.y - sign.y) < ON_A_HEAD for head in near)
        surer = (other for other in clefs if sign.family is Family.CLEF and other.confidence > sign.confidence)
        return any(abs(other.x - sign.x) < ONE_CLEF[0] and abs(other.y - sign.y) < ONE_CLEF[1] for other in surer)

    return against(filter(is_double, signs))


def _height(head: Symbol) -> Spaces:
    """A head fills a space of its staff, however far its ink has spread."""
    return min(max(head.box.height, HEAD_HEIGHTS[0]), HEAD_HEIGHTS[1])
