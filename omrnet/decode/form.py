"""What all parts share in a bar: its bar line, repeat signs, volta and jumps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.endings import with_endings
from omrnet.decode.meters import multi_rest_count
from omrnet.decode.timing import Place, TimedBar, may_cut_bar
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Sign
from omrnet.notation.score import Bar, Barline, Heading, Jump, piece_ranges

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


def read_form(timed: Sequence[TimedBar]) -> tuple[list[Bar], dict[int, str]]:
    """A bar for each printed one, and the doubts by its index. A multi-bar rest is still one, and all numbers are 0."""
    printed = [_bar(timed, index) for index in range(len(timed))]
    bars: list[Bar] = []
    doubts: dict[int, str] = {}
    for piece in piece_ranges(printed):
        own = timed[piece.start : piece.stop]
        places = [bar.place for bar in own]
        marked, unclear = with_endings(printed[piece.start : piece.stop], places)
        bars += _with_jumps(_with_counts(marked, places), own)
        doubts |= {piece.start + index: doubt for index, doubt in unclear.items()}
    return bars, doubts


def _bar(timed: Sequence[TimedBar], index: int) -> Bar:
    bar, before = timed[index], timed[index - 1].place.cell.closing if index else None
    system, cell, closing = bar.place.system, bar.place.cell, bar.place.cell.closing
    return Bar(
        number=0,
        meter=bar.meter,
        length=bar.length,
        meter_printed=bar.meter_printed,
        barline=_BARLINES.get(closing.name, Barline.SINGLE) if closing else Barline.SINGLE,
        repeat_start=any(edge and edge.starts_repeat for edge in (cell.opening, before)),
        repeat_end=bool(closing and closing.ends_repeat),
        multi_rest=multi_rest_count(system.lines, cell),
        page=system.page,
        system=bar.place.number,
        unmetered=bar.unmetered,
        heading=Heading(system.title, system.composer) if index and bar.place.opens_piece else None,
    )


def unfolded(bar: Bar) -> list[Bar]:
    """A multi-bar rest as its separate bars: what opens it stays on the first, what closes it on the last."""
    if bar.multi_rest < 2:
        return [bar]
    landings = tuple(jump for jump in bar.jumps if jump in (Jump.SEGNO, Jump.CODA))
    leaps = tuple(jump for jump in bar.jumps if jump not in landings)
    first = replace(bar, barline=Barline.SINGLE, repeat_end=False, times=None, jumps=landings)
    inner = replace(first, meter_printed=False, repeat_start=False, jumps=(), multi_rest=0, heading=None)
    last = replace(inner, barline=bar.barline, repeat_end=bar.repeat_end, times=bar.times, jumps=leaps)
    each_bar = [first, *[inner] * (bar.multi_rest - 2), last]
    return [replace(each, number=bar.number + offset) for offset, each in enumerate(each_bar)]


def _with_counts(bars: Sequence[Bar], places: Sequence[Place]) -> list[Bar]:
    """A count such as "4x" may stand anywhere over its repeat. An ending's numbers say more, and overrule it."""
    counted, times = [], None
    for bar, place in zip(bars, places, strict=True):
        times = place.cell.times or (None if bar.repeat_start else times)
        counted.append(replace(bar, times=times) if bar.repeat_end and not bar.ending else bar)
        times = None if bar.repeat_end else times
    return counted


def _above(bar: TimedBar, name: str, left: Spaces, right: Spaces) -> list[Sign]:
    top = bar.place.system.lines[0]
    return [sign for sign in top.signs if sign.name == name and left <= sign.x < right and sign.y < top.staff.top]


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
