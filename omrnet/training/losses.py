"""What each network is punished for, by named part. The parts are summed."""

from __future__ import annotations

import torch
from torch import Tensor
from torch.nn import functional

from omrnet.training.batches import Batch
from omrnet.training.networks import ClassifierNet, DetectorNet
from omrnet.training.targets import IGNORED

OBJECTNESS_GAIN = 0.5
BOX_GAIN = 1.0
NOTICED = 0.02  # below this objectness a cell adds next to nothing to the loss
LABEL_SMOOTHING = 0.01


def detector_loss(network: DetectorNet, batch: Batch) -> dict[str, Tensor]:
    logits, fine, middle = network.look(batch["pixels"])
    edges, classes = network.describe(fine, middle, batch["cells"])
    wanted, weights = batch["objectness"], batch["weights"]
    symbols = weights.sum().clamp(min=1)
    objectness = functional.binary_cross_entropy_with_logits(
        logits.float().contiguous(),
        (wanted == 1).float(),
        _blame(network, batch, logits, fine, middle),
        reduction="sum",
    )
    box = functional.smooth_l1_loss(edges.float(), batch["edges"], reduction="none", beta=0.05).sum(1)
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


def classifier_loss(network: ClassifierNet, batch: Batch) -> dict[str, Tensor]:
    logits = network.look(batch["pixels"]).float()
    return {"class": functional.cross_entropy(logits, batch["classes"], label_smoothing=LABEL_SMOOTHING)}
