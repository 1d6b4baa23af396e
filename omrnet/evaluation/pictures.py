"""Pictures of what a network does."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from omrnet.evaluation.networks import Scores
from omrnet.notation.geometry import Image
from omrnet.recognize.detector import Detections

_ZOOM = 2
_RED = (200, 0, 0)


def draw_detections(page: Image, found: Detections, names: Sequence[str], threshold: float) -> Image:
    picture = cv2.cvtColor(cv2.resize(page, None, fx=_ZOOM, fy=_ZOOM), cv2.COLOR_GRAY2RGB)
    sure = found.presence >= threshold
    for (left, top, right, bottom), index in zip(
        (found.boxes[sure] * _ZOOM).astype(int).tolist(), found.classes[sure], strict=True
    ):
        colour = np.random.default_rng(index).integers(0, 220, 3).tolist()
        cv2.rectangle(picture, (left, top), (right, bottom), colour)
        cv2.putText(picture, names[index], (left, top - 2), cv2.FONT_HERSHEY_SIMPLEX, 0.3, colour)
    return picture


def draw_patches(patches: Image, answers: Sequence[str], columns: int = 12) -> Image:
    _, height, width = patches.shape
    cell_width, cell_height = width + 24, height + 20
    picture = np.full((-(-len(patches) // columns) * cell_height, columns * cell_width, 3), 235, np.uint8)
    for i, (patch, answer) in enumerate(zip(patches, answers, strict=True)):
        left, top = i % columns * cell_width, i // columns * cell_height
        picture[top : top + height, left : left + width] = patch[..., None]
        caption = answer.removeprefix("accidental").removeprefix("timeSig")
        cv2.putText(picture, caption, (left, top + height + 12), cv2.FONT_HERSHEY_SIMPLEX, 0.35, _RED)
    return picture


def draw_confusion(scores: Scores) -> Figure:
    """Of the classes that are there or were found. All of them would be slow to draw, and hard to read."""
    met = np.flatnonzero(scores.confusion.any(axis=0) | scores.confusion.any(axis=1))
    names, counts = [scores.names[index] for index in met], scores.confusion[np.ix_(met, met)]
    side = 4 + len(names) / 9
    figure = Figure((side, side), layout="constrained")
    axes = figure.subplots()
    cells = axes.imshow(counts, cmap="Blues", norm=LogNorm(0.5, max(1, counts.max())))
    axes.set_xticks(range(len(names)), names, rotation=90, fontsize=6)
    axes.set_yticks(range(len(names)), names, fontsize=6)
    axes.set(xlabel="found", ylabel="true")
    figure.colorbar(cells, shrink=0.5)
    return figure
