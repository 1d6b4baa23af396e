"""Training batches, cut on the fly. Batch number N of a seed is always the same batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import cv2
import numpy as np
import torch
from numpy.typing import NDArray

from omrnet.datasets.dataset import LabelledPage
from omrnet.datasets.patches import SLACK, Patches
from omrnet.notation.geometry import Floats, Image
from omrnet.recognize.patches import PATCH_SIZE
from omrnet.training.config import ModelConfig
from omrnet.training.targets import IGNORED, STRIDE, Targets, assign, layer_of
from omrnet.training.wear import wear

Batch: TypeAlias = dict[str, torch.Tensor]

ANYWHERE_CHANCE = 0.1  # that a crop is not placed on a symbol, and so may show text or bare paper
UNWARPED_CHANCE = 0.3  # a scan is not resampled, so some crops must stay as sharp


class _RarityDraw:
    """Draws examples: each source as its weight says, and in it each class by the square root of its count."""

    def __init__(self, mix: Sequence[tuple[NDArray[np.int64], float]]) -> None:
        chances = [(np.bincount(classes)[classes] ** -0.5, weight) for classes, weight in mix]
        self.ladder = np.cumsum(np.concatenate([each * weight / each.sum() for each, weight in chances]))

    def __call__(self, rng: np.random.Generator) -> int:
        return int(np.searchsorted(self.ladder, rng.uniform(0, self.ladder[-1])))


def _distortion(rng: np.random.Generator, scale_spread: float) -> Floats:
    """What is left after flattening: a staff of another size, a squeezed page, leaning stems."""
    if rng.random() < UNWARPED_CHANCE:
        return np.eye(2)
    scale = float(np.exp(rng.normal(0, scale_spread)))
    return np.asarray(
        np.array([[np.exp(rng.normal(0, 0.07)), rng.normal(0, 0.025)], [rng.normal(0, 0.008), 1]]) * scale
    )


def _warp(image: Image, linear: Floats, shift: Floats, size: tuple[int, int], rng: np.random.Generator) -> Image:
    """Map the point p, measured from the image's corner, to ``linear @ p + shift``, and vary the tone."""
    matrix = np.c_[linear, shift + linear.sum(axis=1) / 2 - 0.5]  # OpenCV measures from a pixel's centre
    warped = cv2.warpAffine(image, matrix, size, borderValue=(255,))
    tones = 255 - (255 - 255 * np.linspace(0, 1, 256) ** np.exp(rng.normal(0, 0.25))) * min(1, rng.uniform(0.7, 1.6))
    return cv2.LUT(warped, tones.round().astype(np.uint8))


@dataclass(frozen=True)
class Crop:
    """A piece of a page, with the symbols that reach into it. ``masked`` has a value for each cell of the grid."""

    image: Image
    boxes: Floats
    classes: NDArray[np.int64]
    lacking: NDArray[np.bool_]
    masked: NDArray[np.bool_]


def _masked_cells(page: LabelledPage, linear: Floats, shift: Floats, size: tuple[int, int]) -> NDArray[np.bool_]:
    shape = size[1] // STRIDE, size[0] // STRIDE
    if page.mask is None:
        return np.zeros(shape, bool)
    centres = (np.moveaxis(np.indices(shape)[::-1], 0, 2) + 0.5) * STRIDE
    return page.is_masked((centres - shift) @ np.linalg.inv(linear).T)


class Pages(NamedTuple):
    """One source of crops: its share of them, and the chance that one is worn."""

    pages: Sequence[LabelledPage]
    weight: float = 1.0
    wear: float = 0.0


class DetectorBatches:
    def __init__(self, mix: Sequence[Pages], names: Sequence[str], config: ModelConfig, seed: int) -> None:
        pages = [page for source in mix for page in source.pages]
        self.pages, self.size, self.seed = pages, config.batch_size, seed
        self.crop_size, self.scale_spread = (config.crop_size[0], config.crop_size[1]), config.scale_spread
        self.wear = [source.wear for source in mix for _ in source.pages]
        self.layers = np.array([layer_of(name) for name in names])
        self.page_of = np.concatenate([np.full(len(page.classes), i) for i, page in enumerate(pages)])
        self.boxes = np.concatenate([page.boxes for page in pages])
        self.draw = _RarityDraw([(np.concatenate([page.classes for page in s.pages]), s.weight) for s in mix])

    def __call__(self, number: int) -> Batch:
        crops = self.crops(number)
        targets = [self._targets(crop) for crop in crops]
        arrays = {
            "pixels": np.stack([crop.image for crop in crops])[:, None],
            "lacking": np.stack([crop.lacking for crop in crops]),
            "objectness": np.stack([t.objectness for t in targets]),
            "cells": np.concatenate([np.insert(t.cells, 0, i, axis=1) for i, t in enumerate(targets)]),
            "edges": np.concatenate([t.edges for t in targets]),
            "classes": np.concatenate([t.classes for t in targets]),
            "weights": np.concatenate([t.weights for t in targets]),
        }
        return {name: torch.from_numpy(array) for name, array in arrays.items()}

    def crops(self, number: int) -> list[Crop]:
        rng = np.random.default_rng([self.seed, number])
        return [self._crop(rng) for _ in range(self.size)]

    def _targets(self, crop: Crop) -> Targets:
        targets = assign(crop.boxes, crop.classes, self.layers[crop.classes], self.crop_size)
        targets.objectness[np.setdiff1d(self.layers, self.layers[~crop.lacking])] = IGNORED
        targets.objectness[crop.masked & (targets.objectness == 0)] = IGNORED
        return targets

    def _crop(self, rng: np.random.Generator) -> Crop:
        chosen = self.draw(rng)
        page, box = self.pages[self.page_of[chosen]], self.boxes[chosen]
        anywhere = rng.random() < ANYWHERE_CHANCE
        focus = rng.uniform(0, page.image.shape[::-1]) if anywhere else (box[:2] + box[2:]) / 2
        margin = np.minimum((box[2:] - box[:2]) / 2 + 16, np.divide(self.crop_size, 2))
        linear = _distortion(rng, self.scale_spread)
        shift = np.round(rng.uniform(margin, self.crop_size - margin) - linear @ focus)
        centres = (page.boxes[:, :2] + page.boxes[:, 2:]) / 2 @ linear.T + shift
        halves = (page.boxes[:, 2:] - page.boxes[:, :2]) / 2 * linear.diagonal()
        seen = ((centres + halves > 0) & (centres - halves < self.crop_size)).all(axis=1)
        boxes, classes = np.hstack([centres - halves, centres + halves])[seen], page.classes[seen]
        image = _warp(page.image, linear, shift, self.crop_size, rng)
        if (chance := self.wear[self.page_of[chosen]]) and rng.random() < chance:
            image = wear(image, rng)
        return Crop(image, boxes, classes, page.lacking, _masked_cells(page, linear, shift, self.crop_size))


class ClassifierBatches:
    def __init__(self, mix: Sequence[tuple[Patches, float]], config: ModelConfig, seed: int) -> None:
        self.patches = Patches(np.concatenate([p.images for p, _ in mix]), np.concatenate([p.classes for p, _ in mix]))
        self.size, self.scale_spread, self.seed = config.batch_size, config.scale_spread, seed
        self.draw = _RarityDraw([(patches.classes, weight) for patches, weight in mix])

    def __call__(self, number: int) -> Batch:
        rng = np.random.default_rng([self.seed, number])
        chosen = [self.draw(rng) for _ in range(self.size)]
        middle = np.divide(PATCH_SIZE, 2)
        images = []
        for image in self.patches.images[chosen]:
            linear = _distortion(rng, self.scale_spread)
            shift = middle - linear @ (middle + SLACK) + rng.normal(0, 1.2, 2)  # the detector's boxes are a little off
            images.append(_warp(image, linear, shift, PATCH_SIZE, rng))
        return {
            "pixels": torch.from_numpy(np.stack(images)[:, None]),
            "classes": torch.from_numpy(self.patches.classes[chosen]),
        }
