"""Setting the players' bars under one another, as sequences are aligned: each against the mean of the others."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from omrnet.combine.clues import Clues
from omrnet.combine.part_bars import PartBar
from omrnet.notation.geometry import Floats

GAP = 5.0  # the cost of bars that a player lacks, or has too many
LIKELY_GAP = 2.0  # the same beside a rest, whose count may be misread, or beside a doubtful bar
LONGER = 0.15  # for each bar of a gap
SOUNDING = 0.5  # the same for a bar too many that holds notes

Column: TypeAlias = dict[int, int]  # the index of its bar, for each player who has one


def align(players: Sequence[Sequence[PartBar]], clues: Sequence[Clues]) -> list[Column]:
    """The players of the most usual length come first. Then each is aligned again, against all the others."""
    usual = np.median([len(bars) for bars in players])
    first, *others = sorted(range(len(players)), key=lambda player: abs(len(players[player]) - usual))
    columns = [{first: index} for index in range(len(players[first]))]
    for player in (*others, first, *others) if len(others) > 1 else others:
        rest = ({other: index for other, index in column.items() if other != player} for column in columns)
        columns = _with_player([column for column in rest if column], player, players, clues)
    return columns


def _with_player(
    columns: Sequence[Column], player: int, players: Sequence[Sequence[PartBar]], clues: Sequence[Clues]
) -> list[Column]:
    own, count = clues[player], len({other for column in columns for other in column})
    expected = np.array([np.mean([clues[p].expected[i] for p, i in column.items()]) for column in columns])
    likeness = np.array([np.mean([clues[p].likeness[i] for p, i in column.items()], axis=0) for column in columns])
    support = np.array([len(column) / count for column in columns], np.float32)
    misfits = (expected[:, None] + own.expected - likeness @ own.likeness.T) * support[:, None]
    is_shaky = np.array([False, *(bar.is_silent or bar.is_doubtful for bar in players[player]), False])
    gaps = np.where(is_shaky[:-1] | is_shaky[1:], LIKELY_GAP, GAP)  # before each bar, and after the last
    lengths = np.cumsum([0, *(LONGER if bar.is_silent else SOUNDING for bar in players[player])])
    steps = _steps(misfits, support, gaps, lengths)
    merged: list[Column] = []
    row, bar = len(columns), len(players[player])
    while row or bar:
        step = int(steps[row, bar])
        if step > 0:
            merged += reversed(columns[row - step : row])
            row -= step
        elif step < 0:
            merged += [{player: index} for index in reversed(range(bar + step, bar))]
            bar += step
        else:
            row, bar = row - 1, bar - 1
            merged.append(columns[row] | {player: bar})
    return merged[::-1]


def _steps(misfits: Floats, support: Floats, gaps: Floats, lengths: Floats) -> Floats:
    """Gotoh's algorithm. The best way to a cell passes over so many columns, or below zero bars; or with 0, pairs one.

    A column that few players have is cheap to pass over. ``lengths`` is the cost of all the bars up to each place.
    """
    rows, places = len(misfits), np.arange(len(gaps))
    steps = np.zeros((rows + 1, len(gaps)), np.float32)
    best, lacking, since = np.where(places, np.inf, 0), np.full(len(gaps), np.inf), np.zeros(len(gaps))
    for row in range(rows + 1):
        if row:
            opened = best + gaps * support[row - 1] ** 2
            since = np.where(opened <= lacking, row - 1, since)
            lacking = np.minimum(opened, lacking) + LONGER * support[row - 1]
            paired = np.append(np.inf, best[:-1] + misfits[row - 1])
            steps[row], best = np.where(lacking < paired, row - since, 0), np.minimum(lacking, paired)
        opened = best + gaps - lengths
        least = np.minimum.accumulate(opened)
        start = np.maximum.accumulate(np.where(opened == least, places, 0))
        surplus = least + lengths
        steps[row], best = np.where(surplus < best, start - places, steps[row]), np.minimum(surplus, best)
    return steps
