"""The way up, from what a stand-in for the networks sees each way."""

from itertools import cycle

import pytest

from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Symbol
from omrnet.recognize.orientation import upright
from tests.music import TUNE, kern
from tests.signs import Page

SHARP, HEAD = Symbol("accidentalSharp", Box(0, 0, 1, 3)), Symbol("noteheadBlack", Box(1.2, 1, 2.4, 2))
CLEF, LIKE_A_CLEF = (Symbol("fClef", Box(0, 0, 3, 3), confidence) for confidence in (1.0, 0.8))


class Seeing:
    sure = Thresholds()

    def __init__(self, as_it_is, turned):
        self.answers = cycle((as_it_is, turned))

    def find(self, _):
        return next(self.answers)


@pytest.mark.parametrize(
    ("as_it_is", "turned", "stays", "is_sure"),
    [
        ([CLEF], [], True, True),
        ([], [CLEF], False, True),
        ([SHARP, HEAD] * 3, [SHARP] * 3 + [LIKE_A_CLEF] * 2, True, True),
        ([HEAD], [HEAD], True, False),
    ],
)
def test_only_sure_signs_turn_a_page_over(as_it_is, turned, stays, is_sure):
    flat = Page(kern(TUNE)).flat
    [leaf], sure = upright([flat], Seeing(as_it_is, turned))
    assert (leaf is flat, sure) == (stays, is_sure)
