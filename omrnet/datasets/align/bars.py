"""Which bar of the score each printed bar is. The page may begin and end anywhere in the score, and lack staves."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cdist

from omrnet.datasets.align.printed import By, PrintedBar, Seen
from omrnet.datasets.align.written import Staves, Written, WrittenBar
from omrnet.notation.geometry import Floats
from omrnet.notation.nearby import clusters

CHANCE = 0.45  # the likeness up to which two bars gain nothing by being paired
SLIP = 1.5  # for each staff, the cost of a bar or a bar line that only one side has; a right note gains about 2
SAME_COLUMN = 0.7  # staff spaces


class BarPair(NamedTuple):
    """With ``lost_barline``, ``written`` is two bars of the score."""

    printed: PrintedBar
    written: WrittenBar
    lost_barline: bool


@dataclass(frozen=True)
class _Move:
    """So many printed bars are so many of the score. ``gains`` is by printed staff, written staff and first bar."""

    printed: list[PrintedBar]
    stacks: int
    bars: int
    gains: Floats


class ScoreIndex:
    """A score, spelled so that a printed bar is compared with all its bars at once."""

    def __init__(self, staves: Staves) -> None:
        self.length = len(staves[0])
        self._bars = {1: staves, 2: [[a + b for a, b in pairwise([*staff, WrittenBar()])] for staff in staves]}
        self._spellings = {
            (count, by): [_spelled(bar.notes, by) for staff in each for bar in staff]
            for count, each in self._bars.items()
            for by in By
        }
        sounding = [any(note.pitch for bar in bars for note in bar.notes) for bars in zip(*staves, strict=True)]
        self._sounding_before = np.cumsum([0, *sounding])  # a multi-bar rest stands for silent bars at no cost

    def pair(self, systems: Sequence[Sequence[list[PrintedBar]]]) -> Iterator[list[BarPair]]:
        """The pairs of each printed staff."""
        moves = [
            (number, self._moves(stacks, at)) for number, stacks in enumerate(systems) for at in range(len(stacks))
        ]
        path = self._best_path([each for _, each in moves])
        for number in range(len(systems)):
            if steps := [(move, bar) for stack, move, bar in path if moves[stack][0] == number]:
                for line, staff in _staves_of_lines(np.sum([move.gains[..., bar] for move, bar in steps], axis=0)):
                    yield [
                        BarPair(move.printed[line], self._bars[move.bars][staff][bar], move.bars > 1)
                        for move, bar in steps
                    ]

    def _moves(self, stacks: Sequence[list[PrintedBar]], index: int) -> list[_Move]:
        """The ways to pair that end with a system's stack: one to one, and over a lost or a false bar line."""
        ways = [(stacks[index], 1, 1), (stacks[index], 1, 2)]
        if index:
            ways.append(([a + b for a, b in zip(stacks[index - 1], stacks[index], strict=True)], 2, 1))
        return [_Move(printed, count, bars, self._gains(printed, bars)) for printed, count, bars in ways]

    def _gains(self, printed: list[PrintedBar], bars: int) -> Floats:
        gains = []
        for by in By:
            ours, theirs = [_spelled(_in_columns(bar), by) for bar in printed], self._spellings[bars, by]
            lengths = np.add.outer(list(map(len, ours)), list(map(len, theirs)))
            gains.append(2 * cdist(ours, theirs, scorer=LCSseq.similarity, dtype=np.float32) - CHANCE * lengths)
        return np.asarray(np.max(gains, axis=0).clip(0).reshape(len(printed), -1, self.length), np.float32)

    def _best_path(self, moves: Sequence[list[_Move]]) -> list[tuple[int, _Move, int]]:
        """Each move, with its last stack and its first bar. ``best[c][b]`` is the gain of c stacks, up to bar b."""
        best, choices, places = [np.zeros(self.length + 1)], [], np.arange(self.length + 1)
        for ways in moves:
            slip = SLIP * len(ways[0].printed)
            totals = np.full((len(ways) + 1, self.length + 1), -np.inf)
            for total, move in zip(totals, ways, strict=False):
                gain = best[-move.stacks][:-1] + _in_order(move.gains)[-1, -1] - slip * (move.stacks + move.bars - 2)
                total[move.bars :] = gain[: self.length + 1 - move.bars]
            totals[-1] = best[-1] - slip / 2  # the stack is no bar of the score
            # Then bars of the score may be passed over, each at a cost.
            lifted = totals.max(axis=0) + slip * self._sounding_before
            peaks = np.maximum.accumulate(lifted)
            choices.append((np.maximum.accumulate(np.where(lifted == peaks, places, 0)), totals.argmax(axis=0)))
            best.append(peaks - slip * self._sounding_before)
        path, stack, bar = [], len(moves) - 1, int(best[-1].argmax())
        while stack >= 0:
            bar = int(choices[stack][0][bar])
            if (way := choices[stack][1][bar]) == len(moves[stack]):
                stack -= 1
                continue
            move = moves[stack][way]
            path.append((stack, move, bar - move.bars))
            stack, bar = stack - move.stacks, bar - move.bars
        return path[::-1]


def _in_columns(bar: PrintedBar) -> Iterator[Seen]:
    for column in clusters(bar.notes, lambda note: note.chord.x, SAME_COLUMN):
        yield from sorted(column, key=lambda note: note.head.step if note.head else 0)


def _spelled(notes: Iterable[Seen | Written], by: By) -> list[int]:
    """Two letters for each note, so that one at the right height with a wrong value is half alike."""
    letters = []
    for note in notes:
        height = by.height(note)
        letter = 0 if height is None else 1 + height % 127
        letters += [letter, letter + 128 * (note.value.flags + 6 if note.value else 1)]
    return letters


def _in_order(gains: Floats) -> Floats:
    """``[i, j]`` is the most that the first i lines gain on the first j staves, if both keep their order."""
    best = np.zeros((len(gains) + 1, gains.shape[1] + 1, *gains.shape[2:]))
    for line, row in enumerate(gains):
        best[line + 1, 1:] = np.maximum.accumulate(np.maximum(best[line, :-1] + row, best[line, 1:]))
    return best


def _staves_of_lines(gains: Floats) -> Iterator[tuple[int, int]]:
    best, (line, staff) = _in_order(gains), gains.shape
    while line and staff:
        if best[line, staff] == best[line - 1, staff]:
            line -= 1
        elif best[line, staff] == best[line, staff - 1]:
            staff -= 1
        else:
            line, staff = line - 1, staff - 1
            yield line, staff
