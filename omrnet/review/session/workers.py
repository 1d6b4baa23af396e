"""The pages of one piece, shared out among the cores."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import cache, partial
from pathlib import Path
from typing import TypeAlias

import cv2

from omrnet.batch.workers import Task, WorkerKilledError, run_tasks
from omrnet.cores import core_count
from omrnet.errors import ModelError, OmrnetError
from omrnet.review.session.scanned_pages import ScannedPage
from omrnet.review.session.scanner import Scanner

PAGES_PER_WORKER = 2  # that make up for its start; the server's own networks are loaded already

Scan: TypeAlias = Callable[[Scanner], ScannedPage]
"""What to do for one page. It is pickled."""


def scan_all(scanner: Scanner, scans: Sequence[Scan], progress: Callable[[int, int], None]) -> list[ScannedPage]:
    """The same pages, in the same order, as one after another. ``progress`` is told those done and their total."""
    count = min(core_count(), len(scans) // PAGES_PER_WORKER)
    here = ((index, scan(scanner)) for index, scan in enumerate(scans))
    done: dict[int, ScannedPage] = {}
    progress(0, len(scans))
    with closing(_in_workers(scanner, scans, count) if count > 1 else here) as results:
        for index, scanned in results:
            done[index] = scanned
            progress(len(done), len(scans))
    return [done[index] for index in range(len(scans))]


def _in_workers(scanner: Scanner, scans: Sequence[Scan], count: int) -> Generator[tuple[int, ScannedPage], None, None]:
    work = partial(_work, scanner.model, scanner.text, core_count() // count)
    waiting = deque(Task(partial(work, scan), index) for index, scan in enumerate(scans))
    with closing(run_tasks(waiting, (), count)) as results:
        for index, future in results:
            try:
                yield index, future.result()
            except ModelError:  # its folder has gone since the server loaded it
                yield index, scans[index](scanner)
            except WorkerKilledError:
                raise OmrnetError(f"page {index + 1}: its worker was killed each time; memory may be short") from None


def _work(model: Path, text: bool, threads: int, scan: Scan) -> ScannedPage:
    return scan(_own_scanner(model, text, threads))


@cache
def _own_scanner(model: Path, text: bool, threads: int) -> Scanner:
    cv2.setNumThreads(threads)
    return Scanner(model, text, threads)
