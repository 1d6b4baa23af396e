"""What the detector sees too short, twice or in the wrong place is put right by the ink and the other signs."""

from dataclasses import replace

import pytest

from omrnet.notation.geometry import Box
from omrnet.notation.layout import Sign
from omrnet.notation.symbol import Guess, Symbol
from omrnet.preprocess.page import crop
from omrnet.survey.accidentals import join_double_flats
from omrnet.survey.hand_signs import without_doubles
from tests.music import describe, kern
from tests.signs import Page, changed

G = "*clefG2 *k[] *M4/4 "


@pytest.mark.parametrize(
    ("chord", "end", "read"), [("8G+8a", "bottom", "G3+A4/8"), ("8cc+8ddd", "top", "C5+D6/8")], ids=["up", "down"]
)
def test_a_stem_that_was_seen_too_short_is_followed_to_its_last_head(chord, end, read):
    page = Page(kern(f"{G}{chord} 8r 4r 2r ="))
    [stem] = page.named("stem")
    short = replace(stem.box, **{end: getattr(stem.box, end) + (-2.5 if end == "bottom" else 2.5)})
    assert describe(changed(page, stem, box=short).score()) == f"{read} r/8 r/4 r/2"


def test_a_black_head_on_bare_paper_is_left_out():
    page = Page(kern(G + "1a ="))
    [head] = page.named("notehead")
    page.add("noteheadBlack", head.box.x + 3, head.box.y - 1, 1.3, 1, confidence=0.9)
    assert describe(page.score()) == "A4/1"


def test_a_faint_double_sharp_on_a_heads_ledger_line_is_left_out():
    page = Page(kern(G + "2aa 2r ="))
    [head] = page.named("notehead")
    page.add("accidentalDoubleSharp", head.box.left - 0.2, head.box.y, 1, 1, confidence=0.3)
    assert describe(page.score()) == "A5/2 r/2"


@pytest.mark.parametrize(("left", "name"), [(0.5, "accidentalFlat"), (1.1, "accidentalDoubleFlat")])
def test_a_flat_that_is_crowded_against_a_sharp_is_no_double_flat(left, name):
    sharp = Sign(0, Symbol("accidentalSharp", Box(0, 0, 1.1, 2.8)))
    flat = Sign(1, Symbol("accidentalDoubleFlat", Box(left, 0, left + 1.4, 2.5), 0.5))
    join_double_flats([sharp, flat])
    assert flat.name == name


@pytest.mark.parametrize(("key", "confidence", "read"), [("", 0.6, "F#4"), ("", 0.99, "F4"), ("f#", 0.6, "F4")])
def test_an_unclear_natural_that_would_change_nothing_is_the_sharp_that_it_also_resembles(key, confidence, read):
    page = Page(kern(f"*clefG2 *k[{key}] *M4/4 2a 2fn ="))
    [natural] = page.named("accidentalNatural")
    changed(page, natural, confidence=confidence, runners_up=(Guess("accidentalSharp", 1 - confidence),))
    assert describe(page.score()) == f"A4/2 {read}/2"


def test_two_sure_heads_that_were_seen_too_close_are_a_third():
    page = Page(kern(G + "2f+2a 2r ="))
    upper = min(page.named("notehead"), key=lambda head: head.box.y)
    changed(page, upper, box=upper.box.shifted(0, 0.33).at_least(0, 1.2), confidence=0.98)
    assert describe(page.score()) == "F4+A4/2 r/2"


def test_a_chord_is_tied_whole_if_one_side_shows_an_end_for_each_note():
    page = Page(kern(G + "2r [2e-+[2g-+[2b- = 1e-]+1g-]+1b-] ="))
    starts = [end for end in page.named("curve") if end.name.endswith("Start")]
    lost = min(starts, key=lambda start: start.box.y)
    crop(page.flat.ink, Box(lost.box.x, lost.box.y - 2, lost.box.x + 2, lost.box.y + 0.3))[:] = 0
    [held] = page.remove(lost).score().parts[0].measures[1].events
    assert [(note.pitch.alter, note.tie_stop) for note in held.notes] == [(-1, True)] * 3


def test_a_second_dot_is_found_though_a_stroke_runs_into_it():
    page = Page(kern("*clefG2 *k[] 2..a ="))
    first, second = page.named("augmentationDot")
    for dot in (first, second):
        page.draw(Box.centred(dot.box.x, dot.box.y, 0.4, 0.4))
    page.remove(second).draw(Box(second.box.x - 0.05, second.box.y - 1.5, second.box.x + 0.05, second.box.y))
    assert describe(page.score()) == "A4/2.."


def test_the_loop_of_a_handwritten_figure_is_no_head():
    figure = Sign(0, Symbol("timeSig4", Box(0, 0, 1.5, 2), 0.98))
    loop, head = (Sign(1, Symbol("noteheadBlack", Box.centred(x, 0.7, 1, 1), 0.9)) for x in (0.7, 4))
    assert without_doubles([figure, loop, head]) == [figure, head]


def test_a_pale_coloured_head_is_kept():
    page = Page(kern(G + "4a 4r 2r ="))
    [head] = page.named("notehead")
    crop(page.fade(head.box).flat.ink, head.box)[:] = 0
    assert describe(changed(page, head, confidence=0.9).score()) == "A4/4 r/4 r/2"


def test_a_strings_number_is_kept_though_its_digit_is_unclear():
    page = Page(kern(G + "1a ="))
    box = Box.centred(page.named("notehead")[0].box.x, page.flat.staves[0].top - 1.5, 1.7, 1.7)
    page.symbols.append(Symbol("guitarString2", box, 0.45, (Guess("guitarString4", 0.4),)))
    assert page.score().parts[0].measures[0].events[0].string_numbers == (2,)


def test_no_tremolo_joins_two_bars():
    page = Page(kern("*clefG2 *M2/4 2a = 2a ="))
    first, second = page.named("stem")
    page.add("tremoloFingered2", (first.box.x + second.box.x) / 2, first.box.top + 1, 2, 1.5)
    assert describe(page.score()) == "A4/2 | A4/2"
