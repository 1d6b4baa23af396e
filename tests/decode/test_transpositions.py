from fractions import Fraction
from random import Random

import pytest

import omrnet
from omrnet.arrange.intervals import Interval
from omrnet.decode.build.names import named
from omrnet.decode.build.transpositions import with_transpositions
from omrnet.notation.duration import Meter, Value
from omrnet.notation.instruments import instrument_of
from omrnet.notation.pitch import TREBLE, Pitch, transposed_key
from omrnet.notation.score import Bar, ClefChange, Event, Measure, Note, Part, Score, ScorePitch
from omrnet.notation.terms import stated_pitch
from tests.commands import export
from tests.music import describe


def score_of(keys, sounding=()):
    """Each part plays the sounding notes, at concert pitch or transposed by the semitones that follow its key."""

    def part(name, key, written_up=0):
        events = (
            Event(Fraction(i), Value(0), (Note(Interval.of_fifths(7 * written_up % 12).above(Pitch(each))),))
            for i, each in enumerate(sounding)
        )
        return named(Part((Measure(tuple(events), key, (ClefChange(TREBLE),)),)), name)

    parts = (part(name, *(key if isinstance(key, tuple) else (key,))) for name, key in keys.items())
    return Score((Bar(1, Meter(12, 4), Fraction(12)),), tuple(parts))


def checked(keys, sounding=(), stated=None):
    score, warnings = with_transpositions(score_of(keys, sounding), stated)
    return [part.instrument.semitones for part in score.parts], len(warnings)


@pytest.mark.parametrize(
    ("keys", "semitones", "warnings"),
    [
        ({"Flute": -1, "Clarinet in Bb": 1, "Horn in F": 0}, [0, -2, -7], 0),
        ({"Piccolo": -1, "Clarinet in Bb": -1, "Horn in F": -1, "T. Sax.": -1}, [12, 0, 0, 0], 3),
        ({"Flute": 0, "Clarinet in Bb": 0, "Horn in F": 0}, [0, -2, -7], 1),
        ({"Flute": 0, "Trumpet in Bb": 0}, [0, -2], 1),
        ({"Alto Sax": 2, "Tenor Sax": 2}, [0, 0], 2),
        ({"Alto Sax": 2, "Tenor Sax": 1}, [-9, -14], 0),
        ({"Violino": 4, "Clarinetti": 1}, [0, -3], 1),
        ({"Violino": 2, "Trombe in D": 0, "Corni in D": 0, "Timpani": 0}, [0, 2, -10, 0], 0),
        ({"Violino": 0, "Corni in G": 0}, [0, -5], 1),
        ({"Violino": -1, "Clarinetti in C": -1, "Corni in F": 0}, [0, 0, -7], 0),
        ({"Flute": 0, "Alto Sax": -3}, [0, -9], 1),
        ({"Clarinet in A": 0}, [-3], 0),
        ({"Clarinet": 1, "": 1, "Snare Drum": 0, "Tenor": 1}, [-2, 0, 0, 0], 0),
    ],
    ids=str,
)
def test_the_keys_have_the_last_word(keys, semitones, warnings):
    assert checked(keys) == (semitones, warnings)


@pytest.mark.parametrize("concert", range(-7, 8))
def test_a_rightly_transposed_score_is_left_alone(concert):
    winds = ["Clarinet in A", "Eb Clarinet", "Horn", "Trumpet", "Alto Flute", "Bari. Sax.", "Euphonium", "Cor anglais"]
    semitones = {
        name: instrument_of(name, treble=True).semitones for name in ["Oboe", *Random(concert).sample(winds, 4)]
    }
    keys = {name: transposed_key(concert, -own) for name, own in semitones.items()}
    assert checked(keys) == (list(semitones.values()), 0)


SCALE = range(28, 40)


def test_with_no_keys_the_doublings_decide():
    assert checked({"Flute": 0, "Clarinet in Bb": 0, "Horn in F": 0}, SCALE) == ([0, 0, 0], 2)
    assert checked({"Flute": 0, "Clarinet in Bb": (0, 2), "Horn in F": (0, 7)}, SCALE) == ([0, -2, -7], 0)


def test_what_is_stated_outweighs_keys_and_harmony():
    assert checked({"Flute": -1, "Horn in F": -1}, SCALE, ScorePitch.TRANSPOSED) == ([0, -7], 0)
    assert checked({"Flute": 0, "Horn in F": (0, 7)}, SCALE, ScorePitch.CONCERT) == ([0, 0], 0)
    assert checked({"Flute": 0, "Horn in F [C]": 0})[0] == [0, 0]


@pytest.mark.parametrize(
    ("text", "pitch"),
    [
        ("Score in C", "concert"),
        ("Partitur in C", "concert"),
        ("Transposed Score", "transposed"),
        ("Trumpet in C", None),
    ],
)
def test_the_page_may_say_it(text, pitch):
    assert stated_pitch(f"Overture\n{text}") == pitch


def test_the_user_overrules_and_a_part_is_printed_as_its_player_reads_it(tmp_path):
    score, warnings = with_transpositions(score_of({"Flute": -2, "Clarinet in Bb": -2}, [27, 28]))
    omrnet.Reading(score, (), (), tuple(warnings)).save(file := tmp_path / "a.json")
    assert export(file, "-o", tmp_path / "out", "-f", "json", "--pitch", "transposed").exit_code == 0
    overruled = omrnet.Reading.load(tmp_path / "out" / "a.json")
    assert (overruled.score.parts[1].instrument.semitones, overruled.warnings) == (-2, ())
    own = overruled.pitched("concert").arranged(parts="clarinet").score
    assert (describe(own), own.parts[0].measures[0].key, own.parts[0].instrument.semitones) == ("C#4/4 D4/4", 0, -2)
