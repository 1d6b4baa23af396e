"""Tablature, on true boxes."""

from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from random import Random

import pytest

from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import Technique, Tuning
from omrnet.notation.tunings import printed_tuning
from tests.kinds import Tab, labels, notes_of
from tests.music import describe, doubts, kern
from tests.signs import Page

RIFF = "0@6/4 12@2+10@1/8. x@3/16 3@5/8 2@4/8 0@3/4 | 3@6+0@1/4 1@2/4 2@3/4 24@1/4 | 0@4/1"
STAFF = "*clefG2 *M4/4 4E 4c 4e 4g = 2b+2ee 4d 4f# = [1g = 1g] =="
FRETS = "0@6 3@5 2@4 0@3 | 0@2+0@1 0@4 4@4 | 0@3 |"


def test_alone_it_has_the_rhythm_of_its_stems_and_the_standard_tuning():
    score, warnings = Tab(RIFF).read()
    assert labels(score) == RIFF
    assert describe(score).startswith("E2/4 B4+D5/8.")
    assert "no tuning was found for the tablature of 6 strings; E2 A2 D3 G3 B3 E4 was assumed" in warnings
    assert not doubts(score)


@pytest.mark.parametrize(
    ("strings", "words", "tuning"),
    [
        (4, (), "E1 A1 D2 G2"),
        (4, ("Soprano Ukulele",), "G4 C4 E4 A4"),
        (4, ("Mandolin",), "G3 D4 A4 E5"),
        (5, (), "G4 D3 G3 B3 D4"),
        (5, ("Bass",), "B0 E1 A1 D2 G2"),
        (7, (), "B1 E2 A2 D3 G3 B3 E4"),
        (6, ("Tuning D-A-D-G-B-D, Capo 4th fret",), "D2 A2 D3 G3 B3 D4, capo 4"),
    ],
)
def test_the_tuning_follows_the_strings_and_the_words(strings, words, tuning):
    score, warnings = Tab("0@1/4 2@2/4 2@3/4 3@4/4", strings, words=words).read()
    expected = Tuning.parse(tuning)
    assert score.parts[0].setup(0).tuning == expected
    assert [note.pitch.midi for note in notes_of(score)] == list(map(expected.key_of, (1, 2, 3, 4), (0, 2, 2, 3)))
    assert any("no tuning" in warning for warning in warnings) == (not expected.capo)


@pytest.mark.parametrize(
    ("text", "tuning"),
    [
        ("Tuning: DADGAD", "D2 A2 D3 G3 A3 D4"),
        ("Tuning: Eb Ab Db Gb Bb Eb", "Eb2 Ab2 Db3 Gb3 Bb3 Eb4"),
        ("tuning e B G D A D", "D2 A2 D3 G3 B3 E4"),
        ("G-c-f-a-d'-g'", "G2 C3 F3 A3 D4 G4"),
        ("Drop D", "D2 A2 D3 G3 B3 E4"),
        ("Drop C tuning", "C2 G2 C3 F3 A3 D4"),
        ("Open G", "D2 G2 D3 G3 B3 D4"),
        ("Tune down 1/2 step", "Eb2 Ab2 Db3 Gb3 Bb3 Eb4"),
        ("6 = D", "D2 A2 D3 G3 B3 E4"),
        ("Standard tuning", "E2 A2 D3 G3 B3 E4"),
        ("Guitar facade", "None"),
        ("One Step Beyond", "None"),
    ],
)
def test_printed_tunings(text, tuning):
    assert str(printed_tuning(6, [text])) == tuning


def test_a_bare_stem_is_a_half_note_where_the_bar_needs_one():
    music = "0@1/4 0@1/4 0@1/4 0@1/4 | " * 2 + "3@2/2 1@2/8 0@2/8 0@3/8 0@3/8 | 0@1/4 0@1/4 0@1/4 0@1/4"
    assert labels(Tab(music).score()) == music


def test_a_dot_beside_each_fret_of_a_chord_is_one_dot():
    page = Tab("0@6+2@4+5@1/4 0@1/8 0@2/4 0@3/4")
    for string in (1, 4, 6):
        box = Box.centred(page.xs[0] + 1, page.staff.line_heights[string - 1] - 0.6, 0.5, 0.5)
        page.symbols.append(Symbol("augmentationDot", box))
    assert labels(score := page.score()) == "0@6+2@4+5@1/4. 0@1/8 0@2/4 0@3/4"
    assert not doubts(score)


@pytest.mark.parametrize(("last", "is_grace"), [("4", True), ("8", False)])
def test_a_rather_small_fret_is_a_grace_note_if_the_bar_has_no_room_for_it(last, is_grace):
    page = Tab(f"0@4/4 0@3/8 5@1/8 7@1/8 0@2/4 0@3/{last} | 0@1/4 0@2/4 0@3/4 0@4/4 | 0@1/1")
    [small] = (symbol for symbol in page.symbols if symbol.name == "fret5")
    page.symbols[page.symbols.index(small)] = replace(small, box=Box.centred(small.box.x, small.box.y, 0.7, 1.05))
    events = page.score().parts[0].measures[0].events
    assert [bool(event.grace) for event in events] == [False, False, is_grace, False, False, False]


def test_a_faint_digit_between_the_two_of_a_fret_is_none():
    page = Tab(RIFF)
    page.symbols.append(Symbol("fret1", Box.centred(page.xs[1] + 0.08, page.staff.line_heights[1], 0.75, 1.2), 0.5))
    assert labels(page.score()) == RIFF


def test_a_stem_that_was_taken_for_a_bar_line_cuts_no_bar():
    page = Tab(music := "0@6/4 3@6/4 5@6/4 3@6/4")
    second = [symbol for symbol in page.symbols if symbol.name == "stem0"][1]
    page.symbols[page.symbols.index(second)] = Symbol("barlineSingle", second.box.shifted(0, -6.5))
    assert labels(page.score()) == music


def test_ties_by_a_curve_by_brackets_and_by_a_stem_alone():
    score = Tab("5@1/4 5@1/4 7@2/4 (7)@2/4 | 3@3/4 /4 (9)@3/4 0@3/4").arc(0, 1, 1).score()
    assert labels(score) == "5@1~/4 5@1/4 7@2~/4 7@2/4 | 3@3~/4 3@3/4 9@3/4 0@3/4"
    assert [note.label for note in notes_of(score) if note.bracketed] == ["9@3"]


def test_hammer_ons_pull_offs_and_slides():
    page = Tab("5@1/4 6@1/4 7@2/4 5@2/4 | 3@3/4 8@3/4 2@3/4 0@3/4").arc(0, 1, 1).arc(2, 3, 2)
    y = page.staff.line_heights[2]
    page.line((page.xs[4] + 0.7, y + 0.5), (page.xs[5] - 0.7, y - 0.5))
    frets = [note.fret for note in notes_of(page.score())]
    leading = [Technique.HAMMER_ON, None, Technique.PULL_OFF, None, Technique.SLIDE, None, None, None]
    assert [fret.leads_on for fret in frets] == leading
    assert [fret.reached_by for fret in frets] == [None, *leading[:-1]]


@pytest.mark.parametrize("seed", range(6))
def test_with_no_stems_the_rhythm_is_estimated_from_the_spacing_and_flagged(seed):
    rng, beats = Random(seed), (["4"], ["8", "8"], ["8.", "16"], ["8", "16", "16"])
    bars = [[value for _ in range(4) for value in rng.choice(beats)] for _ in range(3)]
    music = " | ".join(" ".join(f"{rng.randint(0, 9)}@{rng.randint(1, 6)}/{value}" for value in bar) for bar in bars)
    score = Tab(music, stems=False).score()
    assert labels(score) == music
    assert all(0.4 < check.confidence < 0.9 for bar in score.parts[0].measures for check in bar.checks)
    assert list(doubts(score).values()) == [["the rhythm was estimated from the spacing"]] * 3


@pytest.mark.parametrize("growth", [0.5, 0.6, 0.75])
def test_the_estimate_follows_tight_spacing_and_wide(growth):
    music = "0@1/2 0@2/8 0@3/16 0@2/16 0@1/4 | 0@1/4. 0@2/8 0@3/8. 0@2/16 0@1/16 0@2/16 0@3/8"
    assert labels(Tab(music, stems=False, growth=growth).score()) == music


def test_however_it_is_spaced_every_chord_has_its_own_onset_within_the_bar():
    rng = Random(0)
    for count in (1, 2, 7, 16, 17, 30):
        music = " ".join(f"1@{1 + i % 6}/{rng.choice((8, 16, 32))}" for i in range(count))
        score = Tab(music, stems=False).score()
        events = score.parts[0].measures[0].events
        ends = accumulate((event.onset + event.length(Fraction(4)) for event in events), max)
        assert len(events) == count
        assert all(end <= later for end, later in zip(ends, [*(e.onset for e in events[1:]), 4], strict=True))


@pytest.mark.parametrize("joined", [True, False], ids=["joined by a line", "by its columns alone"])
def test_under_its_staff_it_is_that_part_s_second_staff(joined):
    score, warnings = Tab(FRETS, staff=STAFF, joined=joined).read()
    [part] = score.parts
    assert labels(score, staff=1) == "0@6/4 3@5/4 2@4/4 0@3/4 | 0@2+0@1/2 0@4/4 4@4/4 | 0@3~/1 | 0@3/1"
    assert describe(score, staff=1) == describe(score)
    assert (str(part.setup(1).tuning), part.instrument.semitones) == ("E2 A2 D3 G3 B3 E4", -12)
    assert not warnings
    assert not doubts(score)


def test_the_tuning_follows_from_the_staff():
    score = Tab(FRETS.replace("0@6", "2@6"), staff=STAFF).score()
    assert str(score.parts[0].setup(1).tuning) == "D2 A2 D3 G3 B3 E4"


@pytest.mark.parametrize(("confidence", "fret"), [(1, "7@4"), (0.5, "4@4")])
def test_where_they_disagree_the_bar_is_doubted_and_an_unsure_fret_yields(confidence, fret):
    page = Tab(FRETS.replace("4@4", "7@4"), staff=STAFF)
    page.symbols = [replace(s, confidence=confidence) if s.name == "fret7" else s for s in page.symbols]
    score = page.score()
    assert f"0@4/4 {fret}/4" in labels(score, staff=1)
    assert list(doubts(score)) == [2]
    assert "the staff and its tablature disagree" in doubts(score)[2]


def test_a_lost_fret_comes_from_the_staff_and_a_sure_one_that_disagrees_is_flagged():
    page = Tab(
        "0@3 0@3 2@4 0@3 | 0@2 0@3 2@4 0@3 | 0@3 0@2", staff="*clefG2 *M4/4 4g 4g- 4e 4g- = 4b 4g 4e 4g = 2g 2b =="
    )
    page.symbols.remove([symbol for symbol in page.symbols if symbol.name == "fret2"][1])
    score = page.score()
    assert describe(score) == "G4/4 Gb4/4 E4/4 Gb4/4 | B4/4 G4/4 E4/4 G4/4 | G4/2 B4/2"
    assert "| 0@2/4 0@3/4 2@4/4 0@3/4 |" in labels(score, staff=1)
    assert list(doubts(score)) == [1, 2]


def test_under_other_music_it_is_a_part_of_its_own_and_keeps_time_with_it():
    score = Tab("0@1+3@6 7@1+0@6 2@1+9@6 5@1+1@6", staff="*clefG2 *M4/4 4.c 8d 4e 4f ==").score()
    assert labels(score, 1) == "3@6+0@1/4. 0@6+7@1/8 9@6+2@1/4 1@6+5@1/4"
    assert [part.staves for part in score.parts] == [1, 1]


def test_a_line_of_tablature_after_a_line_of_notes_is_another_part():
    pages = Page(kern("*clefG2 *M4/4 1c ==")), Tab("0@1/4 0@2/4 0@3/4 0@4/4")
    score = assemble([system for page in pages for system in lay_out(page.flat, page.symbols).systems])[0]
    assert sorted(labels(score, part) for part in (0, 1)) == ["C4/1 | R", "R | 0@1/4 0@2/4 0@3/4 0@4/4"]


def test_heads_that_are_seen_on_a_tablature_are_no_notes_of_the_staff():
    page = Tab(FRETS, staff=STAFF)
    page.symbols.append(Symbol("noteheadWhole", Box.centred(page.xs[1] + 1, page.staff.top, 1.5, 1)))
    assert describe(page.score()) == describe(Tab(FRETS, staff=STAFF).score())


def test_letters_are_passed_over_with_a_warning():
    page = Tab("a@1 c@2 d@3 b@1 | a@2+c@4 d@1+a@5 h@2 | a@1+b@3 | c@4+d@6", staff=STAFF)
    assert [len(system.lines) for system in lay_out(page.flat, page.symbols).systems] == [1]
    assert "letters" in lay_out(page.flat, page.symbols).warnings[0]
    digits = Tab(RIFF)
    assert not lay_out(digits.flat, digits.symbols).warnings
