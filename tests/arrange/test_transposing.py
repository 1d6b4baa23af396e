from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from omrnet.arrange import arrange
from omrnet.arrange.harmony import transposed_chord, transposed_figures
from omrnet.arrange.intervals import TargetKey, parse_transposition
from omrnet.errors import OutputError
from omrnet.notation.duration import Value
from omrnet.notation.harmony import parse_chord
from omrnet.notation.heads import HeadShape
from omrnet.notation.instruments import Instrument
from omrnet.notation.pitch import Pitch
from omrnet.notation.score import Direction, DirectionKind, Event, Note
from omrnet.synthesis.compose import compose
from tests.export.test_expression import with_measure
from tests.music import TUNE, decoded, describe, kern, valid_musicxml


@pytest.fixture(scope="module")
def tune_score():
    return decoded(kern(TUNE))


def keys(score):
    return [part.measures[0].key for part in score.parts]


@pytest.mark.parametrize(
    ("wish", "key", "third_bar"),
    [
        ("M2", 1, "F#5/16 E5/16 D#5/16 C#5/16 B4/2"),
        ("-m3", 2, "C#5/16 B4/16 A#4/16 G#4/16 F#4/2"),
        ("P8", -1, "E6/16 D6/16 C#6/16 B5/16 A5/2"),
        ("A1", 6, "E#5/16 D#5/16 C##5/16 B#4/16 A#4/2"),
        ("A2", -4, "G5/16 F5/16 E5/16 D5/16 C5/2"),  # G sharp major is written as A flat
        ("Eb", -3, "D5/16 C5/16 B4/16 A4/16 G4/2"),
        ("+E♭ major", -3, "D6/16 C6/16 B5/16 A5/16 G5/2"),
        ("f# minor", 3, "G#5/16 F#5/16 E#5/16 D#5/16 C#5/2"),
        ("-Em", 1, "F#4/16 E4/16 D#4/16 C#4/16 B3/2"),
        ("F", -1, "E5/16 D5/16 C#5/16 B4/16 A4/2"),
    ],
)
def test_notes_and_keys_are_spelled_properly(tune_score, wish, key, third_bar):
    moved = arrange(tune_score, wish)
    assert (keys(moved), describe(moved).split(" | ")[2]) == ([key], third_bar)
    assert [each.findtext("pitch/step") for each in valid_musicxml(moved).iterfind(".//note[accidental]")] == [
        word[0] for word in third_bar.split()[2:4]
    ]


@pytest.mark.parametrize("wish", ["", "2", "M4", "P3", "M0", "M99", "H", "G#", "Fb", "up"])
def test_what_is_neither_an_interval_nor_a_key(tune_score, wish):
    with pytest.raises(OutputError, match=r"neither an interval|would need 8"):
        arrange(tune_score, wish)


def test_notes_that_cannot_be_written_are_refused(tune_score):
    with pytest.raises(OutputError, match="out of the range"):
        arrange(arrange(tune_score, "P22"), "P22")


def test_a_target_key_is_the_sounding_one(tune_score):
    clarinet = replace(arrange(tune_score, "M2").parts[0], instrument=Instrument(71, -2))
    assert keys(arrange(replace(tune_score, parts=(clarinet, *tune_score.parts)), "C")) == [2, 0]


@given(st.integers(-7, 7), st.integers(-7, 7), st.sampled_from(["+", "-", ""]))
def test_the_way_to_a_key(start, goal, way):
    interval = TargetKey(goal, way).interval_from(start)
    assert start + interval.fifths == goal
    assert interval.semitones in {"+": range(12), "-": range(-11, 1), "": range(-5, 7)}[way]


@pytest.mark.parametrize(("seed", "wish"), list(enumerate(["M2", "-m3", "A4", "-d5", "m9", "-A1"])))
def test_every_note_moves_by_the_interval(seed, wish):
    def sounding(score):
        return [n.pitch.midi for p in score.parts for m in p.measures for e in m.events for n in e.sounding]

    moved = arrange(score := compose(seed, 3), wish)
    valid_musicxml(moved)
    assert {b - a for a, b in zip(sounding(score), sounding(moved), strict=True)} == {
        parse_transposition(wish).semitones
    }


@pytest.mark.parametrize(
    ("chord", "wish", "expected"),
    [
        ("Bbmaj7", "M2", "Cmaj7"),
        ("F#m7b5/C", "-m3", "D♯m7b5/A"),
        ("C6/9", "m3", "E♭6/9"),
        ("A#dim", "M3", "Ddim"),
        ("Dsus4", "M2", "Esus4"),
        ("F#b9", "m2", "G(b9)"),
        ("N.C.", "M2", "N.C."),
    ],
)
def test_a_chord_symbol_keeps_its_kind(chord, wish, expected):
    assert transposed_chord(chord, parse_transposition(wish)) == expected
    assert (parse_chord(expected).kind, parse_chord(expected).degrees) == (
        parse_chord(chord).kind,
        parse_chord(chord).degrees,
    )


def test_german_chords_stay_german(tune_score):
    chords = tuple(
        Direction(DirectionKind.CHORD, Fraction(at), text=text) for at, text in enumerate(["H7", "Am", "As"])
    )
    moved = arrange(with_measure(tune_score, 0, directions=chords), "M2")
    assert [each.text for each in moved.parts[0].measures[0].directions] == ["C♯7", "Hm", "B♭"]


def test_figured_bass():
    e_in_a_minor, up_a_third = Pitch(23), parse_transposition("m3")
    assert transposed_figures("7 ♯", e_in_a_minor, 0, up_a_third) == "7 ♮"


def test_a_slash_keeps_its_line_and_needs_no_accidental(tune_score):
    slash = Event(Fraction(0), Value(0), (Note(Pitch(34, -1), shape=HeadShape.SLASH),))  # B flat, in F major
    moved = arrange(with_measure(tune_score, 0, events=(slash,)), "M2")
    [note] = moved.parts[0].measures[0].events[0].notes
    assert (note.pitch, note.accidental) == (Pitch(34), False)
