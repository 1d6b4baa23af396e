"""Counting the bars of a piece, and checking the count against the numbers that are printed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from omrnet.decode.form.endings import Ending
from omrnet.decode.form.part_bars import completes, is_rightly_short
from omrnet.decode.rhythm.timing import TimedBar

MAX_SLIP = 8  # bars: a lone number that is further off is a page's, a hymn's or a misreading
MANY_LINES = 4  # of which an edition that numbers its bars would number more than one


@dataclass(frozen=True)
class _Mark:
    """A printed number, at the bar of this index."""

    index: int
    number: int


def read_numbers(timed: Sequence[TimedBar], endings: Sequence[Ending]) -> tuple[list[int], dict[int, str]]:
    """The numbers of one piece's bars, and a doubt for each bar between two printed numbers that the count belies.

    An excerpt takes up the printed numbering, where two numbers agree on it.
    """
    numbers = list(_counted(timed))
    marks = [_Mark(i, bar.place.stack.number) for i, bar in enumerate(timed) if bar.place.stack.number is not None]

    def slip(first: _Mark, second: _Mark) -> int:
        """The bars that the numbers have beyond the count. Editions differ on part bars and second endings."""
        between, printed = numbers[first.index : second.index + 1], second.number - first.number
        part_bars = sum(number == after for number, after in pairwise(between)) + (between[0] == 0)
        upbeats = sum(bar.length < bar.meter.length for bar in timed[first.index : second.index])
        in_endings = sum(bool(ending.passes) for ending in endings[first.index : second.index + 1])
        counted = between[-1] - between[0]
        return printed - min(max(printed, counted - in_endings - upbeats), counted + part_bars)

    pairs = list(pairwise(marks))
    agreeing = [pair for pair in pairs if not slip(*pair)]
    are_of_another_kind = len(pairs) > 2 and 3 * len(agreeing) < len(pairs)  # rehearsal figures, or of exercises
    is_a_stray = len(marks) == 1 and len({bar.place.system for bar in timed}) >= MANY_LINES
    if are_of_another_kind or is_a_stray:
        return numbers, {}
    confirmed = {mark for pair in agreeing for mark in pair}
    opening = _Mark(0, numbers[0])
    is_excerpt = bool(marks) and (marks[0].index == 0 or abs(slip(opening, marks[0])) > MAX_SLIP)
    chain = marks if is_excerpt else [opening, *marks]
    misread = {b for a, b, c in zip(chain, chain[1:], chain[2:], strict=False) if slip(a, b) and not slip(a, c)}
    doubts: dict[int, str] = {}
    for first, second in pairwise(mark for mark in chain if mark not in misread):
        is_credible = abs(off := slip(first, second)) <= MAX_SLIP or {first, second} <= confirmed
        if off and is_credible and second.number > first.number:
            doubts |= dict.fromkeys(range(first.index, second.index), _in_words(off, second.number))
    shift = marks[0].number - numbers[marks[0].index] if is_excerpt and marks[0] in confirmed else 0
    return [number + max(0, shift) for number in numbers], doubts


def _counted(timed: Sequence[TimedBar]) -> Iterator[int]:
    """A pickup is bar 0, and the halves of a bar share its number."""
    number = 0
    for index, bar in enumerate(timed):
        is_part_bar = completes(timed[index - 1], bar) if index else is_rightly_short(timed, 0)
        yield (number := number + (0 if is_part_bar else 1))
        number += max(0, bar.place.multi_rest - 1)


def _in_words(slip: int, number: int) -> str:
    bars = f"{abs(slip)} bar{'s' * (abs(slip) > 1)}"
    return f"{bars} too {'few' if slip > 0 else 'many'} before the printed bar number {number}"
