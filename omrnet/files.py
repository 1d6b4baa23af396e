"""Files: their order, their text, and writing them so that a failure never leaves half of one."""

from __future__ import annotations

import contextlib
import json
import re
import secrets
import tempfile
from collections.abc import Iterable
from pathlib import Path

from omrnet.errors import OmrnetError, OutputError


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside ``path`` and then rename, making the folder if there is none."""
    draft = path.with_name(f".omrnet-{secrets.token_hex(8)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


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
    """A text file as Windows or anything else saves it: UTF-8, UTF-16 or UTF-32, with any line endings."""
    try:
        content = path.read_bytes()
        # JSON's detector goes by the byte-order mark, or by where the zero bytes of ASCII fall.
        return re.sub(r"\r\n?", "\n", content.decode(json.detect_encoding(content)))
    except OSError as error:
        raise failure(f"{path}: cannot be opened: {error.strerror}") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise failure(f"{path}:{line}: the text is not Unicode; save the file as UTF-8") from error
