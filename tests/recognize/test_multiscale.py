import numpy as np
import pytest

from omrnet.recognize.detector import Detections
from omrnet.recognize.multiscale import averaged

NAMES = ("stem1", "stem2", "noteheadBlack")


def look(*symbols):
    rows = np.reshape(symbols, (-1, 5)).astype(np.float32)  # left, presence and three odds
    boxes = np.array([0, 0, 10, 10], np.float32) + rows[:, :1] * np.array([1, 0, 1, 0], np.float32)
    return Detections(boxes, rows[:, 1], rows[:, 2:])


def test_two_looks_at_one_symbol_vote_and_one_that_is_seen_once_keeps_half_its_presence():
    found = averaged(look((0, 0.9, 1, 0, 0), (50, 0.8, 0, 0, 1)), look((4, 0.3, 0, 1, 0)), NAMES)
    assert found.presence == pytest.approx([0.6, 0.4])
    assert found.odds == pytest.approx(np.array([[0.75, 0.25, 0], [0, 0, 1]]))
    assert found.boxes[:, 0] == pytest.approx([1, 50])


def test_a_head_is_not_taken_for_the_stem_that_it_touches():
    assert len(averaged(look((0, 0.9, 1, 0, 0)), look((4, 0.9, 0, 0, 1)), NAMES).boxes) == 2


@pytest.mark.parametrize("counts", [(0, 0), (0, 1), (1, 0)])
def test_a_look_may_see_nothing(counts):
    looks = (look(*[(0, 0.9, 1, 0, 0)] * count) for count in counts)
    assert len(averaged(*looks, NAMES).boxes) == sum(counts)
