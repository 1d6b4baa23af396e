"""What each network is punished for, by named part. The parts are summed."""

from __future__ import annotations

from torch import Tensor
from torch.nn import functional

from omrnet.training.batches import Batch
from omrnet.training.networks import ClassifierNet, DetectorNet
from omrnet.training.targets import IGNORED

OBJECTNESS_GAIN = 0.5
BOX_GAIN = 1.0
LABEL_SMOOTHING = 0.01


def detector_loss(network: DetectorNet, batch: Batch) -> dict[str, Tensor]:
    logits, fine, middle = network.look(batch["pixels"])
    edges, classes = network.describe(fine, middle, batch["cells"])
    wanted, weights = batch["objectness"], batch["weights"]
    symbols = weights.sum().clamp(min=1)
    objectness = functional.binary_cross_entropy_with_logits(
        logits.float().contiguous(), (wanted == 1).float(), (wanted != IGNORED).float(), reduction="sum"
    )
    box = functional.smooth_l1_loss(edges.float(), batch["edges"], reduction="none", beta=0.05).sum(1)
    naming = functional.cross_entropy(classes.float(), batch["classes"], reduction="none")
    return {
        "objectness": OBJECTNESS_GAIN * objectness / symbols,
        "box": BOX_GAIN * (box * weights).sum() / symbols,
        "class": (naming * weights).sum() / symbols,
    }


def classifier_loss(network: ClassifierNet, batch: Batch) -> dict[str, Tensor]:
    logits = network.look(batch["pixels"]).float()
    return {"class": functional.cross_entropy(logits, batch["classes"], label_smoothing=LABEL_SMOOTHING)}
