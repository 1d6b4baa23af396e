"""PDF files, through PDFium."""

from __future__ import annotations

import math
import threading
from contextlib import closing
from functools import cache, partial
from pathlib import Path

import numpy as np
import pypdfium2

from omrnet.errors import InputError
from omrnet.notation.geometry import Image
from omrnet.notation.text import Glyph
from omrnet.pages.limits import check_page_count, check_size
from omrnet.pages.pdf_annotations import keep_only_music
from omrnet.pages.pdf_pictures import dictionaries_of, may_hold_huge_picture, picture_sizes
from omrnet.pages.pdf_scans import scan_on
from omrnet.pages.pdf_text import glyphs_of

DPI = 300
LONG_SIDE = (3000, 6000)  # pixels; scanners often give a page a size that is far from its real one
_PDFIUM = threading.Lock()  # it must not be entered by two threads
_LOCKED = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)


class PdfFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        with _PDFIUM, closing(self._open()) as document:
            self.page_count: int = len(document)
        check_page_count(str(path), self.page_count)
        self._may_hold_huge_picture = may_hold_huge_picture(path)

    @property
    def producer(self) -> str:
        with _PDFIUM, closing(self._open()) as document:
            return str(document.get_metadata_value("Producer"))

    def _open(self) -> pypdfium2.PdfDocument:
        try:
            return pypdfium2.PdfDocument(self._path.open("rb"), autoclose=True)
        except OSError as error:
            raise InputError(f"{self._path}: cannot be opened: {error.strerror}") from error
        except pypdfium2.PdfiumError as error:
            cause = (
                "is encrypted and needs a password"
                if error.err_code in _LOCKED
                else "is damaged, cut off or has no pages"
            )
            raise InputError(f"{self._path}: the PDF {cause}") from error

    def page(self, number: int, colour: bool = False) -> Image:
        """The file is opened anew for each page, since PDFium keeps all that it has decoded."""
        name = f"{self._path}: page {number}"
        try:
            with _PDFIUM:
                objects = cache(partial(self._objects_of, number))
                for size in picture_sizes(objects()) if self._may_hold_huge_picture else ():
                    check_size(name, *size)
                with closing(self._open()) as document, closing(document[number - 1]) as page:
                    for picture in page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
                        check_size(name, *picture.get_px_size())
                    if not colour and (scan := scan_on(page, *_size(page), objects)) is not None:
                        return scan
                    keep_only_music(page, lambda: _render(page, colour=False))
                    return _render(page, colour)
        except (pypdfium2.PdfiumError, ValueError) as error:
            raise InputError(f"{name}: the page is damaged") from error

    def glyphs(self, number: int) -> list[Glyph]:
        """Text that cannot be got at is left to the pixels."""
        try:
            with _PDFIUM, closing(self._open()) as document, closing(document[number - 1]) as page:
                return glyphs_of(page, *_size(page))
        except (pypdfium2.PdfiumError, ValueError):
            return []

    def _objects_of(self, number: int) -> dict[bytes, bytes]:
        with closing(self._open()) as document:
            return dictionaries_of(document, number - 1)


def _scale(page: pypdfium2.PdfPage) -> float:
    points: float = max(*page.get_size(), 1)
    return min(max(points * DPI / 72, LONG_SIDE[0]), LONG_SIDE[1]) / points


def _size(page: pypdfium2.PdfPage) -> tuple[int, int]:
    width, height = (math.ceil(side * _scale(page)) for side in page.get_size())
    return width, height


def _render(page: pypdfium2.PdfPage, colour: bool) -> Image:
    with closing(page.render(_scale(page), grayscale=not colour, rev_byteorder=True)) as bitmap:
        pixels = bitmap.to_numpy()
        return np.array(pixels[..., :3] if colour else pixels.reshape(pixels.shape[:2]))
