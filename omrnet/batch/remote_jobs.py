"""The steps of a job on another machine: its files' bytes go there, and its reading comes back."""

from __future__ import annotations

import io
import pickle
import tempfile
import threading
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from omrnet.batch.steps import load_networks
from omrnet.pages.books import Book, SourcePage
from omrnet.pages.documents import open_document

if TYPE_CHECKING:
    from omrnet.reading import Reading
    from omrnet.recognize.page_reader import PageReader

Pictures: TypeAlias = dict[str, bytes]  # of the stages, by name

_LOADING = threading.Lock()  # a worker's threads share the networks


@dataclass(frozen=True)
class RemotePage:
    """``home`` is the full path of its file on the user's machine."""

    source: SourcePage
    home: str
    text: bool
    wants_stages: bool


def pack_bundle(folder: Path) -> bytes:
    """What reading needs of a bundle, as a zip file, so that every worker reads with the same model."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for file in sorted([*folder.rglob("*.json"), *folder.rglob("*.onnx")]):
            archive.writestr(zipfile.ZipInfo(file.relative_to(folder).as_posix()), file.read_bytes())
    return buffer.getvalue()


def read_remote_page(page: RemotePage, content: bytes, bundle: bytes) -> tuple[bytes, Pictures]:
    """The page as it would have been at home, packed. ``content`` is that of its file."""
    from omrnet.reader import read_page

    with _LOADING:
        networks = _networks(bundle, page.text)
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "input")).write_bytes(content)
        source = replace(page.source, document=open_document(copy))
        found = read_page(networks, source, folder if page.wants_stages else None)
        error = found.error and type(found.error)(str(found.error).replace(str(copy), str(source.file)))
        found = replace(found, page=replace(found.page, file=page.home), error=error)
        return pickle.dumps(found), {picture.name: picture.read_bytes() for picture in Path(folder).glob("*.png")}


def join_remote_pages(book: Book, pages: Sequence[tuple[bytes, Pictures]]) -> tuple[Reading, Pictures]:
    from omrnet.reader import join_pages

    pictures = {name: picture for _, stages in pages for name, picture in stages.items()}
    return join_pages(book, [pickle.loads(packed) for packed, _ in pages]), pictures


@lru_cache(maxsize=1)
def _networks(bundle: bytes, text: bool) -> PageReader:
    """Dask runs a task on each of a worker's cores, so each takes one thread."""
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(io.BytesIO(bundle)) as archive:
        archive.extractall(folder)
        return load_networks(Path(folder), text, 1)
