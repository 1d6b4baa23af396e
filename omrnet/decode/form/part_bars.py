"""Bars that are rightly shorter than their meter."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.decode.rhythm.timing import TimedBar, may_cut_bar


def completes(first: TimedBar, second: TimedBar) -> bool:
    """Whether two printed bars are the halves of one."""
    cut = may_cut_bar(first.place.stack.closing)
    return cut and second.may_be_short and first.length + second.length == first.meter.length


def is_rightly_short(bars: Sequence[TimedBar], index: int) -> bool:
    """A pickup, the bar that makes up for one, or half of a bar that is cut in two."""
    bar = bars[index]
    if not bar.may_be_short or bar.length >= bar.meter.length:
        return False
    before, after = bars[max(0, index - 1) : index], bars[index + 1 : index + 2]
    if any(completes(other, bar) for other in before) or any(completes(bar, other) for other in after):
        return True
    closing = bar.place.stack.closing
    if closing and closing.ends_section and not (index == 0 or bar.place.opens_piece):
        return any(other.may_be_short and other.length + bar.length == bar.meter.length for other in bars[:index])
    opens = index == 0 or bar.meter_printed or bool(bar.place.before and bar.place.before.ends_section)
    return opens and any(other.length == other.meter.length for other in after)
