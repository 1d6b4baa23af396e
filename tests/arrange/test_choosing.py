from dataclasses import replace
from fractions import Fraction

import pytest

from omrnet.arrange import arrange
from omrnet.errors import OutputError
from omrnet.notation.duration import Meter, Value
from omrnet.notation.pitch import BASS, LETTERS, TREBLE, Pitch
from omrnet.notation.score import (
    Bar,
    ClefChange,
    Direction,
    DirectionKind,
    Event,
    Lyric,
    Mark,
    Measure,
    Note,
    Part,
    Score,
    Slur,
)
from tests.music import describe, valid_musicxml


def chord(onset, names, staff=0, voice=0, flags=0, **more):
    pitches = (Pitch(7 * int(name[-1]) + LETTERS.index(name[0]), name.count("#")) for name in names.split())
    notes = tuple(Note(pitch, staff) for pitch in pitches)
    return Event(Fraction(onset), Value(flags), notes, staff, 4 * staff + voice, **more)


def bars(count):
    return tuple(Bar(n + 1, Meter(2, 4), Fraction(2), system=n // 2) for n in range(count))


def hymn():
    """Stems are shared in its first bar, and apart in its second."""
    first = Measure(
        (
            chord(0, "E4 G4", lyrics=(Lyric("Sing"),), slurs=(Slur(0, True),)),
            chord(1, "G4", lyrics=(Lyric("on"),)),
            chord(0, "C3 C4", 1),
            chord(1, "G2 B3", 1),
        ),
        clefs=(ClefChange(TREBLE, 0), ClefChange(BASS, 1)),
    )
    upper = chord(0, "A4", flags=-1, lyrics=(Lyric("high"),), marks=(Mark.FERMATA,), slurs=(Slur(0, False),))
    second = Measure((upper, chord(0, "F#4", voice=1), chord(1, "D4", voice=1), chord(0, "D3 A3", 1, flags=-1)))
    return Score(bars(2), (Part((first, second), 2),))


@pytest.mark.parametrize(
    ("wishes", "notes"),
    [
        (["soprano", "1:1"], "G4/4 G4/4 | A4/2"),
        (["Alto", "1:2"], "E4/4 G4/4 | F#4/4 D4/4"),
        (["TENOR", "1:3"], "C4/4 B3/4 | A3/2"),
        (["bass", "1:4"], "C3/4 G2/4 | D3/2"),
    ],
)
def test_one_voice_of_a_hymn_with_its_words(wishes, notes):
    by_name, by_number = (arrange(hymn(), parts=[wish]) for wish in wishes)
    assert (by_name, describe(by_name)) == (by_number, notes)
    written = valid_musicxml(by_name)
    assert [each.text for each in written.iter("text")] == ["Sing", "on", "high"]
    assert len(written.findall(".//fermata")) == 1
    assert written.findtext(".//clef/sign") == ("G" if "4/4 G4" in notes else "F")
    assert len(written.findall(".//slur")) == (2 if "soprano" in wishes else 0)
    assert [each.text for each in written.iter("accidental")] == ["sharp"] * ("#" in notes)


def band():
    rest = Measure((Event(Fraction(0), None),))
    playing = Measure((chord(0, "C5", flags=-1),))
    tempo, letter = (
        Direction(DirectionKind.WORDS, Fraction(0), text="Allegro", tempo=130),
        Direction(DirectionKind.REHEARSAL, Fraction(0), text="A"),
    )
    dolce = Direction(DirectionKind.WORDS, Fraction(0), text="dolce")
    top = (replace(playing, directions=(tempo, dolce)), playing, playing, replace(playing, directions=(letter,)))
    lower = (*[rest] * 5, playing)
    names = ["Violin I", "Violin II", "Clarinet in B♭"]
    parts = [(*top, playing, playing), lower, lower]
    return Score(bars(6), tuple(Part(each, name=name, bracket=0) for each, name in zip(parts, names, strict=True)))


@pytest.mark.parametrize(
    ("wishes", "names"),
    [
        ([2], "Violin II"),
        (["violin i"], "Violin I"),
        (["violin"], "Violin I, Violin II"),
        (["Clarinet in Bb", "1", 1], "Violin I, Clarinet in B♭"),
        (["clarinet:1"], "Clarinet in B♭"),
    ],
)
def test_parts_by_name_or_number(wishes, names):
    assert ", ".join(part.name for part in arrange(band(), parts=wishes).parts) == names


@pytest.mark.parametrize("wish", ["oboe", 0, 4, "", "1:2", "viol"])
def test_an_unknown_part_lists_those_that_there_are(wish):
    with pytest.raises(OutputError, match=r"there are 1 \(Violin I\), 2 \(Violin II\), 3 \(Clarinet in B♭\)$"):
        arrange(band(), parts=[wish])


def test_a_players_part_has_the_tempo_the_letters_long_rests_and_lines_of_its_own():
    written = valid_musicxml(arrange(band(), parts=[3]))
    assert [each.text for each in written.iter("words", "rehearsal")] == ["Allegro", "A"]
    assert [each.text for each in written.iter("multiple-rest")] == ["3", "2"]
    assert (written.findall(".//print"), written.findall(".//part-group")) == ([], [])
    assert arrange(band(), parts=[1, 2, 3]) == band()
