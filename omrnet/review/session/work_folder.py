"""The work folder: a subfolder for each piece."""

from __future__ import annotations

import contextlib
import queue
import re
import secrets
import shutil
import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from omrnet.errors import InputError, OutputError
from omrnet.files import check_writable
from omrnet.pages.kinds import kind_of
from omrnet.reading import Reading
from omrnet.review.session.saved import READING
from omrnet.review.session.scanner import Scanner
from omrnet.review.session.work import PARTS, SOURCES, Work

MAX_OPEN = 8  # pieces in memory; the one longest unused is opened from its files again when asked for
MAX_NAME = 120  # bytes of a stem
_ID = re.compile(r"[0-9a-f]{16}")
_UNSAFE = re.compile(r'[\x00-\x1f\x7f/\\:*?"<>|\ud800-\udfff]')


class WorkFolder:
    def __init__(self, root: Path, scanner: Scanner) -> None:
        check_writable(root)
        self.root, self.scanner = root.resolve(), scanner
        self._open: dict[str, Work] = {}
        self._lock = threading.Lock()
        self._waiting: queue.SimpleQueue[Work] = queue.SimpleQueue()
        threading.Thread(target=self._read_forever, daemon=True).start()

    def _read_forever(self) -> None:
        while True:
            self._waiting.get().open()

    def folders(self) -> list[Path]:
        """The last changed comes first."""
        found = (folder for folder in self.root.iterdir() if self._holds(folder.name))
        return sorted(found, key=lambda folder: -folder.stat().st_mtime)

    def _holds(self, id: str) -> bool:
        return bool(_ID.fullmatch(id)) and (self.root / id).is_dir() and not (self.root / id).is_symlink()

    def work(self, id: str) -> Work | None:
        """It may still be opening."""
        if not self._holds(id):
            return None
        with self._lock:
            work = self._open.pop(id, None)
            if work is None or work.is_stale:
                self._waiting.put(work := Work(self.root / id, self.scanner))
            for idle in [key for key, each in self._open.items() if not each.progress][: 1 - MAX_OPEN]:
                del self._open[idle]
            self._open[id] = work
            return work

    def add(self, files: Sequence[tuple[str, BinaryIO]], are_parts: bool = False) -> str:
        """Keep named files as the pages, or the parts, of a new piece. Gives its id."""
        with self._new_folder() as (folder, id):
            for number, (name, content) in enumerate(files):
                _keep(folder, number, name, content)
            if are_parts:
                (folder / PARTS).touch()
        return id

    def keep_more(self, id: str, files: Sequence[tuple[str, BinaryIO]]) -> list[Path]:
        """As further sources of a piece."""
        folder = self.root / id
        first = 1 + max((int(each.name) for each in folder.glob(f"{SOURCES}/*") if each.name.isdecimal()), default=-1)
        try:
            return [folder / _keep(folder, number, *file) for number, file in enumerate(files, first)]
        except OSError as error:
            raise OutputError(f"{self.root}: cannot write there: {error.strerror}") from error

    def add_path(self, path: Path) -> str:
        """An image or PDF, or a saved reading with its pictures. They are copied, and never changed."""
        if (
            path.name == READING
            and path.resolve().parent.parent == self.root
            and self._holds(path.resolve().parent.name)
        ):
            return path.resolve().parent.name
        if path.suffix.lower() != ".json":
            kind_of(path)
            with path.open("rb") as content:
                return self.add([(path.name, content)])
        reading = Reading.load(path)
        with self._new_folder() as (folder, id):
            copies = {}
            for number, name in enumerate(dict.fromkeys(page.file for page in reading.pages)):
                for source in (Path(name), path.with_name(Path(name).name or "missing")):
                    with contextlib.suppress(InputError, ValueError):
                        kind_of(source)
                        with source.open("rb") as content:
                            copies[name] = self.root / id / _keep(folder, number, source.name, content)
                        break
            pages = tuple(replace(page, file=str(copies.get(page.file, page.file))) for page in reading.pages)
            replace(reading, pages=pages).save(folder / READING)
        return id

    def remove(self, id: str) -> None:
        with self._lock:
            if work := self._open.pop(id, None):
                work.is_abandoned = True
            if self._holds(id):
                shutil.rmtree(self.root / id)

    def close(self) -> None:
        """Stop what is being read, so that no worker is given a page while the program ends."""
        with self._lock:
            for work in self._open.values():
                work.is_abandoned = True

    @contextlib.contextmanager
    def _new_folder(self) -> Iterator[tuple[Path, str]]:
        """It takes its name only when it is whole."""
        id = secrets.token_hex(8)
        draft = self.root / f".{id}.part"
        try:
            yield draft, id
            draft.rename(self.root / id)
        except OSError as error:
            raise OutputError(f"{self.root}: cannot write there: {error.strerror}") from error
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def _keep(folder: Path, number: int, name: str, content: BinaryIO) -> Path:
    """Gives the copy's path within the folder."""
    safe = Path(_UNSAFE.sub("_", name).strip(". ") or "page")
    stem = safe.stem.encode()[:MAX_NAME].decode(errors="ignore")
    inner = Path(SOURCES, f"{number:04}", stem + safe.suffix[:10])
    (folder / inner).parent.mkdir(parents=True, exist_ok=True)
    with (folder / inner).open("wb") as copy:
        shutil.copyfileobj(content, copy)
    return inner
