"""Targets, batches and losses."""

from dataclasses import replace

import numpy as np
import pytest
import torch

from omrnet.datasets.dataset import LabelledPage
from omrnet.evaluation.networks import score_detector
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.training.batches import DetectorBatches, Pages
from omrnet.training.config import ModelConfig
from omrnet.training.losses import detector_loss
from omrnet.training.networks import DetectorNet
from omrnet.training.optimizer import Muon
from omrnet.training.targets import BOX_UNIT, IGNORED, STRIDE, assign, layer_of
from omrnet.training.wear import wear

HEAD, CLEF, REST = map(VOCABULARY.index, ("noteheadBlack", "gClef", "restQuarter"))


def page_of(name, lacking=()):
    image = np.full((200, 260), 255, np.uint8)
    image[90:100, 120:132] = 0
    return LabelledPage(
        image, np.array([name]), np.array([[120.0, 90, 132, 100]]), np.isin(np.arange(len(VOCABULARY)), lacking)
    )


def batches_of(size, *mix, names=VOCABULARY, **settings):
    return DetectorBatches(mix, names, ModelConfig("detector", 10, 0.4, size, 1, 1, 0.01, 0, None, **settings), seed=0)


@pytest.mark.parametrize("seed", range(10))
def test_every_whole_symbol_has_cells_that_give_its_box_back(seed):
    rng = np.random.default_rng(seed)
    centres = np.array([(30, 40), (30, 50), (90, 70), (150, 60)]) + rng.uniform(-4, 4, 2)
    boxes = np.hstack([centres - (halves := rng.uniform(3, 25, (4, 2))), centres + halves])
    targets = assign(boxes, np.arange(4), np.zeros(4, int), (192, 144))
    cells = (targets.cells[:, [2, 1, 2, 1]] + 0.5) * STRIDE
    assert cells + targets.edges * BOX_UNIT == pytest.approx(boxes[targets.classes], abs=1e-3)
    assert np.bincount(targets.classes, targets.weights) == pytest.approx(np.ones(4))
    assert set(targets.classes[targets.objectness[tuple(targets.cells.T)] == 1]) == {0, 1, 2, 3}


def test_a_symbol_that_the_crop_cuts_is_neither_there_nor_not():
    targets = assign(np.array([[20.0, -20, 30, 20]]), np.array([0]), np.array([2]), (192, 144))
    assert len(targets.cells) == 0
    assert (targets.objectness[2, :5, 5:8] == IGNORED).all()


@pytest.mark.parametrize("settings", [{}, {"crop_size": [256, 192], "scale_spread": 0.2}])
def test_boxes_follow_the_image_through_every_warp(settings):
    batch = batches_of(24, Pages([page_of(HEAD)]), **settings)(0)
    boxes = (batch["cells"][:, [3, 2, 3, 2]] + 0.5) * STRIDE + batch["edges"] * BOX_UNIT
    assert len(boxes) > 50
    for image, box in zip(batch["cells"][:, 0], boxes, strict=True):
        ink = (255 - batch["pixels"][image, 0].numpy()).astype(float)
        centre = [(ink * (axis + 0.5)).sum() / ink.sum() for axis in np.indices(ink.shape)[::-1]]
        assert centre == pytest.approx(((box[:2] + box[2:]) / 2).tolist(), abs=0.25)


def test_sources_mix_by_weight_whatever_their_size():
    batches = batches_of(200, Pages([page_of(HEAD)] * 9, 1), Pages([page_of(CLEF, lacking=[HEAD])], 3))
    assert batches(0)["lacking"][:, HEAD].float().mean() == pytest.approx(0.75, abs=0.08)


def _objectness_loss(lacking):
    """Of a network that sees a quarter rest everywhere, on a page that has only a clef."""
    torch.manual_seed(0)
    network = DetectorNet(len(VOCABULARY), [16, 16, 16, 16], [0] * 4)
    network.objectness.bias.data[:] = -20
    network.objectness.bias.data[[layer_of("restQuarter"), layer_of("noteheadBlack")]] = 5
    network.classes.bias.data[REST] = 50
    return detector_loss(network, batches_of(2, Pages([page_of(CLEF, lacking)]))(0))["objectness"].item()


def test_a_class_that_a_set_lacks_is_not_taught_as_background():
    heads = [index for index, name in enumerate(VOCABULARY) if name.startswith("notehead")]
    assert _objectness_loss(lacking=[REST, *heads]) < 0.01 * _objectness_loss(lacking=[])


def test_a_mask_follows_the_image_and_hides_background_but_no_label():
    page = page_of(HEAD)
    page.image[:, :100] = 0
    page = replace(page, mask=np.indices(page.image.shape)[1] < 140)
    batches = batches_of(12, Pages([page]))
    batch, plain = batches(0), batches_of(12, Pages([replace(page, mask=None)]))(0)
    is_black = batch["pixels"][:, :, 2::STRIDE, 2::STRIDE] < 100
    assert is_black.any() and not (is_black & (batch["objectness"] == 0)).any()
    assert (batch["objectness"] == 0).any() and (batch["objectness"] == 1).equal(plain["objectness"] == 1)


def test_what_is_found_under_a_mask_is_not_scored_as_wrong():
    page = page_of(HEAD)
    page.image[:] = 0  # blank margins would be cut off before the network is asked
    boxes = np.array([page.boxes[0], [10, 10, 20, 20]])
    answer = np.ones(2, int), np.ones(2), boxes, np.eye(len(VOCABULARY))[[HEAD, HEAD]]
    for mask, precision in ((None, 0.5), (np.ones(page.image.shape, bool), 1)):
        scores = score_detector(lambda _: answer, [replace(page, mask=mask)], VOCABULARY, 0.4).headline
        assert (scores["precision"], scores["recall"]) == (precision, 1)


@pytest.mark.parametrize("losses", [("l1", "bce"), ("ciou", "focal")])
def test_the_loss_falls(losses):
    torch.manual_seed(0)
    network = DetectorNet(len(VOCABULARY), [16, 16, 16, 16], [0] * 4)
    optimizer, batch = Muon(network, 0.01, 0), batches_of(2, Pages([page_of(HEAD)]))(0)
    totals = []
    for _ in range(40):
        optimizer.zero_grad()
        totals.append(sum(detector_loss(network, batch, *losses).values()))
        totals[-1].backward()
        optimizer.step()
    assert totals[-1] < totals[0] / 3


def test_wear_changes_the_ink_and_moves_nothing():
    crop = page_of(HEAD).image
    worn = [wear(crop, np.random.default_rng(seed)) < 128 for seed in range(20)]
    assert len({ink.sum() for ink in worn}) > 5
    for ink in worn:
        assert np.argwhere(ink).mean(axis=0) == pytest.approx((94.5, 125.5), abs=0.7)
