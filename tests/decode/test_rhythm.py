from dataclasses import replace
from fractions import Fraction

import pytest

from omrnet.decode import assemble
from omrnet.decode.rhythm.solve import solve_bar
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.notation.evidence import Source
from omrnet.notation.profile import PRINT
from omrnet.notation.symbol import Guess
from tests.music import decoded, describe, doubts, kern, sheet_of, spines
from tests.signs import Page, changed

G = "*clefG2 *k[] *M2/4 "
PIANO = "*part1 *part1; *staff2 *staff1; *clefF4 *clefG2; *M2/4 *M2/4;"


@pytest.mark.parametrize(
    ("meter", "notes", "ratio"),
    [
        ("3/8", "8.cL 8.dJ", None),
        ("1/4", "12cL 12d 12eJ", (3, 2)),
        ("1/4", "20cL 20d 20e 20f 20gJ", (5, 4)),
        ("1/4", "28cL 28d 28e 28f 28g 28a 28bJ", (7, 4)),
        ("1/4", "36cL 36d 36e 36f 36g 36a 36b 36cc 36ddJ", (9, 8)),
        ("2/4", "6c 6r 6e", (3, 2)),
    ],
)
def test_marked_tuplets(meter, notes, ratio):
    score = decoded(kern(f"*clefG2 *M{meter} {notes} ="))
    assert {e.tuplet and (e.tuplet.actual, e.tuplet.normal) for e in score.parts[0].measures[0].events} == {ratio}
    assert doubts(score) == {}


def test_triplets_marked_only_once_or_never():
    triplet = "C4/8(3:2) D4/8(3:2) E4/8(3:2)"
    for first in ("", "*Xtuplet"):
        score = decoded(kern(G + f"4c 4d = {first} 12cL 12d 12eJ *Xtuplet 12cL 12d 12eJ = 4g 12cL 12d 12eJ = 2c ="))
        assert describe(score) == f"C4/4 D4/4 | {triplet} {triplet} | G4/4 {triplet} | C4/2"


def test_two_voices_with_a_shared_head_and_a_second():
    source = "*clefG2; *M2/4; *^; 4g 8gL; . 8eJ; 4a 4g; = =; 2cc 4e; . 4c; = =; *v *v; 2c; =;"
    assert describe(decoded(spines(source))) == "G4/4 A4/4 & G4/8 E4/8 G4/4 | C5/2 & E4/4 C4/4 | C4/2"


def test_a_voice_that_enters_late():
    source = "*clefG2; *M2/4; *^; 2ee 4ryy; . 4e; = =; *v *v; 2c; =;"
    assert describe(decoded(spines(source))) == "E5/2 & @1 E4/4 | C4/2"


def test_two_against_three_keeps_the_hands_together():
    score = decoded(
        spines(PIANO + "*Xtuplet *Xtuplet; 8CL 12cL; . 12d; 8GJ .; . 12eJ; 4C 4f; = =; 2C 2e; = =; 2C 2e; = =;")
    )
    assert describe(score) == "C4/8(3:2) D4/8(3:2) E4/8(3:2) F4/4 | E4/2 | E4/2"
    assert describe(score, staff=1) == "C3/8 G3/8 C3/4 | C3/2 | C3/2"


def test_a_beam_across_the_staves_is_one_voice():
    source = "!!!RDF**kern: > = above\n" + spines(PIANO + "8CL 2ryy; 8G .; 8e> .; 8g>J .; = =;")
    [measure] = decoded(source).parts[0].measures
    assert [(e.onset * 2, str(e.notes[0].pitch), e.staff) for e in measure.events] == [
        (0, "C3", 1),
        (1, "G3", 1),
        (2, "E4", 0),
        (3, "G4", 0),
    ]
    assert len({(event.voice, event.beam) for event in measure.events}) == 1


@pytest.mark.parametrize(("meter", "length"), [("3/8", Fraction(3, 2)), ("5/4", 5), ("12/8", 6)])
def test_a_whole_rest_fills_a_bar_of_any_meter(meter, length):
    beats, unit = meter.split("/")
    score = decoded(kern(f"*clefG2 *M{meter} {unit}%{beats}rr = {f'{unit}c ' * int(beats)} ="))
    assert describe(score).startswith("R | C4")
    assert score.bars[0].length == length


def test_a_pickup_and_a_bar_cut_by_a_repeat_are_no_doubts():
    score = decoded(kern(G + "8g = 4c 4d = 4.e =:|!|: 8g = 4c 4d = 4.c =="))
    assert [(bar.number, bar.length) for bar in score.bars] == [(0, 0.5), (1, 2), (2, 1.5), (2, 0.5), (3, 2), (4, 1.5)]
    assert doubts(score) == {}


def test_a_bar_that_does_not_add_up_is_flagged_and_left_as_printed():
    score = decoded(kern("*clefG2 *M4/4 1c = 4c 4d 4e 8f = 2g 2a = 1c ="))
    assert describe(score) == "C4/1 | C4/4 D4/4 E4/4 F4/8 | G4/2 A4/2 | C4/1"
    assert doubts(score) == {2: ["3 1/2 beats in 4/4"]}
    assert score.checks(1)[0].confidence < score.checks(2)[0].confidence


@pytest.mark.parametrize(
    ("bar", "meter"), [("4c 8dL 8eJ 4f", "3/4"), ("8cL 8d 8eJ 8fL 8g 8aJ", "6/8"), ("4c 4d 2e", "4/4")]
)
def test_a_meter_that_is_not_printed_is_inferred(bar, meter):
    score, warnings = assemble(lay_out(*true_page(sheet_of(kern("*clefG2 " + f"{bar} = " * 3)))).systems)
    assert (str(score.bars[0].meter), score.bars[0].meter_printed) == (meter, False)
    assert warnings == [f"page 1: no time signature was found; {meter} was inferred"]


def test_tremolos():
    source = kern(G + "*tremolo 16cL 16c 16c 16c 16c 16c 16c 16cJ = 16eL 16g 16e 16g 16e 16g 16e 16gJ = *Xtremolo 2c =")
    score = decoded(source)
    single, pair, _ = (measure.events for measure in score.parts[0].measures)
    assert [(e.tremolo, e.alternates) for e in single] == [(2, False)]
    assert [(e.onset, e.alternates) for e in pair] == [(0, True), (1, True)]


def _misread(source, index, among="stem1", **changes):
    """Decode with the ``index``-th flagged stem changed, or with no changes left out."""
    page, symbols = true_page(sheet_of(source))
    stem = sorted((s for s in symbols if s.name == among), key=lambda s: s.box.x)[index]
    return assemble(lay_out(page, [replace(s, **changes) if s is stem else s for s in symbols]).systems)[0]


def test_a_runner_up_that_makes_the_bar_add_up_wins_and_is_pointed_out():
    source = kern(G + "4c 4d = 4.e 8f = 4g 4a = 2c =")
    score = _misread(source, 0, name="stem2", confidence=0.9, runners_up=(Guess("stem1", 0.07),))
    assert describe(score) == "C4/4 D4/4 | E4/4. F4/8 | G4/4 A4/4 | C4/2"
    assert doubts(score) == {2: ["a note that looks like 16th was read as eighth, to fit"]}


def test_one_misread_spoils_neither_the_other_hand_nor_the_next_bar():
    source = spines(PIANO + "2C 2c; = =; 4C 8c; . 8d; 4G 4e; = =; 4C 4g; 4E 4e; = =; 2C 2c; = =;")
    score = _misread(source, 0, name="stem3")
    assert describe(score, staff=1) == "C3/2 | C3/4 G3/4 | C3/4 E3/4 | C3/2"
    assert describe(score).endswith("E4/4 | G4/4 E4/4 | C4/2")
    assert score.parts[0].measures[1].events[2].onset == 1
    assert list(doubts(score)) == [2]


def test_five_under_one_beam_are_a_quintuplet_though_unmarked():
    five = "20cL 20d 20e 20f 20gJ"
    score = decoded(kern(G + f"4c 4d = *Xtuplet 12cL 12d 12eJ 4d = {five} {five} = 2c ="))
    assert {(e.tuplet.actual, e.tuplet.normal) for e in score.parts[0].measures[2].events} == {(5, 4)}


def test_a_wrong_meter_is_given_up_early_and_no_bar_is_searched_twice():
    asked, systems = [], Page(kern("*clefG2 " + "4c 4d 4e = " * 6)).systems()
    score, _ = assemble(systems, lambda *bar: asked.append(bar[-1].length) or solve_bar(*bar))
    assert str(score.bars[0].meter) == "3/4"
    assert asked.count(None) == 6
    assert asked.count(2) <= 2
    assert asked.count(3) <= 6 + 2  # the first may be a pickup, and the last make up for it


def test_unmarked_quintuplets_in_both_hands_bear_each_other_out():
    five = "20CL 20cL; 20D 20d; 20E 20e; 20F 20f; 20GJ 20gJ;"
    score = decoded(spines(PIANO + f"*Xtuplet *Xtuplet; 2C 2c; = =; {five} {five} = =; 2C 2c; = =; 2C 2c; = =;"))
    assert {(e.tuplet.actual, e.tuplet.normal) for e in score.parts[0].measures[1].events} == {(5, 4)}


def test_a_short_note_close_after_a_long_one_is_another_voice_though_their_stems_agree():
    page = Page(kern(G + "4c 4d = 8ccL 8dd 8cc 8ddJ = 4g 4a = 2c ="))
    first, middle = page.named("notehead")[2].box, page.flat.staves[0].middle
    page.add("noteheadHalf", first.x - 1.6, middle + 2, first.width, first.height)
    page.add("stem0", first.left - 1.6, middle + 3.75, 1, 3.5)
    assert describe(page.score()).split(" | ")[1] == "C5/8 D5/8 C5/8 D5/8 & E4/2"


def test_a_misread_head_is_likelier_than_an_unmarked_triplet_of_quarters():
    source = kern("*clefG2 *M4/4 1c = 4g 4f 8eL 8aJ 4e = 1c =")
    score = _misread(
        source, 0, "noteheadBlack", name="noteheadHalf", confidence=0.9, runners_up=(Guess("noteheadBlack", 0.08),)
    )
    assert describe(score) == describe(decoded(source))


def test_six_unmarked_notes_after_an_eighth_under_its_beam_are_no_group_of_seven():
    score = decoded(kern(G + "4c 4d = *Xtuplet 4c 8cL 48d 48e 48f 48g 48a 48bJ = 2c ="))
    assert describe(score).split(" | ")[1] == "C4/4 C4/8 " + " ".join(f"{step}4/32(3:2)" for step in "DEFGAB")


@pytest.mark.parametrize("count", [11, 19])
def test_a_long_flourish_is_fitted_into_its_bar_with_no_figure(count):
    value, normal = (16, 8) if count < 16 else (32, 16)
    notes = " ".join(f"{value}{'gabg'[i % 4]}{'L' * (i == 0)}{'J' * (i == count - 1)}" for i in range(count))
    score = decoded(kern(f"*clefG2 *M2/4 2g = {notes} = 2a = 2g =="))
    assert describe(score).split(" | ")[1].count(f"/{value}({count}:{normal})") == count


def test_a_whole_rest_may_stand_in_the_middle_of_its_time():
    quarters = "4C 1c; 4D .; 4E .; 4F .; 4G 1r; 4F .; 4E .; 4D .; = =;"
    page, symbols = true_page(sheet_of(spines("*clefF4 *clefG2; *M4/2 *M4/2;" + quarters * 2)))
    columns = sorted(each.box.x for each in symbols if each.name == "noteheadBlack")
    rest = min((each for each in symbols if each.name == "restWhole"), key=lambda each: each.box.x)
    shift = (columns[5] + 3 * columns[6]) / 4 - rest.box.x
    centred = replace(rest, box=replace(rest.box, left=rest.box.left + shift, right=rest.box.right + shift))
    score = assemble(lay_out(page, [centred if each is rest else each for each in symbols]).systems)[0]
    assert [event.onset for event in score.parts[0].measures[0].events if event.staff == 0] == [0, 4]
    assert not doubts(score)


def test_of_two_ways_to_fill_a_bar_the_one_whose_beams_end_on_the_beat_is_taken():
    page = Page(kern("*clefG2 *M4/4 2g 2a = 8fL 8aJ 8fL 8aJ 8fL 8aJ 8fL 8aJ = 2g 2a = 1g =="))
    changed(page, page.named("stem1")[0], name="stem2", confidence=0.55, runners_up=(Guess("stem1", 0.45),))
    last = page.named("noteheadBlack")[-1]
    page.add("augmentationDot", last.box.right + 0.6, last.y, 0.4, 0.4, 0.5)
    score, _ = assemble(lay_out(page.flat, page.symbols, profile=PRINT.without([Source.BEAM_DEPTH])).systems)
    assert describe(score).split(" | ")[1] == " ".join(["F4/8 A4/8"] * 4)
