"""Remembering solved bars, so that after a correction only the bars that it changed are searched again."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TypeAlias

from omrnet.decode.rhythm.model import BarRhythm, Expectation
from omrnet.decode.rhythm.solve import solve_bar
from omrnet.notation.layout import Chord, MeasureStack, SystemStaff
from omrnet.notation.symbol import Symbol

Memory: TypeAlias = dict[Hashable, tuple[list[Chord], BarRhythm]]


def recall_bar(
    memory: Memory, lines: Sequence[SystemStaff], parts: Sequence[int], stack: MeasureStack, expected: Expectation
) -> BarRhythm:
    """As ``solve_bar``. A bar is known again by its looks, since each layout makes new chords."""
    rows = [[chord for chord in line.chords if stack.holds(chord.x)] for line in lines]
    chords = [chord for row in rows for chord in row]
    beams = {chord.beam: place for place, chord in enumerate(chords) if chord.beam is not None}
    looks = tuple(
        (
            tuple((_chord_looks(chord), None if chord.beam is None else beams[chord.beam]) for chord in row),
            tuple(_sign_looks(sign) for sign in line.signs if stack.holds(sign.x)),
        )
        for line, row in zip(lines, rows, strict=True)
    )
    question = looks, tuple(parts), expected, lines[0].profile.sources
    if (known := memory.get(question)) is None:
        known = memory[question] = chords, solve_bar(lines, parts, stack, expected)
    now, rhythm = dict(zip(known[0], chords, strict=True)), known[1]
    timed = tuple(replace(each, chord=now[each.chord]) for each in rhythm.timed)
    return replace(rhythm, timed=timed, dropped=tuple(replace(item, chord=now[item.chord]) for item in rhythm.dropped))


def _sign_looks(sign: Symbol) -> Hashable:
    return sign.name, sign.x, sign.y, sign.confidence


def _chord_looks(chord: Chord) -> Hashable:
    heads = tuple((head.staff.middle, head.step, head.shared) for head in chord.heads)
    values = chord.durations, chord.settled, chord.untimed, chord.stated_tuplet
    return tuple(map(_sign_looks, chord.signs)), heads, values, chord.direction, chord.alternates
