"""One Lightning loop for both networks."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

import cv2
import lightning
import torch
from lightning.pytorch.callbacks import ModelCheckpoint
from lightning.pytorch.loggers import Logger

from omrnet.training.batches import Batch
from omrnet.training.config import TrainerConfig
from omrnet.training.hardware import has_bf16
from omrnet.training.optimizer import Muon
from omrnet.training.tasks import Task

WARM_UP = 0.02  # of all steps
CHECKPOINT = "last.ckpt"


class _Learner(lightning.LightningModule):
    def __init__(self, task: Task, val_pages: int) -> None:
        super().__init__()
        self.task, self.val_pages = task, val_pages
        self.network = task.network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]

    def train_dataloader(self) -> _Epoch:
        return _Epoch(self)

    def training_step(self, batch: Batch) -> torch.Tensor:
        parts = self.task.loss(batch)
        loss = torch.stack(list(parts.values())).sum()
        self.log_dict({f"loss/{name}": part for name, part in parts.items()} | {"loss/all": loss})
        return loss

    def on_train_epoch_end(self) -> None:
        self.network.eval()
        scores = self.task.score(self.task.run_in_torch, self.val_pages)
        self.network.train()
        self.log_dict({f"val/{name}": value for name, value in scores.headline.items()}, prog_bar=True)

    def configure_optimizers(self) -> Any:
        config = self.task.config
        steps = config.epochs * config.steps_per_epoch
        optimizer = Muon(self.network, config.learning_rate, config.weight_decay)
        rate = torch.optim.lr_scheduler.LambdaLR(
            optimizer, lambda step: max(0.0, min((step + 1) / (WARM_UP * steps), 1 - step / steps))
        )
        return {"optimizer": optimizer, "lr_scheduler": {"scheduler": rate, "interval": "step"}}


class _Epoch:
    """The next batches by number, so that a resumed run goes on with those it has not seen."""

    def __init__(self, learner: _Learner) -> None:
        self.learner = learner

    def __len__(self) -> int:
        return self.learner.task.config.steps_per_epoch

    def __iter__(self) -> Iterator[Batch]:
        for _ in range(len(self)):
            yield self.learner.task.batch(self.learner.global_step)


def fit(task: Task, config: TrainerConfig, folder: Path, logger: Logger) -> None:
    """Train ``task.network`` in place, with a checkpoint in ``folder`` after every epoch."""
    if config.threads:
        torch.set_num_threads(config.threads)
        cv2.setNumThreads(config.threads)
    best = "bf16-mixed" if has_bf16() else "32-true"
    precision: Any = best if config.precision == "auto" else config.precision
    checkpoint = folder / CHECKPOINT
    trainer = lightning.Trainer(
        devices=1,
        precision=precision,
        max_epochs=task.config.epochs,
        max_time=timedelta(minutes=config.max_minutes),
        logger=logger,
        log_every_n_steps=max(1, task.config.steps_per_epoch // 10),
        callbacks=[ModelCheckpoint(folder, checkpoint.stem, enable_version_counter=False)],
        enable_model_summary=False,
    )
    resumed = checkpoint if config.resume and checkpoint.exists() else None
    trainer.fit(_Learner(task, config.val_pages), ckpt_path=resumed, weights_only=True)
    task.network.cpu().eval()
