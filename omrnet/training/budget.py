"""Training for a set amount of processor time, which is how two networks are compared fairly on a busy machine."""

from __future__ import annotations

import time
from typing import Any

import lightning


class Budget(lightning.Callback):
    """Counts the processor time of the training steps, and ends the run when ``minutes`` of it are spent, if given.

    Validation does not count, nor does an epoch's first step, which in the first epoch loads the pages.
    """

    def __init__(self, minutes: float | None) -> None:
        self.minutes, self.seconds = minutes, 0.0
        self._last: float | None = None

    @property
    def share_spent(self) -> float:
        return self.seconds / (60 * self.minutes) if self.minutes else 0.0

    def on_train_epoch_start(self, *_: Any) -> None:
        self._last = None

    def on_train_batch_end(self, trainer: lightning.Trainer, *_: Any, **__: Any) -> None:
        now = time.process_time()
        self.seconds += now - (self._last or now)
        self._last = now
        trainer.should_stop |= self.share_spent >= 1

    def state_dict(self) -> dict[str, Any]:
        return {"seconds": self.seconds}

    def load_state_dict(self, state_dict: dict[str, Any]) -> None:
        self.seconds = state_dict["seconds"]
