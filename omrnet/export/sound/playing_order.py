"""The order in which the bars are played."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from omrnet.notation.score import Bar, Jump, piece_ranges


def playing_order(bars: Sequence[Bar]) -> list[int]:
    """Indices of bars, with repeats and jumps played out. None leads out of its own piece."""
    return [piece.start + index for piece in piece_ranges(bars) for index in _order(bars[piece.start : piece.stop])]


def repeat_starts(bars: Sequence[Bar]) -> Iterator[int]:
    """The bar to which each repeat sign returns, whether or not a sign stands there."""
    start = 0
    for index, bar in enumerate(bars):
        start = index if bar.heading or _opens_strain(bars, index) else start
        if bar.repeat_end:
            yield start


def _opens_strain(bars: Sequence[Bar], index: int) -> bool:
    bar, follows_repeat = bars[index], index > 0 and bool(bars[index - 1].repeat_end or bars[index - 1].ending)
    return bar.repeat_start or (follows_repeat and not bar.ending)


def _order(bars: Sequence[Bar]) -> list[int]:
    """After a D.S. or D.C. no repeat is taken."""
    marked = {jump: index for index, bar in reversed(list(enumerate(bars))) for jump in bar.jumps}
    order: list[int] = []
    taken: Counter[int] = Counter()  # how often each repeat sign has sent the player back
    rounds: Counter[int] = Counter()
    index = start = 0
    returned = False
    while index < len(bars):
        bar = bars[index]
        if _opens_strain(bars, index):
            start = index
        if bar.ending and _is_passed_over(bars, index, rounds[start] + 1, returned):
            index += 1
            continue
        order.append(index)
        if returned and Jump.FINE in bar.jumps:
            break
        if returned and Jump.TO_CODA in bar.jumps and marked.get(Jump.CODA, 0) > index:
            index = marked[Jump.CODA]
        elif bar.repeat_end and taken[index] < bar.returns and not returned:
            taken[index] += 1
            rounds[start] += 1
            index = start
        elif not returned and {Jump.DAL_SEGNO, Jump.DA_CAPO} & set(bar.jumps):
            returned = True
            index = marked.get(Jump.SEGNO, 0) if Jump.DAL_SEGNO in bar.jumps else 0
        else:
            index += 1
    return order


def _is_passed_over(bars: Sequence[Bar], index: int, time: int, returned: bool) -> bool:
    """An ending is played on its own passes; on the way back, any that leads to a repeat is passed over."""
    passes, last = bars[index].passes, index
    while last + 1 < len(bars) and bars[last + 1].passes == passes:
        last += 1
    if returned:
        return bars[last].repeat_end
    has_rival = last + 1 < len(bars) and bars[last + 1].ending is not None
    return time not in passes if has_rival else time > max(passes)
