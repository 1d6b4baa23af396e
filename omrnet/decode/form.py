"""What all parts share in a bar: its number, bar line, repeat signs, volta and jumps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.timing import TimedBar, may_cut_bar
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Sign
from omrnet.notation.score import Bar, Barline, Jump

HOOK_REACH: Spaces = 2.5  # between a volta's hook and its bar line
MAX_ENDING_BARS = 8
_BARLINES = {
    "barlineDouble": Barline.DOUBLE,
    "barlineFinal": Barline.FINAL,
    "barlineDashed": Barline.DASHED,
    "barlineDotted": Barline.DOTTED,
    "barlineShort": Barline.SHORT,
    "barlineTick": Barline.TICK,
}


def completes(first: TimedBar, second: TimedBar) -> bool:
    """Whether two printed bars are the halves of one."""
    cut = may_cut_bar(first.place.cell.closing)
    return cut and second.may_be_short and first.length + second.length == first.meter.length


def read_form(timed: Sequence[TimedBar]) -> list[Bar]:
    """A bar for each printed one; a multi-bar rest is still one. Bar numbers are left at 0."""
    bars = []
    for index, bar in enumerate(timed):
        cell, before = bar.place.cell, timed[index - 1].place.cell.closing if index else None
        closing = cell.closing
        bars.append(
            Bar(
                number=0,
                meter=bar.meter,
                length=bar.length,
                meter_printed=bar.meter_printed,
                barline=_BARLINES.get(closing.name, Barline.SINGLE) if closing else Barline.SINGLE,
                repeat_start=any(edge and edge.starts_repeat for edge in (cell.opening, before)),
                repeat_end=bool(closing and closing.ends_repeat),
                page=bar.place.system.page,
                system=bar.place.number,
            )
        )
    return _with_jumps(_with_endings(bars, timed), timed)


def _above(bar: TimedBar, name: str, left: Spaces, right: Spaces) -> list[Sign]:
    top = bar.place.system.lines[0]
    return [sign for sign in top.signs if sign.name == name and left <= sign.x < right and sign.y < top.staff.top]


def _with_endings(bars: list[Bar], timed: Sequence[TimedBar]) -> list[Bar]:
    """A first ending runs to its repeat sign. The ending after it runs to its hook, or for one bar."""
    starts = [
        bool(_above(b, "voltaStart", b.place.cell.left - HOOK_REACH, b.place.cell.right - HOOK_REACH)) for b in timed
    ]
    hooks = [
        bool(_above(b, "voltaEnd", b.place.cell.right - HOOK_REACH, b.place.cell.right + HOOK_REACH)) for b in timed
    ]
    for index in range(len(bars)):
        previous = bars[index - 1].ending if index and bars[index - 1].repeat_end else None
        if bars[index].ending or not (starts[index] or previous):
            continue
        reach = range(index, min(len(bars), index + MAX_ENDING_BARS))
        reach = range(
            index,
            next(
                (i for i in reach[1:] if starts[i] and timed[i].place.number == timed[i - 1].place.number), reach.stop
            ),
        )
        last = next(
            (i for i in reach if hooks[i] or (bars[i].repeat_end and (not previous or i == index))),
            index if previous else None,
        )
        if last is not None and (previous or bars[last].repeat_end):
            bars[index : last + 1] = [replace(bar, ending=(previous or 0) + 1) for bar in bars[index : last + 1]]
    return bars


def _with_jumps(bars: list[Bar], timed: Sequence[TimedBar]) -> list[Bar]:
    """Two coda signs are the leap and its landing; unless words say so, the way back is before the landing."""

    def boundaries(name: str) -> list[int]:
        """Each sign stands at the bar line that it is nearer to: the one before the bar of this index."""
        found = set()
        for index, bar in enumerate(timed):
            cell = bar.place.cell
            first_note = min((t.chord.x for t in bar.rhythm.timed), default=cell.left)
            found |= {
                index + (sign.x > (first_note + cell.right) / 2) for sign in _above(bar, name, cell.left, cell.right)
            }
        return sorted(found)

    segnos, codas = boundaries("segno"), boundaries("coda")
    jumps = [(index, Jump.SEGNO) for index in segnos[:1]] + [(index, Jump.CODA) for index in codas[-1:]]
    worded = [
        (index, directive.jump)
        for index, bar in enumerate(timed)
        for line in bar.place.system.lines
        for directive in line.directives
        if directive.jump and bar.place.takes(directive.x)
    ]
    said = {jump for _, jump in worded}
    if len(codas) > 1 and Jump.TO_CODA not in said:
        jumps.append((codas[0] - 1, Jump.TO_CODA))
    if not said & {Jump.DAL_SEGNO, Jump.DA_CAPO}:
        if len(codas) > 1:
            jumps.append((codas[-1] - 1, Jump.DAL_SEGNO if segnos else Jump.DA_CAPO))
        elif len(segnos) > 1:  # old editions print the sign again in place of "D.S."
            jumps.append((segnos[-1] - 1, Jump.DAL_SEGNO))
    jumps = list(dict.fromkeys(jumps + worded))
    return [replace(bar, jumps=tuple(jump for at, jump in jumps if at == index)) for index, bar in enumerate(bars)]
