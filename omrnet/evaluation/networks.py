"""The scores of the detector and of the classifier on labelled pages."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import torch
from numpy.typing import NDArray
from torchvision.ops import box_iou

from omrnet.datasets.dataset import LabelledPage
from omrnet.datasets.patches import Patches
from omrnet.evaluation.ultralytics_calls import average_precisions
from omrnet.notation.geometry import Floats, Image
from omrnet.recognize.detector import Detections, Network, detect

MATCH = 0.5  # the overlap at which a found box is a true one
NOTHING = "(nothing)"


@dataclass(frozen=True)
class Scores:
    """Headline figures, a figure for each class, and counts with a row for each true class."""

    headline: dict[str, float]
    per_class: dict[str, float]
    confusion: NDArray[np.int64]
    names: tuple[str, ...]


def score_detector(network: Network, pages: Iterable[LabelledPage], names: Sequence[str], threshold: float) -> Scores:
    rows = []
    confusion = np.zeros((len(names) + 1,) * 2, np.int64)
    for page in pages:
        found = detect(network, page.image)
        overlap = box_iou(*(torch.from_numpy(boxes).float() for boxes in (found.boxes, page.boxes))).numpy()
        # Where a set has no labels, nothing found is wrong.
        is_hidden = page.is_masked((found.boxes[:, :2] + found.boxes[:, 2:]) / 2) & ~(overlap >= MATCH).any(axis=1)
        judged = ~page.lacking[found.classes] & ~is_hidden
        found, overlap = Detections(found.boxes[judged], found.presence[judged], found.odds[judged]), overlap[judged]
        same_class = overlap * (found.classes[:, None] == page.classes)
        rows.append((_match(same_class, found.confidences) >= 0, found.confidences, found.classes, page.classes))
        _count(confusion, found, page, overlap + (same_class >= MATCH), threshold)
    precisions = average_precisions(*(np.concatenate(column) for column in zip(*rows, strict=True)))
    right = np.trace(confusion)
    headline = {
        "mAP50": float(np.mean(list(precisions.values()))),
        "precision": float(right / max(1, confusion[:, :-1].sum())),
        "recall": float(right / max(1, confusion[:-1].sum())),
    }
    return Scores(headline, {names[i]: ap for i, ap in precisions.items()}, confusion, (*names, NOTHING))


def _match(overlap: Floats, confidences: Floats) -> NDArray[np.int64]:
    """Give each found box, surest first, the best true box that is still free; or else -1."""
    free, matches = np.ones(overlap.shape[1]), np.full(len(overlap), -1)
    for row in np.argsort(-confidences) if overlap.size else ():
        best = (overlap[row] * free).argmax()
        if overlap[row, best] * free[best] >= MATCH:
            matches[row], free[best] = best, 0
    return matches


def _count(
    confusion: NDArray[np.int64], found: Detections, page: LabelledPage, overlap: Floats, threshold: float
) -> None:
    sure = found.presence >= threshold
    matches = _match(overlap[sure], found.confidences[sure])
    np.add.at(confusion, (np.append(page.classes, -1)[matches], found.classes[sure]), 1)
    np.add.at(confusion[:, -1], np.delete(page.classes, matches[matches >= 0]), 1)


def score_classifier(network: Callable[[Image], Floats], patches: Patches, names: Sequence[str]) -> Scores:
    images = patches.centred()
    batches = np.array_split(images[:, None], len(images) // 512 + 1)
    found = np.concatenate([network(batch).argmax(axis=1) for batch in batches])
    confusion = np.zeros((len(names),) * 2, np.int64)
    np.add.at(confusion, (patches.classes, found), 1)
    per_class = {
        name: float(row[i] / row.sum()) for i, (name, row) in enumerate(zip(names, confusion, strict=True)) if row.any()
    }
    return Scores({"accuracy": float((found == patches.classes).mean())}, per_class, confusion, tuple(names))
