"""Bar lines that are pale, heavy or pencilled, and those that join staves."""

from dataclasses import replace

import pytest

from omrnet.notation.geometry import Box
from omrnet.notation.score import Barline
from omrnet.notation.symbol import Guess
from omrnet.preprocess.page import FINE, crop
from tests.music import describe, kern
from tests.signs import Page, all_changed

TUNE = kern("*clefG2 *M2/4 " + "4g 4a = " * 7 + "2g ==")
TUNE_NOTES = "G4/4 A4/4 | " * 7 + "G4/2"


def test_a_pale_bar_line_is_found_where_a_bar_is_twice_too_long():
    page = Page(TUNE)
    line = page.named("barline")[2]
    assert describe(page.remove(line).fade(line.box).score()) == TUNE_NOTES


@pytest.mark.parametrize(("confidence", "bars"), [(0.8, 8), (1.0, 9)])
def test_an_unsure_stroke_that_cuts_a_whole_bar_is_pencil(confidence, bars):
    page = Page(TUNE)
    first, second = page.named("noteheadBlack")[4:6]
    page.add("barlineSingle", (first.box.x + second.box.x) / 2, page.flat.staves[0].middle, 1, 4, confidence)
    assert len(page.score().bars) == bars


def test_a_stroke_that_overshoots_the_staff_is_pencil_however_sure():
    page = Page(TUNE)
    first, second = page.named("noteheadBlack")[4:6]
    x, y = (first.box.x + second.box.x) / 2, page.flat.staves[0].middle
    assert describe(page.add("barlineSingle", x, y, 1, 4).draw(Box.centred(x, y, 0.15, 7)).score()) == TUNE_NOTES


def test_a_bar_line_may_all_but_fade_where_the_notes_make_one_due():
    page = Page(TUNE)
    line = page.named("barline")[2]
    stroke = crop(page.remove(line).flat.gray, Box.centred(line.box.x, line.box.y, 0.4, 4))
    stroke[:], stroke[:FINE] = 247, 251
    assert describe(page.score()) == TUNE_NOTES


def test_a_dot_that_may_be_a_repeats_is_one_beside_a_heavy_bar_line():
    page = Page(kern("*clefG2 *M2/4 4g 4a =:|! 2g =="))
    dot = page.named("repeatDot")[:1]
    all_changed(page, dot, name="augmentationDot", confidence=0.6, runners_up=(Guess("repeatDot", 0.4),))
    score = page.score()
    assert score.bars[0].repeat_end and describe(score) == "G4/4 A4/4 | G4/2"


def test_a_stroke_down_the_margin_does_not_join_a_short_last_line_to_the_one_above():
    page = Page(kern("*clefG2 *M4/4 " + "8gL 8a 8b 8gJ 8gL 8a 8b 8gJ = " * 12))
    upper, lower = page.flat.staves[:2]
    end = next(line.box.x for line in page.named("barline") if page.staff_of(line) == lower)
    page.flat = replace(page.flat, staves=(upper, replace(lower, right=end)))
    page.draw(Box(upper.left, upper.bottom, upper.left + 0.2, lower.top))
    assert [len(system.lines) for system in page.systems()] == [1, 1]


def test_true_final_bar_lines_stay_however_many():
    score = Page(kern("*clefG2 *M2/4 " + "4g 4a == " * 7 + "2g ==")).score()
    assert [bar.barline for bar in score.bars] == [Barline.FINAL] * 8
