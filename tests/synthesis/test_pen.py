from collections import Counter
from random import Random

import numpy as np
import pytest

from omrnet.export.musicxml import to_musicxml
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.preprocess.page import FINE, crop
from omrnet.synthesis.compose import compose
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.pen import copy_out
from tests.music import TUNE, kern, manuscript_of, sheet_of


@pytest.mark.parametrize("seed", range(4))
def test_a_copy_has_the_symbols_of_its_print_and_keeps_each_heads_height(seed):
    def heads(labels):
        return sorted(round(label.box.y, 1) for label in labels if "head" in label.name)

    printed, written = sheet_of(kern(TUNE), seed).labels, manuscript_of(kern(TUNE), seed).labels
    assert Counter(label.name for label in written) == Counter(label.name for label in printed)
    assert heads(written) == pytest.approx(heads(printed), abs=0.11)


@pytest.mark.parametrize("seed", range(4))
def test_every_box_is_on_a_stroke(seed):
    rng = Random(seed)
    manuscript = copy_out(engrave(to_musicxml(compose(seed, 5)), rng), rng)
    stamped = [contour for shape in manuscript.stamped for contour in shape.outline]
    points = np.concatenate([*(stroke.path for stroke in manuscript.strokes), *stamped])
    for label in manuscript.labels:
        edges = np.add(label.box.edges, (-0.3, -0.3, 0.3, 0.3))
        assert label.name in VOCABULARY
        assert ((edges[:2] <= points) & (points <= edges[2:])).all(axis=1).any(), label


def test_the_same_seed_gives_the_same_page_and_another_seed_another_hand():
    first, again, other = (manuscript_of(kern(TUNE), seed) for seed in (1, 1, 2))
    assert np.array_equal(first.draw(FINE, 0), again.draw(FINE, 0))
    clefs = [
        crop(each.draw(FINE, 0), label.box) for each in (first, other) for label in each.labels if label.name == "gClef"
    ]
    assert clefs[0].shape != clefs[1].shape
