"""One Lightning loop for every network."""

from __future__ import annotations

import logging
import os
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cv2
import lightning
import torch
from lightning.pytorch.callbacks import ModelCheckpoint
from lightning.pytorch.loggers import Logger
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn
from torch.utils.data import DataLoader, Dataset

from omrnet.training.batches import Batch
from omrnet.training.config import TrainerConfig
from omrnet.training.distributed import strategy_for
from omrnet.training.hardware import has_bf16
from omrnet.training.optimizer import Muon
from omrnet.training.schedule import Schedule
from omrnet.training.tasks import Task

CHECKPOINT = "last.ckpt"


class _Learner(lightning.LightningModule):
    def __init__(self, task: Task, config: TrainerConfig, schedule: Schedule) -> None:
        super().__init__()
        self.task, self.config, self.schedule = task, config, schedule
        self.network = task.network.to(memory_format=torch.channels_last)
        self.averaged: AveragedModel | None = None
        if steps := task.config.averaged_steps:
            average = get_ema_multi_avg_fn(1 - 1 / steps)  # type: ignore[no-untyped-call]
            self.averaged = AveragedModel(self.network, multi_avg_fn=average, use_buffers=True).requires_grad_(False)

    def train_dataloader(self) -> _Epoch:
        return _Epoch(self)

    def training_step(self, batch: Batch) -> torch.Tensor:
        parts = self.task.loss(batch)
        loss = torch.stack(list(parts.values())).sum()
        self.log_dict({f"loss/{name}": part for name, part in parts.items()} | {"loss/all": loss})
        return loss

    def on_train_batch_end(self, *_: Any, **__: Any) -> None:
        if self.averaged:
            self.averaged.update_parameters(self.network)

    def on_train_epoch_start(self) -> None:
        self._began = time.perf_counter(), self.global_step

    on_train_start = on_train_epoch_start  # a run that resumes in mid-epoch gets no such call

    def on_train_epoch_end(self) -> None:
        crops = (self.global_step - self._began[1]) * self.task.config.batch_size * self.trainer.world_size
        self.log("crops_per_second", crops / (time.perf_counter() - self._began[0]))
        self.log("cpu_seconds", self.schedule.seconds)
        self.network.eval()
        scores = self.task.score(self.task.run_in_torch, self.config.val_pages)
        self.network.train()
        self.log_dict({f"val/{name}": value for name, value in scores.headline.items()}, prog_bar=True)

    def configure_optimizers(self) -> Any:
        optimizer = Muon(self.network, self.task.config.learning_rate, self.task.config.weight_decay)
        rate = torch.optim.lr_scheduler.LambdaLR(optimizer, self.schedule.share_of_rate)
        return {"optimizer": optimizer, "lr_scheduler": {"scheduler": rate, "interval": "step"}}


class _Batches(Dataset[Batch]):
    def __init__(self, task: Task) -> None:
        self.task = task

    def __getitem__(self, index: int) -> Batch:
        return self.task.batch(index)


class _Epoch:
    """The next batches by number, so that a resumed run goes on with those it has not seen."""

    def __init__(self, learner: _Learner) -> None:
        self.learner = learner

    def __len__(self) -> int:
        return self.learner.task.config.steps_per_epoch

    def __iter__(self) -> Iterator[Batch]:
        task, trainer, loaders = self.learner.task, self.learner.trainer, self.learner.config.loaders
        first = self.learner.schedule.first_step + trainer.global_step
        numbers = [step * trainer.world_size + trainer.global_rank for step in range(first, first + len(self))]
        yield task.batch(numbers[0])  # which loads the pages, before the loaders take their copies
        yield from DataLoader(_Batches(task), batch_size=None, sampler=numbers[1:], num_workers=loaders)


def fit(
    task: Task, config: TrainerConfig, folder: Path, logger: Logger, resume: bool, done_before: float = 0.0
) -> float | None:
    """Train ``task.network`` in place, with a checkpoint in ``folder`` after every epoch.

    Gives the share of the schedule that is now done; but only to the leading process, which alone goes on to export.
    """
    schedule = Schedule(config, task.config.epochs * task.config.steps_per_epoch, done_before)
    if threads := config.threads or (config.devices > 1 and max(1, (os.cpu_count() or 1) // config.devices)):
        torch.set_num_threads(threads)
    cv2.setNumThreads(1)  # crops are too small to share out, and idle threads would spin on torch's cores
    best = "bf16-mixed" if has_bf16(config.accelerator != "cpu") else "32-true"
    precision: Any = best if config.precision == "auto" else config.precision
    logging.getLogger("lightning.pytorch.utilities.rank_zero").setLevel(logging.WARNING)  # its tips are adverts
    checkpoint = folder / CHECKPOINT
    trainer = lightning.Trainer(
        accelerator=config.accelerator,
        devices=config.devices,
        num_nodes=config.nodes,
        strategy=strategy_for(config),
        precision=precision,
        deterministic="warn",
        max_epochs=-1,
        max_steps=schedule.steps_left,
        logger=logger,
        log_every_n_steps=max(1, task.config.steps_per_epoch // 10),
        callbacks=[schedule, ModelCheckpoint(folder, checkpoint.stem, enable_version_counter=False)],
        enable_model_summary=False,
        enable_progress_bar=sys.stdout.isatty(),
    )
    torch.utils.deterministic.fill_uninitialized_memory = False  # type: ignore[attr-defined]
    task.network.train()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(LeafSpec|exists and is not empty|sync_dist).*")
        learner = _Learner(task, config, schedule)
        trainer.fit(learner, ckpt_path=checkpoint if resume else None, weights_only=True)
    if learner.averaged:
        task.network.load_state_dict(learner.averaged.module.state_dict())
    task.network.cpu().eval()
    return schedule.share_done(trainer.global_step) if trainer.is_global_zero else None
