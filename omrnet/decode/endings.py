"""Endings: which bars lie under each volta, and on which passes they are played."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from omrnet.decode.timing import Place
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Volta
from omrnet.notation.score import Bar

HOOK_REACH: Spaces = 2.5  # between a volta's hook and its bar line
MAX_ENDING_BARS = 32
MISNUMBERED = "the endings' numbers do not follow each other; they were numbered in order"


@dataclass(frozen=True)
class _Ending:
    bars: range
    volta: Volta


def with_endings(bars: Sequence[Bar], places: Sequence[Place]) -> tuple[list[Bar], dict[int, str]]:
    """The bars of one piece with their endings, and the doubts by the index of their bar."""
    marked = list(bars)
    doubts: dict[int, str] = {}
    for chain in _chains(bars, places):
        printed = [ending.volta.numbers for ending in chain]
        passes = _completed(printed)
        if not _follow_each_other(passes, may_start_late=chain[0].bars.start == 0):
            passes = _completed([()] * len(chain))
            doubts |= {ending.bars.start: MISNUMBERED for ending in chain}
        for ending, numbers in zip(chain, passes, strict=True):
            for index in ending.bars:
                marked[index] = _under(marked[index], numbers, ending.volta.hooked)
    for index, place in enumerate(places):
        if place.cell.stated_ending is not None:
            marked[index] = _under(marked[index], place.cell.stated_ending, marked[index].ending_hooked)
            doubts.pop(index, None)
    return marked, doubts


def _under(bar: Bar, numbers: tuple[int, ...], hooked: bool) -> Bar:
    first = numbers[0] if numbers else None
    return replace(bar, ending=first, later_endings=numbers[1:], ending_hooked=hooked and bool(numbers))


def _chains(bars: Sequence[Bar], places: Sequence[Place]) -> Iterator[list[_Ending]]:
    """The endings of each repeat. A bracket with no number is one only if a repeat sign closes it or comes before."""
    starts = _starts(places)
    chain: list[_Ending] = []
    for start, volta in starts.items():
        if chain and start < chain[-1].bars.stop:
            continue
        if chain and start > chain[-1].bars.stop:
            yield chain
            chain = []
        after_repeat = bool(start) and bars[start - 1].repeat_end
        drawn = _last_bar(places, start, volta)
        repeat = _repeat_sign(bars, start, drawn, starts)
        is_hook_alone = volta.right is None and not volta.numbers  # as the corner of many a letter is
        if is_hook_alone and not (chain and after_repeat) and (repeat is None or repeat + 1 not in starts):
            continue
        if repeat is not None and (not chain or repeat == drawn or repeat + 1 in starts):
            chain.append(_Ending(range(start, repeat + 1), volta))
        elif volta.numbers or (chain and after_repeat):
            chain.append(_Ending(range(start, drawn + 1), volta))
    if chain:
        yield chain


def _starts(places: Sequence[Place]) -> dict[int, Volta]:
    """By the index of their first bar. Of two there, the one with a number counts, or else the one with a line."""
    starts = {}
    for index, place in enumerate(places):
        own = [volta for volta in place.system.voltas if _begins_in(place, volta)]
        if own:
            starts[index] = max(own, key=lambda volta: (bool(volta.numbers), volta.right is not None))
    return starts


def _begins_in(place: Place, volta: Volta) -> bool:
    return place.takes(volta.left + HOOK_REACH) and volta.left + HOOK_REACH < place.cell.right


def _last_bar(places: Sequence[Place], start: int, volta: Volta) -> int:
    """The last on its line that the bracket reaches well into."""
    last = start
    while volta.right is not None and last + 1 < len(places) and places[last + 1].system is places[start].system:
        if volta.right < places[last + 1].cell.left + HOOK_REACH:
            break
        last += 1
    return last


def _repeat_sign(bars: Sequence[Bar], start: int, drawn: int, starts: dict[int, Volta]) -> int | None:
    """The bar whose repeat sign closes an ending. A bracket may stop short of it, or be cut by the line's end."""
    for index in range(start, min(len(bars), max(drawn + 1, start + MAX_ENDING_BARS))):
        if index > start and (bars[index].repeat_start or (index in starts and starts[index].numbers)):
            return None
        if bars[index].repeat_end:
            leads_on = index + 1 in starts or starts[start].numbers[:1] == (1,)
            return index if index <= drawn or leads_on else None
    return None


def _completed(printed: Sequence[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """An ending whose number was not read takes the passes that the others leave.

    >>> _completed([(), (4,)]), _completed([(1, 2), ()]), _completed([(), ()])
    ([(1, 2, 3), (4,)], [(1, 2), (3,)], [(1,), (2,)])
    """
    taken = {number for numbers in printed for number in numbers}
    skipped = tuple(number for number in range(1, max(taken, default=0)) if number not in taken)
    if skipped and printed.count(()) == 1:
        return [numbers or skipped for numbers in printed]
    free = (number for number in count(1) if number not in taken)
    return [numbers or (next(free),) for numbers in printed]


def _follow_each_other(passes: Sequence[tuple[int, ...]], may_start_late: bool) -> bool:
    """Each pass has one ending. A page may begin with the second, and the last may be on the next page."""
    numbers = sorted(number for each in passes for number in each)
    first = numbers[0] if may_start_late else 1
    return numbers == list(range(first, first + len(numbers))) or (len(passes) == 1 and numbers[0] <= 2)
