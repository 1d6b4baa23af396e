"""From files to jobs: which files make which score, and under what name."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from omrnet.batch.input_files import OVERLAY
from omrnet.export.formats import Format
from omrnet.export.naming import stem_for
from omrnet.export.options import AS_READ, SaveOptions
from omrnet.files import natural_key
from omrnet.pages.books import Book
from omrnet.records import Record, Source, digest_of, numbered

_PIECE_NUMBER = re.compile(r"\.\d+(?=(\.[a-z][a-z\d]*)+$)")


@dataclass(frozen=True)
class Job:
    """``stem`` is the path of the outputs below the output folder, without an ending.

    It is the ``wanted`` one, with a number if that was taken. A job ``is_done`` if an earlier run wrote all of it.
    """

    files: tuple[Path, ...]
    stem: str
    wanted: str = ""
    is_done: bool = False

    @property
    def name(self) -> str:
        return str(self.files[0]) + (f" and {len(self.files) - 1} more" if len(self.files) > 1 else "")


@dataclass(frozen=True)
class Target:
    """Where and how a run writes. With ``split``, each piece goes to a file of its own.

    ``reader`` is a digest of the settings that the reading depends on.
    """

    folder: Path
    formats: Sequence[Format]
    options: SaveOptions = AS_READ
    split: bool = False
    overwrite: bool = False
    reader: str = ""
    each_part: bool = False

    @property
    def recipe(self) -> str:
        return digest_of(self.options, self.reader)

    def kind(self, format: Format) -> str:
        ways = [way for way, is_asked in (("piece", self.split), ("part", self.each_part)) if is_asked]
        return " by ".join([format.value, *ways])


@dataclass(frozen=True)
class Settings:
    """What every job of a run shares. ``model`` is a bundle's folder."""

    model: Path
    text: bool
    target: Target
    pages: Container[int] | None = None
    stages: Path | None = None
    combine: bool = False

    def book_of(self, job: Job) -> Book:
        return Book.of(job.files, self.pages, self.combine)


def plan_jobs(
    files: Mapping[Path, Path], target: Target, join: bool = False, resume: bool = False, in_order: bool = False
) -> list[Job]:
    """Name each job after its first file, in that file's subfolder. A job keeps the name that it had in an earlier run.

    A name that would cost an input, another job's output or a person's file gets a number. Files that are joined
    are sorted, unless they are ``in_order``.
    """
    joined = tuple(files if in_order else sorted(files, key=natural_key))
    groups = [joined] if join and files else [(file,) for file in files]
    wanted = {
        group: (Path() if join else files[group[0]]) / stem_for(group[0].stem, target.options) for group in groups
    }
    names = _Names(files, target, list(wanted.values()))
    jobs = {group: names.earlier(group, stem, resume) for group, stem in wanted.items()}
    return [job or names.new(group, wanted[group]) for group, job in jobs.items()]


class _Names:
    """Hands out the stems of one run."""

    def __init__(self, inputs: Mapping[Path, Path], target: Target, wanted: Sequence[Path]) -> None:
        self._target, self._wanted = target, {_folded(str(stem)) for stem in wanted}
        places = {_real_folder(file) for file in inputs} | {Path(os.path.realpath(file)) for file in inputs}
        self._taken = {_folded(OVERLAY.sub(Format.OVERLAY.ending, str(place))) for place in places}
        if target.split:  # an input may be named like one of the pieces
            self._taken |= {_PIECE_NUMBER.sub("", name) for name in self._taken}

    def earlier(self, files: tuple[Path, ...], wanted: Path, resume: bool) -> Job | None:
        source, target = Source(files, self._target.folder), self._target
        records = ((stem, Record.load(target.folder / stem)) for stem in self._stems(wanted))
        in_use = takewhile(lambda each: each[1].place or any(map(os.path.lexists, self._files(each[0]))), records)
        own = [(stem, record) for stem, record in in_use if record.is_of(source)]
        for stem, record in own if resume else ():
            if record.has_done(source, [target.kind(format) for format in target.formats], target.recipe):
                return self._job(files, stem, wanted, is_done=True)
        for stem, _ in own:
            if self._is_free(stem, source):
                return self._job(files, stem, wanted)
        return None

    def new(self, files: tuple[Path, ...], wanted: Path) -> Job:
        source = Source(files, self._target.folder)
        return self._job(files, next(stem for stem in self._stems(wanted) if self._is_free(stem, source)), wanted)

    def _stems(self, wanted: Path) -> Iterator[Path]:
        return (stem for stem in numbered(wanted) if stem == wanted or _folded(str(stem)) not in self._wanted)

    def _files(self, stem: Path) -> list[Path]:
        """As far as they are known before the music is read."""
        piece = ".1" if self._target.split else ""
        return [self._target.folder / f"{stem}{piece}{format.ending}" for format in self._target.formats]

    def _places(self, stem: Path) -> set[str]:
        return {
            _folded(f"{_real_folder(self._target.folder / stem)}{format.ending}") for format in self._target.formats
        }

    def _is_free(self, stem: Path, source: Source) -> bool:
        if self._places(stem) & self._taken:
            return False
        return self._target.overwrite or Record.load(self._target.folder / stem).admits(source, self._files(stem))

    def _job(self, files: tuple[Path, ...], stem: Path, wanted: Path, is_done: bool = False) -> Job:
        self._taken |= self._places(stem)
        return Job(files, str(stem), str(wanted), is_done)


def _real_folder(file: Path) -> Path:
    return Path(os.path.realpath(file.parent), file.name)


def _folded(name: str) -> str:
    """Names that some file system takes for one."""
    return unicodedata.normalize("NFC", name).casefold()
