"""One page of our own, however it was saved, gives the same notes."""

import numpy as np
import pillow_heif
import pytest
from PIL import Image

import omrnet
from tests.music import TUNE_NOTES, describe, picture
from tests.pdfs import book, outlines

pillow_heif.register_heif_opener()


def transparent(page, ink):
    return Image.merge("RGBA", [Image.new("L", page.size, ink)] * 3 + [page.point(lambda value: 255 - value)])


def turned_with_exif(page, path):
    exif = Image.Exif()
    exif[0x0112] = 6
    page.transpose(Image.Transpose.ROTATE_90).save(path, "JPEG", exif=exif)


SAVERS = {
    **{
        kind: lambda p, f, kind=kind: p.convert("RGB").save(f, kind)
        for kind in ("PNG", "JPEG", "TIFF", "BMP", "WEBP", "GIF", "HEIF", "AVIF", "JPEG2000")
    },
    "1-bit": lambda p, f: p.point(lambda v: 255 * (v > 160)).convert("1").save(f, "TIFF", compression="group4"),
    "16-bit": lambda p, f: Image.fromarray(np.asarray(p).astype(np.uint16) * 200 + 4000).save(f, "PNG"),
    "floats": lambda p, f: Image.fromarray(np.asarray(p).astype(np.float32) / 255).save(f, "TIFF"),
    "palette": lambda p, f: p.convert("RGB").quantize(16).save(f, "PNG"),
    "CMYK": lambda p, f: p.convert("CMYK").save(f, "JPEG"),
    "black on transparent": lambda p, f: transparent(p, 0).save(f, "PNG"),
    "white on transparent": lambda p, f: transparent(p, 255).save(f, "PNG"),
    "EXIF rotation": turned_with_exif,
    "scanned PDF": lambda p, f: p.save(f, "PDF", resolution=200),
    "vector PDF": lambda p, f: f.write_bytes(book([outlines(picture(space=40))])),
    "rotated PDF": lambda p, f: f.write_bytes(book([outlines(picture(space=40))], entries=b"/Rotate 270")),
}


@pytest.mark.parametrize("saver", SAVERS.values(), ids=SAVERS)
def test_content_decides_the_type(tmp_path, saver):
    path = tmp_path / "Étude n°1 練習曲.JPG"
    saver(Image.fromarray(picture()), path)
    assert describe(omrnet.read(path).score) == TUNE_NOTES


def test_boxes_are_on_the_image_as_exif_turns_it(tmp_path):
    turned_with_exif(Image.fromarray(picture()), tmp_path / "a.jpg")
    [page] = omrnet.read(tmp_path / "a.jpg").pages
    assert (page.height, page.width) == picture().shape


@pytest.mark.parametrize("kind", ["TIFF", "PDF"])
def test_pages_join_and_a_cover_is_passed_over(tmp_path, kind):
    music, path = Image.fromarray(picture()), tmp_path / "book"
    Image.new("L", (600, 800), 255).save(path, kind, save_all=True, append_images=[music, music])
    reading = omrnet.read(path)
    assert describe(reading.score) == f"{TUNE_NOTES} | {TUNE_NOTES}"
    assert reading.warnings == ("page 1: no music was found; it was passed over",)
    assert {bar.page for bar in omrnet.read(path, pages=[3]).score.bars} == {3}
    with pytest.raises(omrnet.InputError, match="none of the chosen pages is among its 3"):
        omrnet.read(path, pages=[4])


def test_one_bad_page_does_not_lose_its_book(tmp_path):
    music, path = Image.fromarray(picture()), tmp_path / "book.tif"
    music.save(path, save_all=True, append_images=[music])
    path.write_bytes(path.read_bytes()[: -music.width * 100])
    reading = omrnet.read(path)
    assert describe(reading.score) == TUNE_NOTES
    assert reading.errors == (f"{path}: page 2: the image is damaged or cut off",)
