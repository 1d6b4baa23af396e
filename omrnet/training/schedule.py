"""How far a run has come: by its steps, or by its time if that runs out sooner."""

from __future__ import annotations

import time
from typing import Any

import lightning

from omrnet.errors import OmrnetError
from omrnet.progress import ProgressLog
from omrnet.training.config import TrainerConfig

WARM_UP = 0.02  # of the schedule
MAX_WARM_UP = 200  # steps


class Schedule(lightning.Callback):
    """Gives the learning rate, logs the progress, and stops the run at its end or after ``max_minutes``.

    A run that goes on from an earlier one's weights begins at the share that was ``done_before``.
    Only training steps count toward the schedule's time; processor time makes a race fair on a busy machine.
    """

    def __init__(self, config: TrainerConfig, steps: int, done_before: float = 0.0) -> None:
        if config.cpu_minutes is not None and (config.cpu_minutes <= 0 or config.devices * config.nodes > 1):
            raise OmrnetError("trainer.cpu_minutes must be above 0, and is for a run of one process")
        if config.minutes is not None and (config.minutes <= 0 or config.cpu_minutes is not None):
            raise OmrnetError("trainer.minutes must be above 0, and does not go with trainer.cpu_minutes")
        self._clock = time.monotonic if config.minutes else time.process_time
        self._minutes, self._deadline = config.minutes or config.cpu_minutes, time.monotonic() + 60 * config.max_minutes
        self._steps, self._done_before = steps, done_before
        self.first_step = round(steps * done_before)
        self.seconds = 0.0
        self._last: float | None = None
        self._progress = ProgressLog("Training")

    @property
    def steps_left(self) -> int:
        return self._steps - self.first_step

    @property
    def _time_spent(self) -> float:
        return self.seconds / (60 * self._minutes) if self._minutes else 0.0

    def share_done(self, step: int) -> float:
        """``step`` counts from the start of this run, whose time is for the rest of the schedule."""
        own = min(1.0, max(step / self.steps_left, self._time_spent))
        return 1 - (1 - self._done_before) * (1 - own)

    def share_of_rate(self, step: int) -> float:
        """It rises while the optimizer's averages fill, and then falls in a line to nothing."""
        rising = max((step + 1) / min(WARM_UP * self._steps, MAX_WARM_UP), self._time_spent / WARM_UP)
        return min(rising, 1 - self.share_done(step))

    def on_train_epoch_start(self, *_: Any) -> None:
        self._last = None  # an epoch's first step does not count: in the first epoch it loads the pages

    def on_train_batch_end(self, trainer: lightning.Trainer, *_: Any, **__: Any) -> None:
        now = self._clock()
        self.seconds += now - (self._last or now)
        self._last = now
        self.seconds, is_late = trainer.strategy.broadcast((self.seconds, time.monotonic() > self._deadline))
        done = self.share_done(trainer.global_step)
        trainer.should_stop |= done >= 1 or is_late
        if trainer.is_global_zero and not trainer.progress_bar_callback:
            loss = trainer.callback_metrics["loss/all"]
            self._progress.tell(done, f"step {self.first_step + trainer.global_step}, loss {loss:.3f}")

    def state_dict(self) -> dict[str, Any]:
        return {"seconds": self.seconds}

    def load_state_dict(self, state_dict: dict[str, Any]) -> None:
        self.seconds = state_dict["seconds"]
