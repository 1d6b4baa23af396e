import io
from dataclasses import replace
from fractions import Fraction

import mido
import numpy as np
import pytest
import soundfile

from omrnet.export.options import SaveOptions
from omrnet.export.sound.audio import to_audio
from omrnet.export.sound.midi import to_midi
from omrnet.export.sound.playing_order import playing_order
from omrnet.notation.duration import Meter
from omrnet.notation.score import Bar, Direction, DirectionKind, Jump
from omrnet.synthesis.compose import compose
from tests.music import decoded, kern, spines

SIGNS = {
    "(": {"repeat_start": True},
    ")": {"repeat_end": True},
    "1": {"ending": 1},
    "2": {"ending": 2},
    "3": {"ending": 3},
    "S": {"jumps": (Jump.SEGNO,)},
    "T": {"jumps": (Jump.TO_CODA,)},
    "D": {"jumps": (Jump.DAL_SEGNO,)},
    "A": {"jumps": (Jump.DA_CAPO,)},
    "C": {"jumps": (Jump.CODA,)},
    "F": {"jumps": (Jump.FINE,)},
    ".": {},
}


def bars_of(form):
    plain = Bar(1, Meter(4, 4), Fraction(4))
    return [
        replace(plain, **{key: value for sign in word for key, value in SIGNS[sign].items()}) for word in form.split()
    ]


@pytest.mark.parametrize(
    ("form", "order"),
    [
        (". ) .", "01012"),
        (". ( ) .", "012123"),
        (") . )", "001212"),
        ("() ()", "0011"),
        (". 1) 2 .", "01023"),
        (". 1 1) 2 ( 1) 2", "012034546"),
        (". 1) 2) 3", "010203"),
        (". F A", "01201"),
        (". S T D C", "0123124"),
        ("( 1) 2 T A C", "0102340235"),
    ],
)
def test_playing_order(form, order):
    assert "".join(map(str, playing_order(bars_of(form)))) == order


def played(content, track=1):
    """The (key, start, end) of each note, in quarters."""
    file = mido.MidiFile(file=io.BytesIO(content))
    now, down, notes = 0, {}, []
    for message in file.tracks[track]:
        now += message.time / file.ticks_per_beat
        if message.type == "note_on":
            assert message.note not in down
            down[message.note] = now
        elif message.type == "note_off":
            notes.append((message.note, down.pop(message.note), now))
    assert not down
    return notes


def test_midi_joins_ties_and_plays_repeats_and_grace_notes():
    content = to_midi(decoded(kern("*clefG2 *M2/4 4c [4f# = 4f#] 4r =:|! 8qa 2g ==")), SaveOptions(120))
    assert played(content) == [(60, 0, 1), (66, 1, 3), (60, 4, 5), (66, 5, 7), (69, 8, 8.125), (67, 8.125, 10)]
    assert mido.MidiFile(file=io.BytesIO(content)).length == pytest.approx(5)


def test_a_tremolo_alternates():
    score = decoded(kern("*clefG2 *M2/4 *tremolo 8eL 8g 8e 8gJ ="))
    assert played(to_midi(score)) == [(64, 0, 0.5), (67, 0.5, 1), (64, 1, 1.5), (67, 1.5, 2)]


@pytest.mark.parametrize("seed", range(8))
def test_each_part_has_a_track_and_every_key_is_let_go(seed):
    score = compose(seed, 4)
    for track, part in enumerate(score.parts, 1):
        keys = {note.pitch.midi for measure in part.measures for event in measure.events for note in event.notes}
        struck = {key for key, _, _ in played(to_midi(score), track)}
        assert struck >= keys
        assert all({key - 2, key - 1, key + 1, key + 2} & keys for key in struck - keys)  # the notes of ornaments


@pytest.mark.parametrize("kind", ["WAV", "MP3"])
def test_audio_has_the_pitches_at_the_tempo(kind):
    samples, rate = soundfile.read(to_audio(decoded(kern("*clefG2 *M2/4 4a 4ee ==")), kind, SaveOptions(60)))
    assert len(samples) / rate == pytest.approx(2, abs=0.2)
    assert [abs(np.fft.rfft(samples[second * rate :], rate)).argmax() for second in (0, 1)] == [440, 659]


def test_dynamics_hairpins_accents_and_staccato_are_played():
    rows = "*clefG2 *; *M4/4 *; 4c p; 4d <; 4e .; 4f [; = =; 4g f; 4a^ .; 4b' .; 4cc pp; = =;"
    content = to_midi(decoded(spines(rows).replace("**kern\t**kern", "**kern\t**dynam")))
    loud = [message.velocity for message in mido.MidiFile(file=io.BytesIO(content)) if message.type == "note_on"]
    assert loud[0] == loud[1] < loud[2] < loud[3] <= loud[4] == loud[6] < loud[5]
    assert loud[7] < loud[0]
    assert played(content)[6] == (71, 6, 6.5)


@pytest.mark.parametrize(("tempo", "seconds"), [(None, 3), (120, 1.5)])
def test_a_change_of_tempo_is_followed_in_midi_and_audio(tempo, seconds):
    score = decoded(kern("*clefG2 *M2/4 2c = 2d =="))
    marked = (
        replace(measure, directions=(Direction(DirectionKind.WORDS, Fraction(0), tempo=rate),))
        for measure, rate in zip(score.parts[0].measures, (60, 120), strict=True)
    )
    score = replace(score, parts=(replace(score.parts[0], measures=tuple(marked)),))
    assert mido.MidiFile(file=io.BytesIO(to_midi(score, SaveOptions(tempo)))).length == pytest.approx(seconds)
    assert soundfile.info(to_audio(score, "WAV", SaveOptions(tempo))).duration == pytest.approx(seconds, abs=0.1)
