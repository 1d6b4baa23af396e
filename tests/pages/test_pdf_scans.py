"""A page that is one picture looks as PDFium renders it, whether we place the picture or PDFium must."""

import zlib

import cv2
import numpy as np
import pypdfium2
import pytest

from omrnet.pages import pdf
from omrnet.pages.documents import open_document
from tests.pdfs import book, stream

BLOCKS = np.random.default_rng(0).integers(0, 2, (12, 8), np.uint8)
WHOLE_PAGE = b"q 595 0 0 842 0 0 cm /I Do Q "
GRAY = b"/ColorSpace/DeviceGray/BitsPerComponent 8"
RESOURCES = (
    b"/Resources<</XObject<</I 3 0 R>>/ExtGState<</G<</ca .3>>>>/Font<</F<</Subtype/Type1/BaseFont/Courier>>>>>>"
)
TEXT = b"BT /F 200 Tf %d Tr 50 400 Td (MMMM) Tj ET "


def image(kind=GRAY, side=200, tones=(30, 240)):
    pixels = np.array(tones, np.uint8)[np.kron(BLOCKS, np.ones((side, side), np.uint8))]
    data = np.packbits(pixels, axis=1) if np.max(tones) == 1 else pixels
    size = b"/Width %d/Height %d" % (pixels.shape[1], len(pixels))
    return stream(zlib.compress(data.tobytes(), 1), b"/Subtype/Image/Filter/FlateDecode" + size + kind)


PLACED = {
    "gray": {},
    "colour": {"objects": [image(b"/ColorSpace/DeviceRGB/BitsPerComponent 8", tones=[(200, 0, 0), (220, 255, 0)])]},
    "bilevel and inverted": {
        "objects": [image(b"/ColorSpace/DeviceGray/BitsPerComponent 1/Decode[1 0]", tones=(0, 1))]
    },
    "indexed": {
        "objects": [image(b"/ColorSpace[/Indexed/DeviceRGB 1<ffee99 001155>]/BitsPerComponent 1", tones=(0, 1))]
    },
    "finer than the page": {"content": b"60 0 0 40 100 100 cm /I Do", "objects": [image(side=101)]},
    "a turned page": {"entries": b"/Rotate 90"},
    "a cropped page": {"entries": b"/CropBox[100 200 500 700]"},
    "mirrored": {"content": b"-400 0 0 600 500 100 cm /I Do"},
    "askew": {"content": b"400 30 -30 600 100 100 cm /I Do"},
    "under hidden text": {"content": WHOLE_PAGE + TEXT % 3},
}
RENDERED = {
    "under text": {"content": WHOLE_PAGE + TEXT % 0},
    "under a drawing": {"content": WHOLE_PAGE + b"0 0 300 300 re f"},
    "clipped": {"content": b"0 0 300 300 re W n " + WHOLE_PAGE},
    "translucent": {"content": b"/G gs " + WHOLE_PAGE},
    "masked": {"objects": [image(GRAY + b"/SMask 4 0 R", tones=(0, 0)), image()]},
    "keyed": {"objects": [image(GRAY + b"/Mask[0 50]")]},
    "a stencil": {"objects": [image(b"/ImageMask true/BitsPerComponent 1", tones=(0, 1))]},
    "flat": {"content": b"500 0 0 0 0 400 cm /I Do"},
}


@pytest.mark.parametrize("name", [*PLACED, *RENDERED])
def test_a_scan_looks_as_it_is_rendered(tmp_path, monkeypatch, name):
    case = {"content": WHOLE_PAGE, "objects": [image()], "entries": b""} | (PLACED | RENDERED)[name]
    file = tmp_path / "a.pdf"
    file.write_bytes(book([case["content"]], entries=RESOURCES + case["entries"], extra=case["objects"]))
    with pypdfium2.PdfDocument(file) as document:
        rendered = pdf._render(document[0], colour=False)
    if name in PLACED:
        monkeypatch.delattr(pdf, "_render")
    differs = (cv2.absdiff(open_document(file).page(1), rendered) > 12).astype(np.uint8)
    assert not cv2.erode(differs, np.ones((7, 7), np.uint8), borderValue=0).any()
    assert differs.mean() < 0.01
