"""Signs that the detector imagines on a printed page, and that the ink or a surer sign rules out."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import BLACK_HEAD, head_kind
from omrnet.notation.layout import Sign, of_family
from omrnet.notation.nearby import Row
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop

BEYOND_DOUBT = 0.98
MIN_FILL = 0.45  # of the middle of a black head; a staff line alone tints a third
TINTED = 240  # the gray level below which a pixel is no bare paper, however pale a coloured head is
CORE: Spaces = 0.7  # across that middle
FAINT = 0.5  # the confidence of an accidental that may be only a head's ledger line
AT_A_HEAD: Spaces = 0.3  # from its box


def find_phantoms(page: FlatPage, signs: Sequence[Sign]) -> set[Sign]:
    heads = of_family(signs, Family.HEAD)
    row = Row(heads, lambda head: head.x)

    def lies_on_a_head(sign: Sign) -> bool:
        return any(head.box.grown(AT_A_HEAD).holds(sign.x, sign.y) for head in row.between(sign.x - 2, sign.x + 2))

    faint = (sign for sign in of_family(signs, Family.ACCIDENTAL) if sign.confidence < FAINT)
    return {*filter(lies_on_a_head, faint), *(head for head in heads if _is_black_with_no_ink(page, head))}


def _is_black_with_no_ink(page: FlatPage, head: Sign) -> bool:
    if head.confidence >= BEYOND_DOUBT or head_kind(head.name) != BLACK_HEAD:
        return False
    core = crop(page.gray, Box.centred(head.x, head.y, CORE, CORE))
    return bool(core.size and (core < TINTED).mean() < MIN_FILL)
