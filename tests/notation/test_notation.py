from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from omrnet.notation.duration import Value
from omrnet.notation.pitch import ALTO, BASS, TREBLE, Pitch, key_alteration
from omrnet.notation.vocabulary import VOCABULARY, Family, classifier_class, family_of


@given(st.integers(-7, 7))
def test_every_key_is_a_major_scale(fifths):
    tonic = 28 + 4 * fifths % 7
    keys = [Pitch(degree, key_alteration(fifths, degree)).midi for degree in range(tonic, tonic + 8)]
    assert [key - keys[0] for key in keys] == [0, 2, 4, 5, 7, 9, 11, 12]


@given(st.integers(-4, 4), st.integers(0, 2))
def test_each_dot_adds_half_of_the_last(flags, dots):
    assert Value(flags, dots + 1).length - Value(flags, dots).length == Fraction(2) ** -(flags + dots + 1)


def test_the_middle_lines():
    assert [str(Pitch(clef.degree_at(0))) for clef in (TREBLE, ALTO, BASS)] == ["B4", "C4", "D3"]


def test_the_classifier_reads_a_digit_in_any_role():
    assert [classifier_class(name) for name in ("timeSig3", "tuplet3", "fingering3", "stem3", "tremolo3")] == [
        *"333",
        "reject",
        "reject",
    ]
    assert Family.OTHER not in map(family_of, VOCABULARY)
