"""A PDF's own text: what is taken from it, and what is left to the pixels."""

import numpy as np
import pytest

from omrnet.notation.calibration import Thresholds
from omrnet.notation.staff import Staff
from omrnet.notation.text import RowKind
from omrnet.pages.documents import open_document
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.recognize.text import TextReader
from omrnet.recognize.text.ocr import Ocr
from tests.pdfs import book, stream

SIZE = (720, 120)  # points, which makes a picture of 3000 x 500 pixels
STAFF = Staff(5, 140, 22)


def font(name=b"Helvetica", entries=b""):
    return b"<</Type/Font/Subtype/Type1/BaseFont/%s/Encoding/WinAnsiEncoding%s>>" % (name, entries)


def mapping(pairs):
    entries = b"".join(b"<%02X><%04X>\n" % (ord(code), ord(character)) for code, character in pairs.items())
    ranges = b"1 begincodespacerange<00><FF>endcodespacerange\n"
    return stream(b"begincmap\n%s%d beginbfchar\n%sendbfchar\nendcmap" % (ranges, len(pairs), entries))


def text(content, x=100, y=80, size=11, state=b""):
    return b"BT %s /F %f Tf %f %f Td (%s) Tj ET\n" % (state, size, x, y, content)


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.setattr("omrnet.recognize.text.reader.read_rows", lambda *_: [])  # nothing comes from the pixels

    def read(drawing, objects=None, kind=RowKind.WORDS, size=SIZE, entries=b""):
        resources = b"/Resources<</Font<</F 3 0 R>>>>" + entries
        (tmp_path / "a.pdf").write_bytes(book([drawing], size, resources, objects or [font()]))
        document = open_document(tmp_path / "a.pdf")
        gray = document.page(1)
        mesh = np.stack(np.meshgrid(*(np.arange(side // FINE) for side in gray.shape[::-1])), axis=2) + 0.5
        page = FlatPage(gray, ((gray < 160) * 255).astype(np.uint8), (STAFF,), mesh * FINE)
        rows = TextReader(None, Ocr(), Thresholds()).read(page, [], document.glyphs(1))
        return [word.text + "-" * word.hyphen for row in rows if row.kind is kind for word in row.words]

    return read


def test_words_with_typed_and_drawn_hyphens(read):
    drawing = text(b"Gr\\374-ne of Hills") + text(b"ri", 250) + b"264 82.6 4 0.6 re f " + text(b"ver", 275)
    assert read(drawing) == ["Grü-", "ne", "of", "Hills", "ri-", "ver"]


def test_any_script(read):
    assert read(text(b"abc"), [font(entries=b"/ToUnicode 4 0 R"), mapping(dict(zip("abc", "дом", strict=True)))]) == [
        "дом"
    ]


def test_a_turned_page(read):
    drawing = b"0 1 -1 0 120 0 cm " + text(b"Sideways")
    assert read(drawing, size=SIZE[::-1], entries=b"/Rotate 90") == ["Sideways"]


def test_raised_figures_make_one_chord(read):
    drawing = text(b"Cm", 100, 50) + text(b"7", 117.5, 54, 8) + text(b"G-", 200, 50) + text(b"Allegro BAD", 300, 50)
    assert sorted(read(drawing, kind=RowKind.CHORD)) == ["Cm7", "G-"]


@pytest.mark.parametrize(
    "drawing",
    [
        b"90 70 200 30 re f " + text(b"an invisible layer", state=b"3 Tr"),
        text(b"under a scan") + b"q 720 0 0 120 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 40> EI Q",
        text(b"white on white", state=b"1 g"),
        text(b"qqq eee hhh qqq", y=12) + text(b"mf"),  # most of this font stands on the staff
    ],
    ids=["invisible", "covered", "white", "music font"],
)
def test_text_that_is_no_words(read, drawing):
    assert read(drawing) == []


def test_a_scrambled_encoding(read):
    letters = "abcdefghijklmnopqrstuvwxyz"
    objects = [font(entries=b"/ToUnicode 4 0 R"), mapping(dict(zip(letters, letters[3:] + "abc", strict=True)))]
    assert read(text(b"the little bells shall toll and make a merry noise"), objects) == []
