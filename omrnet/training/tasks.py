"""What differs between training the detector and training the classifier."""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import ceil
from typing import Any, ClassVar

import numpy as np
import torch
from torch import Tensor, nn

from omrnet.datasets.dataset import LabelledPage
from omrnet.datasets.patches import Patches, collect_patches
from omrnet.errors import DatasetError, OmrnetError
from omrnet.evaluation.networks import Scores, score_classifier, score_detector
from omrnet.evaluation.pictures import draw_detections, draw_patches
from omrnet.notation.chord_signs import CHORD_CLASSES
from omrnet.notation.geometry import Image
from omrnet.notation.vocabulary import CLASSIFIER_CLASSES, VOCABULARY
from omrnet.recognize.bundle import CHORDS, Bundle
from omrnet.recognize.detector import GRID, Network, detect
from omrnet.training.batches import Batch, ClassifierBatches, DetectorBatches, Pages
from omrnet.training.config import ModelConfig
from omrnet.training.losses import BOX_LOSSES, OBJECTNESS_LOSSES, classifier_loss, detector_loss
from omrnet.training.networks import ClassifierNet, DetectorNet, TorchvisionClassifier
from omrnet.training.sources import Weighted
from omrnet.training.start import Start

log = logging.getLogger(__name__)

SAMPLE_PICTURES = 3
CALIBRATION_CROPS, CALIBRATION_SAMPLES = 256, 16


class Task(ABC):
    """A network with its data, loss and scores. ``run`` is that network in torch or in ONNX.

    ``name`` is its place in a bundle.
    """

    name: ClassVar[str]
    standard_classes: ClassVar[tuple[str, ...]]
    input_axes: ClassVar[dict[int, str]]
    output_names: ClassVar[list[str]]
    network: nn.Module

    def __init__(
        self,
        config: ModelConfig,
        classes: tuple[str, ...],
        sources: Sequence[Weighted],
        seed: int,
        start: Start | None = None,
    ) -> None:
        """The first source is the one that is validated on."""
        self.config, self.classes, self.sources, self.seed = config, classes, sources, seed
        self.network = network = self.build(start)
        if start:
            start.load_into(network, classes)

    @classmethod
    def start_of(cls, config: ModelConfig, base: Bundle) -> Start | None:
        """The weights that ``model.init`` names. ``base`` is its bundle."""
        if config.checkpoint:
            raise OmrnetError(f"{config.checkpoint}: only model=yolo starts from a .pt file")
        if config.init == "shipped" and config.architecture:  # which is the default with imported data
            log.warning("no weights of %s are shipped, so it starts afresh and needs many steps", config.architecture)
            return None
        return Start.of(base, cls.name, config.init) if config.init else None

    @abstractmethod
    def build(self, start: Start | None) -> Any:
        """The network, with fresh weights."""

    @staticmethod
    @abstractmethod
    def labelled_as(classes: tuple[str, ...]) -> tuple[str, ...]:
        """The names that pages are labelled with, for a network with these classes."""

    @abstractmethod
    def batch(self, number: int) -> Batch: ...

    @abstractmethod
    def loss(self, batch: Batch) -> dict[str, Tensor]: ...

    @abstractmethod
    def example(self) -> Image:
        """An input from the validation split."""

    @abstractmethod
    def score(self, run: Network, page_limit: int | None = None) -> Scores: ...

    @abstractmethod
    def pictures(self, run: Network) -> Iterator[Image]: ...

    def average_with(self, other: Start) -> None:
        """Two networks of one descent err in different places, and the mean of their weights in fewer."""
        other.load_into(twin := self.build(other), self.classes)
        for ours, theirs in zip(self.network.state_dict().values(), twin.state_dict().values(), strict=True):
            if ours.is_floating_point():
                ours.lerp_(theirs, 0.5)

    def calibration_samples(self) -> list[Image]:
        """Inputs to quantize the network on. With none, it has no 8-bit form."""
        return []

    def run_in_torch(self, pixels: Image) -> list[Any]:
        device = next(self.network.parameters()).device
        with torch.no_grad(), torch.autocast(device.type, enabled=False):
            outputs = self.network(torch.from_numpy(pixels.copy()).to(device))
        return [output.cpu().numpy() for output in (outputs if isinstance(outputs, tuple) else [outputs])]


class DetectorTask(Task):
    input_axes: ClassVar = {2: "height", 3: "width"}
    output_names: ClassVar = ["layers", "objectness", "boxes", "odds"]
    name, standard_classes = "detector", VOCABULARY
    network: DetectorNet

    def build(self, start: Start | None) -> Any:
        config = self.config
        if config.architecture:
            raise OmrnetError(f"model.architecture is for model=yolo and the classifier, not for model={config.name}")
        for key, choices in (("box_loss", BOX_LOSSES), ("objectness_loss", OBJECTNESS_LOSSES)):
            if getattr(config, key) not in choices:
                raise OmrnetError(f"model.{key} is {getattr(config, key)!r}; it must be one of {', '.join(choices)}")
        if len(config.crop_size) != 2 or any(side <= 0 or side % GRID for side in config.crop_size):
            raise OmrnetError(f"model.crop_size must be a width and a height, each a multiple of {GRID}")
        return DetectorNet(len(self.classes), config.widths, config.depths)

    @staticmethod
    def labelled_as(classes: tuple[str, ...]) -> tuple[str, ...]:
        return classes

    def _pages(self, source: Weighted, split: str) -> list[LabelledPage]:
        pages = list(source.dataset.pages(split, self.config.pixels_per_space))
        if not any(len(page.classes) for page in pages):
            raise DatasetError(
                f"{source.dataset.root}: its {split} pages hold no usable label; try `omrnet dataset check`"
            )
        return pages

    @cached_property
    def _batches(self) -> DetectorBatches:
        mix = [Pages(self._pages(source, "train"), source.weight, source.wear) for source in self.sources]
        return DetectorBatches(mix, self.classes, self.config, self.seed)

    @cached_property
    def _held_out(self) -> list[LabelledPage]:
        return self._pages(self.sources[0], "val")

    def batch(self, number: int) -> Batch:
        return self._batches(number)

    def loss(self, batch: Batch) -> dict[str, Tensor]:
        return detector_loss(self.network, batch, self.config.box_loss, self.config.objectness_loss)

    def calibration_samples(self) -> list[Image]:
        batches = range(ceil(CALIBRATION_CROPS / self.config.batch_size))
        pixels = np.concatenate([self.batch(number)["pixels"].numpy()[:, 0] for number in batches])
        return [
            np.vstack(list(crops))[None, None] for crops in np.array_split(pixels, CALIBRATION_SAMPLES) if len(crops)
        ]

    def example(self) -> Image:
        rows, columns = 14 * GRID, 24 * GRID
        return np.pad(self._held_out[0].image, ((0, rows), (0, columns)), constant_values=255)[
            None, None, :rows, :columns
        ]

    def score(self, run: Network, page_limit: int | None = None) -> Scores:
        pages = self._held_out[:: max(1, len(self._held_out) // page_limit) if page_limit else 1]
        return score_detector(run, pages, self.classes, self.config.threshold)

    def pictures(self, run: Network) -> Iterator[Image]:
        for page in self._held_out[:: max(1, len(self._held_out) // SAMPLE_PICTURES)][:SAMPLE_PICTURES]:
            yield draw_detections(page.image, detect(run, page.image), self.classes, self.config.threshold)


class ChordTask(DetectorTask):
    """The chord reader is a second, smaller detector, whose symbols are the signs of chords and figures."""

    name, standard_classes = CHORDS, CHORD_CLASSES


class ClassifierTask(Task):
    input_axes: ClassVar = {0: "patches"}
    output_names: ClassVar = ["odds"]
    name, standard_classes = "classifier", CLASSIFIER_CLASSES
    network: ClassifierNet | TorchvisionClassifier

    def build(self, start: Start | None) -> ClassifierNet | TorchvisionClassifier:
        if self.config.architecture:
            return TorchvisionClassifier(len(self.classes), self.config.architecture)
        return ClassifierNet(len(self.classes), self.config.widths, self.config.depths)

    @staticmethod
    def labelled_as(classes: tuple[str, ...]) -> tuple[str, ...]:
        if classes != CLASSIFIER_CLASSES:
            raise OmrnetError("model.added_classes is for the detector; the classifier's classes are fixed")
        return VOCABULARY

    @cached_property
    def _batches(self) -> ClassifierBatches:
        mix = [(collect_patches(s.dataset, "train", self.config.pixels_per_space), s.weight) for s in self.sources]
        return ClassifierBatches(mix, self.config, self.seed)

    @cached_property
    def _held_out(self) -> Patches:
        return collect_patches(self.sources[0].dataset, "val", self.config.pixels_per_space)

    def batch(self, number: int) -> Batch:
        return self._batches(number)

    def loss(self, batch: Batch) -> dict[str, Tensor]:
        return classifier_loss(self.network, batch)

    def example(self) -> Image:
        return self._held_out.centred()[:96, None]

    def score(self, run: Network, page_limit: int | None = None) -> Scores:
        return score_classifier(lambda pixels: run(pixels)[0], self._held_out, self.classes)

    def pictures(self, run: Network) -> Iterator[Image]:
        patches = self.example()
        yield draw_patches(patches[:, 0], [self.classes[index] for index in run(patches)[0].argmax(axis=1)])
