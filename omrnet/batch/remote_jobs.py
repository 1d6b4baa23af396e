"""A job in a form that travels: its files' bytes go to another machine, and its reading comes back."""

from __future__ import annotations

import io
import tempfile
import threading
import zipfile
from collections.abc import Container
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from omrnet.batch.jobs import Job, Settings
from omrnet.batch.local import worker_reader
from omrnet.errors import InputError, OmrnetError
from omrnet.pages.kinds import kind_of

if TYPE_CHECKING:
    from omrnet.reader import Reader
    from omrnet.reading import Reading

_LOADING = threading.Lock()  # a worker's threads share one reader


@dataclass(frozen=True)
class SentFile:
    """A file: as the user named it, where it lies at home, and its bytes, or else why there are none."""

    name: str
    home: str
    content: bytes = b""
    error: str = ""

    @classmethod
    def of(cls, file: Path) -> SentFile:
        bare = cls(str(file), str(file.absolute()))
        try:
            kind_of(file)
            return replace(bare, content=file.read_bytes())
        except InputError as error:
            return replace(bare, error=str(error))
        except OSError as error:
            return replace(bare, error=f"{file}: cannot be opened: {error.strerror}")


@dataclass(frozen=True)
class RemoteJob:
    files: tuple[SentFile, ...]
    text: bool | None
    pages: Container[int] | None
    wants_stages: bool

    @classmethod
    def of(cls, job: Job, settings: Settings) -> RemoteJob:
        return cls(tuple(map(SentFile.of, job.files)), settings.text, settings.pages, settings.stages is not None)


def pack_bundle(folder: Path) -> bytes:
    """What reading needs of a bundle, as a zip file, so that every worker reads with the same model."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for file in sorted([*folder.rglob("bundle.json"), *folder.rglob("*.onnx")]):
            archive.writestr(zipfile.ZipInfo(file.relative_to(folder).as_posix()), file.read_bytes())
    return buffer.getvalue()


def read_remote_job(remote_job: RemoteJob, bundle: bytes) -> tuple[Reading, dict[str, bytes]]:
    """The reading as it would have been at home, and the pictures of its stages by name."""
    with _LOADING:
        reader = _reader(bundle, remote_job.text)
    errors = tuple(file.error for file in remote_job.files if file.error)
    with tempfile.TemporaryDirectory() as folder:
        copies = {Path(folder, f"{n}.input"): file for n, file in enumerate(remote_job.files) if not file.error}
        if not copies:
            raise InputError(errors[0])
        for copy, file in copies.items():
            copy.write_bytes(file.content)

        def at_home(message: str) -> str:
            for copy, file in copies.items():
                message = message.replace(str(copy), file.name)
            return message

        try:
            reading = reader.read(copies, pages=remote_job.pages, stages=folder if remote_job.wants_stages else None)
        except OmrnetError as error:
            raise type(error)(at_home(str(error))) from None
        pages = tuple(replace(page, file=copies[Path(page.file)].home) for page in reading.pages)
        pictures = {picture.name: picture.read_bytes() for picture in Path(folder).glob("*.png")}
        return replace(reading, pages=pages, errors=(*errors, *map(at_home, reading.errors))), pictures


@lru_cache(maxsize=1)
def _reader(bundle: bytes, text: bool | None) -> Reader:
    """Dask runs a task on each of a worker's cores, so each takes one thread."""
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(io.BytesIO(bundle)) as archive:
        archive.extractall(folder)
        return worker_reader(Path(folder), text, 1)
