"""Staves in different meters between the same bar lines, such as 12/8 against 4/4.

The score has one meter. A staff in another is read by its own, and written as tuplets of the score's.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from omrnet.decode.rhythm.model import BarRhythm, Expectation, Timed
from omrnet.decode.rhythm.solve import solve_bar
from omrnet.decode.signatures.meters import meter_of_line
from omrnet.notation.duration import Meter, Tuplet
from omrnet.notation.layout import MeasureStack, System, SystemStaff

WITNESSES = 3  # bars, of which most must bear a staff's own meter out: a digit is easily misread


def own_meter(system: System, number: int, stack: MeasureStack, common: Meter) -> Meter | None:
    """The meter that opens a bar of one line, if its bars are of another length than the others'."""
    line = system.lines[number]
    own = meter_of_line(line, stack)
    if stack.stated_meter or own is None or own.length == common.length:
        return None
    stacks = system.stacks[system.stacks.index(stack) :][:WITNESSES]
    lengths = [solve_bar([line], [0], each, Expectation(None)).length_of() for each in stacks]
    return own if lengths.count(own.length) > lengths.count(common.length) else None


def solve_scaled(
    lines: Sequence[SystemStaff],
    parts: Sequence[int],
    stack: MeasureStack,
    expected: Expectation,
    scales: Sequence[Fraction],
) -> BarRhythm:
    """``scales`` has, for each line, the time that its quarter takes in quarters of the score."""
    whole = BarRhythm((), (), (), 0)
    for scale in dict.fromkeys(scales):
        shown = [
            line if own == scale else replace(line, chords=(), signs=())
            for line, own in zip(lines, scales, strict=True)
        ]
        rhythm = solve_bar(shown, parts, stack, replace(expected, length=expected.length and expected.length / scale))
        voices = max((timed.voice for timed in whole.timed), default=-1) + 1
        timed = (_scaled(replace(each, voice=each.voice + voices), scale) for each in rhythm.timed)
        dropped, strains = whole.dropped + rhythm.dropped, whole.strains + rhythm.strains
        whole = BarRhythm((*whole.timed, *timed), dropped, strains, whole.cost + rhythm.cost)
    return whole


def _scaled(timed: Timed, scale: Fraction) -> Timed:
    if scale == 1 or timed.duration is None:
        return timed
    ratio = scale * (timed.tuplet.ratio if timed.tuplet else 1)
    group = timed.tuplet.group + 1 if timed.tuplet else 0
    tuplet = None if ratio == 1 else Tuplet(ratio.denominator, ratio.numerator, group, printed=False)
    return replace(
        timed, onset=timed.onset * scale, length=timed.length * scale, tuplet=tuplet if timed.length else None
    )
