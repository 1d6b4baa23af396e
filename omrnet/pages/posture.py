"""How an image is meant to be shown: which way up, and how wide its pixels are. A senseless tag says nothing."""

from __future__ import annotations

from contextlib import suppress

import PIL.Image
from PIL.ExifTags import Base as Tag
from PIL.Image import Transpose

NEARLY_SQUARE = 1.1  # a pixel's long side over its short one, up to which a page reads as it is
MOST_OBLONG = 4.2  # no scanner or fax has longer pixels

_TURNS = {  # by EXIF's orientation
    2: Transpose.FLIP_LEFT_RIGHT,
    3: Transpose.ROTATE_180,
    4: Transpose.FLIP_TOP_BOTTOM,
    5: Transpose.TRANSPOSE,
    6: Transpose.ROTATE_270,
    7: Transpose.TRANSVERSE,
    8: Transpose.ROTATE_90,
}
_SIDEWAYS = (Transpose.TRANSPOSE, Transpose.ROTATE_270, Transpose.TRANSVERSE, Transpose.ROTATE_90)


def turn_of(image: PIL.Image.Image) -> Transpose | None:
    """What sets the image upright."""
    with suppress(Exception):  # broken EXIF raises errors of many unrelated classes
        return _TURNS.get(image.getexif().get(Tag.Orientation, 1))
    return None


def stretch_of(image: PIL.Image.Image, turn: Transpose | None) -> tuple[float, float]:
    """The factors across and down that give square pixels after the ``turn``. Neither is below 1."""
    with suppress(Exception):  # a resolution may be missing, zero or text
        across, down = map(float, _resolution(image))
        if turn in _SIDEWAYS:
            across, down = down, across
        finer = max(across, down)
        if NEARLY_SQUARE < finer / min(across, down) <= MOST_OBLONG:
            return finer / across, finer / down
    return 1, 1


def _resolution(image: PIL.Image.Image) -> tuple[float, float]:
    """In any unit. Editors keep a format's own field up to date, and copy EXIF as it was."""
    if image.format in ("JPEG", "MPO"):  # where Pillow makes up a "dpi" from half of EXIF's
        is_stated = image.info.get("jfif_unit") or image.info.get("jfif_density") != (1, 1)
        own = image.info.get("jfif_density") if is_stated else None
    else:
        own = image.info.get("dpi") or image.info.get("aspect")
    across, down = own or (image.getexif()[Tag.XResolution], image.getexif()[Tag.YResolution])
    return across, down
