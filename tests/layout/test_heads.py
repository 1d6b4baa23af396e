"""Heads of every shape, made by renaming the true boxes of a tune."""

from dataclasses import replace

import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.notation.duration import HALF, QUARTER, WHOLE
from omrnet.notation.geometry import Box
from omrnet.notation.heads import HeadShape, head_kind, head_name
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import crop
from tests.music import TUNE, TUNE_NOTES, describe, doubts, kern, sheet_of, valid_musicxml
from tests.signs import Page

SHAPES = [shape for shape in HeadShape if shape not in (HeadShape.NORMAL, HeadShape.SLASH)]


def renamed(source, names):
    page, symbols = true_page(sheet_of(kern(source)))
    return assemble(lay_out(page, [replace(each, name=names.get(each.name, each.name)) for each in symbols]).systems)[0]


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_changes_no_value_and_is_written(shape):
    names = {head_name(flags, HeadShape.NORMAL, False): head_name(flags, shape, False) for flags in (QUARTER, HALF)}
    score = renamed(TUNE, names)
    assert describe(score) == TUNE_NOTES and not doubts(score)
    assert {note.findtext("notehead") for note in valid_musicxml(score).iterfind(".//note[pitch]")} == {shape}


@pytest.mark.parametrize("name", ["noteheadDiamondHalf", "noteheadXHalf", "noteheadCircleX"])
def test_an_open_head_with_no_stem_is_a_whole_note(name):
    score = renamed("*clefG2 *M4/4 1g = 2a 2b = 1f+1a ==", {"noteheadWhole": name})
    assert describe(score) == "G4/1 | A4/2 B4/2 | F4+A4/1"


def test_a_circled_cross_is_as_long_as_its_bar_needs():
    score = renamed("*clefG2 *M4/4 4g 4a 4b 4g = 2a 4b 4g = 4g 4a 4b 4g ==", {"noteheadHalf": "noteheadCircleX"})
    assert describe(score).split(" | ")[1] == "A4/2 B4/4 G4/4"


def test_a_small_half_note_takes_time_where_the_bar_needs_it():
    assert describe(renamed(TUNE, {"noteheadHalf": "noteheadHalfSmall"})).split(" | ")[2].endswith("A4/2")


def test_brackets_belong_to_the_head_in_their_middle():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M2/4 4f+4a 4g ==")))
    head = max((each.box for each in symbols if each.name == "noteheadBlack"), key=lambda box: box.y)
    score, _ = assemble(
        lay_out(page, [*symbols, Symbol("noteheadParenthesis", Box.centred(head.x, head.y, 2.4, 2.1))]).systems
    )
    bracketed = valid_musicxml(score).xpath("//note[notehead/@parentheses='yes']/pitch/step/text()")
    assert bracketed == ["F"]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("flags", [WHOLE, HALF, QUARTER, 2])
def test_a_mended_value_keeps_the_shape(shape, flags):
    assert head_kind(head_name(flags, shape, False)).shape is shape


def test_a_brace_that_reaches_past_its_system_ends_there():
    page = Page(kern("*clefG2 *M4/4 " + "4c 4d 4e 4f = " * 12))
    upper = page.flat.staves[0]
    page.add("braceTop", upper.left - 1, upper.top + 0.7)
    assert all(span.stop <= len(system.lines) for system in page.systems() for span in system.braces)


def test_an_open_head_in_unison_beside_a_black_one_is_not_on_its_stem():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M4/4 4g 4a 4a 4g ==")))
    first = min((each for each in symbols if each.name == "noteheadBlack"), key=lambda each: each.box.x)
    beside = Symbol("noteheadHalf", first.box.shifted(first.box.width, 0), 0.95)
    (line,) = lay_out(page, [*symbols, beside]).systems[0].lines
    assert [len(chord.heads) for chord in line.chords] == [1] * 5


def test_a_stem_that_ends_between_two_angular_heads_belongs_to_the_one_it_runs_along():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M1/4 4a ==")))
    head, stem = (next(each for each in symbols if each.name == name) for name in ("noteheadBlack", "stem0"))
    x, y = head.box.x, head.box.y
    voices = [
        Symbol("noteShapeMoonBlack", head.box, 1),
        Symbol("noteShapeTriangleRightBlack", head.box.shifted(0, -1), 1),
        Symbol("stem0", Box(stem.box.left, y - 4.2, stem.box.right, y - 0.45), 1),
        Symbol("stem0", Box(x - 1.1, y + 0.2, x - 0.1, y + 3.2), 1),
    ]
    (line,) = lay_out(page, [each for each in symbols if each not in (head, stem)] + voices).systems[0].lines
    assert sorted([head.step for head in chord.heads] for chord in line.chords) == [[-1], [1]]


def test_heads_at_one_height_outvote_one_whose_ledger_lines_mislead():
    page = Page(kern("*clefG2 *M4/4 4eee 4eee 4eee 4eee =="))
    head = page.named("notehead")[2].box
    crop(page.flat.ink, Box(head.left - 1, head.y - 0.3, head.right + 1, head.y + 2.6))[:] = 0
    for drop in (0.55, 1.8):  # two lines, spaced by eye, with the head on top of them
        page.draw(Box(head.left - 0.4, head.y + drop, head.right + 0.4, head.y + drop + 0.15))
    assert describe(page.score()) == "E6/4 E6/4 E6/4 E6/4"


def test_a_bracket_off_the_staff_does_not_part_an_accidental_from_its_head():
    page = Page(kern("*clefG2 *M2/4 4g 4c# =="))
    [sharp] = page.named("accidentalSharp")
    assert describe(page.add("barlineSingle", sharp.box.right + 0.1, sharp.box.y + 2, 0.2, 4).score()) == "G4/4 C#4/4"


def test_the_faint_edge_of_an_accidental_is_no_second_one():
    page = Page(kern("*clefG2 *M2/4 4b- 4b- =="))
    second = page.named("notehead")[1].box
    page.add("accidentalNatural", second.left - 1.3, second.y, 0.8, 2.8)
    page.add("accidentalDoubleSharp", second.left - 0.6, second.y, 0.9, 1, confidence=0.35)
    assert describe(page.score()) == "Bb4/4 B4/4"


def test_dots_that_the_detector_ran_together_are_counted_in_the_ink():
    page = Page(kern("*clefG2 *M2/4 4..f+4..cc 16g =="))
    page.remove(*sorted(page.named("augmentationDot"), key=lambda dot: dot.box.x)[2:])
    page.remove(*page.named("timeSig"))
    assert describe(page.score()) == "F4+C5/4.. G4/16"


def test_a_head_with_no_stem_that_is_seen_twice_is_one_note():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M4/4 1g = 1a ==")))
    head = next(each for each in symbols if each.name == "noteheadWhole")
    seen = [
        replace(head, box=replace(head.box, top=head.box.top + off, bottom=head.box.bottom + off), confidence=sure)
        for off, sure in ((0.1, 0.92), (0.3, 0.64))
    ]
    others = [each for each in symbols if each is not head]
    assert describe(assemble(lay_out(page, [*others, *seen]).systems)[0]) == "G4/1 | A4/1"
