"""Tuplets with brackets, ratios and other tuplets in them; and beams that cross a bar line."""

from dataclasses import replace
from fractions import Fraction

import pytest

from omrnet.decode.rhythm.tuplet_figures import figures_among
from omrnet.export.json_file import from_json, to_json
from omrnet.notation.geometry import Box
from omrnet.notation.page import Page as Sheet
from omrnet.result import Result
from tests.music import decoded, describe, kern, valid_musicxml
from tests.signs import Page


def untupled(music, meter):
    """The notes are engraved with plain values, in a meter that they do not fit."""
    page = Page(kern(f"*clefG2 *M{meter} {music} =="))
    return page, [sign.x for sign in page.named(("notehead", "rest"))]


def mark(page, left, right, figure, rise=3.5, bracket=True):
    y, middle = page.flat.staves[0].top - rise, (left + right) / 2
    for place, character in enumerate(figure):
        name = "tupletColon" if character == ":" else f"tuplet{character}"
        page.add(name, middle + 0.8 * (place - (len(figure) - 1) / 2), y, 0.7, 1.2)
    if bracket:
        page.add("tupletBracketStart", left - 0.6, y + 0.3).add("tupletBracketEnd", right + 0.6, y + 0.3)
    return page


def test_a_bracket_takes_in_a_rest_and_unequal_values():
    page, xs = untupled("4g 8r 2a 8b 4cc", "4/4")
    assert describe(mark(page, xs[1], xs[3], "3").score()) == "G4/4 r/8(3:2) A4/2(3:2) B4/8(3:2) C5/4"


def test_a_bracket_holds_fewer_notes_than_half_its_number():
    page, xs = untupled("1g 4a", "4/4")
    assert describe(mark(page, xs[0], xs[1], "5").score()) == "G4/1(5:4) A4/4(5:4)"


def test_a_ratio_is_taken_as_it_is_printed():
    page, xs = untupled("8gL 8a 8b 8a 8g 8a 8bJ 8cc", "3/4")
    assert describe(mark(page, xs[0], xs[6], "7:5").score()).count("(7:5)") == 7


def test_four_notes_may_stand_for_six():
    page, xs = untupled("8gL 8a 8b 8aJ " * 2, "12/8")
    assert describe(mark(mark(page, xs[0], xs[3], "4"), xs[4], xs[7], "4").score()).count("(4:6)") == 8


def test_a_duplet_in_compound_time_needs_no_figure():
    score = decoded(kern("*clefG2 *M6/8 8gL 8a 8bJ 4.cc = 8gL 8aJ 4.b = 8gL 8a 8bJ 4.a = 2.g =="))
    assert describe(score).split(" | ")[1] == "G4/8(2:3) A4/8(2:3) B4/4."


@pytest.fixture(scope="module")
def nested():
    page, xs = untupled("4g 4a 8bL 8a 8gJ 2a", "4/4")
    return mark(mark(page, xs[0], xs[4], "3", rise=5), xs[2], xs[4], "3", rise=2.5, bracket=False).score()


def test_a_tuplet_within_a_tuplet_takes_both_ratios(nested):
    assert describe(nested) == "G4/4(3:2) A4/4(3:2) B4/8(9:4) A4/8(9:4) G4/8(9:4) A4/2"
    assert nested.parts[0].measures[0].events[3].onset == Fraction(14, 9)


def test_each_of_two_nested_tuplets_is_written_with_its_own_ratio(nested, tmp_path):
    root = valid_musicxml(nested)
    ends = [(each.get("number"), each.get("type")) for each in root.iter("tuplet")]
    assert ends == [("1", "start"), ("2", "start"), ("1", "stop"), ("2", "stop")]
    assert root.xpath("//tuplet[@number=2]/*/tuplet-number/text()") == ["3", "2"]
    bare = replace(
        nested,
        parts=tuple(replace(p, measures=tuple(m.with_symbols(lambda _: 0) for m in p.measures)) for p in nested.parts),
    )
    page = Page(kern("*clefG2 1g =="))
    (tmp_path / "a.json").write_bytes(to_json(Result(bare, tuple(page.symbols), (Sheet(1, "a.png", 1, 10, 10, 1),))))
    assert from_json(tmp_path / "a.json").score == bare


def test_a_beam_goes_on_over_a_bar_line():
    page = Page(kern("*clefG2 *M2/4 4g 8gL 8gJ = 8gL 8gJ 4g =="))
    second, third = (stem.box for stem in page.named("stem")[2:4])
    page.draw(Box(second.x, second.top, third.x, second.top + 0.5))
    beams = valid_musicxml(page.score()).xpath("//beam/text()")
    assert beams == ["begin", "continue", "continue", "end"]


def test_a_row_of_brackets_is_no_tuplet_around_its_middle_one():
    page, xs = untupled("8gL 8a 8bJ " * 3, "3/4")
    for first in (0, 3, 6):
        mark(page, xs[first], xs[first + 2], "3")
    page.remove(page.named("tupletBracketStart")[1])
    figures = figures_among(sorted(page.symbols, key=lambda sign: sign.x))
    assert [figure.bracket is not None for figure in figures] == [True, False, True]
