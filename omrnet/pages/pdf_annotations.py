"""Which of a PDF page's annotations are its music, and which are a reader's marks on it."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager

import cv2
import numpy as np
import pypdfium2
from numpy.lib.stride_tricks import sliding_window_view
from pypdfium2 import raw

from omrnet.notation.geometry import Image

INK, SURROUNDINGS = 20, 51  # ink is so many gray levels darker than the square of so many pixels around it
CUTS = 200  # across a page, along which staves are looked for
MIN_CROSSINGS = 8  # cuts that must meet five even lines
UNEVEN = 0.2  # of their mean, by which the spaces of a staff may differ
MIN_PASTED = 0.1  # of the page's shorter side: a smaller annotation holds no staff
RULED = 0.9  # share of the ink of blank music paper that is in its lines
LINE_LENGTH = 100  # pixels

# These can hold a drawing or a picture. All others are sticky notes, highlights, links and their like.
_DRAWINGS = frozenset(
    getattr(raw, f"FPDF_ANNOT_{name}")
    for name in ("STAMP", "WATERMARK", "WIDGET", "FREETEXT", "INK", "LINE", "POLYLINE", "POLYGON", "SQUARE", "CIRCLE")
)


def keep_only_music(page: pypdfium2.PdfPage, render: Callable[[], Image]) -> None:
    """Hide the reader's marks. ``render`` gives the page in gray, as it stands.

    An annotation with staves of its own is pasted music. On a blank page or blank staves, the pen has written it.
    """
    flags, drawings, large = [], set(), set()
    for index, annotation in _annotations(page):
        flags.append(raw.FPDFAnnot_GetFlags(annotation))
        if raw.FPDFAnnot_GetSubtype(annotation) in _DRAWINGS:
            drawings.add(index)
            if _longer_side(annotation) >= MIN_PASTED * min(page.get_size()):
                large.add(index)

    def show(chosen: Container[int]) -> None:
        for (index, annotation), own in zip(_annotations(page), flags, strict=True):
            raw.FPDFAnnot_SetFlags(annotation, own if index in chosen else own | raw.FPDF_ANNOT_FLAG_HIDDEN)

    def shown(chosen: Container[int]) -> Image:
        show(chosen)
        return render()

    pasted = set()
    if large:
        with _content_hidden(page):
            if _has_staves(_ink(shown(large))):
                pasted = {index for index in large if _has_staves(_ink(shown({index})))}
    is_written = bool(drawings) and not pasted and not _has_music(shown(()))
    show(drawings if is_written else pasted)


def _annotations(page: pypdfium2.PdfPage) -> Iterator[tuple[int, object]]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        try:
            yield index, annotation
        finally:
            raw.FPDFPage_CloseAnnot(annotation)


def _longer_side(annotation: object) -> float:
    box = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, box)
    return float(max(abs(box.right - box.left), abs(box.top - box.bottom)))


@contextmanager
def _content_hidden(page: pypdfium2.PdfPage) -> Iterator[None]:
    content = [raw.FPDFPage_GetObject(page, index) for index in range(raw.FPDFPage_CountObjects(page))]
    for each in content:
        raw.FPDFPageObj_SetIsActive(each, False)
    try:
        yield
    finally:
        for each in content:
            raw.FPDFPageObj_SetIsActive(each, True)


def _ink(gray: Image) -> Image:
    return cv2.adaptiveThreshold(gray, 1, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, SURROUNDINGS, INK)


def _has_music(gray: Image) -> bool:
    ink = _ink(gray)
    lines = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, LINE_LENGTH), np.uint8))
    return _has_staves(ink) and cv2.countNonZero(lines) < RULED * cv2.countNonZero(ink)


def _has_staves(ink: Image) -> bool:
    """Upright or sideways. This only chooses what to draw; preprocessing finds the staves themselves."""
    return any(sum(map(_crosses_staff, cuts[:: max(1, len(cuts) // CUTS)])) >= MIN_CROSSINGS for cuts in (ink.T, ink))


def _crosses_staff(cut: Image) -> bool:
    """Whether five thin lines follow each other at even steps."""
    edges = np.flatnonzero(np.diff(cut > 0, prepend=False, append=False))
    if len(edges) < 2 * 5:
        return False
    starts, ends = sliding_window_view(edges[::2], 5), sliding_window_view(edges[1::2], 5)
    steps = np.diff(starts + ends) / 2
    space = steps.mean(axis=1)
    return bool(np.any((np.ptp(steps, axis=1) <= UNEVEN * space) & ((ends - starts).max(axis=1) < space / 2)))
