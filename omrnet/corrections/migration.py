"""Readings of formats 1 and 2, whose symbols had no ids, and which kept a correction as a symbol with a packed name.

One on a note had the very box of that note's head or rest. One on a bar or a staff lay within it.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import get_args

from omrnet.corrections.kinds import (
    BarId,
    Correction,
    Credit,
    StatedBrace,
    StatedChord,
    StatedCredit,
    StatedEnding,
    StatedJoin,
    StatedKey,
    StatedLyric,
    StatedMeter,
    StatedName,
    StatedPiece,
    StatedSlashes,
    StatedSlur,
    StatedTie,
    StatedTimes,
    StatedTrack,
    StatedTuning,
    StatedTuplet,
    StatedVoice,
    SymbolId,
)
from omrnet.notation.duration import Meter, MeterSign, Tuplet
from omrnet.notation.layout import Bracing
from omrnet.notation.score import Score
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import Tuning

_PACKED = re.compile(r"stated([A-Z][A-Za-z]*)(.*)")
_METER = re.compile(r"([1-9]\d?)/(1|2|4|8|16|32|64)(common|cut)?")


def unpacked_corrections(
    score: Score, symbols: Sequence[Symbol], texts: Sequence[str]
) -> tuple[Score, tuple[Symbol, ...], tuple[Correction, ...]]:
    """``texts`` has what was typed, for each symbol. A correction that its release passed over is left out."""
    kept: list[Symbol] = []
    indices: dict[int, int] = defaultdict(
        int
    )  # in a piece of a split reading, a doubt could name a symbol that it lacks
    ids: dict[int, Iterator[int]] = defaultdict(count)
    packed = []
    for index, (symbol, text) in enumerate(zip(symbols, texts, strict=True)):
        if _is_packed(symbol):
            packed.append((symbol, text))
        else:
            kept.append(replace(symbol, id=next(ids[symbol.page])))
        indices[index] = len(kept) - 1
    if not packed:
        return score, tuple(kept), ()
    notes = {(symbol.page, symbol.box): SymbolId.of(symbol) for symbol in kept}
    slurs: dict[str, list[SymbolId]] = defaultdict(list)
    corrections: list[Correction] = []
    for symbol, text in packed:
        note = notes.get((symbol.page, symbol.box))
        if note and symbol.name.startswith("statedSlur"):
            slurs[symbol.name].append(note)
        with suppress(ValueError, ZeroDivisionError):
            corrections += filter(None, [_unpacked(symbol, text, note)])
    corrections += [StatedSlur(*ends) for ends in slurs.values() if len(ends) == 2]
    return score.with_symbols({bar.page: indices for bar in score.bars}), tuple(kept), tuple(corrections)


def _is_packed(symbol: Symbol) -> bool:
    return symbol.mended and bool(_PACKED.fullmatch(symbol.name))


def _unpacked(symbol: Symbol, text: str, note: SymbolId | None) -> Correction | None:
    bar = BarId(symbol.page, symbol.image_box.x, symbol.image_box.y)
    topic, rest = _PACKED.findall(symbol.name)[0]
    match topic, rest.split(":")[1:]:
        case "Tie", _ if note:
            return StatedTie(note)
        case "Tuplet", [actual, normal, group] if note:
            return StatedTuplet(note, Tuplet(int(actual), int(normal), int(group)))
        case "Tuplet", _ if note:
            return StatedTuplet(note, Tuplet(1, 1))
        case "Voice", [rank] if note:
            return StatedVoice(note, int(rank))
        case "Lyric", [verse] if note:
            return StatedLyric(note, int(verse), text)
        case "Key", _:
            return StatedKey(bar, int(rest))
        case "Meter", _ if meter := _METER.fullmatch(rest):
            return StatedMeter(bar, Meter(int(meter[1]), int(meter[2]), MeterSign(meter[3]) if meter[3] else None))
        case "Tuning", _:
            return StatedTuning(bar, Tuning.parse(rest))
        case "Chord", [onset]:
            return StatedChord(bar, Fraction(onset), text)
        case "Credit", [field] if field in get_args(Credit):
            return StatedCredit(bar, field, text)
        case "Name", _:
            return StatedName(bar, text)
        case "Track", [track]:
            return StatedTrack(bar, int(track))
        case "Brace", [turn, above, below]:
            return StatedBrace(bar, Bracing(int(turn), above == "1", below == "1"))
        case "Ending", passes:
            return StatedEnding(bar, tuple(map(int, passes)))
        case "Times", [times]:
            return StatedTimes(bar, int(times))
        case "Slashes", [repeat]:
            return StatedSlashes(bar, repeat == "1")
        case "Piece", [begins]:
            return StatedPiece(bar, begins == "1")
        case "NoBarLine", _:
            return StatedJoin(bar)
    return None
