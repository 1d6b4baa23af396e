"""Signs that stand in for notes, and bars in which nothing is read."""

from dataclasses import replace

import pytest

from omrnet.decode import assemble
from omrnet.decode.build.repeats import NOTHING_BEFORE
from omrnet.export.sound.performance import perform
from omrnet.notation.layout import UNTIMED, Placed
from omrnet.notation.score import Barline, Direction, DirectionKind
from tests.music import describe, doubts, kern, spines, valid_musicxml
from tests.signs import SLASH, Page

FIGURE, FIGURE_NOTES = "4g 8f#L 8aJ", "G4/4 F#4/8 A4/8"


def styles(score, tag):
    return [
        (int(style.getparent().getparent().getparent().get("number")), style.get("type"), style.text)
        for style in valid_musicxml(score).iter(tag)
    ]


def test_a_bar_repeat_is_written_out_marked_and_played():
    score = Page(kern(f"*clefG2 *M2/4 {FIGURE} = 4r 4r = 4r 4r = 2b ==")).for_rests(*["repeat1Bar", None] * 2).score()
    assert describe(score) == " | ".join([FIGURE_NOTES] * 3 + ["B4/2"]) and not doubts(score)
    assert styles(score, "measure-repeat") == [(2, "start", "1"), (4, "stop", None)]
    assert [sound.key for sound in perform(score).parts[0]] == [67, 66, 69] * 3 + [71]


def test_a_bar_repeat_in_one_hand_leaves_the_other_alone():
    page = Page(spines("*clefF4 *clefG2; *M2/4 *M2/4; 4C 2g; 4E .; = =; 2r 2a; == ==")).for_rests("repeat1Bar")
    score = page.score()
    assert describe(score) == "G4/2 | A4/2"
    assert describe(score, len(score.parts) - 1, score.parts[-1].staves - 1) == "C3/4 E3/4 | C3/4 E3/4"


@pytest.mark.parametrize("barline_seen", [True, False])
def test_a_two_bar_repeat_stands_for_both_bars(barline_seen):
    page = Page(kern(f"*clefG2 *M2/4 {FIGURE} = 2b = 4r 4r = 4r 4r = 2g ==")).for_rests(*[None] * 4)
    barline = page.named("barline")[2]
    page.add("repeat2Bars", barline.box.x, barline.box.y, 3, 2).remove(None if barline_seen else barline)
    assert describe(page.score()) == " | ".join([FIGURE_NOTES, "B4/2"] * 2 + ["G4/2"])
    assert styles(page.score(), "measure-repeat") == [(3, "start", "2"), (5, "stop", None)]


def test_a_repeat_sign_that_is_also_seen_as_a_bass_clef_changes_no_pitch():
    page = Page(kern(f"*clefG2 *M2/4 {FIGURE} = 2r = 2b ==")).for_rests("repeat1Bar")
    sign = page.named("repeat1Bar")[0].box
    assert describe(page.add("fClef", sign.x, sign.y, 2, 3, confidence=0.7).score()).endswith("B4/2")


def test_a_repeat_sign_with_nothing_before_it_is_a_doubtful_bar():
    score = Page(kern("*clefG2 *M2/4 2r = 2b ==")).for_rests("repeat1Bar").score()
    assert describe(score) == "R | B4/2" and doubts(score) == {1: [NOTHING_BEFORE]}


@pytest.mark.parametrize("sign", [SLASH, "repeatBeatDouble"])
def test_a_slash_after_a_figure_repeats_it(sign):
    score = Page(kern("*clefG2 *M4/4 8gL 8ddJ 4r 4r 4a = 1g ==")).for_rests(sign, sign).score()
    assert describe(score) == "G4/8 D5/8 " * 3 + "A4/4 | G4/1" and not doubts(score)
    assert [kind for _, kind, _ in styles(score, "beat-repeat")] == ["start", "stop"]
    assert [beam.text for beam in valid_musicxml(score).iter("beam")] == ["begin", "end"] * 3


@pytest.mark.parametrize(("meter", "note", "beats"), [("3/4", "4", 3), ("6/8", "4.", 2), ("2/2", "2", 2)])
def test_a_bar_of_slashes_marks_its_beats_and_is_silent(meter, note, beats):
    notes, rests = (f"{note}{pitch} " * beats for pitch in "gr")
    page = Page(kern(f"*clefG2 *M{meter} {notes} = {notes} = {rests} = {notes} ==")).for_rests(*[SLASH] * beats)
    slashes = page.named(SLASH)
    page.remove(*(dot for dot in page.named("augm") if slashes[0].box.x < dot.box.x < slashes[-1].box.x + 3))
    score = page.score()
    assert describe(score).split(" | ")[2].split() == [f"B4/{note}"] * beats and not doubts(score)
    written = valid_musicxml(score).findall(".//measure[3]/note")
    assert {(note.findtext("notehead"), note.findtext("stem")) for note in written} == {("slash", "none")}
    assert {sound.key for sound in perform(score).parts[0]} == {67}


def test_a_slash_under_a_new_chord_marks_time():
    page = Page(kern("*clefG2 *M2/4 8gL 8ddJ 4r = 2g ==")).for_rests(SLASH)
    [system], slash = page.systems(), page.named(SLASH)[0].box
    chord = Placed(Direction(DirectionKind.CHORD, UNTIMED, text="G7"), slash.x, slash.y - 5)
    system = system.with_lines(lambda line: replace(line, directions=(chord,)))
    assert describe(assemble([system])[0]) == "G4/8 D5/8 B4/4 | G4/2"


@pytest.mark.parametrize("empty", range(3))
def test_a_bar_in_which_nothing_is_read_stays_and_is_doubtful(empty):
    bars = ["4r 4r 4r 4r" if index == empty else "4g 4a 4b 4g" for index in range(3)]
    score = Page(kern(f"*clefG2 *k[f#] *M4/4 {' = '.join(bars)} ==")).for_rests(*[None] * 4).score()
    assert len(score.bars) == 3 and list(doubts(score)) == [empty + 1]


@pytest.mark.parametrize("style", [Barline.DASHED, Barline.DOTTED, Barline.SHORT, Barline.TICK])
def test_a_weak_bar_line_divides_bars(style):
    page = Page(kern("*clefG2 *M2/4 2g = 2a = 2b =="))
    line = page.named("barline")[0]
    page.remove(line).add(f"barline{style.title()}", line.box.x, line.box.top if style is Barline.TICK else line.box.y)
    assert describe(page.score()) == "G4/2 | A4/2 | B4/2"
    assert valid_musicxml(page.score()).findtext(".//bar-style") == style


def test_a_beat_repeat_copies_nothing_into_a_voice_that_goes_on_beside_it():
    page = Page(spines("*clefG2; *M2/4; *^; 4gg 8eL; . 8fJ; 4aa 4r; *v *v; ==;")).for_rests("repeatBeatDouble")
    events = page.score().parts[0].measures[0].events
    assert [str(note.pitch) for event in events for note in event.notes] == ["G5", "A5", "E4", "F4", "E4", "F4"]
