"""The work that users bring, made from a folder of real pages: two kinds of book, and a folder of scans."""

from __future__ import annotations

import io
import shutil
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple, TypeVar

import PIL.Image
import pypdfium2

from omrnet.pages.documents import open_document
from omrnet.pages.kinds import PDF, kind_of
from omrnet.pages.pdf import DPI

Item = TypeVar("Item")


class Work(NamedTuple):
    name: str
    path: Path
    pages: int


def kinds_of_work(files: Sequence[Path], pages: int, folder: Path) -> Iterator[Work]:
    """Each has up to so many pages, taken evenly from the files. One that the files cannot fill at all is left out."""
    pictures = _spread([file for file in files if kind_of(file) != PDF], pages)
    engraved = [file for file in files if kind_of(file) == PDF and _is_engraved(file)]
    if engraved:
        yield _bound("One PDF from notation programs", _filling(engraved, pages), folder / "engraved.pdf")
    if pictures:
        yield _bound("One PDF of scans", [_as_pdf(file) for file in pictures], folder / "scans.pdf")
        (loose := folder / "scans").mkdir()
        for number, file in enumerate(pictures):
            shutil.copy(file, loose / f"{number}{file.suffix}")
        yield Work("A folder of scans", loose, sum(open_document(file).page_count for file in pictures))


def _spread(items: Sequence[Item], count: int) -> list[Item]:
    count = min(count, len(items))
    return [items[index * len(items) // count] for index in range(count)]


def _filling(files: Sequence[Path], pages: int) -> list[Path]:
    """The fewest whole files that have so many pages, or else all."""
    counts = {file: open_document(file).page_count for file in files}
    choices = (_spread(files, count) for count in range(1, len(files)))
    return next((chosen for chosen in choices if sum(map(counts.__getitem__, chosen)) >= pages), list(files))


def _is_engraved(file: Path) -> bool:
    with closing(pypdfium2.PdfDocument(file)) as document:
        return any(document[0].get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_PATH]))


def _as_pdf(picture: Path) -> bytes:
    """As a scanner writes it: a gray JPEG on a page."""
    content = io.BytesIO()
    PIL.Image.fromarray(open_document(picture).page(1)).save(content, "PDF", resolution=DPI, quality=85)
    return content.getvalue()


def _bound(name: str, pdfs: Sequence[Path | bytes], file: Path) -> Work:
    with closing(pypdfium2.PdfDocument.new()) as book:
        for pdf in pdfs:
            with closing(pypdfium2.PdfDocument(pdf)) as document:
                book.import_pages(document)
        book.save(file)
        return Work(name, file, len(book))
