"""Staves of one to seven lines, and what only looks like them."""

import cv2
import numpy as np
import pytest

from omrnet.preprocess.pipeline import preprocess
from tests.photos import photographed


def blank(height=620):
    return np.full((height, 1100), 255, np.uint8)


def rule(page, top, lines, gap):
    for line in range(lines):
        page[top + line * gap : top + line * gap + 2, 60:1040] = 0


def staff(page, top, ink=0):
    rule(page, top, 5, 16)
    for x in range(130, 1040, 90):
        page[top : top + 64, x : x + 3] = ink
    return page


def tablature(page, top, lines):
    rule(page, top, lines, 24)
    for index, x in enumerate(range(130, 1000, 45)):
        y = top + 24 * (index % lines)
        page[y - 4 : y + 6, x - 3 : x + 16] = 255
        cv2.putText(page, str(index % 10), (x, y + 9), cv2.FONT_HERSHEY_SIMPLEX, 0.7, (0,), 2)
    return page


def percussion(page, y, lines=1, crosses=False):
    reach = 16 * max(1, lines - 1)
    rule(page, y - 16 * (lines - 1), lines, 32)
    page[y - 16 : y + 18, 76:83] = page[y - 16 : y + 18, 90:97] = 0
    for x in (380, 710, 1037):
        page[y - reach : y + reach + 2, x : x + 3] = 0
    for x in range(150, 1000, 83):
        if crosses:
            cv2.drawMarker(page, (x, y), (0,), cv2.MARKER_TILTED_CROSS, 18, 2)
            page[y + 9 : y + 44, x - 10 : x - 8] = 0
        else:
            cv2.ellipse(page, (x, y + 1), (10, 7), -20, 0, 360, (0,), -1)
            page[y - 54 : y, x + 8 : x + 10] = 0
    return page


def found(page):
    return [(each.lines, round(each.size, 1)) for leaf in preprocess(page).leaves for each in leaf.staves]


@pytest.mark.parametrize("lines", [4, 6, 7])
def test_tablature_has_its_strings_a_space_and_a_half_apart(lines):
    assert found(tablature(staff(blank(), 100), 300, lines)) == [(5, 1), (lines, 1)]
    [leaf] = preprocess(tablature(blank(), 300, lines)).leaves
    [alone] = leaf.staves
    heights = leaf.to_image(np.array([(alone.left, y) for y in alone.line_heights]))[:, 1]
    assert heights == pytest.approx(301 + 24 * np.arange(lines), abs=2)
    assert np.diff(alone.line_heights) == pytest.approx(1.5)


def test_five_wide_lines_under_a_staff_do_not_make_it_a_small_one():
    assert found(tablature(staff(blank(), 100), 300, 5)) == [(5, 1), (5, 1.5)]


def test_beams_along_a_tablature_are_no_string():
    page = tablature(blank(), 300, 4)
    for x in range(130, 950, 135):
        page[272:281, x : x + 100] = 0
    assert found(page) == [(4, 1)]


@pytest.mark.parametrize("lines", [1, 2, 3])
def test_a_percussion_staff_within_a_score(lines):
    assert found(percussion(staff(blank(), 100), 330, lines)) == [(5, 1), (lines, 1)]


@pytest.mark.parametrize(("angle", "crosses"), [(0, False), (4, False), (90, False), (0, True), (4, True)])
def test_one_line_staves_alone_take_their_scale_from_their_signs(angle, crosses):
    page = percussion(percussion(blank(), 200, crosses=crosses), 400, crosses=crosses)
    [leaf] = preprocess(photographed(page, angle)[0] if angle else page).leaves
    assert [each.lines for each in leaf.staves] == [1, 1]
    assert leaf.staves[1].middle - leaf.staves[0].middle == pytest.approx(200 / 16, rel=0.1)


def test_a_table_is_no_percussion():
    page = blank()
    rule(page, 100, 3, 200)
    for x in (60, 300, 600, 1038):
        page[100:500, x : x + 2] = 0
    assert found(page) == []


def test_a_long_hairpin_or_a_rule_is_no_line_of_a_staff():
    page = staff(staff(blank(), 100), 400)
    cv2.polylines(page, [np.array([(1030, 178), (140, 181), (1030, 196)])], False, (0,), 2)
    rule(page, 290, 1, 0)
    assert found(page) == [(5, 1), (5, 1)]


def test_a_staff_whose_signs_are_no_darker_than_its_lines_is_kept():
    page = np.maximum(staff(staff(blank(), 100), 400), 130)
    page[110:150, 100:1000:40] = page[110:150, 101:1000:40] = page[110:150, 102:1000:40] = 0
    assert found(page) == [(5, 1), (5, 1)]


def test_a_worn_lone_line_is_followed_across_its_gaps():
    page = percussion(percussion(blank(), 200), 400)
    for x in (255, 500, 590, 840):
        page[199:203, x : x + 30] = 255
    worn, whole = preprocess(page).leaves[0].staves
    assert (worn.lines, worn.left, worn.right) == pytest.approx((1, whole.left, whole.right), abs=0.5)


def test_beams_along_a_staff_and_ledger_lines_under_it_do_not_move_it():
    page = staff(staff(blank(), 100), 300)
    for x in range(220, 1000, 24):
        page[316:420, x : x + 2] = 0
        for y in (380, 396, 412):
            page[y : y + 2, x - 16 : x + 5] = 0
    for x in range(220, 1000, 120):
        page[312:321, x : x + 98] = page[326:335, x : x + 98] = 0
    upper, lower = preprocess(page).leaves[0].staves
    assert lower.middle - upper.middle == pytest.approx(200 / 16, abs=0.3)


def test_the_name_before_a_lone_line_is_no_part_of_it():
    page = np.hstack([np.full((620, 200), 255, np.uint8), percussion(staff(blank(), 100), 330)])
    for x in range(100, 240, 10):  # letters, as close as in print
        page[326:334, x : x + 7] = 0
    pitched, lone = preprocess(page).leaves[0].staves
    assert (lone.lines, lone.left) == pytest.approx((1, pitched.left), abs=0.5)
