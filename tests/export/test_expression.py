"""Ornaments, fermatas and the pedal."""

import io
from dataclasses import replace
from fractions import Fraction

import mido
import pytest
import soundfile

from omrnet.export.options import SaveOptions
from omrnet.export.sound.audio import to_audio
from omrnet.export.sound.midi import to_midi
from omrnet.export.sound.performance import perform
from omrnet.notation.score import Direction, DirectionKind, Mark
from tests.export.test_sound import played
from tests.music import decoded, kern, spines

DOWN, UP = DirectionKind.PEDAL_DOWN, DirectionKind.PEDAL_UP


def with_measure(score, index, part=0, **changes):
    measures = list(score.parts[part].measures)
    measures[index] = replace(measures[index], **changes)
    parts = list(score.parts)
    parts[part] = replace(parts[part], measures=tuple(measures))
    return replace(score, parts=tuple(parts))


def marked(score, bar, event, mark):
    events = list(score.parts[0].measures[bar].events)
    events[event] = replace(events[event], marks=(mark,))
    return with_measure(score, bar, events=tuple(events))


@pytest.mark.parametrize(
    ("mark", "keys"),
    [
        (Mark.TRILL, [76, 78, 76, 78, 76, 78, 76]),
        (Mark.MORDENT, [76, 75, 76]),
        (Mark.SHORT_TRILL, [76, 78, 76]),
        (Mark.TURN, [78, 76, 75, 76]),
        (Mark.INVERTED_TURN, [75, 76, 78, 76]),
    ],
)
def test_an_ornament_follows_the_key_and_the_bars_accidentals(mark, keys):
    score = marked(decoded(kern("*clefG2 *k[f#] *M2/4 4dd# 4ee ==")), 0, 1, mark)
    notes = played(to_midi(score))[1:]
    assert [key for key, _, _ in notes] == keys
    assert [1, *(end for _, _, end in notes)] == [*(start for _, start, _ in notes), 2]


def test_a_trill_is_on_the_top_note_and_its_last_note_is_tied_on():
    score = marked(decoded(kern("*clefG2 *M2/4 4r [4g = 2g] ==")), 0, 1, Mark.TRILL)
    assert played(to_midi(score))[-1] == (67, 1.75, 4)
    chord = marked(decoded(kern("*clefG2 *M2/4 2c+2e+2g ==")), 0, 0, Mark.TRILL)
    assert [note for note in played(to_midi(chord)) if note[0] < 67] == [(60, 0, 2), (64, 0, 2)]


def test_an_arpeggio_rolls_upward():
    score = marked(decoded(kern("*clefG2 *M2/4 2c+2e+2g ==")), 0, 0, Mark.ARPEGGIO)
    assert played(to_midi(score)) == [(60, 0, 2), (64, 1 / 16, 2), (67, 1 / 8, 2)]


def test_a_fermata_holds_everyone_and_keeps_the_bar_lines():
    score = decoded(spines("*clefF4 *clefG2; *M2/4 *M2/4; 2C 4c; . 4d; = =; 2D 2e; == ==;"))
    for event in (1, 2):  # the second quarter, and the half under both
        score = marked(score, 0, event, Mark.FERMATA)
    content = to_midi(score, SaveOptions(60))
    assert mido.MidiFile(file=io.BytesIO(content)).length == pytest.approx(5)
    assert (64, 2, 4) in played(content)
    assert soundfile.info(to_audio(score, "WAV", SaveOptions(60))).duration == pytest.approx(5, abs=0.1)


def test_an_opening_fermata_does_not_hide_the_tempo():
    score = marked(decoded(kern("*clefG2 *M2/4 2c = 2d ==")), 0, 0, Mark.FERMATA)
    assert perform(score, 80).tempos.opening == 80


@pytest.mark.parametrize(
    ("signs", "ends", "presses"),
    [
        ([(DOWN, 0), (UP, 3)], [3, 3, 3, 4, 8], 1),
        ([(DOWN, 0), (DOWN, 2), (UP, 4)], [2, 2, 4, 4, 8], 2),
        ([(DOWN, 1)], [1, 4, 4, 4, 8], 1),
        ([(UP, 1)], [1, 2, 3, 4, 8], 0),
    ],
)
def test_the_pedal_lets_notes_ring_until_it_is_changed(signs, ends, presses):
    directions = tuple(Direction(kind, Fraction(onset)) for kind, onset in signs)
    score = with_measure(decoded(kern("*clefG2 *M4/4 4c 4e 4g 4cc = 1d ==")), 0, directions=directions)
    assert [sound.end for sound in perform(score).ringing(0)] == ends
    messages = mido.MidiFile(file=io.BytesIO(to_midi(score)))
    assert [(each.control, each.value) for each in messages if each.type == "control_change"] == [
        (64, 127),
        (64, 0),
    ] * presses
