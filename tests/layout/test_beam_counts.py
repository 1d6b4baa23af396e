"""Beams that the detector miscounts, small notes that take time, and octave lines."""

from dataclasses import replace

import cv2
import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.notation.symbol import Guess
from omrnet.preprocess.page import FINE, FlatPage
from tests.music import describe, kern, sheet_of, spines
from tests.signs import Page

SIXTEENTHS = "*clefG2 *M2/4 16ddL 16ff 16dd 16ffJ 16eeL 16gg 16ee 16ggJ = 16cL 16e 16c 16eJ 8dL 16e 16fJ =="


def one_beam_more(symbol):
    if symbol.name != "stem2":
        return symbol
    return replace(symbol, name="stem3", confidence=0.7, runners_up=(Guess("stem2", 0.25),))


@pytest.mark.parametrize("spread", [1, 7], ids=["clear", "flooded"])
def test_the_ink_tells_two_beams_from_three_with_no_help_from_the_meter(spread):
    page, symbols = true_page(sheet_of(kern(SIXTEENTHS)))
    beams = cv2.morphologyEx(255 - page.gray, cv2.MORPH_OPEN, np.ones((7, 7), np.uint8))
    heavy = FlatPage.of(
        np.minimum(page.gray, 255 - cv2.dilate(beams, np.ones((spread, 1), np.uint8))), page.staves, page.mesh
    )
    chords = lay_out(heavy, list(map(one_beam_more, symbols))).systems[0].lines[0].chords
    assert [chord.durations[0].value.flags for chord in chords] == [2] * 12 + [1, 2, 2]


def test_a_heavy_staff_line_is_no_beam():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M3/8 4f 8f = 4f 8f ==")))
    tip = min(symbol.box.top for symbol in symbols if symbol.name == "stem0")
    line = min(page.staves[0].line_heights, key=lambda y: abs(y - tip))
    gray = page.gray.copy()
    for y in page.staves[0].line_heights:
        gray[round(y * FINE) - 4 : round(y * FINE) + 5] = 0
    stems = [replace(s, box=replace(s.box, top=line - 0.2)) if s.name.startswith("stem") else s for s in symbols]
    chords = lay_out(FlatPage.of(gray, page.staves, page.mesh), stems).systems[0].lines[0].chords
    assert [chord.beam for chord in chords] == [None] * 4


def with_small_heads(source, row):
    page, symbols = true_page(sheet_of(source))
    staff = page.staves[row]
    small = [
        replace(s, name="noteheadBlackSmall") if s.name == "noteheadBlack" and staff.distance_to(s.box.y) < 2 else s
        for s in symbols
    ]
    return assemble(lay_out(page, small).systems)[0]


def test_small_notes_that_fill_a_bar_take_their_time():
    run = "16CL 4g; 16E .; 16C .; 16EJ .;"
    source = spines(f"*part1 *part1; *clefF4 *clefG2; *M3/4 *M3/4; {run * 3} == ==;")
    assert describe(with_small_heads(source, 1), staff=1) == " ".join(["C3/16 E3/16"] * 6)


def test_a_cadenza_is_written_out_though_it_overfills_its_bar():
    run = ". 16gL; . 16a; . 16b; . 16ccJ;"
    score = with_small_heads(spines(f"*part1 *part1; *clefF4 *clefG2; *M2/4 *M2/4; 2.r {run[2:]} {run * 2} == ==;"), 0)
    assert describe(score) == " ".join(["G4/16 A4/16 B4/16 C5/16"] * 3)


def test_a_few_small_notes_stay_grace_notes():
    page, symbols = true_page(sheet_of(kern("*clefG2 *M2/4 16qgL 16qa 16qbJ 4cc 16qgL 16qa 16qbJ 4cc ==")))
    assert describe(assemble(lay_out(page, symbols).systems)[0]) == " ".join(["G4/g A4/g B4/g C5/4"] * 2)


def test_many_runs_of_small_notes_are_grace_notes_if_each_leads_to_a_note():
    bar = "16qcL 16qe 16qg 16qccJ 4c " * 3
    page = Page(kern(f"*clefG2 *M3/4 {bar}=="))
    assert [each.durations[0].grace for each in page.systems()[0].lines[0].chords] == [*[True] * 4, False] * 3
    assert describe(page.score()) == " ".join(["C4/g E4/g G4/g C5/g C4/4"] * 3)
