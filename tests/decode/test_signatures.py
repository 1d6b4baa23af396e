"""Clefs and keys. A misread one spoils few bars, since the page says each twice."""

from dataclasses import replace

from omrnet.decode import assemble
from tests.music import describe, doubts, kern, spines
from tests.signs import Page

CHANGE = kern("*clefG2 *M2/4 4g 4a = 4b *clefF4 4E = 4D 4C = 2D =")
NEXT_LINE = kern("*clefF4 4C 4E = 2G ==")
RIGHT = "G4/4 A4/4 | B4/4 E3/4 | D3/4 C3/4 | D3/2 | C3/4 E3/4 | G3/2"


def read(*pages):
    return assemble([system for page in pages for system in page.systems()])[0]


def test_a_faint_change_of_clef_counts_if_the_next_line_bears_it_out():
    page = Page(CHANGE)
    page.symbols = [replace(s, confidence=0.4) if s.name == "fClef" else s for s in page.symbols]
    assert describe(read(page, Page(NEXT_LINE))) == RIGHT


def test_a_missed_change_of_clef_is_found_in_the_ink_and_flagged():
    page = Page(CHANGE)
    score = read(page.remove(*page.named("fClef")), Page(NEXT_LINE))
    assert describe(score) == RIGHT
    assert list(doubts(score)) == [2]


def test_an_unsure_change_of_clef_gives_way_to_the_next_line():
    page = Page(kern("*clefF4 *M2/4 4C 4D = 4E 4F = 2D ="))
    page.add("gClef", page.named("notehead")[2].box.left - 1.2, page.flat.staves[0].middle, 1.5, 5, confidence=0.7)
    assert describe(read(page, Page(NEXT_LINE))).startswith("C3/4 D3/4 | E3/4 F3/4 | D3/2")


def test_a_key_that_is_lost_from_every_staff_of_the_last_system_holds():
    source = spines("*part1 *part1; *clefF4 *clefG2; *k[b-e-a-] *k[b-e-a-]; *M2/4 *M2/4; 2E- 2b-; = =;")
    first, second, last = Page(source), Page(source), Page(source)
    second.remove(*second.named("timeSig"))
    score = read(first, second, last.remove(*last.named("timeSig"), *last.named("accidental")))
    assert describe(score) == "Bb4/2 | Bb4/2 | Bb4/2"


def test_the_g_sharp_of_a_key_may_be_punched_too_high():
    page = Page(kern("*clefG2 *k[f#c#g#] *M2/4 4g# 4a = 2g# =="))
    highest = min(page.named("accidentalSharp"), key=lambda symbol: symbol.box.y)
    raised = highest.box.shifted(0, page.flat.staves[0].middle - 5.8 / 2 - highest.box.y)
    page.symbols = [replace(s, box=raised) if s is highest else s for s in page.symbols]
    assert describe(read(page)) == "G#4/4 A4/4 | G#4/2"


def test_a_g_clef_on_the_lowest_line_is_the_french_one():
    page = Page(kern("*clefG1 *M2/4 4g 4b = 2dd =="))
    assert describe(page.score()) == "G4/4 B4/4 | D5/2" and page.score().parts[0].measures[0].clefs[0].clef.line == 1
