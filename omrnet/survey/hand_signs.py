"""Signs that the detector reports twice, or in the wrong role, on a handwritten page."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Sign, of_family
from omrnet.notation.nearby import Row
from omrnet.notation.vocabulary import Family

ON_A_HEAD: Spaces = 0.4  # a dot so near a head's middle is that head
ONE_CLEF: tuple[Spaces, Spaces] = (3.5, 4.0)  # across and down: clefs that are nearer are parts of one


def without_doubles(signs: Sequence[Sign]) -> list[Sign]:
    """A head may be as small as a dot, and each stroke of a clef may pass for a clef."""
    heads, clefs = Row(of_family(signs, Family.HEAD), lambda sign: sign.x), of_family(signs, Family.CLEF)

    def is_double(sign: Sign) -> bool:
        if sign.family is Family.DOT:
            near = heads.between(sign.x - ON_A_HEAD, sign.x + ON_A_HEAD)
            return sign.confidence < 1 and any(abs(head.y - sign.y) < ON_A_HEAD for head in near)
        return sign.family is Family.CLEF and any(
            abs(other.x - sign.x) < ONE_CLEF[0] and abs(other.y - sign.y) < ONE_CLEF[1]
            for other in clefs
            if other.confidence > sign.confidence
        )

    return [sign for sign in signs if not is_double(sign)]
