"""What differs between training a YOLO and training our own detector."""

from __future__ import annotations

from torch import Tensor

from omrnet.errors import ModelError, in_a_line
from omrnet.notation.geometry import Image
from omrnet.recognize.bundle import Bundle
from omrnet.training.batches import Batch
from omrnet.training.config import ModelConfig
from omrnet.training.start import Start
from omrnet.training.tasks import DetectorTask
from omrnet.training.yolo.files import Checkpoint, read_architecture
from omrnet.training.yolo.loss import yolo_batch, yolo_loss
from omrnet.training.yolo.network import YoloNet


class YoloTask(DetectorTask):
    network: YoloNet  # type: ignore[assignment]

    @classmethod
    def start_of(cls, config: ModelConfig, base: Bundle) -> Start | None:
        if config.checkpoint:
            return Checkpoint.read(config.checkpoint, {*cls.standard_classes, *config.added_classes})
        return super().start_of(config, base)

    def build(self, start: Start | None) -> YoloNet:
        if isinstance(start, Checkpoint):
            name, architecture = start.name, start.architecture
        elif self.config.architecture:
            name, architecture = self.config.architecture, read_architecture(self.config.architecture)
        else:
            raise ModelError("model.architecture must name a YAML file, unless model.init is a .pt file")
        try:
            return YoloNet(architecture, self.classes)
        except Exception as error:  # a faulty layer fails in a way of its own
            raise ModelError(f"{name}: Ultralytics cannot build it: {in_a_line(error)}") from error

    def batch(self, number: int) -> Batch:
        return yolo_batch(self._batches.crops(number), self._batches.layers)

    def loss(self, batch: Batch) -> dict[str, Tensor]:
        return yolo_loss(self.network, batch)

    def calibration_samples(self) -> list[Image]:
        """The quantizer knows only our own trunk, of convolutions and ReLUs."""
        return []
