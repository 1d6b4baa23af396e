"""Hearing every objection to the symbols of a page, and choosing once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from omrnet.layout.ink import FlatPage
from omrnet.layout.symbols.false_positives import doubles, ghost_heads, repeat_lookalikes, specks
from omrnet.layout.symbols.mended import may_be_doubted
from omrnet.layout.symbols.misread import double_flats, stemmed_whole_notes, tablature_stems
from omrnet.notation.evidence import Reason, Source
from omrnet.notation.profile import Profile
from omrnet.notation.symbol import Symbol

_OBJECTORS = {
    Source.TABLATURE_STEMS: tablature_stems,
    Source.REPEAT_LOOKALIKES: repeat_lookalikes,
    Source.DOUBLES: doubles,
    Source.DOUBLE_FLATS: double_flats,
    Source.GHOST_HEADS: ghost_heads,
    Source.SPECKS: specks,
    Source.STEMMED_WHOLE_NOTES: stemmed_whole_notes,
}


class Weighed(NamedTuple):
    """The signs that stand, from left to right; and each that was overruled, with the reason."""

    signs: list[Symbol]
    overruled: list[tuple[Symbol, Reason]]


def weigh_symbols(page: FlatPage, symbols: Sequence[Symbol], profile: Profile) -> Weighed:
    """Every source sees the symbols as the detector reported them. One that leaves a symbol out has the last word."""
    symbols = sorted(symbols, key=lambda sign: sign.x)
    held: dict[Symbol, list[tuple[Source, Symbol | None]]] = defaultdict(list)
    for source in filter(profile.sources.__contains__, _OBJECTORS):
        for signs, instead in _OBJECTORS[source](page, symbols, profile.sure):
            for sign in signs if all(map(may_be_doubted, signs)) else ():
                held[sign].append((source, instead if sign is signs[0] else None))
    chosen: dict[Symbol, Symbol | None] = {}
    overruled = []
    for sign, own in held.items():
        source, chosen[sign] = max(own, key=lambda each: each[1] is None)
        if (other := chosen[sign]) is None or other.name != sign.name:
            change = f"was read as {other.name}" if other else "was left out"
            overruled.append((sign, Reason(source, sign.x, f"{sign.name} {change}")))
    standing = (chosen.get(sign, sign) for sign in symbols)
    return Weighed(sorted(filter(None, standing), key=lambda sign: sign.x), overruled)
