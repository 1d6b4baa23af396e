"""What tells that two players' bars are the same bar."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from omrnet.combine.part_bars import PartBar
from omrnet.notation.geometry import Floats
from omrnet.notation.score import Barline, DirectionKind, Part, piece_ranges

# What it costs if only one of two bars has a landmark. If both have it, that is gained.
NEW_PIECE, SIGN, WORDS, METER = 2.0, 1.0, 0.5, 0.3
NUMBER = 0.3  # gained by a bar whose number agrees, as counted from the printed one before it, or back from the next
HARMONY, RHYTHM, DYNAMICS = 0.8, 0.5, 0.4  # gained by bars that are wholly alike in it
GRID = 24  # moments in a bar


@dataclass(frozen=True)
class Clues:
    """A row for each bar. Two bars fit the worse, the more ``expected`` they have, and the better, the more alike."""

    expected: Floats
    likeness: Floats


def clues_of(players: Sequence[Sequence[PartBar]], parts: Sequence[Sequence[Part]]) -> list[Clues]:
    landmarks = [[dict(_landmarks(bars, index)) for index in range(len(bars))] for bars in players]
    numbers = [list(_numbers(bars)) for bars in players]
    names = dict.fromkeys([*chain(*chain(*landmarks)), *chain(*chain(*numbers))])
    columns, clues = {name: column for column, name in enumerate(names)}, []
    for bars, own_parts, own_landmarks, own_numbers in zip(players, parts, landmarks, numbers, strict=True):
        shared = np.zeros((len(bars), len(columns)), np.float32)
        for row, (marks, counted) in enumerate(zip(own_landmarks, own_numbers, strict=True)):
            shared[row, [columns[name] for name in marks]] = [3 * weight for weight in marks.values()]
            shared[row, [columns[name] for name in counted]] = NUMBER
        expected = np.array([sum(marks.values()) for marks in own_landmarks], np.float32)
        clues.append(Clues(expected, np.hstack([np.sqrt(shared), *_music(bars, own_parts)])))
    return clues


def _landmarks(bars: Sequence[PartBar], index: int) -> Iterator[tuple[Hashable, float]]:
    bar, before, measures = bars[index].bar, bars[max(0, index - 1)], bars[index].measures
    yield bar.meter.length, METER
    if bar.heading or index == 0:
        yield "new piece", NEW_PIECE
    signs = {
        "double bar": bar.barline is not Barline.SINGLE or bar.repeat_end,
        "repeat start": bar.repeat_start,
        "ending": bar.ending,
        "jump": bar.jumps,
        "new meter": bar.meter != before.bar.meter,
        "new key": measures[0].key != before.measures[0].key,
    }
    yield from ((name, SIGN) for name, is_there in signs.items() if is_there)
    for direction in (direction for measure in measures for direction in measure.directions):
        if direction.kind is DirectionKind.REHEARSAL:
            yield from (("rehearsal mark", WORDS), (("rehearsal mark", direction.text), WORDS))
        elif direction.tempo:
            yield "tempo", WORDS


def _numbers(bars: Sequence[PartBar]) -> Iterator[Sequence[Hashable]]:
    """Between two printed numbers, a lost bar leaves the first count right before it, and the second after it."""
    for piece in piece_ranges([each.bar for each in bars]):
        slips = [(i, printed - i) for i in piece if (printed := bars[i].bar.printed_number) is not None]
        if len(slips) < 2:
            yield from ([] for _ in piece)
            continue
        marks = [(piece.start, bars[piece.start].bar.number - piece.start), *slips, (piece.stop, slips[-1][1])]
        for (start, slip), (stop, next_slip) in pairwise(marks):
            yield from ([("number", index + slip), ("number", index + next_slip)] for index in range(start, stop))


def _music(bars: Sequence[PartBar], parts: Sequence[Part]) -> list[Floats]:
    """Players tend to share a bar's pitch classes, its moments of attack and its dynamics."""
    harmony, rhythm, dynamics = (np.zeros((len(bars), size), np.float32) for size in (12, GRID, GRID))
    for row, own in enumerate(bars):
        for part, measure in zip(parts, own.measures, strict=True):
            for event in measure.events:
                for note in event.sounding:
                    harmony[row, (note.pitch.midi + part.instrument.semitones) % 12] += float(
                        event.length(own.bar.length)
                    )
                    rhythm[row, int(GRID * event.onset / own.bar.length) % GRID] = 1
            for sign in (sign for sign in measure.directions if sign.kind is DirectionKind.DYNAMIC):
                dynamics[row, int(GRID * sign.onset / own.bar.length) % GRID] = 1
    return [_unusual(harmony) * HARMONY**0.5, _unusual(rhythm) * RHYTHM**0.5, _unit(dynamics) * DYNAMICS**0.5]


def _unusual(rows: Floats) -> Floats:
    """What sets each bar apart from the player's others. A silent bar has nothing."""
    rows, sounds = _unit(rows), rows.any(axis=1, keepdims=True)
    return _unit((rows - rows.sum(axis=0) / max(1, sounds.sum())) * sounds)


def _unit(rows: Floats) -> Floats:
    return np.asarray(rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-3), np.float32)
