import io
import os
import struct
import subprocess
import sys
import tracemalloc
import zlib

import pytest
from PIL import Image

import omrnet.reader
from omrnet.layout import lay_out
from tests.music import picture
from tests.pdfs import book, stream


def saved(kind):
    buffer = io.BytesIO()
    Image.fromarray(picture()).save(buffer, kind)
    return buffer.getvalue()


def png_header(width, height):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
        + chunk(b"IDAT", b"x")
    )


LOCK = b"<</Filter/Standard/V 1/R 2/P -4/O<%s>/U<%s>>>" % (b"ab" * 32, b"cd" * 32)
HUGE = stream(b"x", b"/Type/XObject/Subtype/Image/Width 30000/Height 30000/ColorSpace/DeviceGray/BitsPerComponent 8")
BAD = {
    "empty": (lambda: b"", omrnet.InputError, "the file is empty"),
    "text": (lambda: b"BMW service history", omrnet.InputError, "not a PDF, PNG"),
    **{
        f"half a {kind}": (lambda kind=kind: saved(kind)[: len(saved(kind)) // 2], omrnet.InputError, "damaged")
        for kind in ("PNG", "JPEG", "TIFF", "BMP", "WEBP", "GIF", "PDF", "AVIF", "JPEG2000")
    },
    "locked": (
        lambda: book([b""], extra=[LOCK], trailer=b"/Encrypt 3 0 R/ID[<00><00>]"),
        omrnet.InputError,
        "encrypted",
    ),
    "too many pixels": (lambda: png_header(20_000, 10_001), omrnet.LimitError, "limit of 200 megapixels"),
    "too long": (lambda: png_header(40_000, 10), omrnet.LimitError, "limit of 32,000 pixels a side"),
    "too many pages": (lambda: book([b""] * 2001), omrnet.LimitError, "limit of 2,000"),
    "a huge scan in a PDF": (
        lambda: book([b"500 0 0 500 0 0 cm /I Do"], entries=b"/Resources<</XObject<</I 3 0 R>>>>", extra=[HUGE]),
        omrnet.LimitError,
        "limit of 200 megapixels",
    ),
    "a blank page a mile wide": (lambda: book([b""], size=(4_000_000, 4_000_000)), omrnet.NoMusicError, "no music"),
}


@pytest.mark.parametrize(("content", "kind", "cause"), BAD.values(), ids=BAD)
def test_one_line_names_the_file_and_the_cause(tmp_path, content, kind, cause):
    path = tmp_path / "bad.png"
    path.write_bytes(content())
    with pytest.raises(kind, match=cause) as caught:
        omrnet.read(path)
    assert isinstance(caught.value, omrnet.OmrnetError)
    assert str(caught.value).startswith(f"{path}: ")
    assert "\n" not in str(caught.value)


def test_too_many_pages_in_a_tiff(tmp_path):
    dot = Image.new("1", (1, 1))
    dot.save(tmp_path / "a.tif", save_all=True, append_images=[dot] * 2)
    with pytest.MonkeyPatch.context() as patch, pytest.raises(omrnet.LimitError, match="more pages"):
        patch.setattr("omrnet.pages.limits.MAX_PAGES", 2)
        omrnet.read(tmp_path / "a.tif")


def test_a_missing_path_and_a_pipe(tmp_path):
    with pytest.raises(omrnet.InputError, match="no such file"):
        omrnet.read(tmp_path / "gone.png")
    os.mkfifo(tmp_path / "pipe.png")
    with pytest.raises(omrnet.InputError, match="not a regular file"):
        omrnet.read(tmp_path / "pipe.png")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_refusal_fits_in_two_gigabytes(tmp_path):
    (tmp_path / "bomb.png").write_bytes(png_header(30_000, 30_000))
    code = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))"
    code += "; from omrnet.cli.main import app; app()"
    done = subprocess.run(
        [sys.executable, "-c", code, "infer", "bomb.png"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (
        1,
        "error: bomb.png: 30000 x 30000 pixels is over the limit of 200 megapixels a page\n",
    )


def test_no_pixels_are_kept_from_page_to_page(tmp_path):
    page = Image.fromarray(picture())
    page.save(tmp_path / "book.tif", save_all=True, append_images=[page] * 5)
    held = []

    def count_arrays(done, total):
        arrays = tracemalloc.take_snapshot().filter_traces([tracemalloc.DomainFilter(True, 389047)])  # NumPy's domain
        held.append(sum(trace.size for trace in arrays.traces))

    reader = omrnet.Reader()
    tracemalloc.start()
    try:
        reader.read(tmp_path / "book.tif", progress=count_arrays)
    finally:
        tracemalloc.stop()
    assert held[-1] - held[0] < page.width * page.height


def test_a_damaged_tiff_makes_no_noise_of_its_own(tmp_path, capfd):
    Image.fromarray(picture()).save(tmp_path / "a.tif", compression="tiff_lzw")
    content = (tmp_path / "a.tif").read_bytes()
    (tmp_path / "a.tif").write_bytes(content[:300] + b"\xff" * 900 + content[1200:])
    with pytest.raises(omrnet.InputError, match="damaged"):
        omrnet.read(tmp_path / "a.tif")
    assert capfd.readouterr().err == ""


def test_a_fault_of_ours_on_one_page_does_not_lose_the_book(tune, monkeypatch):
    monkeypatch.setattr(
        "omrnet.reader.lay_out",
        lambda page, symbols, number, *rest: lay_out(page, symbols, number + 0 // (number - 1), *rest),
    )
    reading = omrnet.read([tune, tune])
    assert len(reading.score.bars) == 5
    assert "page 1: omrnet failed on it, which is a bug: ZeroDivisionError" in reading.errors[0]
