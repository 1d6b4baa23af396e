"""Which staves sound together."""

from dataclasses import replace

import numpy as np
import pytest

from omrnet.layout.systems.grouping import group_staves
from omrnet.notation.geometry import Box
from omrnet.notation.layout import SystemStaff
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage, crop

EVEN, UNEVEN, OTHER = (32, 55, 77), (24, 41, 50, 72, 88), (30, 61, 80)


def line(row, clef, barlines, left=10):
    staff = Staff(left, 100, 10 + 12 * row)
    signs = [Symbol(clef, Box.centred(left + 2, staff.middle, 2, 4))]
    signs += [Symbol("barlineSingle", Box.centred(x, staff.middle, 1, 4)) for x in (*barlines, 100)]
    return SystemStaff(staff, signs=tuple(signs))


def upright(x, first, last):
    return [Box(x, 8 + 12 * first, x + 0.15, 12 + 12 * last)]


def brace(first):
    """In pieces, none of which is as straight as an opening line."""
    return [Box(7.2 + 0.5 * (i % 2), 12 + 12 * first + i, 7.5 + 0.5 * (i % 2), 13 + 12 * first + i) for i in range(8)]


def systems(lines, ink=(), spans=()):
    blank = np.zeros((80 * FINE, 110 * FINE), np.uint8)
    page = FlatPage(255 - blank, blank, tuple(each.staff for each in lines), np.zeros((80, 110, 2)))
    for box in ink:
        crop(page.ink, box)[:] = 255
    return [len(rows) for rows in group_staves(page, lines, spans, [], {})]


def test_the_opening_line_joins_a_staff_whose_start_was_traced_into_its_name():
    lines = [line(0, "gClef", UNEVEN), line(1, "gClef", ()), line(2, "gClef", UNEVEN)]
    lines[1] = replace(lines[1], staff=replace(lines[1].staff, left=7.5))
    assert systems(lines, upright(10, 0, 2)) == [3]


def test_a_grand_staff_that_only_an_unknown_brace_joins_is_one_system():
    lines = [line(row, ("gClef", "fClef")[row % 2], (UNEVEN, OTHER)[row // 2]) for row in range(4)]
    assert systems(lines, brace(0) + brace(2)) == [2, 2]


@pytest.mark.parametrize("clefs", [("gClef",) * 4, ("gClef", "fClef") * 2])
def test_lines_whose_bar_lines_only_happen_to_agree_stay_apart(clefs):
    assert systems([line(row, clef, EVEN) for row, clef in enumerate(clefs)]) == [1] * 4


def test_two_systems_of_a_piano_with_like_bars_stay_apart():
    clefs = "gClef", "gClef", "fClef", "gClef", "gClef", "fClef"
    lines = [line(row, clef, UNEVEN) for row, clef in enumerate(clefs)]
    assert systems(lines, spans=[range(2), range(2, 4), range(4, 6)]) == [2, 2, 2]


def test_a_frame_does_not_join_staves_that_are_barred_apart():
    assert systems([line(0, "gClef", UNEVEN), line(1, "gClef", OTHER)], upright(10, 0, 1) + upright(100, 0, 1)) == [
        1,
        1,
    ]
