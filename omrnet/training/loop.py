"""One Lightning loop for every network."""

from __future__ import annotations

import logging
import os
import time
import warnings
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

import cv2
import lightning
import torch
from lightning.pytorch.callbacks import ModelCheckpoint
from lightning.pytorch.loggers import Logger

from omrnet.errors import OmrnetError
from omrnet.training.batches import Batch
from omrnet.training.budget import Budget
from omrnet.training.config import TrainerConfig
from omrnet.training.distributed import strategy_for
from omrnet.training.hardware import has_bf16
from omrnet.training.optimizer import Muon
from omrnet.training.tasks import Task

WARM_UP = 0.02  # of all steps
CHECKPOINT = "last.ckpt"


class _Learner(lightning.LightningModule):
    def __init__(self, task: Task, val_pages: int, budget: Budget) -> None:
        super().__init__()
        self.task, self.val_pages, self.budget = task, val_pages, budget
        self.network = task.network.to(memory_format=torch.channels_last)

    def train_dataloader(self) -> _Epoch:
        return _Epoch(self)

    def training_step(self, batch: Batch) -> torch.Tensor:
        parts = self.task.loss(batch)
        loss = torch.stack(list(parts.values())).sum()
        self.log_dict({f"loss/{name}": part for name, part in parts.items()} | {"loss/all": loss})
        return loss

    def on_train_epoch_start(self) -> None:
        self._began = time.perf_counter(), self.global_step

    def on_train_epoch_end(self) -> None:
        crops = (self.global_step - self._began[1]) * self.task.config.batch_size * self.trainer.world_size
        self.log("crops_per_second", crops / (time.perf_counter() - self._began[0]))
        self.log("cpu_seconds", self.budget.seconds)
        self.network.eval()
        scores = self.task.score(self.task.run_in_torch, self.val_pages)
        self.network.train()
        self.log_dict({f"val/{name}": value for name, value in scores.headline.items()}, prog_bar=True)

    def configure_optimizers(self) -> Any:
        config = self.task.config
        steps = config.epochs * config.steps_per_epoch
        optimizer = Muon(self.network, config.learning_rate, config.weight_decay)

        def share_of_rate(step: int) -> float:
            spent = self.budget.share_spent
            rising = max((step + 1) / (WARM_UP * steps), spent / WARM_UP)
            return max(0.0, min(rising, 1 - max(step / steps, spent)))

        rate = torch.optim.lr_scheduler.LambdaLR(optimizer, share_of_rate)
        return {"optimizer": optimizer, "lr_scheduler": {"scheduler": rate, "interval": "step"}}


class _Epoch:
    """The next batches by number, so that a resumed run goes on with those it has not seen."""

    def __init__(self, learner: _Learner) -> None:
        self.learner = learner

    def __len__(self) -> int:
        return self.learner.task.config.steps_per_epoch

    def __iter__(self) -> Iterator[Batch]:
        trainer = self.learner.trainer
        for _ in range(len(self)):
            yield self.learner.task.batch(trainer.global_step * trainer.world_size + trainer.global_rank)


def fit(task: Task, config: TrainerConfig, folder: Path, logger: Logger, resume: bool) -> bool:
    """Train ``task.network`` in place, with a checkpoint in ``folder`` after every epoch.

    Gives whether this is the leading process, which alone goes on to export.
    """
    if config.cpu_minutes is not None and (config.cpu_minutes <= 0 or config.devices * config.nodes > 1):
        raise OmrnetError("trainer.cpu_minutes must be above 0, and is for a run of one process")
    if threads := config.threads or (config.devices > 1 and max(1, (os.cpu_count() or 1) // config.devices)):
        torch.set_num_threads(threads)
    cv2.setNumThreads(1)  # crops are too small to share out, and idle threads would spin on torch's cores
    best = "bf16-mixed" if has_bf16(config.accelerator != "cpu") else "32-true"
    precision: Any = best if config.precision == "auto" else config.precision
    logging.getLogger("lightning.pytorch.utilities.rank_zero").setLevel(logging.WARNING)  # its tips are adverts
    checkpoint, budget = folder / CHECKPOINT, Budget(config.cpu_minutes)
    trainer = lightning.Trainer(
        accelerator=config.accelerator,
        devices=config.devices,
        num_nodes=config.nodes,
        strategy=strategy_for(config),
        precision=precision,
        deterministic="warn",
        max_epochs=task.config.epochs,
        max_time=timedelta(minutes=config.max_minutes),
        logger=logger,
        log_every_n_steps=max(1, task.config.steps_per_epoch // 10),
        callbacks=[budget, ModelCheckpoint(folder, checkpoint.stem, enable_version_counter=False)],
        enable_model_summary=False,
    )
    torch.utils.deterministic.fill_uninitialized_memory = False  # type: ignore[attr-defined]
    task.network.train()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(LeafSpec|exists and is not empty|sync_dist).*")
        learner = _Learner(task, config.val_pages, budget)
        trainer.fit(learner, ckpt_path=checkpoint if resume else None, weights_only=True)
    task.network.cpu().eval()
    return trainer.is_global_zero
