"""Reading jobs on a Dask cluster. Its workers need omrnet, and no access to this machine's files."""

from __future__ import annotations

import logging
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from omrnet.batch.jobs import Job, Settings
from omrnet.batch.outcomes import Outcome, Status
from omrnet.batch.remote_jobs import RemotePage, join_remote_pages, pack_bundle, read_remote_page
from omrnet.batch.saving import failure, save_all
from omrnet.errors import InputError, ModelError, OmrnetError
from omrnet.files import write_atomically
from omrnet.pages.books import Book

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 10
QUEUED_PER_THREAD = 2  # jobs that are sent ahead, so that no worker waits and no archive is in memory at once
_DASK_SETTINGS = {"distributed.admin.large-graph-warning-threshold": "1TB"}  # a task carries a whole PDF on purpose


def read_on_cluster(jobs: Sequence[Job], settings: Settings, address: str) -> Generator[Outcome, None, None]:
    """Outcomes come as they are ready. The scheduler gives the pages of a lost worker to the others."""
    try:
        import dask
        from distributed.client import Client, ClosedClientError
    except ModuleNotFoundError as error:
        raise OmrnetError(f"{address}: a cluster needs omrnet's [cluster] extra: pip install '.[cluster]'") from error
    for name in ("distributed", "distributed.client"):  # each failure is told once, in our own words
        logging.getLogger(name).setLevel(logging.CRITICAL)
    with dask.config.set(_DASK_SETTINGS):
        try:
            client = Client(address, timeout=CONNECT_SECONDS)
        except (OSError, ValueError, RuntimeError) as error:
            raise OmrnetError(f"{address}: no Dask scheduler answers there") from error
        try:
            yield from _read(client, jobs, settings)
        except (OSError, RuntimeError, CancelledError, ClosedClientError) as error:
            raise OmrnetError(f"{address}: the cluster was lost") from error
        finally:
            client.close(timeout=CONNECT_SECONDS)


def _read(client: Client, jobs: Sequence[Job], settings: Settings) -> Generator[Outcome, None, None]:
    from distributed import wait

    # The result of a task, unlike scattered data, is made again when the worker that held it dies.
    bundle = client.submit(bytes, pack_bundle(settings.model))
    waiting = iter(jobs)
    sent: dict[Any, Job] = {}
    while True:
        room = QUEUED_PER_THREAD * max(1, sum(client.nthreads().values())) - len(sent)
        batch = list(islice(waiting, max(0, room)))
        if not (batch or sent):
            return
        for job in batch:
            try:
                book = settings.book_of(job)
                contents = {file: _content_of(file) for file in dict.fromkeys(page.file for page in book.pages)}
            except Exception as error:  # noqa: BLE001 - one file must not cost the rest of the batch
                yield failure(job, error)
            else:
                sent[_send(client, book, contents, settings, bundle)] = job
        for future in wait(list(sent), return_when="FIRST_COMPLETED").done if sent else ():
            yield _deliver(sent.pop(future), future, settings)


def _content_of(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"{file}: cannot be opened: {error.strerror}") from error


def _send(client: Client, book: Book, contents: dict[Path, bytes], settings: Settings, bundle: Any) -> Any:
    """A task for each page, and one that joins them. Each file is sent once."""
    files = {file: client.submit(bytes, content, pure=False) for file, content in contents.items()}
    pages = []
    for source in book.pages:
        page = RemotePage(source, str(source.file.absolute()), settings.text, settings.stages is not None)
        pages.append(client.submit(read_remote_page, page, files[source.file], bundle, pure=False))
    return client.submit(join_remote_pages, book, pages, pure=False)


def _deliver(job: Job, future: Any, settings: Settings) -> Outcome:
    from distributed import KilledWorker

    try:
        reading, pictures = future.result()
        if settings.stages:
            for name, picture in pictures.items():
                write_atomically(settings.stages / job.stem / name, picture)
    except KilledWorker:
        return Outcome(job, Status.REMAINING, (f"{job.name}: its worker was killed each time",))
    except (ModelError, CancelledError):
        raise
    except Exception as error:  # noqa: BLE001 - one file must not cost the rest of the batch
        return failure(job, error)
    return save_all(job, reading, settings.target)
