"""A tablature whose chords stand under those of a staff takes its rhythm from there."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import System, SystemStaff
from omrnet.notation.nearby import XIndex

COLUMN: Spaces = 1.0  # between a fret and the head above it
MIN_SHARED = 0.85  # of the tablature's chords
MIN_SHOWN = 0.6  # of the staff's; tied notes have no frets


def paired_with_staves(system: System) -> System:
    under = (lower for upper, lower in pairwise(system.lines) if stands_under(lower, upper))
    untimed = {chord: replace(chord, untimed=chord.repeat is None) for line in under for chord in line.chords}
    # A brace would make them one keyboard, whose voices cross. The decoder joins them if they are the same music.
    braces = tuple(span for span in system.braces if not any(system.lines[row].staff.has_strings for row in span))
    return replace(system.with_lines(lambda line: line.with_chords(untimed)), braces=braces)


def stands_under(tablature: SystemStaff, staff: SystemStaff) -> bool:
    """Whether a line is a tablature with its chords under those of a staff. It may be joined to it by no ink."""
    if staff.staff.has_strings or not tablature.staff.has_strings:
        return False
    frets, notes = ([chord.x for chord in line.chords if chord.heads] for line in (tablature, staff))

    def share(xs: list[Spaces], others: list[Spaces]) -> float:
        row = XIndex(others, float)
        return sum(bool(row.between(x - COLUMN, x + COLUMN)) for x in xs) / max(1, len(xs))

    return share(frets, notes) >= MIN_SHARED and share(notes, frets) >= MIN_SHOWN
