import cv2
import numpy as np
import pytest

from omrnet.preprocess.components import components_of


@pytest.mark.parametrize("share", [0, 0.1, 0.3, 0.45, 0.7, 1])
def test_outlines_give_the_pieces_that_labelling_would(share):
    ink = (np.random.default_rng(1).random((60, 80)) < share).astype(np.uint8) * 255
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink)
    labelled = [
        (x, y, width, height, (labels[y : y + height, x : x + width] == label).tolist())
        for label, (x, y, width, height, _) in enumerate(stats[1:].tolist(), 1)
    ]
    assert sorted((*piece[:4], piece.mask_in(ink).tolist()) for piece in components_of(ink)) == sorted(labelled)
