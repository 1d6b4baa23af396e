"""Endings: which bars lie under each volta, and on which passes they are played."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from omrnet.decode.rhythm.timing import Place
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Volta

HOOK_REACH: Spaces = 2.5  # between a volta's hook and its bar line
MAX_ENDING_BARS = 32


@dataclass(frozen=True)
class _Span:
    bars: range
    volta: Volta


class Ending(NamedTuple):
    """A bar's: the passes on which it is played, or none if it lies under no volta."""

    passes: tuple[int, ...] = ()
    hooked: bool = False
    misnumbered: bool = False  # it begins a volta whose printed numbers were not believed


def read_endings(places: Sequence[Place]) -> list[Ending]:
    """For each bar of one piece."""
    endings = [Ending()] * len(places)
    for chain in _chains(places):
        passes = _completed([span.volta.numbers for span in chain])
        if misnumbered := not _follow_each_other(passes, may_start_late=chain[0].bars.start == 0):
            passes = _completed([()] * len(chain))
        for span, numbers in zip(chain, passes, strict=True):
            for index in span.bars:
                endings[index] = Ending(numbers, span.volta.hooked, misnumbered and index == span.bars.start)
    stated = (place.stack.stated_ending for place in places)
    return [read if own is None else Ending(own, read.hooked) for read, own in zip(endings, stated, strict=True)]


def _chains(places: Sequence[Place]) -> Iterator[list[_Span]]:
    """The endings of each repeat. A bracket with no number is one only if a repeat sign closes it or comes before."""
    starts = _starts(places)
    chain: list[_Span] = []
    for start, volta in starts.items():
        if chain and start < chain[-1].bars.stop:
            continue
        if chain and start > chain[-1].bars.stop:
            yield chain
            chain = []
        after_repeat = bool(start) and places[start - 1].ends_repeat
        drawn = _last_bar(places, start, volta)
        repeat = _repeat_sign(places, start, drawn, starts)
        is_hook_alone = volta.right is None and not volta.numbers  # as the corner of many a letter is
        if is_hook_alone and not (chain and after_repeat) and (repeat is None or repeat + 1 not in starts):
            continue
        if repeat is not None and (not chain or repeat == drawn or repeat + 1 in starts):
            chain.append(_Span(range(start, repeat + 1), volta))
        elif volta.numbers or (chain and after_repeat):
            chain.append(_Span(range(start, drawn + 1), volta))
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
    return place.takes(volta.left + HOOK_REACH) and volta.left + HOOK_REACH < place.stack.right


def _last_bar(places: Sequence[Place], start: int, volta: Volta) -> int:
    """The last on its line that the bracket reaches well into."""
    last = start
    while volta.right is not None and last + 1 < len(places) and places[last + 1].system is places[start].system:
        if volta.right < places[last + 1].stack.left + HOOK_REACH:
            break
        last += 1
    return last


def _repeat_sign(places: Sequence[Place], start: int, drawn: int, starts: dict[int, Volta]) -> int | None:
    """The bar whose repeat sign closes an ending. A bracket may stop short of it, or be cut by the line's end."""
    for index in range(start, min(len(places), max(drawn + 1, start + MAX_ENDING_BARS))):
        if index > start and (places[index].starts_repeat or (index in starts and starts[index].numbers)):
            return None
        if places[index].ends_repeat:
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
