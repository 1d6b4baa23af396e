"""What lies over a PDF's page, and what hides behind its pictures."""

import zlib

import numpy as np
import pytest

import omrnet
from omrnet.pages.documents import open_document
from tests.music import picture
from tests.pdfs import book, outlines, stream

HEADING = b"50 800 200 12 re f "
PEN = b"<</Subtype/Ink/Rect[0 300 595 600]/C[0 0 0]/BS<</W 6>>/InkList[[20 460 300 490 30 480 500 450]]>>"
MARKS = [
    PEN,
    b"<</Subtype/Text/Rect[100 460 130 490]/Contents(breathe)>>",
    b"<</Subtype/Highlight/Rect[20 450 300 500]/C[1 .5 0]/QuadPoints[20 500 300 500 20 450 300 450]>>",
    b"<</Subtype/Square/Rect[60 440 260 510]/C[1 0 0]/IC[1 0 0]>>",
]
STAMP = b"<</Subtype/Stamp/Rect[0 0 595 842]/AP<</N 3 0 R>>>>"


def music():
    return b"q %s Q " % outlines(picture(space=40))


@pytest.fixture
def drawn(tmp_path):
    def page(content, annotations=(), stamp=b""):
        form = stream(stamp, b"/Subtype/Form/BBox[0 0 595 842]")
        (tmp_path / "a.pdf").write_bytes(book([content], entries=b"/Annots[%s]" % b"".join(annotations), extra=[form]))
        return open_document(tmp_path / "a.pdf").page(1)

    return page


@pytest.mark.parametrize("paper", [b"", b".6 g 0 0 595 842 re f 0 g "], ids=["white", "gray"])
def test_a_readers_marks_are_left_out(drawn, paper):
    assert np.array_equal(drawn(paper + music(), [*MARKS, STAMP], stamp=b"50 450 300 40 re f"), drawn(paper + music()))


@pytest.mark.parametrize("content", [b"", HEADING, "more music"])
def test_pasted_music_is_kept_without_the_marks_on_it(drawn, content):
    content = b"q 1 0 0 1 0 -200 cm %s Q " % music() if content == "more music" else content
    page = drawn(content, [STAMP, *MARKS], stamp=music())
    assert np.mean((page < 128) != (drawn(content + music()) < 128)) < 1e-5


def test_what_a_pen_writes_on_blank_staves_is_kept(drawn):
    staff = b"".join(b"20 %d 550 .6 re f " % y for y in range(460, 490, 6))
    assert (drawn(staff, [PEN]) < 128).sum() > 2 * (drawn(staff) < 128).sum()


def image(width, height, entries=b""):
    kind = b"/Subtype/Image/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/FlateDecode"
    return stream(zlib.compress(b"\0"), b"%s/Width %s/Height %s%s" % (kind, width, height, entries))


HUGE = image(b"24000", b"24000")
HIDING_PLACES = {
    "a soft mask": [image(b"1", b"1", b"/SMask 4 0 R"), HUGE],
    "a stencil": [image(b"1", b"1", b"/Mask 4 0 R"), HUGE],
    "an indirect size": [image(b"1", b"1", b"/SMask 4 0 R"), image(b"5 0 R", b"5 0 R"), b"24000"],
    "a pattern": [
        stream(b"/Pattern cs /P scn 0 0 1 1 re f", b"/Subtype/Form/BBox[0 0 1 1]/Resources<</Pattern<</P 4 0 R>>>>"),
        stream(b"/J Do", b"/PatternType 1/PaintType 1/BBox[0 0 1 1]/XStep 1/YStep 1/Resources<</XObject<</J 5 0 R>>>>"),
        HUGE,
    ],
}


@pytest.mark.parametrize("objects", HIDING_PLACES.values(), ids=HIDING_PLACES)
def test_the_pixel_limit_holds_for_a_hidden_picture_and_costs_only_its_page(tmp_path, objects):
    pages = [b"500 0 0 500 0 0 cm /I Do", HEADING]
    (tmp_path / "a.pdf").write_bytes(book(pages, entries=b"/Resources<</XObject<</I 3 0 R>>>>", extra=objects))
    document = open_document(tmp_path / "a.pdf")
    with pytest.raises(omrnet.LimitError, match="page 1: 24000 x 24000 pixels is over the limit"):
        document.page(1)
    assert document.page(2).min() == 0


def test_the_pixel_limit_holds_in_an_annotation(tmp_path):
    form = stream(b"/J Do", b"/Subtype/Form/BBox[0 0 1 1]/Resources<</XObject<</J 4 0 R>>>>")
    (tmp_path / "a.pdf").write_bytes(book([b""], entries=b"/Annots[%s]" % STAMP, extra=[form, HUGE]))
    with pytest.raises(omrnet.LimitError):
        open_document(tmp_path / "a.pdf").page(1)
