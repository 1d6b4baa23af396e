"""Image files, through Pillow."""

from __future__ import annotations

import ctypes
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import PIL.Image
import PIL.ImageOps
import PIL.ImageStat

from omrnet.errors import InputError, OmrnetError
from omrnet.notation.geometry import Image
from omrnet.pages.limits import MAX_PAGES, check_page_count, check_size

LIGHT_INK = 200  # gray level above which the few opaque pixels of a picture are meant for a dark ground
EVEN_INK = 30  # gray levels by which they may vary, if they are ink and not a scrap of paper

_SUBFILE_TYPE, _THUMBNAIL = 254, 1  # a TIFF tag, and its bit for a reduced copy of another page
_PILLOW_SETTINGS = threading.Lock()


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


def _silence_libtiff() -> None:
    """libtiff prints its complaints itself, with a made-up file name; ours says the same."""
    with suppress(AttributeError, OSError):
        ctypes.CDLL(PIL.Image.core.__file__).TIFFSetErrorHandler(None)  # type: ignore[attr-defined]


class ImageFile:
    """A TIFF may have many pages. Of an animation, or a photo with extra frames, the first is the page."""

    def __init__(self, path: Path, kind: str) -> None:
        self._path, self._kind = path, kind
        if kind == "TIFF":
            _silence_libtiff()
        if kind == "HEIF":
            import pillow_heif

            pillow_heif.register_heif_opener()
        with _decoding(str(path)), self._open() as image:
            self._frames = self._tiff_frames(image) if kind == "TIFF" else [image.tell()]
        self.page_count = len(self._frames)

    def _open(self) -> PIL.Image.Image:
        return PIL.Image.open(self._path, formats=[self._kind])

    def _tiff_frames(self, image: PIL.Image.Image) -> list[int]:
        frames = [0]
        for frame in range(1, 2 * MAX_PAGES + 2):
            try:
                image.seek(frame)
            except EOFError:
                break
            except (OSError, ValueError, TypeError, SyntaxError, KeyError):
                frames.append(frame)  # the damage is reported when this page is asked for
                break
            if not image.tag_v2.get(_SUBFILE_TYPE, 0) & _THUMBNAIL:  # type: ignore[attr-defined]
                frames.append(frame)
            check_page_count(str(self._path), len(frames))
        return frames

    def page(self, number: int, colour: bool = False) -> Image:
        name = f"{self._path}: page {number}" if self.page_count > 1 else str(self._path)
        with _decoding(name), self._open() as image:
            image.seek(self._frames[number - 1])
            check_size(name, *image.size)
            if not colour:
                image.draft("L", None)  # a JPEG then skips its colour
            PIL.ImageOps.exif_transpose(image, in_place=True)
            return np.asarray(_on_paper(image, "RGB" if colour else "L"))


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
