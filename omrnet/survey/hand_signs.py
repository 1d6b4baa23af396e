"""Signs that the detector reports twice, in the wrong role, or apart from their notes, on a handwritten page."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Sign, of_family
from omrnet.notation.nearby import Row, pair_off
from omrnet.notation.vocabulary import Family

ON_A_HEAD: Spaces = 0.4  # a dot so near a head's middle is that head
ONE_CLEF: tuple[Spaces, Spaces] = (3.5, 4.0)  # across and down: clefs that are nearer are parts of one
ATTACHED: tuple[Spaces, Spaces] = (1.0, 0.9)  # likewise, from a head's middle to its stem
ADRIFT: tuple[Spaces, Spaces] = (1.7, 2.2)  # and to a stem that was set down in haste


def without_doubles(signs: Sequence[Sign]) -> list[Sign]:
    """A head may pass for a dot, each stroke of a clef for a clef, and the loop of a meter's figure for a head."""
    heads, clefs = Row(of_family(signs, Family.HEAD), lambda sign: sign.x), of_family(signs, Family.CLEF)

    figures = of_family(signs, Family.METER)

    def is_double(sign: Sign) -> bool:
        if sign.family is Family.HEAD:
            return any(each.confidence > sign.confidence and each.box.holds(sign.x, sign.y) for each in figures)
        if sign.family is Family.DOT:
            near = heads.between(sign.x - ON_A_HEAD, sign.x + ON_A_HEAD)
            return sign.confidence < 1 and any(abs(head.y - sign.y) < ON_A_HEAD for head in near)
        return sign.family is Family.CLEF and any(
            abs(other.x - sign.x) < ONE_CLEF[0] and abs(other.y - sign.y) < ONE_CLEF[1]
            for other in clefs
            if other.confidence > sign.confidence
        )

    return [sign for sign in signs if not is_double(sign)]


def bring_stems_to_heads(signs: Sequence[Sign]) -> None:
    """Draw each stem that has no head out to the nearest head that has no stem."""
    heads = Row(of_family(signs, Family.HEAD), lambda sign: sign.x)

    def near(stem: Sign, reach: tuple[Spaces, Spaces]) -> list[Sign]:
        beside = heads.between(stem.x - reach[0], stem.x + reach[0])
        return [head for head in beside if stem.box.top - reach[1] <= head.y <= stem.box.bottom + reach[1]]

    attached = {stem: near(stem, ATTACHED) for stem in of_family(signs, Family.STEM)}
    taken = {head for own in attached.values() for head in own}
    offers = (
        (abs(head.x - stem.x) + abs(head.y - stem.y), stem, head)
        for stem, own in attached.items()
        for head in near(stem, ADRIFT)
        if not own and head not in taken
    )
    for stem, head in pair_off(offers):
        stem.x = min(max(stem.x, head.box.left), head.box.right)
        half = stem.box.width / 2
        stem.box = Box(stem.x - half, min(stem.box.top, head.y), stem.x + half, max(stem.box.bottom, head.y))
