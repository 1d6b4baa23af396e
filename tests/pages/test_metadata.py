"""Tags say how pixels are shown, and never cost them."""

import io
import struct
import zlib
from random import Random

import numpy as np
import pytest
from PIL import Image, ImageOps, PngImagePlugin

import omrnet
from omrnet.notation.page import Page
from omrnet.pages.documents import open_document
from omrnet.review.session.scanner import picture_of
from tests.music import TUNE_NOTES, describe, picture

RAMP = Image.fromarray(np.add.outer(np.arange(40) * 2, np.arange(60) * 2).astype(np.uint8))


def saved(kind, image=RAMP, **options):
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


@pytest.fixture
def opened(tmp_path):
    def page(content, number=1):
        (tmp_path / "page").write_bytes(content)
        return open_document(tmp_path / "page").page(number)

    return page


def is_like(page, image):
    return page.shape == image.size[::-1] and np.abs(page - np.asarray(image, int)).max() < 8


def exif_of(orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    return exif


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("kind", ["TIFF", "tiff_lzw", "JPEG", "PNG", "WEBP", "AVIF"])
def test_every_orientation(opened, kind, orientation):
    upright = RAMP.copy()
    upright.info["exif"] = exif_of(orientation).tobytes()
    kind, options = ("TIFF", {"compression": kind}) if kind.islower() else (kind, {})
    assert is_like(opened(saved(kind, exif=exif_of(orientation), **options)), ImageOps.exif_transpose(upright))


@pytest.mark.parametrize("kind", ["TIFF", "JPEG", "PNG", "BMP"])
@pytest.mark.parametrize(
    ("dpi", "shape"), [((200, 100), (80, 60)), ((150, 300), (40, 120)), ((204, 196), (40, 60)), ((300, 1), (40, 60))]
)
def test_pixels_are_made_square_unless_the_resolution_is_senseless(opened, kind, dpi, shape):
    assert opened(saved(kind, dpi=dpi)).shape == shape


@pytest.mark.parametrize("kind", ["TIFF", "JPEG", "PNG"])
def test_the_resolution_is_that_of_the_pixels_before_they_are_turned(opened, kind):
    assert opened(saved(kind, dpi=(200, 100), exif=exif_of(6))).shape == (60, 80)


def test_a_fax_is_read(tmp_path):
    page = Image.fromarray(picture(space=24))
    page.resize((page.width, page.height // 2)).save(tmp_path / "fax.tif", dpi=(204, 102))
    assert describe(omrnet.read(tmp_path / "fax.tif").score) == TUNE_NOTES


@pytest.mark.parametrize(("stored", "shape"), [((0, 0), (80, 60)), ((60, 80), (80, 60)), ((60, 40), (40, 60))])
def test_a_page_that_was_stored_with_oblong_pixels_keeps_them(tmp_path, stored, shape):
    RAMP.save(tmp_path / "fax.tif", dpi=(200, 100))
    assert picture_of(Page(1, str(tmp_path / "fax.tif"), 1, *stored, staves=1)).shape == shape


def with_chunk(kind, data, checksum=None):
    chunk = struct.pack(">I", len(data)) + kind + data + struct.pack(">I", checksum or zlib.crc32(kind + data))
    return saved("PNG")[:33] + chunk + saved("PNG")[33:]


def with_segment(marker, data):
    return b"\xff\xd8\xff" + marker + struct.pack(">H", len(data) + 2) + data + saved("JPEG")[2:]


def long_history():
    text = PngImagePlugin.PngInfo()
    text.add_itxt("XML:com.adobe.xmp", "edited " * 500_000, zip=True)
    return saved("PNG", pnginfo=text)


BAD_METADATA = {
    "a long history": long_history,
    "a huge profile": lambda: with_chunk(b"iCCP", b"p\0\0" + zlib.compress(bytes(5_000_000))),
    "a wrong checksum": lambda: with_chunk(b"tEXt", b"a\0b", checksum=1),
    "a short resolution": lambda: with_chunk(b"pHYs", b"\0"),
    "no EXIF in a PNG": lambda: with_chunk(b"eXIf", b"nonsense"),
    "no EXIF in a JPEG": lambda: with_segment(b"\xe1", b"Exif\0\0nonsense"),
    "no EXIF in a WebP": lambda: saved("WEBP", exif=b"nonsense"),
    "no EXIF in an AVIF": lambda: saved("AVIF", exif=exif_of(1).tobytes() + b"x").replace(b"MM\0*", b"??\0*"),
    "a short JFIF": lambda: with_segment(b"\xe0", b"JFIF"),
    "a short profile": lambda: with_segment(b"\xe2", b"ICC_PROFILE\0"),
    "a short Photoshop block": lambda: with_segment(b"\xed", b"Photoshop 3.0\x008BIM\x03\xed"),
}


@pytest.mark.parametrize("content", BAD_METADATA.values(), ids=BAD_METADATA)
def test_bad_metadata_is_ignored(opened, content):
    assert is_like(opened(content()), RAMP)


def test_an_orientation_counts_beside_a_mistyped_tag(opened):
    tags = struct.pack("<HHHI4sHHI4sI", 2, 0x0112, 3, 1, b"\6", 0x011A, 2, 3, b"72", 0)
    page = opened(with_segment(b"\xe1", b"Exif\0\0II*\0\x08\0\0\0" + tags))
    assert is_like(page, RAMP.transpose(Image.Transpose.ROTATE_270))


@pytest.mark.parametrize("options", [{}, {"compression": "tiff_lzw"}, {"big_tiff": True}], ids=str)
def test_no_mistyped_tag_costs_a_page_of_a_tiff(opened, options):
    spare = dict.fromkeys((65000, 65001), "a" * 20)
    book = saved("TIFF", save_all=True, append_images=[RAMP, RAMP], tiffinfo=spare | {296: 3}, **options)
    random = Random(0)
    for _ in range(40):
        content = book
        for tag, other in zip(spare, random.sample([254, 282, 283, 700, 34665, 34675, 34853], 2), strict=True):
            content = content.replace(struct.pack("<HH", tag, 2), struct.pack("<HH", other, random.randint(1, 12)))
        assert content != book
        assert all(is_like(opened(content, number), RAMP) for number in (1, 3))
