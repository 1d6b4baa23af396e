"""RapidOCR's recognition network, run straight from the file in its wheel.

None of RapidOCR's own code is imported. That code would also load a text detector that we do not
need, and it can download models; this way nothing can.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from omrnet.errors import ModelError
from omrnet.notation.geometry import Image
from omrnet.recognize.bundle import open_session
from omrnet.recognize.ocr_file import ocr_file

HEIGHT = 48  # pixels of a strip
MIN_WIDTH = 32
LEAD = 0.2  # of a step: the network calls a character near the start of the step that holds it
_LAST_LATIN = 0x24F
_PUNCTUATION = "‘’“”„‚…—–♭♯♮"  # noqa: RUF001


@dataclass(frozen=True, slots=True)
class Character:
    text: str
    x: float  # pixels along the strip
    confidence: float


class Ocr:
    def __init__(self, threads: int | None = None) -> None:
        if (file := ocr_file()) is None:
            raise ModelError("reading text needs RapidOCR: install omrnet with its [text] extra")
        self._session = open_session(file, threads)
        self._alphabet = ["", *self._session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
        # Most of its alphabet is Chinese, which a stray flag or slur resembles more than any letter.
        self._allowed = np.flatnonzero([not c or ord(c[0]) <= _LAST_LATIN or c in _PUNCTUATION for c in self._alphabet])

    def read(self, strip: Image) -> list[Character]:
        """The characters of a gray strip that is ``HEIGHT`` high."""
        strip = np.pad(strip, ((0, 0), (0, max(0, MIN_WIDTH - strip.shape[1]))), constant_values=255)
        pixels = np.broadcast_to(strip.astype(np.float32) / 127.5 - 1, (1, 3, *strip.shape))
        odds = self._session.run(None, {"x": np.ascontiguousarray(pixels)})[0][0][:, self._allowed]
        best, step = odds.argmax(axis=1), strip.shape[1] / len(odds)
        starts = np.flatnonzero(
            (best > 0) & (np.diff(best, prepend=0) != 0)
        )  # CTC: a run of one class is one character
        return [
            Character(self._alphabet[self._allowed[best[i]]], (i + LEAD) * step, float(odds[i, best[i]]))
            for i in starts
        ]
