"""What differs between training the detector and training the classifier."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

import torch
from torch import Tensor, nn

from omrnet.datasets.patches import Patches, collect_patches
from omrnet.datasets.yolo import LabelledPage, YoloDataset
from omrnet.errors import OmrnetError
from omrnet.evaluation.networks import Scores, score_classifier, score_detector
from omrnet.evaluation.pictures import draw_detections, draw_patches
from omrnet.notation.geometry import Image
from omrnet.notation.vocabulary import CLASSIFIER_CLASSES
from omrnet.recognize.detector import GRID, Network, detect
from omrnet.training.batches import Batch, ClassifierBatches, DetectorBatches
from omrnet.training.config import ModelConfig
from omrnet.training.losses import classifier_loss, detector_loss
from omrnet.training.networks import ClassifierNet, DetectorNet

SAMPLE_PICTURES = 3


class Task(ABC):
    """A network with its data, loss and scores. ``run`` is that network in torch or in ONNX."""

    input_axes: ClassVar[dict[int, str]]
    output_names: ClassVar[list[str]]
    network: nn.Module
    classes: tuple[str, ...]

    def __init__(self, config: ModelConfig, dataset: YoloDataset, seed: int) -> None:
        self.config, self.dataset, self.seed = config, dataset, seed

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

    def run_in_torch(self, pixels: Image) -> list[Any]:
        device = next(self.network.parameters()).device
        with torch.no_grad(), torch.autocast(device.type, enabled=False):
            outputs = self.network(torch.from_numpy(pixels.copy()).to(device))
        return [output.cpu().numpy() for output in (outputs if isinstance(outputs, tuple) else [outputs])]


class DetectorTask(Task):
    input_axes: ClassVar = {2: "height", 3: "width"}
    output_names: ClassVar = ["layers", "objectness", "boxes", "odds"]
    network: DetectorNet

    def __init__(self, config: ModelConfig, dataset: YoloDataset, seed: int) -> None:
        super().__init__(config, dataset, seed)
        self.classes = dataset.names
        self.network = DetectorNet(len(self.classes), config.widths, config.depths)

    def _pages(self, split: str) -> list[LabelledPage]:
        return [self.dataset.load(file, self.config.pixels_per_space) for file in self.dataset.images(split)]

    @cached_property
    def _batches(self) -> DetectorBatches:
        return DetectorBatches(self._pages("train"), self.classes, self.config.batch_size, self.seed)

    @cached_property
    def _held_out(self) -> list[LabelledPage]:
        return self._pages("val")

    def batch(self, number: int) -> Batch:
        return self._batches(number)

    def loss(self, batch: Batch) -> dict[str, Tensor]:
        return detector_loss(self.network, batch)

    def example(self) -> Image:
        return self._held_out[0].image[None, None, : 14 * GRID, : 24 * GRID]

    def score(self, run: Network, page_limit: int | None = None) -> Scores:
        pages = self._held_out[:: max(1, len(self._held_out) // page_limit) if page_limit else 1]
        return score_detector(run, pages, self.classes, self.config.threshold)

    def pictures(self, run: Network) -> Iterator[Image]:
        for page in self._held_out[:: max(1, len(self._held_out) // SAMPLE_PICTURES)][:SAMPLE_PICTURES]:
            yield draw_detections(page.image, detect(run, page.image), self.classes, self.config.threshold)


class ClassifierTask(Task):
    input_axes: ClassVar = {0: "patches"}
    output_names: ClassVar = ["odds"]
    network: ClassifierNet

    def __init__(self, config: ModelConfig, dataset: YoloDataset, seed: int) -> None:
        super().__init__(config, dataset, seed)
        self.classes = CLASSIFIER_CLASSES
        self.network = ClassifierNet(len(self.classes), config.widths, config.depths)

    @cached_property
    def _batches(self) -> ClassifierBatches:
        patches = collect_patches(self.dataset, "train", self.config.pixels_per_space)
        return ClassifierBatches(patches, self.config.batch_size, self.seed)

    @cached_property
    def _held_out(self) -> Patches:
        return collect_patches(self.dataset, "val", self.config.pixels_per_space)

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


def make_task(config: ModelConfig, dataset: YoloDataset, seed: int) -> Task:
    if config.name == "detector":
        return DetectorTask(config, dataset, seed)
    if config.name == "classifier":
        return ClassifierTask(config, dataset, seed)
    raise OmrnetError(f"model.name is {config.name!r}; it must be 'detector' or 'classifier'")
