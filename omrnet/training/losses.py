"""What each network is punished for, by named part. The parts are summed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import torch
from torch import Tensor
from torch.nn import functional
from torchvision import ops

from omrnet.training.batches import Batch
from omrnet.training.networks import ClassifierNet, DetectorNet, TorchvisionClassifier
from omrnet.training.targets import IGNORED

OBJECTNESS_GAIN = 0.5
BOX_GAIN = 1.0
NOTICED = 0.02  # below this objectness a cell adds next to nothing to the loss
LABEL_SMOOTHING = 0.01
LEAST_SIDE = 1e-3  # of a predicted box, so that it has proportions


def _edge_loss(edges: Tensor, wanted: Tensor) -> Tensor:
    return functional.smooth_l1_loss(edges, wanted, reduction="none", beta=0.05).sum(1)


def _overlap_loss(loss: Callable[[Tensor, Tensor], Tensor], edges: Tensor, wanted: Tensor) -> Tensor:
    """A young network's edges may be crossed, which these losses do not allow."""
    near, far = edges[:, :2], edges[:, 2:]
    return loss(torch.cat([near.minimum(far), near.maximum(far) + LEAST_SIDE], 1), wanted)


BOX_LOSSES: dict[str, Callable[[Tensor, Tensor], Tensor]] = {
    "l1": _edge_loss,
    "giou": partial(_overlap_loss, ops.generalized_box_iou_loss),
    "diou": partial(_overlap_loss, ops.distance_box_iou_loss),
    "ciou": partial(_overlap_loss, ops.complete_box_iou_loss),
}
OBJECTNESS_LOSSES: dict[str, Callable[[Tensor, Tensor], Tensor]] = {
    "bce": partial(functional.binary_cross_entropy_with_logits, reduction="none"),
    "focal": partial(ops.sigmoid_focal_loss, alpha=-1),  # with no weight for either side, so the threshold holds
}


def detector_loss(
    network: DetectorNet, batch: Batch, box_loss: str = "l1", objectness_loss: str = "bce"
) -> dict[str, Tensor]:
    logits, fine, middle = network.features(batch["pixels"])
    edges, classes = network.describe(fine, middle, batch["cells"])
    wanted, weights = batch["objectness"], batch["weights"]
    symbols = weights.sum().clamp(min=1)
    seeing = OBJECTNESS_LOSSES[objectness_loss](logits.float().contiguous(), (wanted == 1).float())
    objectness = (seeing * _blame(network, batch, logits, fine, middle)).sum()
    box = BOX_LOSSES[box_loss](edges.float(), batch["edges"])
    naming = functional.cross_entropy(classes.float(), batch["classes"], reduction="none")
    return {
        "objectness": OBJECTNESS_GAIN * objectness / symbols,
        "box": BOX_GAIN * (box * weights).sum() / symbols,
        "class": (naming * weights).sum() / symbols,
    }


@torch.no_grad()
def _blame(network: DetectorNet, batch: Batch, logits: Tensor, fine: Tensor, middle: Tensor) -> Tensor:
    """How much each cell's objectness counts.

    Where a dataset lacks a class, its unlabelled symbols must not be taught as background. So the
    network is asked what it sees there, and is excused as far as that is a lacking class.
    """
    blame = (batch["objectness"] != IGNORED).float()
    if batch["lacking"].any():
        cells = ((batch["objectness"] == 0) & (logits.sigmoid() > NOTICED)).nonzero()
        odds = network.describe(fine, middle, cells)[1].float().softmax(1)
        blame[cells.unbind(1)] = 1 - (odds * batch["lacking"][cells[:, 0]]).sum(1)
    return blame


def classifier_loss(network: ClassifierNet | TorchvisionClassifier, batch: Batch) -> dict[str, Tensor]:
    logits = network.unnormalized(batch["pixels"]).float()
    return {"class": functional.cross_entropy(logits, batch["classes"], label_smoothing=LABEL_SMOOTHING)}
