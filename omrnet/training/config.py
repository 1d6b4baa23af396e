"""The typed form of ``configs/``. The YAML files hold the values and explain them."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from typing import Any, cast

from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from omrnet.synthesis.generate import GeneratorConfig


@dataclass
class DataConfig(GeneratorConfig):
    format: str
    weight: float
    classes: str | None
    wear: float = 0.0


@dataclass
class ModelConfig:
    name: str
    pixels_per_space: float
    threshold: float
    batch_size: int
    epochs: int
    steps_per_epoch: int
    learning_rate: float
    weight_decay: float
    init: str | None
    added_classes: list[str] = field(default_factory=list)
    widths: list[int] = field(default_factory=list)
    depths: list[int] = field(default_factory=list)
    architecture: str | None = None  # of a library's network, which takes no widths and depths
    box_loss: str = "l1"
    objectness_loss: str = "bce"
    crop_size: list[int] = field(default_factory=lambda: [192, 144])
    scale_spread: float = 0.07
    averaged_steps: int = 0
    averaged_with: str | None = None

    @property
    def checkpoint(self) -> str | None:
        """``init``, if it names a file of Ultralytics' and no bundle."""
        return self.init if self.init and self.init.endswith(".pt") else None


@dataclass
class TrainerConfig:
    accelerator: str
    devices: int
    nodes: int
    precision: str
    threads: int
    max_minutes: float
    val_pages: int
    resume: bool
    cpu_minutes: float | None = None
    minutes: float | None = None
    loaders: int = 0
    go_on: bool = False


@dataclass
class TrackingConfig:
    experiment: str
    database: str
    register_as: str | None
    alias: str | None = None
    eval_pages: str | None = None
    eval_ned: bool = False


@dataclass
class Config:
    """``sweep`` names the multirun that this run is one of."""

    seed: int
    output: str
    data: DataConfig
    mix: dict[str, DataConfig]
    model: ModelConfig
    trainer: TrainerConfig
    tracking: TrackingConfig
    sweep: str | None = None

    @property
    def sources(self) -> list[DataConfig]:
        return [self.data, *self.mix.values()]

    @property
    def identity(self) -> dict[str, Any]:
        """The settings that make two runs the same run."""
        return {key: value for key, value in asdict(self).items() if key != "trainer"}

    def is_run_of(self, identity: dict[str, Any]) -> bool:
        """An earlier release stored fewer settings; the others then had their defaults."""
        try:
            whole = OmegaConf.merge(OmegaConf.structured(Config), identity, {"trainer": asdict(self.trainer)})
            return cast(Config, OmegaConf.to_object(whole)).identity == self.identity
        except OmegaConfBaseException:
            return False


def typed(config: DictConfig) -> Config:
    """Check what Hydra composed against the classes above."""
    data = OmegaConf.to_container(config.data)
    mix = {name: OmegaConf.merge(data or {}, source) for name, source in config.mix.items()}
    return cast(Config, OmegaConf.to_object(OmegaConf.merge(OmegaConf.structured(Config), config, {"mix": mix})))
