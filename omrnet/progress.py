"""Telling how far a long piece of work has come, in a log as well as on a terminal."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import TypeVar

from rich.progress import track

log = logging.getLogger(__name__)

INTERVAL = 60.0  # seconds between two lines of the log
Item = TypeVar("Item")


class ProgressLog:
    """The time left is reckoned from the pace since the first call."""

    def __init__(self, work: str) -> None:
        self._work = work
        self._first: tuple[float, float] | None = None
        self._last = 0.0

    def tell(self, share_done: float, details: str) -> None:
        now = time.monotonic()
        if self._first is None:
            self._first, self._last = (now, share_done), now
        began, share_then = self._first
        if now - self._last >= INTERVAL and share_done > share_then:
            left = timedelta(seconds=round((now - began) * max(0, 1 - share_done) / (share_done - share_then)))
            log.info("%s: %.0f%% (%s), %s left", self._work, 100 * share_done, details, left)
            self._last = now


def tracked(items: Iterable[Item], work: str, total: int) -> Iterator[Item]:
    """With a bar on a terminal, and else with a line a minute."""
    if sys.stdout.isatty():
        yield from track(items, work, total)
        return
    progress = ProgressLog(work)
    for done, item in enumerate(items, 1):
        yield item
        progress.tell(done / total, f"{done} of {total}")
