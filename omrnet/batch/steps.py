"""What a process does for a job: all of it, one page of it, or the joining of its pages.

The reader is imported only where it is used: the process that hands out the work never needs it.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from omrnet.batch.jobs import Job, Settings
from omrnet.batch.outcomes import Outcome
from omrnet.batch.saving import failure, save_all
from omrnet.pages.books import Book, SourcePage

if TYPE_CHECKING:
    from omrnet.recognize.page_reader import PageReader


def load_networks(model: Path, text: bool, threads: int | None) -> PageReader:
    """``threads`` is for a process that has only a share of the cores."""
    import cv2

    from omrnet.recognize.page_reader import PageReader

    if threads:
        cv2.setNumThreads(threads)
    return PageReader(model, text, threads)


_kept_networks = cache(load_networks)


def read_job(
    networks: PageReader, job: Job, settings: Settings, progress: Callable[[int, int], None] | None = None
) -> Outcome:
    from omrnet.reader import read_book

    try:
        reading = read_book(networks, settings.book_of(job), _stages(job, settings), progress)
    except Exception as error:  # noqa: BLE001 - a fault of ours on one file must not cost the rest of the batch
        return failure(job, error)
    return save_all(job, reading, settings.target)


@dataclass(frozen=True)
class Worker:
    """The steps as a worker process takes them. It loads the networks once."""

    settings: Settings
    threads: int

    @property
    def _networks(self) -> PageReader:
        return _kept_networks(self.settings.model, self.settings.text, self.threads)

    def read(self, job: Job) -> Outcome:
        return read_job(self._networks, job, self.settings)

    def read_page(self, job: Job, page: SourcePage) -> bytes:
        """It travels as bytes, which the process that hands out the work need not open."""
        from omrnet.reader import read_page

        return pickle.dumps(read_page(self._networks, page, _stages(job, self.settings)))

    def finish(self, job: Job, book: Book, packed: Sequence[bytes]) -> Outcome:
        from omrnet.reader import LONG_BOOK, join_pages

        if len(book.pages) >= LONG_BOOK:
            self._networks.release_memory()
        reading = join_pages(book, [pickle.loads(page) for page in packed])
        return save_all(job, reading, self.settings.target)


def _stages(job: Job, settings: Settings) -> Path | None:
    return settings.stages and settings.stages / job.stem
