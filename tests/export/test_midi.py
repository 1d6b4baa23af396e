"""What a sequencer sees of a MIDI file, and what MuseScore plays of the MusicXML."""

import io
import os
import subprocess
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from random import Random

import mido
import pytest

from omrnet.export.musicxml import to_musicxml
from omrnet.export.sound.midi import to_midi
from omrnet.notation.duration import Meter, Value
from omrnet.notation.instruments import Instrument
from omrnet.notation.pitch import TREBLE, Pitch
from omrnet.notation.score import Bar, ClefChange, Event, Measure, Note, Part, Score
from tests.export.test_sound import bars_of, played
from tests.music import decoded, kern
from tests.programs import needs


def messages(score, kind, track=0):
    file = mido.MidiFile(file=io.BytesIO(to_midi(score)))
    times = accumulate(Fraction(message.time, file.ticks_per_beat) for message in file.tracks[track])
    return [(time, message) for time, message in zip(times, file.tracks[track], strict=True) if message.type == kind]


def meters(score):
    return [(time, each.numerator, each.denominator) for time, each in messages(score, "time_signature")]


def test_a_pickup_has_its_own_signature_and_completes_the_bar_before_a_repeat():
    score = decoded(kern("*clefG2 *M3/4 4c = 2.d = 2e =:|!"))
    assert meters(score) == [(0, 1, 4), (1, 3, 4), (10, 2, 4)]


@pytest.mark.parametrize("seed", range(10))
def test_a_sequencer_draws_no_bar_line_that_the_page_lacks(seed):
    random = Random(seed)
    lengths = [Fraction(random.randint(1, 12), random.choice([1, 2, 3, 4])) for _ in range(12)]
    bars = tuple(Bar(1, Meter(*random.choice([(4, 4), (6, 8), (2, 2)])), length) for length in lengths)
    signatures = meters(Score(bars, (Part((Measure(),) * 12),)))
    ends = [*(start for start, _, _ in signatures[1:]), sum(lengths)]
    for (line, beats, unit), end in zip(signatures, ends, strict=True):
        while line < end:
            assert line in {0, *accumulate(lengths)}
            line += Fraction(4 * beats, unit)


def test_the_key_is_the_sounding_one_and_follows_repeats():
    score = decoded(kern("*clefG2 *k[f#] *M2/4 2g =|| *k[b-e-] 2g =:|!"))
    assert [(time, each.key) for time, each in messages(score, "key_signature")] == [
        (0, "G"), (2, "Bb"), (4, "G"), (6, "Bb")
    ]  # fmt: skip
    clarinet = replace(score, parts=(replace(score.parts[0], instrument=Instrument(71, -2)),))
    assert [each.key for _, each in messages(clarinet, "key_signature")][:2] == ["F", "Ab"]


def note(degree, flags=-2):
    return Event(Fraction(0), Value(flags), (Note(Pitch(degree)),))


def ensemble(programs, events=None):
    measures = [(Measure((event,)),) for event in events or [note(28)] * len(programs)]
    parts = (Part(own, instrument=Instrument(program)) for program, own in zip(programs, measures, strict=True))
    return Score((Bar(1, Meter(4, 4), Fraction(4)),), tuple(parts))


@pytest.mark.parametrize("programs", [[*range(15)] * 2, [40] * 10 + [*range(60, 70)], [*range(0, 120, 3)] * 2])
def test_past_fifteen_parts_a_channel_is_one_instruments(programs):
    outlets = set()
    for track in mido.MidiFile(file=io.BytesIO(to_midi(ensemble(programs)))).tracks[1:]:
        port = next((message.port for message in track if message.type == "midi_port"), 0)
        outlets |= {(port, each.channel, each.program) for each in track if each.type == "program_change"}
    assert len(outlets) == len({outlet[:2] for outlet in outlets}) == len(set(programs))
    assert 9 not in {channel for _, channel, _ in outlets}


def test_a_short_note_does_not_cut_off_a_long_one_on_its_channel():
    content = to_midi(ensemble([40] * 16, [note(28), note(28, flags=0), *[note(30, flags=0)] * 14]))
    assert [played(content, track) for track in (1, 2, 3)] == [[(60, 0, 4)], [(60, 0, 4)], [(64, 0, 1)]]


@needs("mscore3")
@pytest.mark.parametrize("form", [". S T D C", ". T A C .", ". F A", ". S F D", "( 1) 2 T A C"])
def test_musescore_plays_the_form_as_we_do(tmp_path, form):
    bars = [replace(bar, number=number) for number, bar in enumerate(bars_of(form), 1)]
    measures = [Measure((note(28 + index),), clefs=(ClefChange(TREBLE),)[index:]) for index in range(len(bars))]
    score = Score(tuple(bars), (Part(tuple(measures)),))
    (tmp_path / "a.musicxml").write_bytes(to_musicxml(score))
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)}
    command = ["mscore3", "-o", "a.mid", "a.musicxml"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    heard = [each.note for each in mido.MidiFile(tmp_path / "a.mid") if each.type == "note_on" and each.velocity]
    assert heard == [key for key, _, _ in played(to_midi(score))]
