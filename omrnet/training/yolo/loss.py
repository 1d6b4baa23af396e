"""Ultralytics' loss, on our crops."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional
from torchvision.ops import box_convert, clip_boxes_to_image

from omrnet.evaluation.ultralytics_calls import undisturbed
from omrnet.training.batches import Batch, Crop
from omrnet.training.targets import STRIDE, cut_symbols
from omrnet.training.yolo.network import YoloNet

with undisturbed():
    from ultralytics.utils.loss import v8DetectionLoss


def yolo_batch(crops: Sequence[Crop], layers: NDArray[np.int64]) -> Batch:
    """``unknown`` marks, for each layer of symbols, the cells that are masked or lie on a symbol that the crop cuts."""
    size = crops[0].image.shape[1], crops[0].image.shape[0]
    wholes, covered = zip(*(cut_symbols(crop.boxes, layers[crop.classes], size) for crop in crops), strict=True)
    pairs = list(zip(crops, wholes, strict=True))
    arrays = {
        "pixels": np.stack([crop.image for crop in crops])[:, None],
        "lacking": np.stack([crop.lacking for crop in crops]),
        "unknown": np.stack(covered) | np.stack([crop.masked for crop in crops])[:, None],
        "images": np.repeat(np.arange(len(crops)), [whole.sum() for whole in wholes]),
        "classes": np.concatenate([crop.classes[whole] for crop, whole in pairs]),
        "boxes": np.concatenate([crop.boxes[whole] for crop, whole in pairs]).astype(np.float32),
    }
    return {name: torch.from_numpy(array) for name, array in arrays.items()}


def yolo_loss(network: YoloNet, batch: Batch) -> dict[str, Tensor]:
    answers = network.raw(batch["pixels"])
    answers |= {name: answers[name].float() for name in ("boxes", "scores")}  # bf16 is too coarse for a box's edges
    height, width = (side * network.strides[0] for side in answers["feats"][0].shape[2:])
    boxes = box_convert(clip_boxes_to_image(batch["boxes"], batch["pixels"].shape[2:]), "xyxy", "cxcywh")
    labels = {
        "batch_idx": batch["images"],
        "cls": batch["classes"],
        "bboxes": boxes / boxes.new_tensor([width, height, width, height]),
    }
    is_background = ~(_unknown_anchors(network, batch, height, width) | batch["lacking"][:, None])

    def naming(logits: Tensor, wanted: Tensor) -> Tensor:
        """Ultralytics takes all that has no label for background. Here only what is known to be that counts."""
        counts = is_background | (wanted.amax(2, keepdim=True) > 0)
        return functional.binary_cross_entropy_with_logits(logits, wanted, reduction="none") * counts

    criterion = v8DetectionLoss(network.yolo)
    criterion.bce = naming
    with torch.autocast(boxes.device.type, enabled=False):
        parts = criterion(answers, labels)[0] / len(batch["pixels"])
    return dict(zip(("box", "class", "edges"), parts, strict=True))


def _unknown_anchors(network: YoloNet, batch: Batch, height: int, width: int) -> Tensor:
    """For each crop, anchor and class. The padding is unknown too."""
    rows, columns = batch["unknown"].shape[2:]
    cells = functional.pad(
        batch["unknown"].float(), (0, width // STRIDE - columns, 0, height // STRIDE - rows), value=1
    )
    grids = [functional.adaptive_max_pool2d(cells, (height // step, width // step)) for step in network.strides]
    return torch.cat([grid.flatten(2) for grid in grids], 2).bool().transpose(1, 2)[:, :, network.layers]
