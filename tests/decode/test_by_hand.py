"""What the decoder allows a hand, on true boxes that are moved as a hand would move them."""

from dataclasses import replace

import cv2
import pytest

from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.notation.profile import BY_HAND
from omrnet.notation.symbol import Guess
from omrnet.preprocess.page import FINE
from tests.music import describe, kern, spines
from tests.signs import Page

DUET = spines(
    "*clefF4 *clefG2; *M3/4 *M3/4; 4C 4e; 4D 4f; 4E 4g; = =; 2F 4a; . 4b; 4G 4cc; = =; 4A 2dd; 4B .; 4C 4ee; = =;"
    "2.D 2.ff; == =="
)
UPPER, LOWER = (
    "E4/4 F4/4 G4/4 | A4/4 B4/4 C5/4 | D5/2 E5/4 | F5/2.",
    "C3/4 D3/4 E3/4 | F3/2 G3/4 | A3/4 B3/4 C3/4 | D3/2.",
)


def by_hand(page):
    return assemble(lay_out(page.flat, page.symbols, profile=BY_HAND).systems)[0]


def staves_of(score):
    return [describe(score, index, staff) for index, part in enumerate(score.parts) for staff in range(part.staves)]


def change(page, symbols, **changes):
    page.symbols = [replace(each, **changes) if each in symbols else each for each in page.symbols]


@pytest.mark.parametrize("shift", [-3.0, -1.5, 1.5, 3.0])
def test_bar_lines_and_notes_may_stand_elsewhere_on_each_staff(shift):
    page = Page(DUET)
    lower, first = page.flat.staves[1], page.named("barline")[0].box.x
    last = page.named("barline")[-1].box.x
    page.symbols = [
        replace(each, box=each.box.shifted(shift if each.box.x > first - 1 else 0, 0))
        if page.staff_of(each) is lower and each.box.x < last - 2 and (shift > 0 or each.box.x > first + 8)
        else each
        for each in page.symbols
    ]
    assert staves_of(by_hand(page)) == [UPPER, LOWER]


def test_small_heads_take_time_where_the_bar_needs_them_and_none_where_it_is_full():
    page = Page(kern("*clefG2 *M3/4 4e 4f 4g = 4a 8qcc 4b 4cc = 4dd 4cc 4b = 2.a =="))
    change(page, page.named("noteheadBlack"), name="noteheadBlackSmall")
    assert describe(by_hand(page)) == "E4/4 F4/4 G4/4 | A4/4 C5/g B4/4 C5/4 | D5/4 C5/4 B4/4 | A4/2."


def test_a_grace_note_as_large_as_the_rest_is_known_by_the_bars_sum():
    page = Page(kern("*clefG2 *M3/4 4e 4f 4g = 4a 8qcc 4b 4cc = 4dd 4cc 4b = 2.a =="))
    change(page, page.named("noteheadBlackSmall"), name="noteheadBlack")
    assert describe(by_hand(page)).split(" | ")[1] == "A4/4 C5/g B4/4 C5/4"


@pytest.mark.parametrize(("seen", "name"), [("restQuarter", "rest8th"), ("noteheadHalf", "noteheadWhole")])
def test_the_bars_sum_overrules_a_rests_shape_and_a_forgotten_stem(seen, name):
    page = Page(kern("*clefG2 *M3/4 4e 4f 4g = 4r 2b = 4dd 4cc 4b = 4a 4g 4f =="))
    change(page, page.named(seen), name=name)
    page.remove(*page.named("stem")[3:4] * (name == "noteheadWhole"))
    assert describe(by_hand(page)).split(" | ")[1] == "r/4 B4/2"


def test_a_small_note_that_leads_to_none_takes_time_even_in_a_full_bar():
    page = Page(kern("*clefG2 *M3/4 4e 4f 4g = 4dd 4cc 4b = 2.a = 4e 4f 4g 8a =="))
    change(page, page.named("noteheadBlack")[-1:], name="noteheadBlackSmall")
    assert "/g" not in describe(by_hand(page))


def test_a_clefs_flourish_is_no_octave_sign():
    page = Page(kern("*clefF4 *M3/4 4C 4D 4E =="))
    change(page, page.named("fClef"), name="fClef8vb", confidence=0.8)
    assert describe(by_hand(page)) == "C3/4 D3/4 E3/4"


def test_a_thin_beam_joins_stems_that_stop_short_of_it():
    page = Page(kern("*clefG2 *M2/4 8eL 8fJ 4g = 2a =="))
    stems = page.named("stem1")
    (left, top), (right, _) = ((round(each.box.x * FINE), round(each.box.top * FINE)) for each in stems)
    ink = page.flat.ink
    ink[top - FINE : top + FINE, left - 3 : right + 4] = ink[top - FINE : top + FINE, left - 12, None]
    cv2.line(ink, (left + 4, top - 12), (right - 4, top - 15), 255, 3)
    assert [event.beam is not None for event in by_hand(page).parts[0].measures[0].events] == [True, True, False]


def test_the_strokes_between_stems_correct_a_doubtful_count_of_beams():
    page = Page(kern("*clefG2 16eL 16f 16e 16fJ 4g 2a =="))
    change(page, page.named("stem2"), name="stem1", confidence=0.6, runners_up=(Guess("stem2", 0.2),))
    assert describe(by_hand(page)) == "E4/16 F4/16 E4/16 F4/16 G4/4 A4/2"


def test_a_small_head_under_one_beam_with_large_ones_takes_time():
    page = Page(kern("*clefG2 8eL 8f 8g 8aJ 2a =="))
    change(page, page.named("noteheadBlack")[1:2], name="noteheadBlackSmall")
    [line] = lay_out(page.flat, page.symbols, profile=BY_HAND).systems[0].lines
    assert not any(option.grace for chord in line.chords for option in chord.durations)


def test_a_miscounted_beam_is_mended_rather_than_taken_for_a_triplet():
    page = Page(kern("*clefG2 *M2/4 4e 4f = 8cc 16dd 16ee 4a = 4g 4f = 2e =="))
    change(page, page.named("stem2"), name="stem1", confidence=0.5, runners_up=(Guess("stem2", 0.3),))
    assert describe(by_hand(page)).split(" | ")[1] == "C5/8 D5/16 E5/16 A4/4"


def test_a_figure_of_the_meter_may_hang_below_the_staff():
    page = Page(kern("*clefG2 *M3/4 4g 4a 4b = 2.g =="))
    [lower] = page.named("timeSig4")
    change(page, [lower], box=lower.box.shifted(0, 1.8))
    assert by_hand(page).bars[0].meter_printed
