"""Octave lines in their many forms, and the staff that each is for."""

import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.text import TextRow, Word
from tests.music import describe, doubts, kern, spines
from tests.signs import Page

G = "*clefG2 *k[] *M4/4 "
TUNE = kern(G + "4g 4a 4b 4cc = 4b 4a 4g 4f ==")
PLAIN = "G4/4 A4/4 B4/4 C5/4 | B4/4 A4/4 G4/4 F4/4"


def rule(page, left, right, y, dash=0.6, gap=0.5):
    for x in np.arange(left, right, dash + gap):
        page.draw(Box(x, y - 0.07, min(x + dash, right), y + 0.07))
    return page


def hook(page, x, y, way=1):
    return page.draw(Box(x - 0.5, y - 0.07, x, y + 0.07)).draw(Box(x - 0.12, min(y, y + way), x, max(y, y + way)))


def over(source=TUNE):
    page = Page(source)
    return page, [head.x for head in page.named("notehead")], page.flat.staves[0].top - 3.5


@pytest.mark.parametrize(("dash", "gap"), [(0.6, 0.5), (0.2, 0.4), (1, 0)], ids=["dashed", "dotted", "solid"])
def test_a_line_ends_at_a_hook_that_only_the_ink_shows(dash, gap):
    page, xs, y = over()
    hook(rule(page.add("ottava", xs[1], y), xs[1] + 1, xs[4] + 0.3, y, dash, gap), xs[4] + 0.8, y)
    assert describe(page.score()) == "G4/4 A5/4 B5/4 C6/4 | B5/4 A4/4 G4/4 F4/4"


def test_a_line_stops_at_its_hook_though_dashes_follow():
    page, xs, y = over()
    rule(page.add("ottava", xs[0], y), xs[0] + 1, xs[7], y).add("ottavaEnd", xs[2] + 0.6, y + 0.5)
    assert describe(page.score()) == "G5/4 A5/4 B5/4 C5/4 | B4/4 A4/4 G4/4 F4/4"


def test_a_line_over_one_note_is_only_a_hook():
    page, xs, y = over()
    hook(page.add("ottava", xs[2] - 0.4, y, confidence=0.6), xs[2] + 1.1, y)
    assert describe(page.score()) == PLAIN.replace("B4", "B5", 1)


@pytest.mark.parametrize(("confidence", "pitch", "flagged"), [(0.7, "B4", []), (0.99, "B5", [1])])
def test_a_lone_eight_counts_only_if_it_is_plain_and_is_then_flagged(confidence, pitch, flagged):
    page, xs, y = over()
    score = page.add("ottava", xs[2], y, confidence=confidence).score()
    assert describe(score) == PLAIN.replace("B4", pitch, 1) and list(doubts(score)) == flagged


def test_the_dashes_after_a_word_are_no_octave_line():
    page, xs, y = over()
    rule(page.add("ottava", xs[1], y, confidence=0.7), xs[1] + 1, xs[6], y)
    word = Word("cresc.", Box(xs[1] - 3, y - 0.6, xs[1] + 0.6, y + 0.6))
    score, _ = assemble(lay_out(page.flat, page.symbols, rows=[TextRow((word,), y + 0.6, 1)]).systems)
    assert describe(score) == PLAIN


@pytest.mark.parametrize("runs_on", [True, False])
def test_dashes_with_no_sign_go_on_only_from_an_open_line(runs_on):
    (first, xs, y), (second, _, _) = over(), over()
    rule(first.add("quindicesima", xs[6], y), xs[6] + 1, first.flat.staves[0].right, y, 0.4, 0.3)
    if not runs_on:
        first.add("ottavaEnd", first.flat.staves[0].right, y + 0.5)
    hook(rule(second, xs[0] - 2, xs[2] + 0.3, y), xs[2] + 0.8, y)
    pages = (lay_out(page.flat, page.on_page(number).symbols, number) for number, page in enumerate((first, second), 1))
    bars = describe(assemble([system for page in pages for system in page.systems])[0]).split(" | ")
    assert bars[1:3] == ["B4/4 A4/4 G6/4 F6/4", "G6/4 A6/4 B6/4 C5/4" if runs_on else "G4/4 A4/4 B4/4 C5/4"]


@pytest.mark.parametrize(("way", "upper", "lower"), [(1, "G4/4 A4/4", "C5/4 C5/4"), (-1, "G3/4 A3/4", "C4/4 C4/4")])
def test_a_line_between_two_staves_counts_once_for_the_staff_that_its_hook_points_to(way, upper, lower):
    page = Page(spines("*clefG2 *clefG2; *M2/4 *M2/4; 4c 4g; 4c 4a; = =; 2c 2b; == ==;"))
    first, second = page.named("notehead")[:2]
    y = (page.flat.staves[0].bottom + page.flat.staves[1].top) / 2
    page.add("ottava", first.x - 1, y).add("ottava", first.x - 0.6, y, confidence=0.6)
    score = rule(page, first.x, second.x + 0.4, y).add("ottavaEnd", second.x + 0.6, y + way / 2).score()
    staves = [describe(score, part, staff) for part, each in enumerate(score.parts) for staff in range(each.staves)]
    assert [staff.split(" | ")[0] for staff in staves] == [upper, lower]
