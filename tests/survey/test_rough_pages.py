"""Rules for what worn plates and pens do, on true boxes that are spoilt on purpose."""

from dataclasses import replace

import cv2
import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.notation.geometry import Box
from omrnet.notation.layout import Sign
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage, crop
from omrnet.survey import survey
from omrnet.survey.heads import place_heads
from tests.music import describe, doubts, kern, sheet_of
from tests.signs import Page

G = "*clefG2 *k[] *M4/4 "


def spoilt(source, change):
    """``change`` gives the symbols that the detector reports in place of one."""
    page, symbols = true_page(sheet_of(kern(source)))
    return assemble(survey(page, [new for symbol in symbols for new in change(symbol, page)]))[0]


def plate(ledgers, y, middles=(12,)):
    """A head at a height, and ledger lines that hardly stick out beside it."""
    gray = np.full((30 * FINE, 20 * FINE), 255, np.uint8)
    for height in (middle + line for middle in middles for line in range(-2, 3)):
        crop(gray, Box.centred(10, height, 20, 0.1))[:] = 0
    for height in ledgers:
        crop(gray, Box.centred(10, height, 2.0, 0.25))[:] = 0
    cv2.ellipse(gray, (10 * FINE, round(y * FINE)), (17, 11), -15, 0, 360, (0,), -1)
    page = FlatPage.of(gray, tuple(Staff(0, 20, middle) for middle in middles), np.zeros((30, 20, 2)))
    [head] = place_heads(page, [Sign(0, Symbol("noteheadBlack", Box.centred(10, y, 1.55, 1.15)))])
    return head


@pytest.mark.parametrize(
    ("ledgers", "y", "step"),
    [((9.05,), 8.3, 7), ((9,), 8.45, 7), ((8.6,), 8.6, 6), ((8.9, 7.7), 7.7, 8), ((9.1, 8.2), 7.45, 9)],
)
def test_a_head_is_on_a_ledger_line_only_if_the_line_goes_through_it(ledgers, y, step):
    assert plate(ledgers, y).step == step


@pytest.mark.parametrize(("ledgers", "middle"), [((17, 16, 15), 20), ((13, 14, 15), 10)])
def test_a_head_between_two_staves_goes_with_its_ledger_lines(ledgers, middle):
    assert plate(ledgers, 15, (10, 20)).staff.middle == middle


def test_dots_that_are_taken_for_a_repeats_are_the_notes_if_they_lie_side_by_side():
    def misnamed(symbol, _):
        return [replace(symbol, name="repeatDot") if symbol.name == "augmentationDot" else symbol]

    assert describe(spoilt(G + "8a 2..a =:|!", misnamed)) == "A4/8 A4/2.."


def test_a_blob_inside_a_sharp_is_no_dot():
    def with_blob(symbol, _):
        blob = Symbol("augmentationDot", Box.centred(symbol.box.x, symbol.box.y, 0.7, 1))
        return [symbol, *[blob] * (symbol.name == "accidentalSharp")]

    assert describe(spoilt("*clefG2 *k[] 64aL 64a#J 4a# =", with_blob)) == "A4/64 A#4/64 A#4/4"


def test_an_octave_line_whose_figure_is_worn_away_is_found_by_its_hook():
    page, symbols = true_page(sheet_of(kern(G + "4cc *8va 4ccc 4ddd 4eee = 2fff *X8va 2ff =")))
    [figure], [hook] = ([s for s in symbols if s.name == name] for name in ("ottava", "ottavaEnd"))
    gray, y = page.gray.copy(), hook.box.top + 0.2
    crop(gray, Box(figure.box.left - 0.2, figure.box.top - 0.2, hook.box.right, figure.box.bottom + 0.2))[:] = 255
    for x in np.arange(figure.box.left + 1.5, hook.box.x - 1, 1.4):
        crop(gray, Box(x, y, x + 1, y + 0.2))[:] = 0
    symbols.remove(figure)
    score, _ = assemble(survey(FlatPage.of(gray, page.staves, page.mesh), symbols))
    assert describe(score) == "C5/4 C6/4 D6/4 E6/4 | F6/2 F5/2"


def test_a_slur_over_a_rest_is_no_tie():
    assert describe(spoilt(G + "4e (4g 4r 4g) =", lambda symbol, _: [symbol])) == "E4/4 G4/4 r/4 G4/4"


@pytest.mark.parametrize("shift", [-0.58, -1.1])
def test_a_stem_may_stand_on_the_middle_or_the_wrong_side_of_its_heads(shift):
    def moved(symbol, _):
        return [replace(symbol, box=symbol.box.shifted(shift, 0)) if symbol.name.startswith("stem") else symbol]

    assert describe(spoilt(G + "8e 8f 4e+4g 2a =", moved)) == "E4/8 F4/8 E4+G4/4 A4/2"


def test_an_accidental_that_hugs_its_head_may_be_written_too_high():
    def raised(symbol, _):
        return [replace(symbol, box=symbol.box.shifted(0, -0.6)) if symbol.name == "accidentalSharp" else symbol]

    assert describe(spoilt(G + "2e 2g# =", raised)) == "E4/2 G#4/2"


def test_the_gap_between_short_beams_is_no_head():
    def with_ghost(symbol, _):
        ghost = Symbol("noteheadHalf", Box.centred(symbol.box.x - 0.6, symbol.box.top + 1.3, 1.2, 1), 0.7)
        return [symbol, *[ghost] * (symbol.name == "stem2")]

    assert describe(spoilt("*clefG2 *k[] 16cL 16eJ =", with_ghost)) == "C4/16 E4/16"


def test_a_dot_that_a_thick_slur_runs_into_is_found_if_the_bar_needs_it():
    page, symbols = true_page(sheet_of(kern(G + "1c = 2e 4.a 8g = 1c =")))
    [dot] = (symbol for symbol in symbols if symbol.name == "augmentationDot")
    gray, (x, y) = page.gray.copy(), (round(FINE * dot.box.x), round(FINE * dot.box.y))
    cv2.line(gray, (x - 25, y - 16), (x + 4, y - 7), (0,), 7)
    symbols.remove(dot)
    score, _ = assemble(survey(FlatPage.of(gray, page.staves, page.mesh), symbols))
    assert describe(score) == "C4/1 | E4/2 A4/4. G4/8 | C4/1"


def test_two_flats_side_by_side_are_a_double_flat():
    page = Page(kern("*clefG2 *k[b-e-] *M2/4 4a 4b-- = 2a =="))
    [double] = page.named("accidentalDoubleFlat")
    box = double.box
    page.remove(double)
    for side in (-1, 1):
        page.add("accidentalFlat", box.x + side * box.width / 4, box.y, box.width / 2, box.height)
    assert describe(page.score()) == "A4/4 Bbb4/4 | A4/2"
    assert not doubts(page.score())
