"""How much of the network's own speed the training loop keeps."""

from __future__ import annotations

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import torch

from omrnet.training.config import Config
from omrnet.training.hardware import has_bf16
from omrnet.training.loop import CHECKPOINT, fit
from omrnet.training.optimizer import Muon
from omrnet.training.run import prepare
from omrnet.training.tasks import Task
from omrnet.training.tracking import start_run

STEPS = 100
WARM_UP_STEPS = 5


def measure_throughput(config: Config) -> dict[str, float]:
    """Crops a second on the CPU: in the real loop with its logging, and on one batch held in memory."""
    with tempfile.TemporaryDirectory() as folder:
        config = replace(
            config,
            model=replace(config.model, epochs=2, steps_per_epoch=STEPS),
            trainer=replace(config.trainer, accelerator="cpu", devices=1, nodes=1, val_pages=1),
            tracking=replace(config.tracking, database=f"{folder}/mlflow.db"),
        )
        task, logger = prepare(config), start_run(config, Path(folder), Path(folder, CHECKPOINT)).logger
        fit(task, config.trainer, Path(folder), logger, resume=False)
        loop = logger.experiment.get_run(logger.run_id).data.metrics["crops_per_second"]
    held = _held_in_memory(task)
    return {"training loop": loop, "batch in memory": held, "ratio": loop / held}


def _held_in_memory(task: Task) -> float:
    batch = task.batch(0)
    optimizer = Muon(task.network.train(), task.config.learning_rate / 100, task.config.weight_decay)
    ends = []
    for _ in range(WARM_UP_STEPS + STEPS):
        optimizer.zero_grad()
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bf16()):
            loss = torch.stack(list(task.loss(batch).values())).sum()
        torch.autograd.backward(loss)
        optimizer.step()
        ends.append(time.perf_counter())
    return STEPS * task.config.batch_size / (ends[-1] - ends[WARM_UP_STEPS - 1])
