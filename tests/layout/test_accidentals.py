"""Which sign an accidental is, and whose."""

from dataclasses import replace

import pytest

from omrnet.layout.symbols.weighing import weigh_symbols
from omrnet.notation.geometry import Box
from omrnet.notation.profile import PRINT
from omrnet.notation.symbol import Guess, Symbol
from tests.music import describe, doubts, kern
from tests.signs import Page, changed, spoilt

G = "*clefG2 *k[] *M4/4 "


def test_an_accidental_that_hugs_its_head_may_be_written_too_high():
    def raised(symbol, _):
        return [replace(symbol, box=symbol.box.shifted(0, -0.6)) if symbol.name == "accidentalSharp" else symbol]

    assert describe(spoilt(G + "2e 2g# =", raised)) == "E4/2 G#4/2"


def test_two_flats_side_by_side_are_a_double_flat():
    page = Page(kern("*clefG2 *k[b-e-] *M2/4 4a 4b-- = 2a =="))
    [double] = page.named("accidentalDoubleFlat")
    box = double.box
    page.remove(double)
    for side in (-1, 1):
        page.add("accidentalFlat", box.x + side * box.width / 4, box.y, box.width / 2, box.height)
    assert describe(page.score()) == "A4/4 Bbb4/4 | A4/2"
    assert not doubts(page.score())


@pytest.mark.parametrize(("left", "name"), [(0.5, "accidentalFlat"), (1.1, "accidentalDoubleFlat")])
def test_a_flat_that_is_crowded_against_a_sharp_is_no_double_flat(left, name):
    sharp = Symbol("accidentalSharp", Box(0, 0, 1.1, 2.8))
    flat = Symbol("accidentalDoubleFlat", Box(left, 0, left + 1.4, 2.5), 0.5)
    assert weigh_symbols(Page(kern(G + "1a =")).flat, [sharp, flat], PRINT).signs[-1].name == name


@pytest.mark.parametrize(("key", "confidence", "read"), [("", 0.6, "F#4"), ("", 0.99, "F4"), ("f#", 0.6, "F4")])
def test_an_unclear_natural_that_would_change_nothing_is_the_sharp_that_it_also_resembles(key, confidence, read):
    page = Page(kern(f"*clefG2 *k[{key}] *M4/4 2a 2fn ="))
    [natural] = page.named("accidentalNatural")
    changed(page, natural, confidence=confidence, runners_up=(Guess("accidentalSharp", 1 - confidence),))
    assert describe(page.score()) == f"A4/2 {read}/2"


def test_an_unclear_flat_that_restates_the_key_is_no_double_flat():
    page = Page(kern("*clefG2 *k[b-] *M4/4 2g 2b-X =="))
    changed(page, page.named("accidentalFlat")[-1], confidence=0.6, runners_up=(Guess("accidentalDoubleFlat", 0.3),))
    assert describe(page.score()) == "G4/2 Bb4/2"
