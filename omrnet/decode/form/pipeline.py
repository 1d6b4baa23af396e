"""The form of each printed bar, piece by piece."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from omrnet.decode.form.bar_numbers import read_numbers
from omrnet.decode.form.endings import Ending, read_endings
from omrnet.decode.form.jumps import read_jumps
from omrnet.decode.rhythm.timing import Place, TimedBar
from omrnet.notation.score import Jump


class Form(NamedTuple):
    """``miscount`` says how the count of bars belies the printed numbers, if it does."""

    number: int
    ending: Ending
    times: int | None
    jumps: tuple[Jump, ...]
    miscount: str | None


def read_form(timed: Sequence[TimedBar]) -> Iterator[Form]:
    starts = [index for index, bar in enumerate(timed) if bar.place.opens_piece]
    for piece in (timed[start:stop] for start, stop in pairwise([*starts, len(timed)])):
        places = [bar.place for bar in piece]
        endings = read_endings(places)
        numbers, miscounts = read_numbers(piece, endings)
        columns = numbers, endings, _counts(places, endings), read_jumps(piece), map(miscounts.get, range(len(piece)))
        yield from map(Form, *columns)


def _counts(places: Sequence[Place], endings: Sequence[Ending]) -> Iterator[int | None]:
    """A count such as "4x" may stand anywhere over its repeat. An ending's numbers say more, and overrule it."""
    times = None
    for place, ending in zip(places, endings, strict=True):
        times = place.stack.times or (None if place.starts_repeat else times)
        yield times if place.ends_repeat and not ending.passes else None
        times = None if place.ends_repeat else times
