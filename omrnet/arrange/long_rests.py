"""Joining the empty bars of a player's part into multi-bar rests."""

from __future__ import annotations

from dataclasses import replace

from omrnet.notation.score import Barline, Jump, Score

_OPENING_JUMPS = {Jump.SEGNO, Jump.CODA}


def with_long_rests(score: Score) -> Score:
    """A rest is broken wherever the player must see something."""
    counts, first = [0] * len(score.bars), 0
    for index in range(len(score.bars)):
        if _is_empty(score, index):
            first = first if index and _is_empty(score, index - 1) and _runs_on(score, index) else index
            counts[first] += 1
    bars = (replace(bar, multi_rest=count * (count > 1)) for bar, count in zip(score.bars, counts, strict=True))
    return replace(score, bars=tuple(bars))


def _is_empty(score: Score, index: int) -> bool:
    bar, measures = score.bars[index], [part.measures[index] for part in score.parts]
    rests = all(not (event.value or event.notes or event.marks) for measure in measures for event in measure.events)
    has_late_sign = any(
        sign.onset for measure in measures for signs in (measure.directions, measure.clefs) for sign in signs
    )
    return rests and bar.length == bar.meter.length and not has_late_sign


def _runs_on(score: Score, index: int) -> bool:
    """Whether nothing stands between a bar and the one before."""
    before, bar = score.bars[index - 1 : index + 1]
    closes = before.barline is not Barline.SINGLE or before.repeat_end or set(before.jumps) - _OPENING_JUMPS
    opens = bar.repeat_start or bar.meter_printed or bar.heading or bar.jumps
    changes = (before.meter, before.ending) != (bar.meter, bar.ending) or any(
        measure.directions or measure.clefs or measure.key != earlier.key
        for earlier, measure in (part.measures[index - 1 : index + 1] for part in score.parts)
    )
    return not (closes or opens or changes)
