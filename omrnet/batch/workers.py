"""Worker processes that may die: the task of one that does is given to another."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from omrnet.process import tune_for_reading

ATTEMPTS = 2  # a task that outlives none of so many workers is itself the likely cause

Label = TypeVar("Label")


@dataclass(eq=False)
class Task(Generic[Label]):
    """``work`` goes to a worker, and the ``label`` stays here."""

    work: Callable[[], Any]
    label: Label
    deaths: int = 0


class WorkerKilledError(Exception):
    """The result of a task whose every worker died."""


def run_tasks(
    waiting: deque[Task[Label]], more: Iterable[Iterable[Task[Label]]], count: int
) -> Generator[tuple[Label, Future[Any]], None, None]:
    """Each task's label and result, as it ends. The caller may change ``waiting`` in between.

    Whenever that runs empty, it is filled from ``more``. Each worker is a pool of its own, so that its death
    breaks no other.
    """
    idle: list[ProcessPoolExecutor] = []
    busy: dict[Future[Any], tuple[Task[Label], ProcessPoolExecutor]] = {}
    others, more = set(multiprocessing.active_children()), iter(more)
    try:
        while True:
            while len(busy) < count and _refilled(waiting, more):
                worker = idle.pop() if idle else _new_worker()
                try:
                    busy[worker.submit(waiting[0].work)] = waiting[0], worker
                except BrokenExecutor:  # it died between two tasks
                    continue
                waiting.popleft()
            if not busy:
                return
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                task, worker = busy.pop(future)
                if not isinstance(future.exception(), BrokenExecutor | SystemExit):
                    idle.append(worker)
                    yield task.label, future
                    continue
                worker.shutdown()
                task.deaths += 1
                if task.deaths < ATTEMPTS:
                    waiting.appendleft(task)
                else:
                    yield task.label, _killed()
    finally:
        for process in set(multiprocessing.active_children()) - others if busy else ():
            process.terminate()
        for worker in (*idle, *(worker for _, worker in busy.values())):
            worker.shutdown(cancel_futures=True)


def _refilled(waiting: deque[Task[Label]], more: Iterable[Iterable[Task[Label]]]) -> bool:
    for tasks in () if waiting else more:
        waiting.extend(tasks)
        if waiting:
            break
    return bool(waiting)


def _killed() -> Future[Any]:
    future: Future[Any] = Future()
    future.set_exception(WorkerKilledError())
    return future


def _new_worker() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _begin)


def _begin() -> None:
    """Ctrl-C is the parent's to handle. Told to stop, a worker unwinds, which removes a half-written file."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    tune_for_reading()


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
