"""From the command line's paths to jobs: which files make which score, and under what name."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from omrnet.errors import InputError
from omrnet.export.formats import Format
from omrnet.files import natural_key
from omrnet.pages.kinds import is_meant_as_page

_OVERLAY = re.compile(r"\.overlay(\.\d+)?\.png$")


@dataclass(frozen=True)
class Job:
    files: tuple[Path, ...]
    stem: str


def find_files(inputs: Sequence[Path]) -> tuple[list[Path], list[InputError]]:
    """The files to read, each once. In a folder, hidden files and our own overlays are passed over."""
    files: dict[str, Path] = {}
    errors = []
    for path in inputs:
        found = [path]
        if os.path.isdir(path):  # noqa: PTH112 - unlike Path.is_dir, it never raises
            try:
                listed = (file for file in path.iterdir() if not file.name.startswith(".") and not file.is_dir())
                found = sorted(
                    (f for f in listed if not _OVERLAY.search(f.name) and is_meant_as_page(f)), key=natural_key
                )
            except OSError as error:
                errors.append(InputError(f"{path}: cannot be listed: {error.strerror}"))
                continue
            if not found:
                errors.append(InputError(f"{path}: the folder holds no image or PDF"))
        for file in found:
            files.setdefault(os.path.realpath(file), file)
    return list(files.values()), errors


def plan_jobs(files: Sequence[Path], join: bool, output: Path, formats: Sequence[Format]) -> list[Job]:
    """Name each job after its first file. A name that would overwrite something of this run gets a number."""
    groups = [tuple(sorted(files, key=natural_key))] if join and files else [(file,) for file in files]
    folder = os.path.realpath(output)
    places = {Path(os.path.realpath(file.parent), file.name) for file in files} | {
        Path(os.path.realpath(f)) for f in files
    }
    taken = {
        _folded(_OVERLAY.sub(Format.OVERLAY.ending, place.name)) for place in places if str(place.parent) == folder
    }
    own_stems = {_folded(group[0].stem) for group in groups}
    jobs = []
    for group in groups:
        numbered = (f"{group[0].stem}-{number}" for number in count(2))
        stem = group[0].stem
        while any(_folded(stem + format.ending) in taken for format in formats):
            stem = next(name for name in numbered if _folded(name) not in own_stems)
        taken.update(_folded(stem + format.ending) for format in formats)
        jobs.append(Job(group, stem))
    return jobs


def _folded(name: str) -> str:
    """Names that some file system takes for one."""
    return unicodedata.normalize("NFC", name).casefold()
