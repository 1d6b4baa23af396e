"""Ossias and the staves of footnotes: music that is printed on the page, but is no part of the piece's course."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage, with_staves
from omrnet.layout.systems.grouping import MAX_INDENT, OTHER_BARLINE, inner_barlines
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import System, SystemStaff, of_family
from omrnet.notation.staff import Staff
from omrnet.notation.vocabulary import Family

SMALL = 0.88  # of the size of the page's main staves
SHORT = 0.8  # of their length
FAR_IN: Spaces = 12.0  # from the start of the staff beside it: more than any system's indent
MAX_OSSIA_GAP: Spaces = 9.0  # between an ossia and its staff
MAX_FOOTNOTE_STAVES = 2  # more small staves under the last system are another piece
LEDGER_REACH: Spaces = 6.0
BAR_LEAD: Spaces = 6.0  # by which an ossia's staff may begin before its bar, to hold a key


def without_ledger_rows(page: FlatPage) -> FlatPage:
    """A run of ledger lines and beams may pass for a staff of one line, and would take its notes from their staff."""

    def is_a_row(staff: Staff) -> bool:
        near = (other for other in page.staves if other.lines > 1 and other.distance_to(staff.middle) < LEDGER_REACH)
        return staff.lines == 1 and any(_length(staff) < SHORT * _length(other) for other in near)

    return with_staves(page, tuple(staff for staff in page.staves if not is_a_row(staff)))


def set_aside(lines: Sequence[SystemStaff]) -> tuple[list[SystemStaff], list[SystemStaff]]:
    """The lines of the piece, and the others."""
    longest = max((_length(line.staff) for line in lines), default=0)
    long = [line for line in lines if _length(line.staff) >= SHORT * longest]
    size = max((line.staff.size for line in long), default=1)
    full_size = [line for line in lines if line.staff.size >= SMALL * size]
    foot = [line for line in lines if line.staff.top > full_size[-1].staff.bottom + MAX_OSSIA_GAP]

    def is_ossia(line: SystemStaff) -> bool:
        if line in full_size:
            return line not in long and any(_is_ossia_of(line, other) for other in long)
        if line in foot:
            are_few = len(foot) <= MAX_FOOTNOTE_STAVES and len(foot) < len(full_size)
            is_abruptly_small = line.staff.size < SMALL * full_size[-1].staff.size  # on a photo, staves dwindle
            return are_few and is_abruptly_small and all(other in full_size or other in foot for other in long)
        is_a_soloist = any(_is_level_with(line.staff, other.staff) for other in _neighbours(line, full_size))
        return line not in long and not is_a_soloist and not _begins_afresh(line, _neighbours(line, full_size))

    ossias = [line for line in lines if is_ossia(line)]
    ossias = ossias if 2 * len(ossias) <= len(lines) else []  # or else they are the piece
    return [line for line in lines if line not in ossias], ossias


def with_ossias(systems: Sequence[System], ossias: Sequence[SystemStaff]) -> tuple[System, ...]:
    """Each is told to the nearest system, unless it is blank."""
    heights = [line.staff.middle for line in ossias if line.chords and systems]
    nearest = {min(systems, key=lambda s: min(line.staff.distance_to(y) for line in s.lines)) for y in heights}
    return tuple(replace(system, has_ossia=system in nearest) for system in systems)


def _length(staff: Staff) -> Spaces:
    return staff.right - staff.left


def _neighbours(line: SystemStaff, others: Sequence[SystemStaff]) -> list[SystemStaff]:
    above = [other for other in others if other.staff.middle < line.staff.middle]
    return [*above[-1:], *others[len(above) : len(above) + 1]]


def _is_level_with(staff: Staff, other: Staff) -> bool:
    return abs(staff.left - other.left) <= MAX_INDENT and abs(staff.right - other.right) <= MAX_INDENT


def _begins_afresh(line: SystemStaff, neighbours: Sequence[SystemStaff]) -> bool:
    """It has a time signature, and a bar line that no staff beside it has."""
    own, theirs = inner_barlines(line), [x for other in neighbours for x in inner_barlines(other)]
    shared = sum(any(abs(x - other) < OTHER_BARLINE for other in theirs) for x in own)
    return bool(of_family(line.signs, Family.METER)) and shared < len(own)


def _is_ossia_of(line: SystemStaff, main: SystemStaff) -> bool:
    """At full size, it has no clef, lies close by its staff, and spans whole bars in the midst of that."""
    staff, barlines = line.staff, inner_barlines(main)
    is_close = main.staff.distance_to(staff.middle) - 2 * staff.size <= MAX_OSSIA_GAP
    opens_at_a_bar = any(-OTHER_BARLINE < x - staff.left < BAR_LEAD for x in barlines)
    ends_at_a_bar = any(abs(x - staff.right) < OTHER_BARLINE for x in [*barlines, main.staff.right])
    has_clef = any(sign.x < staff.left + BAR_LEAD for sign in of_family(line.signs, Family.CLEF))
    return is_close and staff.left > main.staff.left + FAR_IN and opens_at_a_bar and ends_at_a_bar and not has_clef
