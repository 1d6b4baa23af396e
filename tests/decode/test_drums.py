"""Drum staves, on true boxes."""

from dataclasses import replace

import pytest

from omrnet.decode import assemble
from omrnet.export.sound.performance import perform
from omrnet.notation.drum_kit import Drum, drums_named
from omrnet.notation.geometry import Box
from omrnet.notation.pitch import PERCUSSION, TREBLE
from omrnet.notation.text import Word
from tests.kinds import CIRCLED, CROSS, drum_page, labels, notes_of
from tests.music import doubts, kern, spines
from tests.signs import Page

HAT = "closed hi-hat"
HANDS = f"{HAT}/8 {HAT}/8 snare+{HAT}/8 {HAT}/8 crash cymbal/8 {HAT}/8 snare+{HAT}/8 {HAT}/8"
FEET = "bass drum/4 r/4 bass drum/4 pedal hi-hat/4"
ONE_LINE = kern("*clefG2 *M2/4 4b 8bL 8bJ = 2b ==")


def test_hands_and_feet_are_two_voices_of_drums():
    score = drum_page().score()
    assert labels(score) == f"{HANDS} {FEET}"
    assert [change.clef for change in score.parts[0].measures[0].clefs] == [PERCUSSION]
    assert len({event.voice for event in score.parts[0].measures[0].events}) == 2
    assert not doubts(score)


@pytest.mark.parametrize("clef", ["fClef", None])
def test_an_old_part_with_a_bass_clef_or_none_is_known_by_its_cymbals(clef):
    assert labels(drum_page(clef=clef).score()) == f"{HANDS} {FEET}"


def test_a_circled_cross_or_a_ring_above_it_opens_the_hi_hat():
    page = drum_page()
    first, second = page.named(CROSS)[:2]
    page.symbols[page.symbols.index(first)] = replace(first, name=CIRCLED)
    page.add("brassMuteOpen", second.box.x, second.box.y - 4.5)
    assert labels(page.score()).startswith(f"open hi-hat/8 open hi-hat/8 snare+{HAT}/8")


def test_a_flam_an_accent_and_a_roll_are_played_and_so_is_their_repeat():
    page = drum_page(kern("*clefG2 *M2/4 8qcc 4cc^ 4cc = 2r ==")).for_rests("repeat1Bar")
    rolled = page.named("stem")[-1].box
    [sounds] = perform(page.add("tremolo3", rolled.x, rolled.y, 1.2, 1.8).score()).parts
    assert [sound.key for sound in sounds] == [Drum.SNARE] * 2 * (2 + 8)
    flam, accent, roll = (sound.velocity for sound in sounds[:3])
    assert flam < roll < accent


def test_a_cross_with_a_slashed_stem_is_a_flam():
    page = drum_page(kern("*clefG2 *M2/4 8qgg 4gg 4gg =="))
    [small] = page.named("noteheadBlackSmall")
    page.symbols[page.symbols.index(small)] = replace(small, name=CROSS)
    assert [bool(event.grace) for event in page.score().parts[0].measures[0].events] == [True, False, False]


def test_a_time_signature_stands_above_and_below_one_line():
    page = drum_page(ONE_LINE, lines=1)
    middle = page.flat.staves[0].middle
    for digit in page.named("timeSig"):
        y = middle + (1.1 if digit.box.y > middle else -1.1)
        page.remove(digit).add(digit.name, digit.box.x, y, 1.6, 2)
    assert page.score().bars[0].meter_printed


def test_an_accidental_or_a_key_changes_no_drum():
    score = drum_page(kern("*clefG2 *k[f#c#] *M2/4 4cc# 4f# = 4cc- 4f# ==")).score()
    assert labels(score) == "snare/4 bass drum/4 | snare/4 bass drum/4"
    assert {note.pitch.alter for note in notes_of(score)} == {score.parts[0].measures[0].key} == {0}


@pytest.mark.parametrize(("name", "drum"), [("", Drum.SNARE), ("Claves", Drum.CLAVES), ("Gran Cassa", Drum.BASS_DRUM)])
def test_one_line_plays_what_its_name_says(name, drum):
    page = drum_page(ONE_LINE, lines=1)
    [system] = page.systems()
    staff = system.lines[0].staff
    word = Word(name, Box(0, staff.middle - 0.5, staff.left - 1, staff.middle + 0.5))
    score = assemble([replace(system, names=(word,) if name else ())])[0]
    assert {(note.drum, str(note.pitch)) for note in notes_of(score)} == {(drum, "E4")}
    assert score.parts[0].setup(0).lines == 1


def test_a_drum_staff_leaves_the_staff_above_its_pitches():
    source = "*part2 *part1; *clefG2 *clefG2; *k[] *k[f#]; *M2/4 *M2/4; 4b 4f#; 4b 4g; = =; 2b 2f#; == ==;"
    score = drum_page(spines(source), lines=1).score()
    assert (labels(score), labels(score, staff=1)) == ("F#4/4 G4/4 | F#4/2", "snare/4 snare/4 | snare/2")


def test_a_player_turns_from_pitches_to_drums_only_at_a_sure_clef():
    page = Page(kern("*clefG2 *M2/4 4cc 4f = 4r 4cc =="))
    [rest] = page.named("rest")
    for confidence, last, clefs in ((0.6, "C5/4", []), (0.99, "snare/4", [PERCUSSION])):
        page.add("unpitchedPercussionClef1", rest.box.x + 1.5, page.staff_of(rest).middle, confidence=confidence)
        score = page.score()
        assert labels(score) == f"C5/4 F4/4 | r/4 {last}"
        assert [change.clef for each in score.parts[0].measures for change in each.clefs] == [TREBLE, *clefs]


@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("Snare Drum", Drum.SNARE),
        ("B.D.", Drum.BASS_DRUM),
        ("Piatti", Drum.CRASH_CYMBAL),
        ("Tambourine", Drum.TAMBOURINE),
        ("Tenor Drums", Drum.HIGHEST_TOM),
        ("Drum Set", None),
        ("Percussion 2", None),
    ],
)
def test_names(name, highest):
    assert (None, *drums_named(name))[-1] is highest
