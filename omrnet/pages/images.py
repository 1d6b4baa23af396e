"""Image files, through Pillow."""

from __future__ import annotations

import ctypes
import io
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np
import PIL.Image
import PIL.ImageStat

from omrnet.errors import InputError, OmrnetError
from omrnet.notation.geometry import Image
from omrnet.notation.text import Glyph
from omrnet.pages.limits import MAX_PAGES, check_page_count, check_size
from omrnet.pages.metadata import without_metadata
from omrnet.pages.posture import stretch_of, turn_of

LIGHT_INK = 200  # gray level above which the few opaque pixels of a picture are meant for a dark ground
EVEN_INK = 30  # gray levels by which they may vary, if they are ink and not a scrap of paper

_SUBFILE_TYPE, _THUMBNAIL = 254, 1  # a TIFF tag, and its bit for a reduced copy of another page
_PILLOW_SETTINGS = threading.Lock()

T = TypeVar("T")


@contextmanager
def _decoding(name: str) -> Iterator[None]:
    """Lift Pillow's size limit, which is below ours, and turn whatever it raises into an ``InputError``."""
    with _PILLOW_SETTINGS, warnings.catch_warnings(action="ignore"):
        limit, PIL.Image.MAX_IMAGE_PIXELS = PIL.Image.MAX_IMAGE_PIXELS, None
        try:
            yield
        except OmrnetError:
            raise
        except MemoryError as error:
            raise InputError(f"{name}: there is not enough memory to decode it") from error
        except Exception as error:  # each decoder has errors of its own, of many unrelated classes
            raise InputError(f"{name}: the image is damaged or cut off") from error
        finally:
            PIL.Image.MAX_IMAGE_PIXELS = limit


@cache
def _prepare_decoder(kind: str) -> None:
    """Once in each process: a file may be opened in one, and decoded in another."""
    if kind == "TIFF":  # libtiff prints its complaints itself, with a made-up file name; ours says the same
        with suppress(AttributeError, OSError):
            ctypes.CDLL(PIL.Image.core.__file__).TIFFSetErrorHandler(None)  # type: ignore[attr-defined]
    if kind == "HEIF":
        import pillow_heif

        pillow_heif.register_heif_opener()


class ImageFile:
    """A TIFF may have many pages. Of an animation, or a photo with extra frames, the first is the page."""

    def __init__(self, path: Path, kind: str, square_pixels: bool = True) -> None:
        self._path, self._kind, self._square_pixels = path, kind, square_pixels
        self._frames = self._decode(str(path), self._tiff_frames if kind == "TIFF" else lambda image: [image.tell()])
        self.page_count = len(self._frames)

    def _decode(self, name: str, take: Callable[[PIL.Image.Image], T]) -> T:
        """If the file fails as it is, it is tried without its metadata.

        Pillow is not given the path: it would map an uncompressed TIFF into memory, with a turned one's sides swapped.
        """
        _prepare_decoder(self._kind)
        with _decoding(name), self._path.open("rb") as file:
            try:
                with warnings.catch_warnings():
                    if self._kind == "TIFF":  # at a bad tag Pillow only warns, and loses the pages after it
                        warnings.filterwarnings("error", module="PIL.TiffImagePlugin")
                    return take(PIL.Image.open(file, formats=[self._kind]))
            except (OmrnetError, MemoryError):
                raise
            except Exception:  # noqa: BLE001 - if the pixels are at fault, the second try says so
                file.seek(0)
            return take(PIL.Image.open(io.BytesIO(without_metadata(file.read(), self._kind)), formats=[self._kind]))

    def _tiff_frames(self, image: PIL.Image.Image) -> list[int]:
        frames = [0]
        is_bare = isinstance(image.fp, io.BytesIO)  # type: ignore[attr-defined]
        for frame in range(1, 2 * MAX_PAGES + 2):
            try:
                image.seek(frame)
            except EOFError:
                break
            except (OSError, ValueError, TypeError, SyntaxError, KeyError):
                if not is_bare:
                    raise
                frames.append(frame)  # the damage is reported when this page is asked for
                break
            subfile_type = image.tag_v2.get(_SUBFILE_TYPE)  # type: ignore[attr-defined]
            if not (isinstance(subfile_type, int) and subfile_type & _THUMBNAIL):
                frames.append(frame)
            check_page_count(str(self._path), len(frames))
        return frames

    def glyphs(self, number: int) -> list[Glyph]:
        return []

    def page(self, number: int, colour: bool = False) -> Image:
        name = f"{self._path}: page {number}" if self.page_count > 1 else str(self._path)
        frame = self._frames[number - 1]
        return self._decode(name, lambda image: _pixels(name, image, frame, colour, self._square_pixels))


def _pixels(name: str, image: PIL.Image.Image, frame: int, colour: bool, square: bool) -> Image:
    """One frame, upright."""
    image.seek(frame)
    check_size(name, *image.size)
    if not colour:
        image.draft("L", None)  # a JPEG then skips its colour
    turned_by_pillow = turn_of(image) if image.format == "TIFF" else None
    image.load()
    turn = None if image.format == "TIFF" else turn_of(image)
    across, down = stretch_of(image, turned_by_pillow or turn)
    page = _on_paper(image, "RGB" if colour else "L")
    if turn is not None:
        page = page.transpose(turn)
    if square and across != down:
        size = round(page.width * across), round(page.height * down)
        check_size(name, *size)
        page = page.resize(size, PIL.Image.Resampling.BICUBIC)
    return np.asarray(page)


def _on_paper(image: PIL.Image.Image, mode: str) -> PIL.Image.Image:
    """The image as 8-bit gray or RGB with no transparency."""
    if image.mode.startswith(("I", "F")):
        values = np.nan_to_num(np.asarray(image, np.float32))
        values -= min(0, values.min())
        values *= 255 / max(float(values.max()), 1e-9)
        return PIL.Image.fromarray(values.astype(np.uint8)).convert(mode)
    if image.mode == "LAB":
        return image.getchannel("L").convert(mode)
    if not image.has_transparency_data:
        return image if image.mode == mode else image.convert(mode)
    image = image if image.mode in ("LA", "RGBA") else image.convert("RGBA")
    alpha, tones = image.getchannel("A"), image.convert(mode)
    opaque = PIL.ImageStat.Stat(tones, alpha)
    light_ink = (
        0 < opaque.count[0] < image.width * image.height / 2
        and opaque.mean[0] > LIGHT_INK
        and opaque.stddev[0] < EVEN_INK
    )
    paper = PIL.Image.new(mode, image.size, "black" if light_ink else "white")
    paper.paste(tones, mask=alpha)
    return paper
