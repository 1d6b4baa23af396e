"""What all parts share in a bar."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from omrnet.decode.form.pipeline import Form
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.score import Bar, Barline, Heading, Jump

_BARLINES = {
    "barlineDouble": Barline.DOUBLE,
    "barlineFinal": Barline.FINAL,
    "barlineDashed": Barline.DASHED,
    "barlineDotted": Barline.DOTTED,
    "barlineShort": Barline.SHORT,
    "barlineTick": Barline.TICK,
}


def bar_of(bar: TimedBar, form: Form, length: Fraction) -> Bar:
    place, closing, credits = bar.place, bar.place.stack.closing, bar.place.system.credits
    return Bar(
        number=form.number,
        meter=bar.meter,
        length=length,
        meter_printed=bar.meter_printed,
        barline=_BARLINES.get(closing.name, Barline.SINGLE) if closing else Barline.SINGLE,
        repeat_start=place.starts_repeat,
        repeat_end=place.ends_repeat,
        ending=next(iter(form.ending.passes), None),
        later_endings=form.ending.passes[1:],
        ending_hooked=form.ending.hooked and bool(form.ending.passes),
        times=form.times,
        jumps=form.jumps,
        multi_rest=place.multi_rest,
        page=place.system.page,
        system=place.number,
        unmetered=bar.unmetered,
        heading=Heading(credits.title, credits.composer) if place.number and place.opens_piece else None,
        printed_number=place.stack.number,
        fermata=place.stack.fermata is not None,
        verses=place.system.verses if place.stack is place.system.stacks[-1] else (),
    )


def unfolded(bar: Bar) -> list[Bar]:
    """A multi-bar rest as its separate bars: what opens it stays on the first, what closes it on the last."""
    if bar.multi_rest < 2:
        return [bar]
    landings = tuple(jump for jump in bar.jumps if jump in (Jump.SEGNO, Jump.CODA))
    leaps = tuple(jump for jump in bar.jumps if jump not in landings)
    first = replace(bar, barline=Barline.SINGLE, repeat_end=False, times=None, jumps=landings, fermata=False, verses=())
    inner = replace(
        first, meter_printed=False, repeat_start=False, jumps=(), multi_rest=0, heading=None, printed_number=None
    )
    last = replace(
        inner,
        barline=bar.barline,
        repeat_end=bar.repeat_end,
        times=bar.times,
        jumps=leaps,
        fermata=bar.fermata,
        verses=bar.verses,
    )
    each_bar = [first, *[inner] * (bar.multi_rest - 2), last]
    return [replace(each, number=bar.number + offset) for offset, each in enumerate(each_bar)]
