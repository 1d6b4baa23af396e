"""The typed form of ``configs/``. The YAML files hold the values and explain them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from omrnet.datasets.generate import GeneratorConfig
from omrnet.errors import OmrnetError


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


@dataclass
class TrainerConfig:
    precision: str
    threads: int
    max_minutes: float
    val_pages: int
    resume: bool


@dataclass
class TrackingConfig:
    experiment: str
    database: str


@dataclass
class Config:
    seed: int
    output: str
    data: GeneratorConfig
    model: ModelConfig
    trainer: TrainerConfig
    tracking: TrackingConfig


def typed(config: DictConfig) -> Config:
    """Check what Hydra composed against the classes above."""
    return cast(Config, OmegaConf.to_object(OmegaConf.merge(OmegaConf.structured(Config), config)))


def run_stage(stage: Callable[[Config], object], config: DictConfig) -> None:
    """Run a script's work, and end with one line if its input is at fault."""
    try:
        stage(typed(config))
    except (OmrnetError, OmegaConfBaseException) as error:
        raise SystemExit(f"error: {' '.join(str(error).split())}") from None
