from random import Random

import pytest

from omrnet.decode.part_names import named
from omrnet.decode.transpositions import check_transpositions
from omrnet.notation.instruments import instrument_of
from omrnet.notation.pitch import TREBLE, transposed_key
from omrnet.notation.score import ClefChange, Measure, Part


def checked(keys):
    measures = {name: (Measure(key=key, clefs=(ClefChange(TREBLE),)),) for name, key in keys.items()}
    parts, warnings = check_transpositions([named(Part(own), name) for name, own in measures.items()])
    return [part.instrument.semitones for part in parts], len(warnings)


@pytest.mark.parametrize(
    ("keys", "semitones", "warnings"),
    [
        ({"Flute": -1, "Clarinet in Bb": 1, "Horn in F": 0}, [0, -2, -7], 0),
        ({"Piccolo": -1, "Clarinet in Bb": -1, "Horn in F": -1, "T. Sax.": -1}, [12, 0, 0, 0], 3),
        ({"Flute": 0, "Clarinet in Bb": 0, "Horn in F": 0}, [0, 0, 0], 2),
        ({"Flute": 0, "Trumpet in Bb": 0}, [0, 0], 1),
        ({"Alto Sax": 2, "Tenor Sax": 2}, [0, 0], 2),
        ({"Alto Sax": 2, "Tenor Sax": 1}, [-9, -14], 0),
        ({"Violino": 4, "Clarinetti": 1}, [0, -3], 1),
        ({"Violino": 2, "Trombe in D": 0, "Corni in D": 0, "Timpani": 0}, [0, 2, -10, 0], 0),
        ({"Violino": 0, "Corni in G": 0}, [0, -5], 0),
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
