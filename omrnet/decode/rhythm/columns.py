"""Time runs from left to right: what it costs for an onset to disagree with its place on the page."""

from __future__ import annotations

from typing import NamedTuple

from omrnet.decode.rhythm.model import QUARTER_TICKS, Item
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Spaces

COLUMN: Spaces = 0.55  # chords this close are in one column
DISPLACEMENT: Spaces = 1.5  # by which a head gives way to another voice's
NEXT_COLUMN: Spaces = 1.1  # a later chord is at least this much further right
NEXT_SMALL_COLUMN: Spaces = 0.75
ASKEW: Cost = 1.6  # for each space by which chords that begin together are apart
CROWDED: Cost = 3.0  # for each space by which a later chord is too close
CROSS_RHYTHM: Cost = 0.5
BACKWARD: Cost = 1.0  # a chord that is further right, yet earlier


class Column(NamedTuple):
    onset: int
    x: Spaces
    aside: Spaces  # where a displaced head stands; the other staves may align with either


def alignment_cost(columns: tuple[Column, ...], item: Item, onset: int) -> Cost:
    if not columns:
        return 0.0
    gap = item.chord.x - columns[-1].x
    if onset > columns[-1].onset:
        wait = onset - columns[-1].onset
        # Against a tuplet, notes of other voices fall a hair apart, and are printed so.
        hair = wait < QUARTER_TICKS // 6 and wait % (QUARTER_TICKS // 2**9) != 0
        lack = max(0, (NEXT_SMALL_COLUMN if item.is_small else NEXT_COLUMN) - gap)
        return (CROSS_RHYTHM if hair else CROWDED) * lack * item.profile.alignment
    is_long_rest = item.chord.rest and item.ticks >= 4 * QUARTER_TICKS
    if is_long_rest and columns[-1].onset - onset <= item.ticks / 2:  # old plates centre it in the time that it fills
        return 0.0
    is_last = onset == columns[-1].onset
    column = columns[-1] if is_last else next(column for column in columns if column.onset >= onset)
    slack = COLUMN + DISPLACEMENT * item.displaced
    askew = ASKEW * max(0, item.chord.x - column.aside - slack)
    return (askew + (0 if is_last else BACKWARD) + (BACKWARD if onset != column.onset else 0)) * item.profile.alignment


def with_item(columns: tuple[Column, ...], item: Item, onset: int) -> tuple[Column, ...]:
    """The last few columns, once a chord has been given an onset."""
    x = item.chord.x
    if not columns or onset > columns[-1].onset:
        return *columns[-2:], Column(onset, x, x)
    if item.displaced and onset == columns[-1].onset:
        return *columns[:-1], columns[-1]._replace(aside=x)
    return columns
