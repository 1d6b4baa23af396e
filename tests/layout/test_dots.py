"""Augmentation dots, and the ink that passes for them."""

from dataclasses import replace
from random import Random

import cv2
import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage
from tests.music import describe, kern, sheet_of
from tests.signs import Page, spoilt

G = "*clefG2 *k[] *M4/4 "
TUNE = kern("*clefG2 *M2/4 " + "4g 4a = " * 7 + "2g ==")
TUNE_NOTES = "G4/4 A4/4 | " * 7 + "G4/2"


@pytest.mark.parametrize("speckled", [True, False])
def test_a_dot_too_many_is_a_speck_only_on_a_speckled_page(speckled):
    page, rng = Page(TUNE), Random(1)
    head, staff = page.named("noteheadBlack")[5].box, page.flat.staves[0]
    page.add("augmentationDot", head.right + 0.5, head.y, 0.5, 0.5)
    for x in range(int(staff.right) if speckled else 0):
        for y in (staff.top - 3.5, staff.bottom + 3.5):
            page.draw(Box.centred(x + rng.uniform(0.3, 0.6), y, 0.3, 0.3))
    assert (describe(page.score()) == TUNE_NOTES) == speckled


def test_dots_that_are_taken_for_a_repeats_are_the_notes_if_they_lie_side_by_side():
    def misnamed(symbol, _):
        return [replace(symbol, name="repeatDot") if symbol.name == "augmentationDot" else symbol]

    assert describe(spoilt(G + "8a 2..a =:|!", misnamed)) == "A4/8 A4/2.."


def test_a_blob_inside_a_sharp_is_no_dot():
    def with_blob(symbol, _):
        blob = Symbol("augmentationDot", Box.centred(symbol.box.x, symbol.box.y, 0.7, 1))
        return [symbol, *[blob] * (symbol.name == "accidentalSharp")]

    assert describe(spoilt("*clefG2 *k[] 64aL 64a#J 4a# =", with_blob)) == "A4/64 A#4/64 A#4/4"


def test_a_dot_that_a_thick_slur_runs_into_is_found_if_the_bar_needs_it():
    page, symbols = true_page(sheet_of(kern(G + "1c = 2e 4.a 8g = 1c =")))
    [dot] = (symbol for symbol in symbols if symbol.name == "augmentationDot")
    gray, (x, y) = page.gray.copy(), (round(FINE * dot.box.x), round(FINE * dot.box.y))
    cv2.line(gray, (x - 25, y - 16), (x + 4, y - 7), (0,), 7)
    symbols.remove(dot)
    score, _ = assemble(lay_out(FlatPage.of(gray, page.staves, page.mesh), symbols).systems)
    assert describe(score) == "C4/1 | E4/2 A4/4. G4/8 | C4/1"


def test_a_second_dot_is_found_though_a_stroke_runs_into_it():
    page = Page(kern("*clefG2 *k[] 2..a ="))
    first, second = page.named("augmentationDot")
    for dot in (first, second):
        page.draw(Box.centred(dot.box.x, dot.box.y, 0.4, 0.4))
    page.remove(second).draw(Box(second.box.x - 0.05, second.box.y - 1.5, second.box.x + 0.05, second.box.y))
    assert describe(page.score()) == "A4/2.."
