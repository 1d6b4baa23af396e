from random import Random

import numpy as np
import pytest

from omrnet.datasets.dataset import Dataset
from omrnet.notation.chord_signs import CHORD_CLASSES, SPELLINGS
from omrnet.synthesis.chords.hand import Hand
from omrnet.synthesis.chords.house import fonts_in
from omrnet.synthesis.chords.spelling import Spelling
from omrnet.training.config import DataConfig
from omrnet.training.sources import make_pages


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


def test_the_format_chooses_sheets_of_chords(tmp_path):
    no_corpus = {"corpus": None, "corpus_pages": 0, "notes_per_page": 0}
    sheets = {"root": str(tmp_path), "composed_pages": 2, "seed": 1, "val_share": 0.5, "workers": 1, "font_folders": []}
    make_pages(DataConfig(format="chords", weight=1, classes=None, **sheets, **no_corpus))
    dataset = Dataset(tmp_path, "yolo", CHORD_CLASSES)
    assert dataset.source.made_from["chord_sheets"] == 2
    assert not dataset.class_map.unknown
