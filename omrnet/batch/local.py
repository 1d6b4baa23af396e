"""Reading jobs on this machine, with their pages shared out among the cores."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

from omrnet.batch import steps
from omrnet.batch.jobs import Job, Settings
from omrnet.batch.outcomes import Outcome, Status
from omrnet.batch.saving import failure
from omrnet.batch.workers import Task, WorkerKilledError, run_tasks
from omrnet.cores import core_count
from omrnet.errors import ModelError
from omrnet.pages.books import Book

PAGES_PER_WORKER = 1.5  # of a lone file, that make up for the time which a worker takes to start

Progress: TypeAlias = Callable[[Job, int, int], None]
"""It is told a job's pages done, and their total."""


@dataclass(eq=False)
class _Begun:
    """A job under way. ``packed`` has its read pages by their numbers."""

    job: Job
    book: Book | None = None
    packed: dict[int, bytes] = field(default_factory=dict)
    has_ended: bool = False


_Label: TypeAlias = tuple[_Begun, int | None]  # with the number of a page; or none, for the task that ends the job


def read_locally(
    jobs: Sequence[Job], settings: Settings, workers: int | None, progress: Progress
) -> Generator[Outcome, None, None]:
    """Outcomes come as they are ready."""
    count = workers or core_count()
    if len(jobs) == 1 and count > 1:
        book = _book_of(jobs[0], settings)
        count = min(count, int(len(book.pages) / PAGES_PER_WORKER)) if book else 1
    return _in_workers(jobs, settings, count, progress) if count > 1 else _here(jobs, settings, progress)


def _here(jobs: Sequence[Job], settings: Settings, progress: Progress) -> Generator[Outcome, None, None]:
    """One job after another, each on all cores."""
    if not jobs:  # a run that is resumed may have nothing left, and need not wait for the networks
        return
    networks = steps.load_networks(settings.model, settings.text, None)
    for job in jobs:
        progress(job, 0, 1)
        yield steps.read_job(networks, job, settings, partial(progress, job))


def _in_workers(
    jobs: Sequence[Job], settings: Settings, count: int, progress: Progress
) -> Generator[Outcome, None, None]:
    """A job that is begun comes before a new one, so that few are in memory at once."""
    worker = steps.Worker(settings, threads=max(1, core_count() // count))
    waiting: deque[Task[_Label]] = deque()
    with closing(run_tasks(waiting, (_tasks_of(job, worker) for job in jobs), count)) as results:
        for (begun, number), future in results:
            error = future.exception()
            if isinstance(error, ModelError):
                raise error
            if begun.has_ended:
                continue
            if isinstance(error, Exception) or number is None or begun.book is None:
                begun.has_ended = True
                for task in [task for task in waiting if task.label[0] is begun]:
                    waiting.remove(task)
                yield _lost(begun.job, error) if isinstance(error, Exception) else future.result()
                continue
            begun.packed[number] = future.result()
            progress(begun.job, len(begun.packed), len(begun.book.pages))
            if len(begun.packed) == len(begun.book.pages):
                packed = [begun.packed[page.number] for page in begun.book.pages]
                waiting.appendleft(Task(partial(worker.finish, begun.job, begun.book, packed), (begun, None)))


def _tasks_of(job: Job, worker: steps.Worker) -> Iterator[Task[_Label]]:
    begun = _Begun(job, _book_of(job, worker.settings))
    if begun.book is None or len(begun.book.pages) <= 1:
        yield Task(partial(worker.read, job), (begun, None))
    else:
        for page in begun.book.pages:
            yield Task(partial(worker.read_page, job, page), (begun, page.number))


def _book_of(job: Job, settings: Settings) -> Book | None:
    try:
        return settings.book_of(job)
    except Exception:  # noqa: BLE001 - it is met again, and told, when the job is read
        return None


def _lost(job: Job, error: Exception) -> Outcome:
    if isinstance(error, WorkerKilledError):
        cause = "its worker was killed each time; if memory is short, try --jobs 1"
        return Outcome(job, Status.REMAINING, (f"{job.name}: {cause}",))
    return failure(job, error)
