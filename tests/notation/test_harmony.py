"""The grammar of chord symbols."""

from random import Random

import pytest

from omrnet.notation.harmony import KINDS, ChordNote, parse_chord
from omrnet.synthesis.chords.spelling import random_spelling


def told(chord):
    return " ".join([chord.kind, *(f"{d.type}{d.value}{d.alter:+}".removesuffix("+0") for d in chord.degrees)])


@pytest.mark.parametrize(
    ("spellings", "meaning"),
    [
        ("C CM Cmaj", "major"),
        ("Cm Cmin Cmi C-", "minor"),
        ("Cm7 Cmin7 C-7 CMI7", "minor-seventh"),
        ("Cmaj7 CM7 CMa7 CΔ CΔ7 C△7", "major-seventh"),
        ("Co7 C°7 Cdim7", "diminished-seventh"),
        ("Cø Cø7 Cm7b5 Cm7(♭5) C-7-5", "half-diminished"),
        ("C+ Caug", "augmented"),
        ("C+7 C7+ C7#5 Caug7", "augmented-seventh"),
        ("Csus Csus4 C4", "suspended-fourth"),
        ("C7sus4 C7sus", "suspended-fourth add7"),
        ("Cadd9 C(add9)", "major add9"),
        ("C6/9 C69", "major-sixth add9"),
        ("C7b9 C7(♭9) C7-9", "dominant add9-1"),
        ("C7(b9,#11) C7#11b9", "dominant add9-1 add11+1"),
        ("Cm(maj7) CmM7 C-Δ", "major-minor"),
        ("C7(no3) C7omit3", "dominant subtract3"),
        ("N.C. NC", "none"),
    ],
)
def test_spellings_of_one_chord(spellings, meaning):
    assert {told(parse_chord(text)) for text in spellings.split()} == {meaning}


def test_root_and_bass():
    chord = parse_chord("F♯m7/Bb")
    assert (chord.root, chord.suffix, chord.bass) == (ChordNote("F", 1), "m7", ChordNote("B", -1))
    assert (parse_chord("H7").root.step, parse_chord("Es").root) == ("B", ChordNote("E", -1))
    assert parse_chord("Asus").root == ChordNote("A")


@pytest.mark.parametrize("text", ["", "Allegro", "Fine", "Coda", "C/", "C77", "Cadd", "I", "am", "<C>", "D.C."])
def test_what_is_no_chord(text):
    assert parse_chord(text) is None


def test_whatever_the_generator_spells_has_a_kind_and_degrees_that_fit_it():
    rng = Random(1)
    for _ in range(500):
        signs = random_spelling(rng, rng.choice(("m", "-", "mi", "min")), rng.choice(("maj", "M", "Δ", "ma")))
        altered = [sign for alteration in signs.alterations for sign in alteration]
        text = "".join([*signs.root, *signs.suffix, *altered, *["/"] * bool(signs.bass), *signs.bass])
        chord = parse_chord(text)
        assert chord, text
        assert all(degree.value in KINDS[chord.kind] for degree in chord.degrees if degree.type != "add"), text
