"""One way to open any input."""

from __future__ import annotations

from pathlib import Path
from typing import Protocol

from omrnet.notation.geometry import Image
from omrnet.notation.text import Glyph
from omrnet.pages.images import ImageFile
from omrnet.pages.kinds import PDF, kind_of


class Document(Protocol):
    """Pages are decoded one at a time, and no file stays open between them."""

    page_count: int

    def page(self, number: int, colour: bool = False) -> Image:
        """A page, counted from 1 and turned as the file says: gray, or with ``colour`` RGB."""

    def glyphs(self, number: int) -> list[Glyph]:
        """The characters that a page carries as text, with their places on its picture."""


def open_document(path: Path, square_pixels: bool = True) -> Document:
    """Without ``square_pixels`` an image is never stretched, as boxes that were drawn on its own pixels need."""
    kind = kind_of(path)
    if kind != PDF:
        return ImageFile(path, kind, square_pixels)
    from omrnet.pages.pdf import PdfFile  # PDFium is slow to load, and most inputs are images

    return PdfFile(path)
