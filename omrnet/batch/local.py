"""Reading jobs on this machine."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from omrnet.batch.jobs import Job, Settings
from omrnet.batch.outcomes import Outcome, Status
from omrnet.batch.saving import failure, save_all
from omrnet.cores import core_count

if TYPE_CHECKING:
    from omrnet.reader import Reader

ATTEMPTS = 2  # a file that outlives none of so many workers is itself the likely cause


def read_here(
    jobs: Sequence[Job], settings: Settings, progress: Callable[[Job, int, int], None]
) -> Generator[Outcome, None, None]:
    """One job after another, each on all cores. ``progress`` is told the pages done and their total."""
    if not jobs:  # a run that is resumed may have nothing left, and need not wait for the networks
        return
    from omrnet.reader import Reader

    reader = Reader(settings.model, text=settings.text)
    for job in jobs:
        progress(job, 0, 1)
        yield _run(reader, job, settings, partial(progress, job))


def read_in_workers(jobs: Sequence[Job], settings: Settings, count: int) -> Generator[Outcome, None, None]:
    """Outcomes come as they are ready. Each worker is a pool of its own, so that its death breaks no other."""
    threads = max(1, core_count() // count)
    waiting, deaths = deque(jobs), dict.fromkeys(jobs, 0)
    idle: list[ProcessPoolExecutor] = []
    busy: dict[Future[Outcome], tuple[Job, ProcessPoolExecutor]] = {}
    others = set(multiprocessing.active_children())
    try:
        while waiting or busy:
            while waiting and len(busy) < count:
                worker = idle.pop() if idle else _new_worker()
                try:
                    busy[worker.submit(_work, waiting[0], settings, threads)] = waiting[0], worker
                except BrokenExecutor:  # it died between two jobs
                    continue
                waiting.popleft()
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                job, worker = busy.pop(future)
                if not isinstance(future.exception(), BrokenExecutor | SystemExit):
                    idle.append(worker)
                    yield future.result()
                    continue
                worker.shutdown()
                deaths[job] += 1
                if deaths[job] < ATTEMPTS:
                    waiting.appendleft(job)
                else:
                    cause = "its worker was killed each time; if memory is short, try --jobs 1"
                    yield Outcome(job, Status.REMAINING, (f"{job.name}: {cause}",))
    finally:
        for process in set(multiprocessing.active_children()) - others if busy else ():
            process.terminate()
        for worker in (*idle, *(worker for _, worker in busy.values())):
            worker.shutdown(cancel_futures=True)


def _run(reader: Reader, job: Job, settings: Settings, progress: Callable[[int, int], None] | None = None) -> Outcome:
    try:
        stages = settings.stages and settings.stages / job.stem
        reading = reader.read(job.files, pages=settings.pages, stages=stages, progress=progress)
    except Exception as error:  # noqa: BLE001 - a fault of ours on one file must not cost the rest of the batch
        return failure(job, error)
    return save_all(job, reading, settings.output, settings.formats, settings.options)


def _new_worker() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _obey_the_parent)


def _obey_the_parent() -> None:
    """Ctrl-C is the parent's to handle. Told to stop, a worker unwinds, which removes a half-written file."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(job: Job, settings: Settings, threads: int) -> Outcome:
    return _run(_kept_reader(settings.model, settings.text, threads), job, settings)


def worker_reader(model: Path, text: bool | None, threads: int) -> Reader:
    """The reader of a process that has only a share of the cores."""
    import cv2

    from omrnet.reader import Reader

    cv2.setNumThreads(threads)
    return Reader(model, text=text, threads=threads)


_kept_reader = cache(worker_reader)
