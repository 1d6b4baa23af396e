"""Cues and breaths of a part, and the bar lines, specks and signatures of a poor picture."""

from dataclasses import replace
from random import Random

import pytest

from omrnet.export.sound.performance import perform
from omrnet.notation.geometry import Box
from omrnet.notation.score import Barline, Mark
from omrnet.notation.symbol import Guess
from omrnet.preprocess.page import FINE, crop
from tests.music import describe, doubts, kern, valid_musicxml
from tests.signs import Page

TUNE = kern("*clefG2 *M2/4 " + "4g 4a = " * 7 + "2g ==")
TUNE_NOTES = "G4/4 A4/4 | " * 7 + "G4/2"


def changed(page, symbols, **changes):
    page.symbols = [replace(symbol, **changes) if symbol in symbols else symbol for symbol in page.symbols]
    return page


def shrunk(page, heads):
    for head in heads:
        box = Box(head.box.left, head.box.top + 0.15, head.box.left + 0.9, head.box.bottom - 0.15)
        changed(page, [head], name="noteheadBlackSmall", box=box)
    return page


def test_cues_over_a_rest_are_kept_and_take_no_time():
    page = Page(kern("*clefG2 *M2/4 4g 4a = 8ff#L 8eeJ 4dd = 4ffn 4a =="))
    cues = page.named("noteheadBlack")[2:5]
    shrunk(page, cues).add("restWhole", cues[1].box.x + 1, cues[1].box.y + 4, 1.2, 0.6)
    score = page.score()
    assert describe(score) == "G4/4 A4/4 | R & F#5/8 E5/8 D5/4 | F5/4 A4/4" and not doubts(score)
    assert valid_musicxml(score).xpath("//note[cue]/pitch/step/text()") == ["F", "E", "D"]
    assert [(sound.key, sound.start) for sound in perform(score).parts[0]] == [(67, 0), (69, 1), (77, 4), (69, 5)]


def test_cues_begin_with_the_rest_that_they_stand_over():
    page = Page(kern("*clefG2 *M3/4 4g 8ffL 8eeJ 4a = 2.g =="))
    cues = page.named("noteheadBlack")[1:3]
    shrunk(page, cues).add("restQuarter", cues[0].box.x, cues[0].box.y + 5, 1, 3)
    assert describe(page.score()) == "G4/4 r/4 A4/4 & @1 F5/8 E5/8 | G4/2."


def test_grace_notes_are_no_cues():
    assert describe(Page(kern("*clefG2 *M2/4 4r 16bqqL 16aqqJ 4g = 2g ==")).score()) == "r/4 B4/g A4/g G4/4 | G4/2"


@pytest.mark.parametrize(("name", "mark"), [("breathMarkComma", Mark.BREATH), ("caesura", Mark.CAESURA)])
def test_a_breath_belongs_to_the_note_before_it(name, mark):
    page = Page(TUNE)
    score = page.add(name, page.named("barline")[0].box.x - 0.5, page.flat.staves[0].top - 0.8).score()
    assert [event.marks for event in score.parts[0].measures[0].events] == [(), (mark,)]
    assert len(valid_musicxml(score).findall(f".//articulations/{mark}")) == 1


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
    changed(page, dot, name="augmentationDot", confidence=0.6, runners_up=(Guess("repeatDot", 0.4),))
    score = page.score()
    assert score.bars[0].repeat_end and describe(score) == "G4/4 A4/4 | G4/2"


def test_a_blurred_time_signature_yields_to_the_bars():
    page = Page(kern("*clefG2 *M4/4 " + "4g 4a 4b 4g = " * 6 + "1g =="))
    upper = min(page.named("timeSig"), key=lambda digit: digit.box.y)
    score = changed(page, [upper], name="timeSig3", confidence=0.85).score()
    assert str(score.bars[0].meter) == "4/4" and "(" not in describe(score)


@pytest.mark.parametrize("speckled", [True, False])
def test_a_dot_too_many_is_a_speck_only_on_a_speckled_page(speckled):
    page, rng = Page(TUNE), Random(1)
    head, staff = page.named("noteheadBlack")[5].box, page.flat.staves[0]
    page.add("augmentationDot", head.right + 0.5, head.y, 0.5, 0.5)
    for x in range(int(staff.right) if speckled else 0):
        for y in (staff.top - 3.5, staff.bottom + 3.5):
            page.draw(Box.centred(x + rng.uniform(0.3, 0.6), y, 0.3, 0.3))
    assert (describe(page.score()) == TUNE_NOTES) == speckled


def test_a_tall_slash_holds_its_stem_at_its_corner():
    page = Page(kern("*clefG2 *M2/4 4.b 8b = 2g =="))
    for head, stem in zip(page.named("noteheadBlack"), page.named("stem"), strict=False):
        changed(page, [head], name="noteheadSlashHorizontalEnds", box=head.box.at_least(0, 2.2))
        changed(page, [stem], box=replace(stem.box, top=head.box.y + 1.1))
    score = page.score()
    assert describe(score) == "B4/4. B4/8 | G4/2" and not doubts(score)


def test_a_stroke_down_the_margin_does_not_join_a_short_last_line_to_the_one_above():
    page = Page(kern("*clefG2 *M4/4 " + "8gL 8a 8b 8gJ 8gL 8a 8b 8gJ = " * 12))
    upper, lower = page.flat.staves[:2]
    end = next(line.box.x for line in page.named("barline") if page.staff_of(line) == lower)
    page.flat = replace(page.flat, staves=(upper, replace(lower, right=end)))
    page.draw(Box(upper.left, upper.bottom, upper.left + 0.2, lower.top))
    assert [len(system.lines) for system in page.systems()] == [1, 1]


def test_a_g_clef_on_the_lowest_line_is_the_french_one():
    page = Page(kern("*clefG1 *M2/4 4g 4b = 2dd =="))
    assert describe(page.score()) == "G4/4 B4/4 | D5/2" and page.score().parts[0].measures[0].clefs[0].clef.line == 1


def test_a_broad_nibs_bar_lines_are_plain_ones():
    page = Page(TUNE)
    *inner, _ = page.named("barline")
    for line in inner:
        changed(page, [line], name="barlineFinal", box=Box.centred(line.box.x, line.box.y, 0.6, 4))
        page.draw(Box.centred(line.box.x, line.box.y, 0.5, 4))
    assert [bar.barline for bar in page.score().bars] == [Barline.SINGLE] * 7 + [Barline.FINAL]


def test_true_final_bar_lines_stay_however_many():
    score = Page(kern("*clefG2 *M2/4 " + "4g 4a == " * 7 + "2g ==")).score()
    assert [bar.barline for bar in score.bars] == [Barline.FINAL] * 8
