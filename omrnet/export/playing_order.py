"""The order in which the bars are played."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from omrnet.notation.score import Bar, Jump


def playing_order(bars: Sequence[Bar]) -> list[int]:
    """Indices of bars, with repeats and jumps played out. After a D.S. or D.C. no repeat is taken."""
    marked = {jump: index for index, bar in reversed(list(enumerate(bars))) for jump in bar.jumps}
    order: list[int] = []
    taken: set[int] = set()  # each repeat sign sends the player back once
    rounds: Counter[int] = Counter()
    index = start = 0
    returned = False
    while index < len(bars):
        bar = bars[index]
        if bar.repeat_start or (index and not bar.ending and (bars[index - 1].repeat_end or bars[index - 1].ending)):
            start = index
        if bar.ending and _is_passed_over(bars, index, rounds[start] + 1, returned):
            index += 1
            continue
        order.append(index)
        if returned and Jump.FINE in bar.jumps:
            break
        if returned and Jump.TO_CODA in bar.jumps and marked.get(Jump.CODA, 0) > index:
            index = marked[Jump.CODA]
        elif bar.repeat_end and index not in taken and not returned:
            taken.add(index)
            rounds[start] += 1
            index = start
        elif not returned and {Jump.DAL_SEGNO, Jump.DA_CAPO} & set(bar.jumps):
            returned = True
            index = marked.get(Jump.SEGNO, 0) if Jump.DAL_SEGNO in bar.jumps else 0
        else:
            index += 1
    return order


def _is_passed_over(bars: Sequence[Bar], index: int, time: int, returned: bool) -> bool:
    """An ending is passed over once it has had its turn; on the way back, any that leads to a repeat is."""
    ending, last = bars[index].ending or 0, index
    while last + 1 < len(bars) and bars[last + 1].ending == ending:
        last += 1
    return bars[last].repeat_end if returned else ending < time
