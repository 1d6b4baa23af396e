"""A PDF page that is one picture. To decode and place it ourselves is four times as quick as PDFium's rendering."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

import cv2
import numpy as np
import pypdfium2
from pypdfium2 import raw

from omrnet.notation.geometry import Floats, Image
from omrnet.pages.pdf_text import is_painted, to_picture

# Only the renderer applies masks, layers and transfer functions.
_RENDERED_ONLY = re.compile(rb"/(?:SMask(?!\s*/None)|Mask\b|OC\b|OCG\b|OCMD\b|TR2?\b(?!\s*/(?:Default|Identity)))")
MAX_STRIDE = 1.8  # pixels of the picture to one of the page; a finer picture is halved first
ROUNDING = 0.01  # of a pixel, in the place of a corner
_TO_GRAY = {raw.FPDFBitmap_BGR: cv2.COLOR_BGR2GRAY, raw.FPDFBitmap_BGRx: cv2.COLOR_BGRA2GRAY}


def scan_on(
    page: pypdfium2.PdfPage, width: int, height: int, objects: Callable[[], Mapping[bytes, bytes]]
) -> Image | None:
    """The page in gray at that size, if one plain picture is all that it shows. ``objects`` gives its dictionaries."""
    if (picture := _lone_picture(page)) is None or any(map(_RENDERED_ONLY.search, objects().values())):
        return None
    if (gray := _decoded(picture)) is None:
        return None
    corners = _corners(picture, *to_picture(page, width, height))
    sides = corners[1:3] - corners[0]  # its top and its left
    if not abs(np.linalg.det(sides)) >= 1:
        return None
    while any(too_fine := gray.shape[::-1] / np.hypot(*sides.T).clip(min=1) > MAX_STRIDE):
        across, down = np.where(too_fine, 0.5, 1).tolist()
        gray = cv2.resize(gray, None, fx=across, fy=down, interpolation=cv2.INTER_AREA)
    steps = sides / np.array(gray.shape[::-1])[:, None]
    first = corners[0] + steps.sum(axis=0) / 2 - 0.5  # OpenCV measures from a pixel's centre
    return cv2.warpAffine(gray, np.c_[steps.T, first], (width, height), borderValue=(255,))


def _corners(picture: pypdfium2.PdfImage, linear: Floats, shift: Floats) -> Floats:
    """On the page's picture, from the top left one. Like the renderer, it is stretched out to whole pixels."""
    corners = np.array([picture.get_matrix().on_point(x, y) for y in (1, 0) for x in (0, 1)]) @ linear + shift
    low, high = corners.min(axis=0), corners.max(axis=0)
    first, last = np.floor(low + ROUNDING), np.ceil(high - ROUNDING)
    return np.asarray(first + (corners - low) * (last - first) / (high - low).clip(min=ROUNDING))


def _lone_picture(page: pypdfium2.PdfPage) -> pypdfium2.PdfImage | None:
    """A scanner's hidden OCR layer does not count."""
    if raw.FPDFPage_GetAnnotCount(page):
        return None
    shown = (each for each in page.get_objects(max_depth=1) if each.type != raw.FPDF_PAGEOBJ_TEXT or is_painted(each))
    first = next(shown, None)
    if not isinstance(first, pypdfium2.PdfImage) or next(shown, None):
        return None
    is_clipped = raw.FPDFClipPath_CountPaths(raw.FPDFPageObj_GetClipPath(first)) > 0
    is_in_layer = raw.FPDFPageObj_CountMarks(first) > 0
    return None if is_clipped or is_in_layer or raw.FPDFPageObj_HasTransparency(first) else first


def _decoded(picture: pypdfium2.PdfImage) -> Image | None:
    """A stencil has no colours, and a picture that cannot be decoded is left to the renderer."""
    try:
        if picture.get_metadata().colorspace == raw.FPDF_COLORSPACE_UNKNOWN:
            return None
        bitmap = picture.get_bitmap()
    except pypdfium2.PdfiumError:
        return None
    pixels = bitmap.to_numpy()
    if bitmap.format == raw.FPDFBitmap_Gray:
        return np.array(pixels.reshape(pixels.shape[:2]))
    return cv2.cvtColor(pixels, _TO_GRAY[bitmap.format]) if bitmap.format in _TO_GRAY else None
