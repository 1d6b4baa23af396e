"""Endings, repeat counts, bar numbers, pieces and music with no meter."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from omrnet.decode import assemble
from omrnet.decode.build.bars import unfolded
from omrnet.decode.confidence.judge import MISNUMBERED
from omrnet.export.sound.playing_order import playing_order
from omrnet.layout import lay_out
from omrnet.notation.duration import Meter
from omrnet.notation.geometry import Box
from omrnet.notation.score import Bar, Heading, Jump
from omrnet.notation.text import TextRow, Word
from omrnet.preprocess.page import crop
from tests.music import describe, doubts, kern, valid_musicxml
from tests.signs import Page

REPEATED = kern("*clefG2 *M4/4 4g 4a 4b 4g = 4a 4a 4a 4a =:|! 4b 4b 4b 4b = 4g 4a 4g 4g ==")
EIGHT_BARS = kern("*clefG2 *M2/4 " + "4g 4a = " * 7 + "2g ==")
BAR = Bar(1, Meter(4, 4), 4)


def with_voltas(*labels, hooks_seen=True):
    """Over the second bar and the third. The last bracket is open."""
    page = Page(REPEATED)
    xs, top = [line.box.x for line in page.named("barline")], page.flat.staves[0].top - 4
    for left, right, label in zip(xs, xs[1:], labels, strict=False):
        page.draw(Box(left + 0.3, top, right - 0.6, top + 0.15)).draw(Box(left + 0.3, top, left + 0.45, top + 2))
        if hooks_seen:
            page.add("voltaStart", left + 0.4, top + 1, 2, 2)
        for place, letter in enumerate(label):
            if letter != " ":
                page.add("endingRange" if letter == "-" else f"ending{letter}", left + 1.3 + 0.9 * place, top + 1, 0.8)
    return page.score()


@pytest.mark.parametrize(
    ("labels", "numbers", "order"),
    [
        (("1", "2"), ["1", "2"], [0, 1, 0, 2, 3]),
        (("1-3", "4"), ["1, 2, 3", "4"], [0, 1, 0, 1, 0, 1, 0, 2, 3]),
        (("1 2", "3"), ["1, 2", "3"], [0, 1, 0, 1, 0, 2, 3]),
        (("", "3"), ["1, 2", "3"], [0, 1, 0, 1, 0, 2, 3]),
    ],
)
def test_endings_carry_their_numbers_and_are_played_by_them(labels, numbers, order):
    score = with_voltas(*labels)
    written = valid_musicxml(score)
    assert written.xpath("//ending[@type='start']/@number") == numbers
    assert written.xpath("//ending[@type!='start']/@type") == ["stop", "discontinue"]
    assert playing_order(score.bars) == order and not doubts(score)


def test_brackets_are_found_in_the_ink_alone():
    assert [bar.passes for bar in with_voltas("", "", hooks_seen=False).bars] == [(), (1,), (2,), ()]


def test_numbers_that_cannot_be_are_replaced_and_doubted():
    score = with_voltas("4", "2")
    assert [bar.ending for bar in score.bars] == [None, 1, 2, None]
    assert doubts(score) == {2: [MISNUMBERED], 3: [MISNUMBERED]}


def test_a_hook_with_no_line_and_no_number_is_no_ending():
    page = Page(REPEATED)
    page.add("voltaStart", page.named("barline")[0].box.x + 1, page.flat.staves[0].top - 3)
    assert not any(bar.ending for bar in page.score().bars)


@pytest.mark.parametrize("text", ["4x", "(x4)", "Play 4 times"])
def test_a_repeat_is_played_as_often_as_its_count_says(text):
    page = Page(REPEATED)
    box = Box.centred(page.named("barline")[1].box.x - 1, page.flat.staves[0].top - 2, 3, 1.5)
    score, _ = assemble(lay_out(page.flat, page.symbols, rows=[TextRow((Word(text, box),), box.bottom, 1.5)]).systems)
    assert playing_order(score.bars) == [0, 1] * 4 + [2, 3]
    assert valid_musicxml(score).xpath("//repeat/@times") == ["4"]


@given(
    st.integers(2, 6).flatmap(
        lambda passes: st.sets(st.integers(1, passes), min_size=1).map(lambda first: (passes, first))
    )
)
def test_each_pass_takes_its_own_ending(case):
    passes, first = case
    endings = [tuple(sorted(each)) for each in (first, set(range(1, passes + 1)) - first, {passes + 1}) if each]
    bars = [
        BAR,
        *(replace(BAR, ending=each[0], later_endings=each[1:], repeat_end=each[0] <= passes) for each in endings),
    ]
    taken = [index for index in playing_order(bars) if index]
    assert len(taken) == passes + 1 and all(time in bars[index].passes for time, index in enumerate(taken, 1))


def test_no_repeat_or_jump_leads_out_of_its_piece():
    bars = [BAR, replace(BAR, jumps=(Jump.FINE,)), replace(BAR, jumps=(Jump.DA_CAPO,))]
    bars += [replace(BAR, heading=Heading()), replace(BAR, repeat_end=True)]
    assert playing_order(bars) == [0, 1, 2, 0, 1, 3, 4, 3, 4]


def test_a_long_rest_is_left_from_its_last_bar():
    rest = replace(BAR, multi_rest=3, jumps=(Jump.SEGNO, Jump.TO_CODA), repeat_end=True, times=3)
    assert [(bar.number, bar.jumps, bar.times) for bar in unfolded(rest)] == [
        (1, (Jump.SEGNO,), None),
        (2, (), None),
        (3, (Jump.TO_CODA,), 3),
    ]


def numbered(numbers, source=EIGHT_BARS):
    """``numbers`` has the one that is printed over each of some bars."""
    page = Page(source)
    for bar, number in numbers.items():
        line = page.named("barline")[bar - 2].box
        for place, digit in enumerate(str(number)):
            page.add(f"barNumber{digit}", line.x + 0.9 * place, line.top - 2.5, 0.8, 1.2)
    return page


def test_bar_numbers_that_agree_with_the_count_raise_no_doubt():
    assert not doubts(numbered({3: 3, 6: 6}).score())


def test_a_bar_number_that_belies_the_count_flags_the_bars_before_it():
    reason = ["1 bar too few before the printed bar number 7"]
    assert doubts(numbered({3: 3, 6: 7}).score()) == {3: reason, 4: reason, 5: reason}


def test_one_misread_number_between_two_that_agree_is_passed_over():
    assert not doubts(numbered({3: 3, 5: 6, 7: 7}).score())


def test_an_excerpt_takes_up_the_printed_numbering():
    score = numbered({3: 43, 6: 46}).score()
    assert [bar.number for bar in score.bars] == list(range(41, 49)) and not doubts(score)


def test_the_first_letter_of_a_chord_symbol_is_no_bar_number():
    page = numbered({3: 8})
    letter = page.named("barNumber")[0].box
    assert doubts(page.score())
    page.flat.answers.clear()
    assert not doubts(page.draw(letter.shifted(1, 0)).score())


def test_the_figure_of_a_chord_symbol_is_no_bar_number():
    page = numbered({3: 7})
    digit = page.named("barNumber")[0].box
    assert not doubts(page.draw(Box(digit.left - 1.2, digit.top, digit.left - 0.2, digit.bottom)).score())


def test_a_pickup_before_a_repeat_sign_is_bar_zero():
    score = Page(kern("*clefG2 *M2/4 4d =!|: 4g 4a = 2b = 2g =:|!")).score()
    assert [bar.number for bar in score.bars] == [0, 1, 2, 3] and not doubts(score)


def test_stemless_heads_with_no_meter_are_read_as_printed():
    page = Page(kern("*clefG2 4g 4a 4b 2g = 4a 4b 4cc 4b 4a 2g =="))
    for stem in page.named("stem"):
        crop(page.flat.ink, Box.centred(stem.box.x, stem.box.y, 0.3, stem.box.height))[:] = 0
    score = page.remove(*page.named("stem"), *page.named("timeSig")).score()
    assert describe(score) == "G4/4 A4/4 B4/4 G4/2 | A4/4 B4/4 C5/4 B4/4 A4/4 G4/2" and not doubts(score)
    written = valid_musicxml(score)
    assert [each.tag for each in written.iterfind(".//time/*")] == ["senza-misura"]
    assert set(written.xpath("//stem/text()")) == {"none"}


def test_a_recitative_gets_no_meter_and_no_tuplets():
    page = Page(kern("*clefG2 8gL 8a 8bJ 4g = 8aL 8a 8aJ 2g = 4g 4a = 8gL 8g 8gJ 2a 4g = 1g =="))
    score = page.remove(*page.named("timeSig")).score()
    assert all(bar.unmetered for bar in score.bars) and "(" not in describe(score) and not doubts(score)
    assert [float(bar.length) for bar in score.bars] == [2.5, 3.5, 2, 4.5, 4]


def test_equal_bars_with_no_signature_still_get_their_meter():
    page = Page(EIGHT_BARS)
    assert {(bar.meter, bar.unmetered) for bar in page.remove(*page.named("timeSig")).score().bars} == {
        (Meter(2, 4), False)
    }


def test_one_number_on_a_page_of_many_lines_is_taken_for_a_stray():
    assert doubts(numbered({3: 5}).score())
    page = numbered({3: 5}, kern("*clefG2 *M2/4 " + "8gL 8aJ 8bL 8ccJ = " * 50))
    assert len(page.flat.staves) >= 4
    assert not doubts(page.score())
