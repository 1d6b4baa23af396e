"""Slurs whose ends are lost or cut by a break, and curves that only look like ties."""

import pytest

from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.layout.ink.arcs import find_arcs
from omrnet.notation.geometry import Box
from omrnet.preprocess.page import FINE
from tests.music import describe, kern
from tests.signs import Page

G = "*clefG2 *M4/4 "


def slur_ends(score):
    events = [event for measure in score.parts[0].measures for event in measure.events]
    return [index for index, event in enumerate(events) for _ in event.slurs]


def arc(page, left, right, y, rise=1.0):
    for step in range(round((right - left) * FINE)):
        share = step / FINE / (right - left)
        height = y - 4 * rise * share * (1 - share)
        page.draw(Box(left + step / FINE, height - 0.08, left + (step + 1) / FINE, height + 0.08))
    return page


@pytest.mark.parametrize("lost", ["Start", "End"])
def test_a_long_slur_with_one_end_unseen_is_followed_through_the_ink(lost):
    page = Page(kern(G + "(4gg " + "4aa 4gg 4ff = 4gg " * 3 + "4aa 4gg 4ff) =="))
    assert slur_ends(page.remove(*page.named(f"curveOver{lost}")).score()) == [0, 15]


def test_a_false_start_in_mid_slur_does_not_shorten_it():
    page = Page(kern(G + "4gg 4gg 4aa 4gg = 4ff 4gg 4aa 4gg =="))
    heads = page.named("notehead")
    left, right, y = heads[0].x, heads[-1].x, heads[0].y - 1.6
    arc(page, left, right, y, 1.5).add("curveOverStart", left, y).add("curveOverEnd", right, y)
    assert slur_ends(page.add("curveOverStart", heads[3].x, y - 1.45, confidence=0.4).score()) == [0, 7]


def test_two_arcs_that_meet_are_not_one():
    page = Page(kern(G + "1g = 1g = 1g =="))
    y = page.flat.staves[0].top - 3
    assert not [
        each for each in find_arcs(arc(arc(page, 10, 20, y), 20, 30, y).flat) if each.stop.x - each.start.x > 11
    ]


@pytest.mark.parametrize("seen", ["both", "first half", "second half"])
def test_a_slur_goes_over_a_page_break(seen):
    first, second = (Page(kern(G + music)) for music in ("4ee 4ff 4gg 4aa =", "4ff 4gg 4ee 4dd =="))
    staff, y = first.flat.staves[0], first.flat.staves[0].top - 2.6
    halves = [(first, first.named("notehead")[2].x, staff.right - 0.2)] * (seen != "second half")
    halves += [(second, second.named("notehead")[0].x - 2.5, second.named("notehead")[1].x)] * (seen != "first half")
    for page, left, right in halves:
        arc(page, left, right, y).add("curveOverStart", left, y).add("curveOverEnd", right, y)
    systems = [
        s for n, page in enumerate((first, second), 1) for s in lay_out(page.flat, page.on_page(n).symbols, n).systems
    ]
    assert slur_ends(assemble(systems)[0]) == {"both": [2, 5], "first half": [2, 4], "second half": [3, 5]}[seen]


@pytest.mark.parametrize("mark", ["articStaccato", "articTenuto"])
def test_a_curve_between_two_marked_notes_of_one_pitch_is_a_slur(mark):
    page = Page(kern(G + "[2cc 2cc] =="))
    for head in page.named("notehead"):
        page.add(mark, head.x, head.y - 1, 0.4, 0.4)
    score = page.score()
    assert (describe(score), slur_ends(score)) == ("C5/2 C5/2", [0, 1])


def test_a_tie_from_the_last_note_leads_on_to_a_page_that_was_not_given():
    page = Page(kern(G + "2cc 2gg ="))
    head, right = page.named("notehead")[1], page.flat.staves[0].right - 0.3
    arc(page, head.x + 0.5, right, head.y - 0.7, 0.5).add("curveOverStart", head.x + 0.5, head.y - 0.7)
    assert describe(page.add("curveOverEnd", right, head.y - 0.7).score()) == "C5/2 G5~/2"
