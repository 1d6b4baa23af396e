"""Slurs, marks and dynamics, on true boxes."""

from random import Random

import cv2
import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import decode_true_boxes, true_page
from omrnet.evaluation.markings import KINDS, Agreement, compare_markings
from omrnet.export.musicxml import to_musicxml
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.score import Mark
from omrnet.notation.symbol import Guess, Symbol
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.synthesis.compose import compose
from omrnet.synthesis.engrave import engrave
from tests.music import TUNE, decoded, kern, sheet_of, spines, valid_musicxml
from tests.signs import Page

G = "*clefG2 *M4/4 "


def events(score):
    return [event for measure in score.parts[0].measures for event in measure.events]


def slurs(score):
    """Each slur as the indices of its two events."""
    ends = {}
    for index, event in enumerate(events(score)):
        for slur in event.slurs:
            ends.setdefault(slur.number, []).append(index)
    return sorted(map(tuple, ends.values()))


@pytest.mark.parametrize(
    ("sign", "mark"),
    [
        ("'", "STACCATO"),
        ("`", "STACCATISSIMO"),
        ("^", "ACCENT"),
        ("~", "TENUTO"),
        ("^^", "MARCATO"),
        (";", "FERMATA"),
        ("T", "TRILL"),
        ("W", "MORDENT"),
        ("M", "SHORT_TRILL"),
        ("u", "DOWN_BOW"),
    ],
)
def test_a_mark_goes_to_its_own_note(sign, mark):
    score = decoded(kern(G + f"4c 4e{sign} 4ff{sign} 4g ="))
    assert [event.marks for event in events(score)] == [(), (Mark[mark],), (Mark[mark],), ()]
    valid_musicxml(score)


def test_a_tie_stays_a_tie_where_its_bar_does_not_add_up():
    source = spines("*clefF4 *clefG2; *M3/4 *M3/4; 4C [2.g; 2C .; = =; 4C 2g]; 2C .; . 4a; == ==;")
    page, symbols = true_page(sheet_of(source))
    score, _ = assemble(lay_out(page, [symbol for symbol in symbols if symbol.name != "augmentationDot"]).systems)
    events = [event for part in score.parts for measure in part.measures for event in measure.events]
    assert [str(note.pitch) for event in events for note in event.notes if note.tie_start] == ["G4"]
    assert not any(event.slurs for event in events)


def test_an_arpeggio_and_a_fermata_on_a_rest():
    assert [event.marks for event in events(decoded(kern(G + "2c:+2e:+2g: 2r; =")))] == [
        (Mark.ARPEGGIO,),
        (Mark.FERMATA,),
    ]


def test_a_fingering_is_no_tuplet():
    source = "**kern\t**fing\n*clefG2\t*\n*M3/8\t*\n8cL\t1\n8d\t3\n8eJ\t5\n=\t=\n*-\t*-\n"
    assert [(event.fingerings, event.tuplet) for event in events(decoded(source))] == [
        ((finger,), None) for finger in "135"
    ]


def test_slurs_are_told_from_ties():
    score = decoded(kern(G + "(4c 4d) (4g [4a = 4a] 4b) (4cc 4ee) ="))
    assert slurs(score) == [(0, 1), (2, 5), (6, 7)]
    assert [event.notes[0].tie_start for event in events(score)] == [False] * 3 + [True] + [False] * 4


def test_a_slur_goes_on_over_the_end_of_a_line():
    score = decoded(kern(G + "2c (2d = " + "2e) (2f = " * 30 + "1g) ="))
    assert score.bars[-1].system > 0
    assert slurs(score) == [(index, index + 1) for index in range(1, 62, 2)]


@pytest.mark.parametrize("lost", ["Start", "End"])
def test_a_slur_with_one_end_unseen_is_followed_by_its_ink(lost):
    page, symbols = true_page(sheet_of(kern(G + "4c (4dd 4ee 4ff) =")))
    assert slurs(assemble(lay_out(page, [s for s in symbols if not s.name.endswith(lost)]).systems)[0]) == [(1, 3)]


def test_dynamics_hairpins_and_pedal_have_their_moments():
    rows = "*clefF4 *; *M4/4 *; *ped *; 4C p; 4D <; 4E .; *Xped *; 4F [; = =; 2G f; 2A sfz; = =;"
    score = decoded(spines(rows).replace("**kern\t**kern", "**kern\t**dynam"))
    found = {
        (bar, each.onset, each.text or each.kind.value)
        for bar, m in enumerate(score.parts[0].measures)
        for each in m.directions
    }
    assert {(0, 0, "p"), (0, 1, "crescendo"), (0, 0, "pedal-down"), (1, 0, "f"), (1, 2, "sfz")} <= found
    assert {name for *_, name in found} >= {"hairpin-stop", "pedal-up"}


def test_the_markings_of_composed_scores_come_back():
    totals = dict.fromkeys(KINDS, Agreement())
    for seed in range(15):
        score = compose(seed, bar_count=3, tame=True)
        read = decode_true_boxes(engrave(to_musicxml(score), Random(seed), plain=True))
        for kind, agreement in compare_markings(valid_musicxml(score), valid_musicxml(read)).items():
            totals[kind] += agreement
    assert {kind: total.f1 > 0.85 for kind, total in totals.items() if total.true} == dict.fromkeys(KINDS[1:], True)


def test_two_slurs_may_share_an_end():
    page, symbols = true_page(sheet_of(kern("*clefG2 *k[] *M4/4 ((4e 4f) 4g 4a) =")))
    starts = [symbol for symbol in symbols if symbol.name.endswith("Start")]
    score, _ = assemble(lay_out(page, [symbol for symbol in symbols if symbol is not starts[-1]]).systems)
    assert [len(event.slurs) for event in events(score)] == [2, 1, 0, 1]


@pytest.mark.parametrize(("mouth", "kind"), [("diminuendoStart", "diminuendo"), ("crescendoEnd", "crescendo")])
def test_the_point_of_a_long_hairpin_is_found_from_its_mouth(mouth, kind):
    page, symbols = true_page(sheet_of(kern(TUNE)))
    staff, gray = page.staves[0], np.pad(page.gray, ((0, 4 * FINE), (0, 0)), constant_values=255)
    ends, y = (staff.left + 10, staff.right - 3), staff.bottom + 3.5
    wide, point = ends if kind == "diminuendo" else ends[::-1]
    for side in (-0.6, 0.6):
        cv2.line(gray, *((round(x * FINE), round(at * FINE)) for x, at in ((wide, y + side), (point, y))), 0, 2)
    seen = [*symbols, Symbol(mouth, Box.centred(wide, y, 1.5, 1.5), 0.9)]
    score, _ = assemble(lay_out(FlatPage.of(gray, page.staves, page.mesh), seen).systems)
    found = [(bar, each.kind.value) for bar, m in enumerate(score.parts[0].measures) for each in m.directions]
    assert found == [(0, kind), (4, "hairpin-stop")]


@pytest.mark.parametrize(("name", "mark"), [("breathMarkComma", Mark.BREATH), ("caesura", Mark.CAESURA)])
def test_a_breath_belongs_to_the_note_before_it(name, mark):
    page = Page(kern("*clefG2 *M2/4 4g 4a = 2g =="))
    score = page.add(name, page.named("barline")[0].box.x - 0.5, page.flat.staves[0].top - 0.8).score()
    assert [event.marks for event in score.parts[0].measures[0].events] == [(), (mark,)]
    assert len(valid_musicxml(score).findall(f".//articulations/{mark}")) == 1


def test_a_strings_number_is_kept_though_its_digit_is_unclear():
    page = Page(kern(G + "1a ="))
    box = Box.centred(page.named("notehead")[0].box.x, page.flat.staves[0].top - 1.5, 1.7, 1.7)
    page.symbols.append(Symbol("guitarString2", box, 0.45, (Guess("guitarString4", 0.4),)))
    assert page.score().parts[0].measures[0].events[0].string_numbers == (2,)
