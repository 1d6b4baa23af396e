"""Some bars of a piece, with all that is in force where they begin."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from omrnet.arrange.splitting import part_within
from omrnet.errors import OutputError
from omrnet.notation.score import Bar, Direction, DirectionKind, Measure, Part, Score, piece_ranges

_CLOSERS = {
    DirectionKind.CRESCENDO: DirectionKind.HAIRPIN_STOP,
    DirectionKind.DIMINUENDO: DirectionKind.HAIRPIN_STOP,
    DirectionKind.OCTAVE_START: DirectionKind.OCTAVE_STOP,
}


def passage(score: Score, first: int, last: int) -> Score:
    """By the bars' numbers. Repeats within it are kept, and no jump leads out of it."""
    pieces = piece_ranges(score.bars)
    holding = [piece for piece in pieces if {first, last} <= {score.bars[index].number for index in piece}]
    if len(holding) > 1:
        raise OutputError(f"several pieces have bars {first} to {last}; split them, to cut the passage from each")
    if not holding or first > last:
        numbers = [bar.number for bar in score.bars]
        raise OutputError(f"there are no bars {first} to {last}; they run from {min(numbers)} to {max(numbers)}")
    indices = [index for index in holding[0] if first <= score.bars[index].number <= last]
    own, before = range(indices[0], indices[-1] + 1), range(holding[0].start, indices[0])
    parts = tuple(_part(part, own, before, score.bars[own[-1]].length) for part in score.parts)
    return replace(score, bars=tuple(_bars(score.bars[own.start : own.stop])), parts=parts, keeps_lines=False)


def _bars(bars: Sequence[Bar]) -> Iterator[Bar]:
    ends_open = not any(bar.repeat_start for bar in bars) and bars[0].number > 1
    for index, bar in enumerate(bars):
        left = len(bars) - index
        bar = replace(bar, heading=None, jumps=(), verses=(), multi_rest=min(bar.multi_rest, left))
        bar = replace(bar, meter_printed=not bar.unmetered) if index == 0 else bar
        yield replace(bar, repeat_end=False, times=None) if left == 1 and ends_open else bar


def _part(part: Part, own: range, before: range, last_length: Fraction) -> Part:
    earlier = [sign for index in before for sign in part.measures[index].directions]
    part = part_within(part, own)
    measures = list(part.measures)
    opening = [sign for sign in measures[0].directions if sign.onset == 0]
    restated = {_role(sign) for sign in opening}
    in_force = {_role(sign): sign for sign in earlier}
    inherited = [
        replace(sign, onset=Fraction(0))
        for role, sign in in_force.items()
        if role and role not in restated and sign.kind not in _CLOSERS.values()
    ]
    measures[0] = _without_ties_in(replace(measures[0], directions=(*inherited, *measures[0].directions)))
    still_open = {_role(sign): sign for measure in measures for sign in measure.directions}.values()
    closers = [
        Direction(_CLOSERS[sign.kind], last_length, sign.staff, octaves=sign.octaves, above=sign.above)
        for sign in still_open
        if sign.kind in _CLOSERS
    ]
    measures[-1] = _without_ties_out(
        replace(measures[-1], directions=(*measures[-1].directions, *closers)), last_length
    )
    return replace(part, measures=tuple(measures))


def _role(sign: Direction) -> tuple[str, int] | None:
    """Of the signs of one role, the last is in force."""
    if sign.tempo:
        return "tempo", 0
    kind = _CLOSERS.get(sign.kind, sign.kind)
    return (kind, sign.staff) if kind in (DirectionKind.DYNAMIC, *_CLOSERS.values()) else None


def _without_ties_in(measure: Measure) -> Measure:
    events = (
        replace(e, notes=tuple(replace(note, tie_stop=False) for note in e.notes)) if e.onset == 0 else e
        for e in measure.events
    )
    return replace(measure, events=tuple(events))


def _without_ties_out(measure: Measure, end: Fraction) -> Measure:
    events = (
        replace(e, notes=tuple(replace(n, tie_start=False) for n in e.notes)) if e.onset + e.length(end) >= end else e
        for e in measure.events
    )
    return replace(measure, events=tuple(events))
