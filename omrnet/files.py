"""Files: their order, their text, and writing them so that a failure never leaves half of one."""

from __future__ import annotations

import contextlib
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

import webencodings

from omrnet.errors import OmrnetError, OutputError

DRAFTS = ".omrnet-*.part"
STANDSTILL = 1.0  # seconds without a change, after which a draft is a dead run's


def write_atomically(path: Path, content: bytes | IO[bytes]) -> None:
    """Write beside ``path`` and then rename, making the folder if there is none."""
    draft = path.with_name(DRAFTS.replace("*", secrets.token_hex(8)))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(content) if isinstance(content, bytes) else shutil.copyfileobj(content, file)
        draft.replace(path)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def remove_dead_drafts(folders: Iterable[Path]) -> None:
    """A run that is killed cannot remove its own. Content is whole before its draft is begun, so none lives long."""

    def sizes(drafts: Iterable[Path]) -> Iterator[tuple[Path, int]]:
        for draft in drafts:
            with contextlib.suppress(OSError):
                yield draft, draft.stat().st_size

    if before := dict(sizes(draft for folder in folders for draft in folder.glob(DRAFTS))):
        time.sleep(STANDSTILL)
    for draft, size in sizes(before):
        with contextlib.suppress(OSError):
            if size == before[draft]:
                draft.unlink()


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Take turns with the other processes that lock this folder."""
    from filelock import FileLock  # slow to load

    with contextlib.ExitStack() as held:
        try:
            held.enter_context(FileLock(folder / ".lock"))
        except OSError as error:
            raise OutputError(f"{folder}: cannot write there: {error.strerror}") from error
        yield


def natural_key(path: Path) -> list[tuple[str, int]]:
    """Sorts 2 before 10."""
    return [(text.casefold(), int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d*)", str(path))]


def check_is_no_input(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse a path that is one of the inputs, also through links or a file system that ignores case."""
    for file in inputs:
        with contextlib.suppress(OSError):  # one of the two is not there
            if path.samefile(file):
                raise OutputError(f"{path}: this would overwrite the input")


def check_writable(folder: Path) -> None:
    """Make a folder and try it, before the work whose result it is to hold."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise OutputError(f"{folder}: cannot write there: {cause}") from error


def read_text(path: Path, failure: type[OmrnetError]) -> str:
    """A file in UTF-8, or with a byte-order mark in UTF-16, with any line endings."""
    try:
        return re.sub(r"\r\n?", "\n", webencodings.decode(path.read_bytes(), "utf-8", errors="strict")[0])
    except OSError as error:
        raise failure(f"{path}: cannot be opened: {error.strerror}") from error
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise failure(f"{path}:{line}: the text is not Unicode; save the file as UTF-8") from error
