"""The values that a chord may have: head, plus stem class, plus dots; and the same with one sign misread."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import log

from omrnet.notation.duration import BREVE, EIGHTH, HALF, LONG, QUARTER, WHOLE, Value
from omrnet.notation.evidence import Cost, DurationCandidate, cheapest
from omrnet.notation.heads import BLACK_HEAD, OPEN_HEAD, HeadKind, HeadShape, head_kind
from omrnet.notation.layout import Chord, Head
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import MOST_FLAGS

RESTS = {"restLonga": LONG, "restDoubleWhole": BREVE, "restWhole": WHOLE, "restHalf": HALF, "restQuarter": QUARTER}
RESTS |= {"rest8th": 1, "rest16th": 2, "rest32nd": 3, "rest64th": 4}

SECOND_THOUGHT: Cost = 0.5  # for any reading but the detector's first
SHARED_HEAD: Cost = 0.3  # a head that two voices share has the shape and dot of only one
LONG_CIRCLED_CROSS: Cost = 0.3  # it looks the same as a half note and as a quarter
CUE_NOTE: Cost = 2.2  # a small note that takes time
DOUBTFUL_DOT: Cost = 1.2
UNSEEN: Cost = 4.0  # a dot or a beam that the detector gave no hint of
STEMLESS: Cost = 1.0
MAX_COST: Cost = 4.5
ODDS_WEIGHT = 0.6  # the detector is surer than it has reason to be
NEVER_LESS = 1e-3  # than this chance, so that no reading costs without bound


def as_seen(chord: Chord, trust: float = 1.0, full_size: bool = False) -> tuple[DurationCandidate, ...]:
    """The detector's offers, the likeliest first. With ``full_size``, small heads are read as if they were not."""
    first, *others = cheapest(_rest_durations(chord, chord.rest) if chord.rest else _note_durations(chord, full_size))
    kept = (first, *(duration for duration in others if duration.cost <= MAX_COST))
    return tuple(_shared(duration.value, duration.cost * trust, duration.grace) for duration in kept)


@lru_cache(maxsize=4096)
def _shared(value: Value | None, cost: Cost, grace: bool) -> DurationCandidate:
    """Most chords of a book have candidates that others have too, and may as well hold the same objects."""
    return DurationCandidate(value, cost, grace)


def odds_cost(first: float, second: float) -> Cost:
    """Of preferring a chance of ``second`` to a chance of ``first``."""
    return ODDS_WEIGHT * max(0, log(max(first, NEVER_LESS) / max(second, NEVER_LESS)))


def stem_odds(chord: Chord) -> dict[int, float]:
    """Of each count of flags or beams."""
    odds = chord.stem.odds if chord.stem else {}
    return {int(name[-1]): chance for name, chance in odds.items() if name.startswith("stem")}


def _against(first: float, second: float) -> Cost:
    return SECOND_THOUGHT + odds_cost(first, second)


def _doubting(signs: list[Symbol]) -> Cost:
    """The cost of taking some signs for dirt."""
    return SECOND_THOUGHT + sum(_against(sign.confidence, 1 - sign.confidence) for sign in signs)


def _dot_durations(chord: Chord, flags: int, rows: Sequence[Sequence[Symbol]]) -> Iterator[DurationCandidate]:
    dots = max(map(len, rows))
    shared = any(head.shared for head in chord.heads)
    yield DurationCandidate(Value(flags, dots), SHARED_HEAD * (shared and dots > 0 and chord.beam is not None))
    if dots:
        last = [row[-1] for row in rows if len(row) == dots]
        lone = len(last) * 2 < len(rows)  # one dot beside a full chord is likely a neighbour's
        yield DurationCandidate(
            Value(flags, dots - 1), SHARED_HEAD / 2 if shared else SECOND_THOUGHT if lone else _doubting(last)
        )
    if dots < 2 and flags < MOST_FLAGS:
        yield DurationCandidate(Value(flags, dots + 1), DOUBTFUL_DOT if chord.doubtful_dot else UNSEEN + dots)


def _rest_durations(chord: Chord, rest: Symbol) -> Iterator[DurationCandidate]:
    flags, dots = RESTS.get(rest.name, WHOLE), len(chord.rest_dots)
    yield from _dot_durations(chord, flags, [chord.rest_dots])
    for name, chance in rest.odds.items():
        if name in RESTS and name != rest.name:
            yield DurationCandidate(Value(RESTS[name], dots), _against(rest.confidence, chance))
    if flags in (WHOLE, HALF):  # they differ only in the line that they touch
        yield DurationCandidate(Value(WHOLE + HALF - flags, dots), CUE_NOTE)
    yield DurationCandidate(None, _doubting([rest]))


def _hides_its_value(head: Head) -> bool:
    return head.kind == HeadKind(QUARTER, HeadShape.CIRCLED_CROSS)


def _head_odds(chord: Chord, full_size: bool) -> dict[HeadKind, float]:
    """The chance of each oval that the heads may stand for. With no stem, another shape's open head is a whole note."""
    heads = [head for head in chord.heads if not _hides_its_value(head)] or chord.heads
    odds: dict[HeadKind, float] = defaultdict(float)
    for head in heads:
        for name, chance in head.sign.odds.items():
            if kind := head_kind(name):
                is_open = kind.flags == HALF or kind.shape is HeadShape.CIRCLED_CROSS
                is_whole = is_open and kind.shape is not HeadShape.NORMAL and not chord.stem
                is_small = kind.small or (chord.slashed and kind.shape is not HeadShape.NORMAL)  # only ovals have sizes
                oval = HeadKind(kind.flags, small=is_small and not full_size)
                odds[HeadKind(WHOLE) if is_whole else oval] += chance / len(heads)
    return odds


def smallness(chord: Chord) -> float:
    """The chance that its heads are small ones."""
    odds = _head_odds(chord, full_size=False)
    return sum(chance for kind, chance in odds.items() if kind.small) / max(sum(odds.values()), NEVER_LESS)


def _note_durations(chord: Chord, full_size: bool) -> Iterator[DurationCandidate]:
    kinds = _head_odds(chord, full_size)
    kind = max(kinds, key=lambda each: kinds[each], default=BLACK_HEAD)
    stems = stem_odds(chord)
    if chord.beam is not None:
        unbeamed = stems.get(0, 0)
        stems = (
            dict(chord.beam_odds or {}) or {count: chance for count, chance in stems.items() if count} or {EIGHTH: 1}
        )
        stems = stems | {0: min(unbeamed, max(stems.values()) / 2)} if unbeamed else stems  # its tip may only touch
    count = max(stems, key=lambda count: stems[count], default=0)
    shared = any(head.shared for head in chord.heads)
    if kind.flags == HALF and count and (shared or chord.beam is not None):
        kind = HeadKind(QUARTER, small=kind.small)

    def flags_with(kind: HeadKind, count: int) -> int:
        return count if kind.flags == QUARTER else kind.flags

    flags, dots = flags_with(kind, count), max(len(head.dots) for head in chord.heads)
    if kind.small:
        ghost = STEMLESS if chord.stem is None and flags >= HALF else 0  # the gap between two ledger lines, say
        yield DurationCandidate(Value(flags, dots), ghost, grace=True)
        yield DurationCandidate(
            Value(flags, dots), ghost + min(CUE_NOTE, _against(kinds[kind], kinds[HeadKind(kind.flags)]))
        )
    else:
        yield from _dot_durations(chord, flags, [head.dots for head in chord.heads])
        for other, chance in list(kinds.items()):
            if chance and other != kind:
                yield DurationCandidate(
                    Value(flags_with(other, count), dots), _against(kinds[kind], chance), grace=other.small
                )
        for other_count, chance in stems.items():
            yield DurationCandidate(Value(flags_with(kind, other_count), dots), _against(stems[count], chance))
        if kind == OPEN_HEAD and not chord.stem:
            yield DurationCandidate(Value(WHOLE, dots), STEMLESS)
        if kind == OPEN_HEAD and shared:
            yield DurationCandidate(Value(QUARTER), 2 * SHARED_HEAD)
        if flags == QUARTER and all(map(_hides_its_value, chord.heads)):
            yield DurationCandidate(Value(HALF, dots), LONG_CIRCLED_CROSS)
        if kind == BLACK_HEAD:
            for near in {max(0, flags - 1), min(MOST_FLAGS, flags + 1)} if chord.stem else range(1, MOST_FLAGS):
                yield DurationCandidate(Value(near, dots), UNSEEN if chord.stem else STEMLESS)
    if shared and chord.stem:
        yield DurationCandidate(None, _doubting([chord.stem]))
    else:
        yield DurationCandidate(None, _doubting(chord.signs) - (chord.stem is None and flags >= HALF))
