"""The typed form of ``configs/``. The YAML files hold the values and explain them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import cast

from omegaconf import DictConfig, OmegaConf

from omrnet.synthesis.generate import GeneratorConfig


@dataclass
class DataConfig(GeneratorConfig):
    format: str
    weight: float
    classes: str | None


@dataclass
class ModelConfig:
    name: str
    widths: list[int]
    depths: list[int]
    pixels_per_space: float
    threshold: float
    batch_size: int
    epochs: int
    steps_per_epoch: int
    learning_rate: float
    weight_decay: float
    init: str | None
    added_classes: list[str] = field(default_factory=list)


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


@dataclass
class TrackingConfig:
    experiment: str
    database: str
    register_as: str | None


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


def typed(config: DictConfig) -> Config:
    """Check what Hydra composed against the classes above."""
    data = OmegaConf.to_container(config.data)
    mix = {name: OmegaConf.merge(data or {}, source) for name, source in config.mix.items()}
    return cast(Config, OmegaConf.to_object(OmegaConf.merge(OmegaConf.structured(Config), config, {"mix": mix})))
