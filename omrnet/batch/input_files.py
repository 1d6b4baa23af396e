"""Finding the files that the command line's paths stand for."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from omrnet.errors import InputError
from omrnet.export.formats import PDF_PRODUCER, Format
from omrnet.files import natural_key
from omrnet.pages.kinds import PDF, is_meant_as_page, kind_of
from omrnet.records import Source, record_of

OVERLAY = re.compile(r"\.overlay(\.\d+)?\.png$")
_STAGE = re.compile(r"page\d+-\d-(gray|binary|staves|flattened|lines-removed|detections)\.png")


def find_files(inputs: Sequence[Path], prints: Path | None = None) -> tuple[dict[Path, Path], list[InputError]]:
    """The files to read, each once, with the subfolder that it lies in below its input.

    In a folder, hidden files and folders and our own pictures are passed over; so is our print of a file that is
    read anyway, and any of our prints below the folder ``prints``.
    """
    files: dict[str, tuple[Path, Path]] = {}
    errors: list[InputError] = []
    for path in inputs:
        found, known_errors = [(path, Path())], len(errors)
        if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, it never raises
            found = [
                (file, file.parent.relative_to(path)) for file in _without_prints(list(_walk(path, errors)), prints)
            ]
            if not found and len(errors) == known_errors:
                errors.append(InputError(f"{path}: the folder holds no image or PDF"))
        for file, subfolder in found:
            files.setdefault(os.path.realpath(file), (file, subfolder))
    return dict(files.values()), errors


def _without_prints(files: Sequence[Path], prints: Path | None) -> Iterator[Path]:
    places = {Source([file]).place for file in files}
    for file in files:
        if file.suffix == Format.PDF.ending:
            if (record := record_of(file)) and record.place in places:
                continue
            if prints and Path(os.path.realpath(file)).is_relative_to(os.path.realpath(prints)) and _is_our_print(file):
                continue
        yield file


def _is_our_print(file: Path) -> bool:
    from omrnet.pages.pdf import PdfFile  # slow to load

    try:
        return kind_of(file) == PDF and PdfFile(file).producer == PDF_PRODUCER
    except InputError:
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
