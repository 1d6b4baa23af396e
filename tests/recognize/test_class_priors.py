import numpy as np

from omrnet.recognize.class_priors import with_class_priors
from omrnet.recognize.detector import Detections

NAMES = ("noteheadBlack", "noteShapeSquareBlack", "stem2", "stem3", "restWhole")
OVAL, SQUARE, UNCLEAR = [1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0.3, 0.6, 0, 0, 0.1]


def weighed(rows):
    found = Detections(np.zeros((len(rows), 4)), np.ones(len(rows)), np.array(rows, float))
    return with_class_priors(found, NAMES).odds


def test_a_blotted_head_is_an_oval_among_ovals():
    assert weighed([OVAL] * 40 + [UNCLEAR])[-1].argmax() == 0


def test_it_is_a_square_among_shape_notes_or_with_too_few_to_tell():
    assert weighed([OVAL] * 30 + [SQUARE] * 10 + [UNCLEAR])[-1].argmax() == 1
    assert weighed([OVAL] * 5 + [UNCLEAR])[-1].argmax() == 1


def test_a_plain_stranger_stays():
    assert weighed([OVAL] * 40 + [[0.01, 0.99, 0, 0, 0]])[-1].argmax() == 1


def test_no_odds_move_between_families():
    rows = np.vstack([[OVAL, [0, 0, 1, 0, 0]] * 40, np.random.default_rng(1).dirichlet(np.ones(5), 50)])
    families = np.array([[1, 1, 0, 0, 0], [0, 0, 1, 1, 0], [0, 0, 0, 0, 1]]).T
    assert np.allclose(weighed(rows) @ families, rows @ families)
