"""What the commands wrote, from which input and how. A command replaces no other file.

The outputs that share a stem have one record, ``.omrnet/STEM.json`` in their folder. It holds digests, and no paths.
"""

from __future__ import annotations

import contextlib
import hashlib
import io
import json
import os
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import IO

from omrnet.errors import OutputError
from omrnet.files import locked, write_atomically

FOLDER = ".omrnet"
FORMAT_VERSION = 1
MOST_SUFFIXES = 4  # that follow a stem, as in STEM.2.overlay.7.png


def digest_of(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()


def file_digest(file: Path) -> str:
    """It is empty for anything but a regular file that can be read."""
    with contextlib.suppress(OSError):
        if file.is_file():
            with file.open("rb") as content:
                return hashlib.file_digest(content, "sha256").hexdigest()
    return ""


@dataclass(frozen=True)
class Source:
    """An input. It stays the same one if it is changed where it lies, or moved unchanged.

    In the ``folder`` that is written to, a reading that a command saved stands for the input that it was read from.
    """

    files: Sequence[Path]
    folder: Path | None = None

    @cached_property
    def _origin(self) -> Record | None:
        file = self.files[0]
        is_beside = self.folder is not None and os.path.realpath(file.parent) == os.path.realpath(self.folder)
        return record_of(file) if is_beside and file.suffix == ".json" else None

    @cached_property
    def place(self) -> str:
        return self._origin.place if self._origin else digest_of(*map(os.path.realpath, self.files))

    @cached_property
    def content(self) -> str:
        if self._origin:
            return self._origin.content
        if not all(digests := [file_digest(file) for file in self.files]):
            return self.place
        return digest_of(*(file.name for file in self.files), *digests)


@dataclass(frozen=True)
class Written:
    """One file. It is noted before it is written, so after a crash the one that it ``replaces`` may still be there.

    A ``mended`` one holds a person's corrections.
    """

    kind: str
    digest: str
    replaces: str = ""
    mended: bool = False


@dataclass
class Record:
    """``recipes`` has, for each kind of output that was written whole, a digest of all that decided its content."""

    stem: Path
    place: str = ""
    content: str = ""
    recipes: dict[str, str] = field(default_factory=dict)
    files: dict[str, Written] = field(default_factory=dict)

    @classmethod
    def load(cls, stem: Path) -> Record:
        """With a lost or damaged record, no file counts as ours."""
        with contextlib.suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
            stored = json.loads(cls(stem)._file.read_bytes())
            files = {name: Written(**entry) for name, entry in stored["files"].items() if name == Path(name).name}
            if stored["format_version"] == FORMAT_VERSION:
                return cls(stem, stored["place"], stored["content"], dict(stored["recipes"]), files)
        return cls(stem)

    @property
    def _file(self) -> Path:
        return self.stem.parent / FOLDER / f"{self.stem.name}.json"

    def _save(self) -> None:
        stored = {"format_version": FORMAT_VERSION} | asdict(self)
        del stored["stem"]
        write_atomically(self._file, json.dumps(stored).encode())

    def is_of(self, source: Source) -> bool:
        return bool(self.place) and (self.place == source.place or self.content == source.content)

    def is_untouched(self, file: Path) -> bool:
        entry = self.files.get(file.name)
        return (
            entry is not None
            and not file.is_symlink()
            and (file_digest(file) or None) in (entry.digest, entry.replaces)
        )

    def files_of(self, kinds: Collection[str]) -> list[Path]:
        return [self.stem.with_name(name) for name, entry in self.files.items() if entry.kind in kinds]

    def has_done(self, source: Source, kinds: Collection[str], recipe: str) -> bool:
        """An output that a person has since edited still counts."""
        if not (self.is_of(source) and all(kind in self.recipes for kind in kinds)):
            return False
        is_alike = all(self.recipes[kind] == digest_of(source.content, recipe) for kind in kinds)
        return is_alike and all(map(os.path.isfile, self.files_of(kinds)))

    def admits(self, source: Source, files: Iterable[Path]) -> bool:
        """Whether writing these files would cost nobody's work, and not mix them with another input's."""
        if self.is_of(source):
            return all(self.is_untouched(file) for file in files if os.path.lexists(file))
        is_being_written = bool(self.place) and not self.files
        return not (is_being_written or any(map(os.path.lexists, [*files, *map(self.stem.with_name, self.files)])))

    def write(self, kind: str, outputs: Iterable[tuple[Path, IO[bytes]]], mended: bool = False) -> list[Path]:
        """Write the files of one kind, and remove those of an earlier run that are left over."""
        written = []
        for file, content in outputs:
            with content:
                digest = hashlib.file_digest(content, "sha256").hexdigest()  # type: ignore[call-overload]
                self.recipes.pop(kind, None)
                self.files[file.name] = Written(
                    kind, digest, file_digest(file) if self.is_untouched(file) else "", mended
                )
                self._save()
                content.seek(0)
                write_atomically(file, content)
            written.append(file)
        for file in set(self.files_of([kind])) - set(written):
            if self.is_untouched(file):
                with contextlib.suppress(OSError):
                    file.unlink()
            del self.files[file.name]
        return written

    def close(self, source: Source, whole_kinds: Iterable[str] = (), recipe: str = "") -> None:
        self.recipes |= dict.fromkeys(whole_kinds, digest_of(source.content, recipe))
        if self.files:
            self._save()
        else:
            self._file.unlink(missing_ok=True)


def numbered(stem: Path) -> Iterator[Path]:
    yield stem
    yield from (stem.with_name(f"{stem.name}-{number}") for number in count(2))


def claim(stems: Iterator[Path], source: Source, files_at: Callable[[Path], Iterable[Path]], insist: bool) -> Record:
    """The record of the first stem under which the source's files may be written; or with ``insist``, of the first."""
    record = Record.load(next(stems))
    with locked(record.stem.parent / FOLDER):
        record = Record.load(record.stem)
        while not (insist or record.admits(source, files_at(record.stem))):
            record = Record.load(next(stems))
        record.place, record.content = source.place, source.content
        record._save()
    return record


def write_all(stem: Path, source: Source, contents: dict[str, bytes], insist: bool) -> list[Path]:
    """Write a file for each ending, under a numbered stem if need be."""
    record = claim(numbered(stem), source, lambda stem: [Path(f"{stem}{ending}") for ending in contents], insist)
    try:
        return record.write(
            "report", ((Path(f"{record.stem}{end}"), io.BytesIO(each)) for end, each in contents.items())
        )
    finally:
        with contextlib.suppress(OutputError):
            record.close(source)


def record_of(file: Path) -> Record | None:
    """That of a file which is as a command wrote it."""
    stem = file
    for _ in range(MOST_SUFFIXES):
        if stem.suffix and (record := Record.load(stem := stem.with_suffix(""))).is_untouched(file):
            return record
    return None


def is_unchecked_output(file: Path) -> bool:
    """Whether it is omrnet's own reading, which no person has mended. That is no truth."""
    record = record_of(file)
    return record is not None and not record.files[file.name].mended
