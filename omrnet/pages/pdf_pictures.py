"""What PDFium has no call for: masks, layers, transfer functions, and pictures in patterns and annotations."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Mapping
from contextlib import closing
from pathlib import Path

import pypdfium2

_BLOCK, _OVERLAP = 1 << 20, 64  # bytes
# A picture's dictionary is never compressed or encrypted, and two sides of four digits are within the limits.
_MAYBE_HUGE = re.compile(rb"/(?:Width|Height)\b(?!\s+\d{1,4}\s*[/>])")
_OBJECT = re.compile(rb"[\r\n](\d+) 0 obj\s*(.*?)\s*(?:stream\r\n|endobj)", re.DOTALL)
_LENGTH = re.compile(rb"/Length (\d+)\b(?! 0 R)")
_SIDES = [re.compile(rb"/%s (\d+)( 0 R)?" % side) for side in (b"Width", b"Height")]


def may_hold_huge_picture(path: Path) -> bool:
    """A quick look through the file, which spares nearly every PDF the work of ``dictionaries_of``."""
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            following = file.read(_OVERLAP)
            file.seek(-len(following), io.SEEK_CUR)
            if (found := _MAYBE_HUGE.search(block + following)) and found.start() < len(block):
                return True
    return False


def dictionaries_of(document: pypdfium2.PdfDocument, index: int) -> dict[bytes, bytes]:
    """The objects that a page uses, by their numbers and without their streams. The document is changed.

    PDFium copies the page to a file of its own, in one plain spelling, and decodes no picture to do so.
    """
    with closing(document[index]) as page:  # a changed page drops the resources that only other pages use
        pypdfium2.raw.FPDFPage_InsertObject(page, pypdfium2.raw.FPDFPageObj_CreateNewRect(0, 0, 0, 0))
        page.gen_content()
    buffer = io.BytesIO()
    with closing(pypdfium2.PdfDocument.new()) as copy:
        copy.import_pages(document, [index])
        copy.save(buffer)
    content, objects, at = buffer.getvalue(), {}, 0
    while found := _OBJECT.search(content, at):
        objects[found[1]] = found[2]
        length = _LENGTH.search(found[2]) if found[0].endswith(b"stream\r\n") else None
        at = found.end() + (int(length[1]) if length else 0)
    return objects


def picture_sizes(objects: Mapping[bytes, bytes]) -> Iterator[tuple[int, int]]:
    for body in objects.values():
        sides = [objects.get(side[1], b"") if side[2] else side[1] for each in _SIDES if (side := each.search(body))]
        if len(sides) == 2 and all(side.isdigit() for side in sides):
            yield int(sides[0]), int(sides[1])
