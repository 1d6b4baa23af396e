"""A page that is one picture looks as PDFium renders it, whether we place the picture or PDFium must."""

import zlib

import cv2
import numpy as np
import pymupdf
import pypdfium2
import pytest

from omrnet.pages import pdf
from omrnet.pages.documents import open_document
from tests.pdfs import book, stream
from tests.pdfs import pdf as handmade

BLOCKS = np.random.default_rng(0).integers(0, 2, (12, 8), np.uint8)
WHOLE_PAGE = b"q 595 0 0 842 0 0 cm /I Do Q "
GRAY = b"/ColorSpace/DeviceGray/BitsPerComponent 8"
RESOURCES = (
    b"/Resources<</XObject<</I 3 0 R>>/ExtGState<</G<</ca .3>>>>/Font<</F<</Subtype/Type1/BaseFont/Courier>>>>>>"
)
TEXT = b"BT /F 200 Tf %d Tr 50 400 Td (MMMM) Tj ET "
NAMED = b"\n7 0 obj <</OC /TR /SMask>> endobj".ljust(1600, b"!")
INVERTING = b"<</FunctionType 2/Domain[0 1]/C0[1]/C1[0]/N 1>>"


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


@pytest.mark.parametrize("drawing", [b"/T gs " + WHOLE_PAGE, b"/OC /L BDC " + WHOLE_PAGE + b"EMC"], ids=["TR", "OC"])
def test_a_transfer_function_or_a_layer_counts_where_it_is_compressed(tmp_path, drawing):
    resources = b"/Resources<</XObject<</I 4 0 R>>/ExtGState<</T<</TR %s>>>>/Properties<</L 6 0 R>>>>" % INVERTING
    objects = [
        b"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[6 0 R]/D<</OFF[6 0 R]>>>>>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 5 0 R%s>>" % resources,
        *(image(), stream(drawing), b"<</Type/OCG/Name(hidden)>>"),
    ]
    with pymupdf.open(stream=handmade(objects)) as document:
        document.save(file := tmp_path / "a.pdf", use_objstms=True, deflate=True)
    assert b"/TR" not in file.read_bytes()
    with pypdfium2.PdfDocument(file) as document:
        rendered = pdf._render(document[0], colour=False)
    assert abs(float(rendered.mean()) - np.take((30, 240), BLOCKS).mean()) > 10
    assert np.array_equal(open_document(file).page(1), rendered)


def test_bytes_of_a_picture_that_spell_a_name_do_not_send_it_to_the_renderer(tmp_path, monkeypatch):
    picture = stream(NAMED, b"/Subtype/Image/Width 40/Height 40" + GRAY)
    (tmp_path / "a.pdf").write_bytes(book([WHOLE_PAGE], entries=RESOURCES, extra=[picture]))
    monkeypatch.delattr(pdf, "_render")
    assert np.median(open_document(tmp_path / "a.pdf").page(1)) == ord("!")
