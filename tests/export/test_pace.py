"""Words of tempo, lyrics, the dynamics of two hands and quarter tones, as they are played."""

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
from omrnet.export.sound.performance import perform
from omrnet.export.sound.soundfonts import chosen_soundfont
from omrnet.notation.instrument_table import KINDS
from omrnet.notation.instruments import Instrument
from omrnet.notation.pitch import Pitch
from omrnet.notation.score import Direction, DirectionKind, Lyric, Measure, Note, Part, Score, Syllabic
from tests.arrange.test_choosing import bars, chord
from tests.programs import needs

TEMPOS = {"Allegro": 120, "Adagio": 60}


def rates(words):
    """At the start of each bar of two quarters. A dash stands for a bar with no words."""
    signs = [(Direction(DirectionKind.WORDS, Fraction(0), text=text, tempo=TEMPOS.get(text)),) for text in words]
    performance = perform(Score(bars(len(words)), (Part(tuple(Measure(directions=each) for each in signs)),)))
    return [round(performance.tempos.rate_at(origin)) for origin, _ in performance.bars]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("Allegro|rit.|-|a tempo", [120, 120, 98, 120]),
        ("Allegro|poco accel.|-|-|-|-|Adagio", [120, 120, 131, 140, 149, 156, 60]),
        ("Allegro|meno mosso|riten.|a tempo|Adagio|Tempo I", [120, 102, 82, 102, 60, 120]),
        ("Allegro|senza rit.|-", [120, 120, 120]),
        ("Allegro|rall." + "|-" * 8, [120, 120, 109, 100, 91, 84, 84, 84, 84, 120]),
    ],
)
def test_words_change_the_pace(words, expected):
    assert rates(words.split("|")) == expected


def messages(score, kind):
    return [each for each in mido.MidiFile(file=io.BytesIO(to_midi(score)), charset="utf-8") if each.type == kind]


def test_each_pass_sings_its_verse():
    first = chord(0, "C4", lyrics=(Lyric("Grü", 1, Syllabic.BEGIN), Lyric("Two", 2)))
    second = chord(1, "D4", lyrics=(Lyric("ße", 1, Syllabic.END), Lyric("more", 2)))
    score = Score((replace(bars(1)[0], repeat_end=True),), (Part((Measure((first, second)),)),))
    assert [each.text for each in messages(score, "lyrics")] == ["Grü", "ße ", "Two ", "more "]


@pytest.mark.parametrize(
    ("dynamics", "velocities"), [({0: "p"}, (49, 49)), ({1: "p"}, (49, 49)), ({0: "f", 1: "p"}, (96, 49))]
)
def test_both_hands_take_a_dynamic_unless_each_has_its_own(dynamics, velocities):
    signs = tuple(Direction(DirectionKind.DYNAMIC, Fraction(0), staff, text) for staff, text in dynamics.items())
    piano = Part((Measure((chord(0, "C5"), chord(0, "C3", staff=1)), directions=signs),), staves=2)
    assert tuple(sound.velocity for sound in perform(Score(bars(1), (piano,))).parts[0]) == velocities


def test_a_quarter_tone_is_bent():
    flattened = replace(chord(0, "B4"), notes=(Note(Pitch(34, 0, -50)),))
    score = Score(bars(1), (Part((Measure((flattened, chord(1, "A4"))),)),))
    assert [each.pitch for each in messages(score, "pitchwheel")] == [-2048, 0]


@pytest.mark.parametrize("sampled", [False, pytest.param(True, marks=[needs("fluidsynth"), needs("mscore3")])])
def test_no_instrument_is_far_off_the_others_level(sampled):
    programs = sorted({each.program for kind in KINDS.values() for each in (kind, *kind.sizes.values())})
    note, rest = Measure((chord(0, "G4"),)), Measure()
    turns = [tuple(note if index == 2 * place else rest for index in range(30)) for place in range(15)]
    for group in (programs[start : start + 14] for start in range(0, len(programs), 14)):
        parts = tuple(
            Part(turn, instrument=Instrument(program)) for turn, program in zip(turns, [40, *group], strict=False)
        )
        with to_audio(
            Score(bars(30), parts), "WAV", SaveOptions(120), chosen_soundfont(None) if sampled else None
        ) as file:
            samples, rate = soundfile.read(file)
        fifths = [np.array_split(samples[2 * place * rate :][: rate // 2], 5) for place in range(len(parts))]
        levels = [20 * np.log10(max(map(np.std, own))) for own in fifths]  # at its loudest: a struck note dies away
        assert {
            p: round(level - levels[0])
            for p, level in zip(group, levels[1:], strict=True)
            if abs(level - levels[0]) > 12
        } == {}
