"""Hearing every objection to the symbols of a page, and choosing once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from math import exp
from typing import NamedTuple

from omrnet.layout.ink import FlatPage
from omrnet.layout.symbols.false_positives import doubles, ghost_heads, inkless, repeat_lookalikes, specks
from omrnet.layout.symbols.mended import may_be_doubted
from omrnet.layout.symbols.misread import (
    double_flats,
    heavy_barlines,
    loose_stems,
    stemmed_whole_notes,
    tablature_stems,
)
from omrnet.layout.symbols.objection import DECISIVE
from omrnet.notation.evidence import Cost, Reason, Source
from omrnet.notation.profile import Profile
from omrnet.notation.symbol import Symbol

_OBJECTORS = {
    Source.TABLATURE_STEMS: tablature_stems,
    Source.REPEAT_LOOKALIKES: repeat_lookalikes,
    Source.DOUBLES: doubles,
    Source.DOUBLE_FLATS: double_flats,
    Source.FALSE_POSITIVES: inkless,
    Source.GHOST_HEADS: ghost_heads,
    Source.SPECKS: specks,
    Source.HEAVY_BARLINES: heavy_barlines,
    Source.STEMMED_WHOLE_NOTES: stemmed_whole_notes,
    Source.LOOSE_STEMS: loose_stems,
}


class Weighed(NamedTuple):
    """The signs that stand, from left to right; and each that was overruled, with the reason."""

    signs: list[Symbol]
    overruled: list[tuple[Symbol, Reason]]


def weigh_symbols(page: FlatPage, symbols: Sequence[Symbol], profile: Profile) -> Weighed:
    """Every source sees the symbols as the detector reported them, so none depends on another."""
    symbols = sorted(symbols, key=lambda sign: sign.x)
    held: dict[Symbol, list[tuple[Source, Symbol | None, Cost]]] = defaultdict(list)
    for source in filter(profile.sources.__contains__, _OBJECTORS):
        for signs, instead, cost in _OBJECTORS[source](page, symbols, profile.sure):
            for sign in signs if all(map(may_be_doubted, signs)) else ():
                held[sign].append((source, instead if sign is signs[0] else None, cost))
    chosen: dict[Symbol, Symbol | None] = {}
    overruled = []
    for sign, own in held.items():
        if (total := sum(cost for _, _, cost in own)) < DECISIVE:
            chosen[sign] = replace(sign, confidence=round(sign.confidence * exp(-total), 4))
        else:
            source, chosen[sign], _ = max(own, key=lambda each: (each[2], each[1] is None))
            overruled.append((sign, Reason(source, sign.x, _change(sign, chosen[sign]))))
    standing = (chosen.get(sign, sign) for sign in symbols)
    return Weighed(sorted(filter(None, standing), key=lambda sign: sign.x), overruled)


def _change(sign: Symbol, chosen: Symbol | None) -> str:
    if chosen and chosen.name != sign.name:
        return f"{sign.name} was read as {chosen.name}"
    return f"{sign.name} was {'moved' if chosen else 'left out'}"
