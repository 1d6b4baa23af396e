"""Counting the bars of a piece, and checking the count against the numbers that are printed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from omrnet.decode.doubts import is_rightly_short
from omrnet.decode.form import completes
from omrnet.decode.timing import TimedBar
from omrnet.notation.score import Bar, piece_ranges

MAX_SLIP = 8  # bars: a lone number that is further off is a page's, a hymn's or a misreading
MANY_LINES = 4  # of which an edition that numbers its bars would number more than one


@dataclass(frozen=True)
class _Mark:
    """A printed number, at the bar of this index."""

    index: int
    number: int


def with_numbers(bars: Sequence[Bar], timed: Sequence[TimedBar]) -> tuple[list[Bar], dict[int, str]]:
    """The bars of a score, numbered from each piece's start, and the doubts by the index of their bar."""
    numbered: list[Bar] = []
    doubts: dict[int, str] = {}
    for piece in piece_ranges(bars):
        own = timed[piece.start : piece.stop]
        checked, slips = _checked(list(_counted(bars[piece.start : piece.stop], own)), own)
        numbered += checked
        doubts |= {piece.start + index: doubt for index, doubt in slips.items()}
    return numbered, doubts


def _counted(bars: Sequence[Bar], timed: Sequence[TimedBar]) -> Iterator[Bar]:
    """A pickup is bar 0, and the halves of a bar share its number."""
    number = 0
    for index, bar in enumerate(bars):
        is_part_bar = completes(timed[index - 1], timed[index]) if index else is_rightly_short(timed, 0)
        number += not is_part_bar
        yield replace(bar, number=number)
        number += max(0, bar.multi_rest - 1)


def _checked(bars: Sequence[Bar], timed: Sequence[TimedBar]) -> tuple[list[Bar], dict[int, str]]:
    """The counted bars of one piece, and a doubt for each bar between two printed numbers that the count belies.

    An excerpt takes up the printed numbering, where two numbers agree on it.
    """
    marks = [_Mark(i, bar.place.cell.number) for i, bar in enumerate(timed) if bar.place.cell.number is not None]

    def slip(first: _Mark, second: _Mark) -> int:
        return _slip(bars, first, second)

    pairs = list(pairwise(marks))
    agreeing = [pair for pair in pairs if not slip(*pair)]
    are_of_another_kind = len(pairs) > 2 and 3 * len(agreeing) < len(pairs)  # rehearsal figures, or of exercises
    is_a_stray = len(marks) == 1 and len({bar.place.system for bar in timed}) >= MANY_LINES
    if are_of_another_kind or is_a_stray:
        return list(bars), {}
    confirmed = {mark for pair in agreeing for mark in pair}
    opening = _Mark(0, bars[0].number)
    is_excerpt = bool(marks) and (marks[0].index == 0 or abs(slip(opening, marks[0])) > MAX_SLIP)
    chain = marks if is_excerpt else [opening, *marks]
    misread = {b for a, b, c in zip(chain, chain[1:], chain[2:], strict=False) if slip(a, b) and not slip(a, c)}
    doubts: dict[int, str] = {}
    for first, second in pairwise(mark for mark in chain if mark not in misread):
        is_credible = abs(off := slip(first, second)) <= MAX_SLIP or {first, second} <= confirmed
        if off and is_credible and second.number > first.number:
            doubts |= dict.fromkeys(range(first.index, second.index), _in_words(off, second.number))
    shift = marks[0].number - bars[marks[0].index].number if is_excerpt and marks[0] in confirmed else 0
    return [replace(bar, number=bar.number + max(0, shift)) for bar in bars], doubts


def _slip(bars: Sequence[Bar], first: _Mark, second: _Mark) -> int:
    """The bars that the numbers have beyond the count. Editions differ on counting part bars and second endings."""
    between = bars[first.index : second.index + 1]
    counted = between[-1].number - between[0].number
    part_bars = sum(bar.number == after.number for bar, after in pairwise(between)) + (between[0].number == 0)
    upbeats = sum(bar.length < bar.meter.length for bar in between[:-1])
    in_endings = sum(bar.ending is not None for bar in between)
    printed = second.number - first.number
    return printed - min(max(printed, counted - in_endings - upbeats), counted + part_bars)


def _in_words(slip: int, number: int) -> str:
    bars = f"{abs(slip)} bar{'s' * (abs(slip) > 1)}"
    return f"{bars} too {'few' if slip > 0 else 'many'} before the printed bar number {number}"
