from random import Random

import numpy as np
import pytest

from omrnet.notation.chord_signs import SPELLINGS
from omrnet.synthesis.chords.hand import Hand
from omrnet.synthesis.chords.house import fonts_in
from omrnet.synthesis.chords.spelling import Spelling


@pytest.mark.parametrize("seed", range(3))
def test_a_hand_writes_every_sign_under_its_class_and_never_twice_alike(seed):
    hand = Hand(fonts_in(()), Random(seed))
    for name, sign in SPELLINGS.items():
        [first], [second] = hand.sign(sign), hand.sign(sign)
        assert first.label == name and first.stroke > 0
        assert not np.array_equal(first.outline[0], second.outline[0])


def test_a_written_chord_runs_from_left_to_right():
    hand = Hand(fonts_in(()), Random(0))
    shapes = hand.chord(Spelling(("B", "♭"), ("m", "7"), bass=("F",)))
    assert hand.spelled(sorted(shapes, key=lambda shape: shape.box.x)).strip("()") == "B♭m7/F"
