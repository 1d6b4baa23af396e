"""The characters that a PDF page draws as text, each with its place on the page's picture."""

from __future__ import annotations

import ctypes
import math
import sys
from collections.abc import Iterator
from contextlib import closing

import numpy as np
import pypdfium2
from pypdfium2 import raw

from omrnet.notation.geometry import Box, Floats
from omrnet.notation.text import UNKNOWN, Glyph

MAX_CHARACTERS = 30_000  # on a page; one with more is no page of music, and is left to its pixels
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_PRECISION = 100  # PDFium maps to whole pixels, so it is asked about a picture this much larger
_MAX_NAME = 256  # bytes


def glyphs_of(page: pypdfium2.PdfPage, width: int, height: int) -> list[Glyph]:
    """In the order of the file, for a picture of the given size. A scan's hidden OCR layer is left out."""
    with closing(page.get_textpage()) as text:
        if not 0 < (count := text.count_chars()) <= MAX_CHARACTERS:
            return []
        linear, shift = to_picture(page, width, height)
        hidden = set(_under_pictures(page))
        fonts: dict[int, str | None] = {}
        found, coordinates = [], []
        for index in range(count):
            owner = raw.FPDFText_GetTextObject(text, index)
            if not owner or raw.FPDFText_IsGenerated(text, index):
                continue
            if (run := _address(owner)) not in fonts:
                fonts[run] = _font_name(text, index) if run not in hidden and is_painted(owner) else None
            if (font := fonts[run]) is not None and (character := _character(text, index)):
                found.append((character, font, run))
                coordinates += _coordinates(text, index)
        places = np.reshape(coordinates, (-1, 6, 2)) @ linear + shift
        return [Glyph.at(c, points, font, run) for (c, font, run), points in zip(found, places, strict=True)]


def _address(handle: object) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0  # type: ignore[arg-type]


def to_picture(page: pypdfium2.PdfPage, width: int, height: int) -> tuple[Floats, Floats]:
    """The map from the page's own coordinates, through its crop box and its rotation."""
    left, bottom, right, top = page.get_bbox()
    corners = np.array([(left, bottom, 1), (right, bottom, 1), (left, top, 1)])
    x, y, seen = ctypes.c_int(), ctypes.c_int(), []
    for across, up, _ in corners.tolist():
        raw.FPDF_PageToDevice(page, 0, 0, width * _PRECISION, height * _PRECISION, 0, across, up, x, y)
        seen.append((x.value / _PRECISION, y.value / _PRECISION))
    matrix = np.linalg.lstsq(corners, np.array(seen))[0]
    return matrix[:2], matrix[2]


def is_painted(text_object: object) -> bool:
    *colour, alpha = (ctypes.c_uint(255) for _ in range(4))
    raw.FPDFPageObj_GetFillColor(text_object, *colour, alpha)
    return alpha.value > 0 and raw.FPDFTextObj_GetTextRenderMode(text_object) not in _UNPAINTED


def _under_pictures(page: pypdfium2.PdfPage) -> Iterator[int]:
    """The text objects that a picture is painted over."""
    if not any(page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE])):
        return
    forms = [pypdfium2.PdfMatrix()]  # from each level of nested forms to the page
    texts: dict[int, Box] = {}
    for each in page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_FORM]):
        del forms[each.level + 1 :]
        box = Box(*forms[-1].on_rect(*each.get_bounds()))
        if each.type == raw.FPDF_PAGEOBJ_FORM:
            forms.append(each.get_matrix().multiply(forms[-1]))
        elif each.type == raw.FPDF_PAGEOBJ_TEXT:
            texts[_address(each.raw)] = box
        else:
            yield from (address for address, text in texts.items() if box.holds(text.x, text.y))


def _font_name(text: pypdfium2.PdfTextPage, index: int) -> str:
    name = ctypes.create_string_buffer(_MAX_NAME)
    raw.FPDFText_GetFontInfo(text, index, name, _MAX_NAME, ctypes.c_int())
    return name.value.decode("latin-1")


def _character(text: pypdfium2.PdfTextPage, index: int) -> str:
    if raw.FPDFText_IsHyphen(text, index):  # PDFium has a code of its own for one at the end of a line
        return "-"
    code = raw.FPDFText_GetUnicode(text, index)
    if raw.FPDFText_HasUnicodeMapError(text, index) or code > sys.maxunicode:
        return UNKNOWN
    return chr(code)


def _coordinates(text: pypdfium2.PdfTextPage, index: int) -> list[float]:
    """Of the points that ``Glyph.at`` takes."""
    x, y, matrix = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX()
    raw.FPDFText_GetCharOrigin(text, index, x, y)
    raw.FPDFText_GetMatrix(text, index, matrix)
    em = raw.FPDFText_GetFontSize(text, index) * math.hypot(matrix.c, matrix.d) / (math.hypot(matrix.a, matrix.b) or 1)
    corners = [*text.get_charbox(index), *text.get_charbox(index, loose=True)]
    return [*corners, x.value, y.value, x.value + em * matrix.a, y.value + em * matrix.b]
