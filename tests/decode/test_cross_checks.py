"""One misread clef or key spoils few bars, since the page says each twice; and long or unmarked tuplets."""

from dataclasses import replace

import pytest

from omrnet.decode import assemble
from omrnet.notation.symbol import Guess
from tests.music import decoded, describe, doubts, kern, spines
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


def test_the_places_of_a_keys_signs_tell_a_misread_clef():
    page = Page(kern("*clefF4 *k[b-e-a-] *M2/4 4C 4E- = 2G =="))
    wrong = {"name": "gClef", "confidence": 0.6, "runners_up": (Guess("fClef", 0.3),)}
    page.symbols = [replace(s, **wrong) if s.name == "fClef" else s for s in page.symbols]
    assert describe(read(page)) == "C3/4 Eb3/4 | G3/2"


def test_a_key_that_is_lost_from_every_staff_of_the_last_system_holds():
    source = spines("*part1 *part1; *clefF4 *clefG2; *k[b-e-a-] *k[b-e-a-]; *M2/4 *M2/4; 2E- 2b-; = =;")
    first, second, last = Page(source), Page(source), Page(source)
    second.remove(*second.named("timeSig"))
    score = read(first, second, last.remove(*last.named("timeSig"), *last.named("accidental")))
    assert describe(score) == "Bb4/2 | Bb4/2 | Bb4/2"


@pytest.mark.parametrize("count", [11, 19])
def test_a_long_flourish_is_fitted_into_its_bar_with_no_figure(count):
    value, normal = (16, 8) if count < 16 else (32, 16)
    notes = " ".join(f"{value}{'gabg'[i % 4]}{'L' * (i == 0)}{'J' * (i == count - 1)}" for i in range(count))
    score = decoded(kern(f"*clefG2 *M2/4 2g = {notes} = 2a = 2g =="))
    assert describe(score).split(" | ")[1].count(f"/{value}({count}:{normal})") == count


def test_a_head_under_a_beam_whose_stem_was_missed_has_the_beams_value():
    page = Page(kern("*clefG2 *M2/4 16eL 16f 16g 16aJ 4g ="))
    [line] = page.remove(page.named("stem")[1]).systems()[0].lines
    assert str(line.chords[1].options[0].value) == "16th"


def test_the_g_sharp_of_a_key_may_be_punched_too_high():
    page = Page(kern("*clefG2 *k[f#c#g#] *M2/4 4g# 4a = 2g# =="))
    highest = min(page.named("accidentalSharp"), key=lambda symbol: symbol.box.y)
    raised = highest.box.shifted(0, page.flat.staves[0].middle - 5.8 / 2 - highest.box.y)
    page.symbols = [replace(s, box=raised) if s is highest else s for s in page.symbols]
    assert describe(read(page)) == "G#4/4 A4/4 | G#4/2"
