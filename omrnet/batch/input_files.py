"""Finding the files that the command line's paths stand for."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from omrnet.errors import InputError
from omrnet.export.formats import PDF_PRODUCER, Format
from omrnet.files import natural_key
from omrnet.pages.kinds import is_meant_as_page

OVERLAY = re.compile(r"\.overlay(\.\d+)?\.png$")
PDF_HEAD = 8192  # bytes, within which a PDF of ours names its producer
_STAGE = re.compile(r"page\d+-\d-(gray|binary|staves|flattened|lines-removed|detections)\.png")


def find_files(inputs: Sequence[Path], prints: Path | None = None) -> tuple[dict[Path, Path], list[InputError]]:
    """The files to read, each once, with the subfolder that it lies in below its input.

    In a folder, hidden files and folders and our own pictures are passed over; so are our own PDFs below ``prints``.
    """
    files: dict[str, tuple[Path, Path]] = {}
    errors: list[InputError] = []
    for path in inputs:
        found, known_errors = [(path, Path())], len(errors)
        if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, it never raises
            pages = (file for file in _walk(path, errors) if not (prints and _is_our_print(file, prints)))
            found = [(file, file.parent.relative_to(path)) for file in pages]
            if not found and len(errors) == known_errors:
                errors.append(InputError(f"{path}: the folder holds no image or PDF"))
        for file, subfolder in found:
            files.setdefault(os.path.realpath(file), (file, subfolder))
    return dict(files.values()), errors


def _is_our_print(file: Path, folder: Path) -> bool:
    if file.suffix != Format.PDF.ending or not Path(os.path.realpath(file)).is_relative_to(os.path.realpath(folder)):
        return False
    try:
        with file.open("rb") as content:
            return f"/Producer({PDF_PRODUCER})".encode() in content.read(PDF_HEAD)
    except OSError:
        return False


def _walk(root: Path, errors: list[InputError]) -> Iterator[Path]:
    """A folder's own files come before those of its subfolders. A link to a folder is followed once."""

    def unlisted(error: OSError) -> None:
        errors.append(InputError(f"{error.filename}: cannot be listed: {error.strerror}"))

    def shown(names: list[str]) -> list[str]:
        return sorted((name for name in names if not name.startswith(".")), key=lambda name: natural_key(Path(name)))

    seen: set[str] = set()
    for folder, subfolders, names in os.walk(root, onerror=unlisted, followlinks=True):
        if (place := os.path.realpath(folder)) in seen:
            subfolders.clear()
            continue
        seen.add(place)
        subfolders[:] = shown(subfolders)
        files = (Path(folder, name) for name in shown(names) if not (OVERLAY.search(name) or _STAGE.fullmatch(name)))
        yield from filter(is_meant_as_page, files)
