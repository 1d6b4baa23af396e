"""Words on a PDF page, as text that can be searched. MuPDF carries fonts for every script within it."""

from __future__ import annotations

import html
import io
import unicodedata
from collections.abc import Iterable
from typing import Any, NamedTuple

import pymupdf

from omrnet.export.pdf.drawing import Run

_TIMES = {(False, False): "tiro", (True, False): "tibo", (False, True): "tiit", (True, True): "tibi"}  # bold, italic
_SHAPED_SCRIPTS = range(0x0590, 0x1D00)  # Hebrew to the scripts of India and South-East Asia
_SHAPING_SIZE = 10.0  # points
_SHAPING_BOX = (0, 0, 5000, 4 * _SHAPING_SIZE)


class _Shaped(NamedTuple):
    """A page that holds one run; lengths are in ems."""

    document: Any
    left: float
    baseline: float
    width: float


class Letterer:
    def __init__(self) -> None:
        self._fonts = {style: pymupdf.Font(name) for style, name in _TIMES.items()}
        self._shaped: dict[tuple[str, bool, bool], _Shaped] = {}

    def width_of(self, run: Run) -> float:
        if _needs_shaping(run.text):
            return self._shape(run).width * run.size
        return float(self._fonts[run.bold, run.italic].text_length(_composed(run.text), run.size))

    def write(self, page: Any, runs: Iterable[Run], scale: float) -> None:
        writer = pymupdf.TextWriter(page.rect)
        for run in runs:
            x, y, size = run.x * scale, run.y * scale, run.size * scale
            if _needs_shaping(run.text):
                shaped = self._shape(run)
                left, top = x - shaped.left * size, y - shaped.baseline * size
                width, height = (side * size / _SHAPING_SIZE for side in _SHAPING_BOX[2:])
                page.show_pdf_page(pymupdf.Rect(left, top, left + width, top + height), shaped.document)
            else:
                writer.append((x, y), _composed(run.text), self._fonts[run.bold, run.italic], size)
        writer.write_text(page)

    def _shape(self, run: Run) -> _Shaped:
        """Only MuPDF's HTML layout joins and reorders letters."""
        key = run.text, run.bold, run.italic
        if key not in self._shaped:
            style = f"font: {'italic ' * run.italic}{'bold ' * run.bold}{_SHAPING_SIZE}px serif; margin: 0"
            story = pymupdf.Story(f'<p style="{style}">{html.escape(run.text)}</p>')
            writer = pymupdf.DocumentWriter(buffer := io.BytesIO())
            story.place(_SHAPING_BOX)
            story.draw(writer.begin_page(_SHAPING_BOX))
            writer.end_page()
            writer.close()
            document = pymupdf.open("pdf", buffer.getvalue())
            spans = document[0].get_texttrace()
            left = min((span["bbox"][0] for span in spans), default=0)
            right = max((span["bbox"][2] for span in spans), default=0)
            baseline = max((span["chars"][0][2][1] for span in spans), default=0)
            self._shaped[key] = _Shaped(document, *(each / _SHAPING_SIZE for each in (left, baseline, right - left)))
        return self._shaped[key]


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _needs_shaping(text: str) -> bool:
    return any(
        ord(letter) in _SHAPED_SCRIPTS
        or unicodedata.combining(letter)
        or unicodedata.bidirectional(letter) in ("R", "AL")
        for letter in _composed(text)
    )
