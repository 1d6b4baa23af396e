"""A whole random piece: its ensemble, meters, keys and form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

from omrnet.notation.duration import COMMON_TIME, CUT_TIME, Meter
from omrnet.notation.score import Bar, Barline, Jump, Measure, Part, Score
from omrnet.synthesis.compose.staff import StaffWriter

_ENSEMBLES = ((1,), (1,), (1,), (2,), (2,), (2,), (1, 2), (1, 1), (1, 1, 1, 1))  # staves of each part
_COMMON_METERS = (
    *(Meter(beats, unit) for beats, unit in ((2, 4), (3, 4), (4, 4), (6, 8), (3, 8), (2, 2), (12, 8), (4, 2))),
    *(COMMON_TIME, CUT_TIME) * 2,
)


def compose(seed: int, bar_count: int = 24, tame: bool = False) -> Score:
    """The same seed gives the same piece.

    Wild pieces are for the detector: their voices collide, and their tuplets run against each other,
    until even a musician could not be sure of the rhythm. A ``tame`` piece has neither fault.
    """
    rng = Random(seed)
    ensemble = rng.choice(_ENSEMBLES)
    pace = Fraction(rng.choice((1, 2, 2, 4, 4, 4, 8, 8, 8, 8, 16, 16, 16, 32, 32, 128)), 16)
    pace = max(pace, Fraction(1, 2)) if tame else pace
    bars = plan_bars(rng, bar_count, solo=ensemble == (1,))
    players = ([StaffWriter.at_random(rng, staff, pace, tame) for staff in range(staves)] for staves in ensemble)
    return write_score(rng, bars, players)


def write_score(rng: Random, bars: Sequence[Bar], players: Iterable[Sequence[StaffWriter]]) -> Score:
    """Choose the keys, and let the writers of each part's staves fill the bars."""
    keys = [rng.randint(-7, 7) if rng.random() < 0.8 else 0]
    silent: set[int] = set()
    for index, bar in enumerate(bars):
        silent.update(range(index, index + bar.multi_rest))
        changes = bar.barline is Barline.DOUBLE and not bar.repeat_end
        keys.append(rng.randint(-7, 7) if changes else keys[-1])
    parts = []
    for writers in players:
        measures = (
            _joined([writer.write(bar, keys[index], index in silent) for writer in writers])
            for index, bar in enumerate(bars)
        )
        parts.append(Part(tuple(measures), len(writers)))
    if len(parts) > 1 and all(part.staves == 1 for part in parts):
        parts = [replace(part, bracket=0) for part in parts]
    return Score(tuple(bars), tuple(parts))


def _joined(staves: list[Measure]) -> Measure:
    return Measure(
        tuple(event for staff in staves for event in staff.events),
        staves[0].key,
        tuple(clef for staff in staves for clef in staff.clefs),
        tuple(direction for staff in staves for direction in staff.directions),
    )


def _meter(rng: Random, everyday: bool) -> Meter:
    if everyday or rng.random() < 0.55:
        return rng.choice(_COMMON_METERS)
    beats = rng.choice((1, 2, 3, 4, 5, 5, 6, 7, 7, 8, 9, 9, 10, 10, 12, 16))
    return Meter(beats, rng.choice((2, 4, 8, 16) if beats < 5 else (4, 8, 16) if beats < 10 else (8, 16, 32)))


def plan_bars(rng: Random, count: int, solo: bool, everyday: bool = False) -> list[Bar]:
    """String short phrases together: plain ones, repeats, repeats with endings, and long rests.

    ``everyday`` music keeps to the common meters, and seldom changes them.
    """
    bars: list[Bar] = []
    meter, change_chance = _meter(rng, everyday), 0.1 if everyday else rng.choice((0.2, 0.9))
    while len(bars) < count:
        changes = not bars or rng.random() < change_chance
        meter = _meter(rng, everyday) if changes else meter
        plain = Bar(0, meter, meter.length)
        kind = rng.choice(("plain", "plain", "double", "repeat", "repeat", "endings", "jump", "rest", "rest"))
        phrase = [plain] * rng.randint(1, 2)
        if kind == "double":
            phrase[-1] = replace(plain, barline=Barline.DOUBLE)
        elif kind == "repeat":
            phrase = [replace(plain, repeat_start=True), replace(plain, repeat_end=True)]
        elif kind == "endings":
            phrase += [replace(plain, ending=1, repeat_end=True), replace(plain, ending=2), plain]
        elif kind == "jump":
            phrase[0] = replace(plain, jumps=(rng.choice((Jump.SEGNO, Jump.CODA)),))
        elif kind == "rest" and solo and bars:
            length = rng.choice((2, 3, 4, 5, 6, 7, 8, 9, rng.randint(10, 40)))
            phrase = [replace(plain, multi_rest=length), *[plain] * length]
            count += length - 1
        bars += [replace(phrase[0], meter_printed=changes), *phrase[1:]]
    bars[-1] = replace(bars[-1], barline=Barline.FINAL)
    return [replace(bar, number=number) for number, bar in enumerate(bars, 1)]
