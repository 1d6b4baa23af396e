"""The sizes of the pictures that PDFium lists nowhere: masks, and those in patterns and annotations."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pypdfium2

_BLOCK, _OVERLAP = 1 << 20, 64  # bytes
# A picture's dictionary is never compressed or encrypted, and two sides of four digits are within the limits.
MAYBE_HUGE = re.compile(rb"/(?:Width|Height)\b(?!\s+\d{1,4}\s*[/>])")
_OBJECT = re.compile(rb"[\r\n](\d+) 0 obj\s*(.*?)\s*(?:stream\r\n|endobj)", re.DOTALL)
_SIDES = [re.compile(rb"/%s (\d+)( 0 R)?" % side) for side in (b"Width", b"Height")]


def mentions(path: Path, pattern: re.Pattern[bytes]) -> bool:
    """A quick look through the file. With ``MAYBE_HUGE``, it spares nearly every PDF the work of ``picture_sizes``."""
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            following = file.read(_OVERLAP)
            file.seek(-len(following), io.SEEK_CUR)
            if (found := pattern.search(block + following)) and found.start() < len(block):
                return True
    return False


def picture_sizes(document: pypdfium2.PdfDocument, index: int) -> Iterator[tuple[int, int]]:
    """PDFium copies the page to a file of its own, in one plain spelling, and decodes no picture to do so."""
    with closing(document[index]) as page:  # a changed page drops the resources that only other pages use
        pypdfium2.raw.FPDFPage_InsertObject(page, pypdfium2.raw.FPDFPageObj_CreateNewRect(0, 0, 0, 0))
        page.gen_content()
    buffer = io.BytesIO()
    with closing(pypdfium2.PdfDocument.new()) as copy:
        copy.import_pages(document, [index])
        copy.save(buffer)
    objects = dict(_OBJECT.findall(buffer.getvalue()))
    for body in objects.values():
        sides = [objects.get(side[1], b"") if side[2] else side[1] for each in _SIDES if (side := each.search(body))]
        if len(sides) == 2 and all(side.isdigit() for side in sides):
            yield int(sides[0]), int(sides[1])
