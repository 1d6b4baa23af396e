"""RapidOCR's recognition network, run straight from the file in its wheel.

None of RapidOCR's own code is imported. That code would also load a text detector that we do not
need, and it can download models; this way nothing can.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from omrnet.errors import ModelError
from omrnet.notation.geometry import Floats, Image
from omrnet.recognize.bundle import open_session

HEIGHT = 48  # pixels of a strip
MIN_WIDTH = 32
LEAD = 0.2  # of a step: the network calls a character near the start of the step that holds it
MIN_FOREIGN = 2  # characters of another script that a strip must have, to be read in that script
FOREIGN_SHARE = 0.5  # of its letters
SURE_FOREIGN = 0.8
RARE = 0.15  # the weight of a letter that few languages have, which a speck or a lost dot makes of a plain one
_RARE_LETTERS = "[\u0100-\u024f\u1e00-\u1eff]"
_COMMON = "!-@[-`{-¿‘’“”„‚…—–♭♯♮ "  # noqa: RUF001


class Script(Enum):
    """Each with the characters that are its own."""

    LATIN = "A-Za-z\u00c0-\u024f\u1e00-\u1eff"
    GREEK = "\u0370-\u03ff"
    CYRILLIC = "\u0400-\u04ff"
    IDEOGRAPHS = "\u3001-\u30ff\u3400-\u9fff"


@dataclass(frozen=True, slots=True)
class Character:
    text: str
    x: float  # pixels along the strip
    confidence: float


@dataclass(frozen=True)
class Spelling:
    """What a strip says in the script that it is in. It ``hints`` at any script that some character looks like."""

    characters: list[Character]
    script: Script
    hints: frozenset[Script]


class Ocr:
    """The network is loaded when it is first asked, which for many PDFs is never."""

    squeeze = 0.9  # it reads narrowed letters sooner; narrower still, it loses one of two like ones

    def __init__(self, threads: int | None = None) -> None:
        self._threads = threads

    @cached_property
    def _session(self) -> onnxruntime.InferenceSession:
        spec = find_spec("rapidocr")  # only its network is used, and its code is slow to load
        if not (spec and spec.origin and (files := sorted(Path(spec.origin).parent.glob("models/*rec*.onnx")))):
            raise ModelError("RapidOCR's network for words is missing: install omrnet again")
        return open_session(files[-1], self._threads)

    @cached_property
    def alphabet(self) -> list[str]:
        return ["", *self._session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]

    @cached_property
    def _allowed(self) -> dict[Script, NDArray[np.intp]]:
        patterns = {script: re.compile(f"[{script.value}{_COMMON}]?") for script in Script}
        return {s: np.flatnonzero([bool(each.fullmatch(c)) for c in self.alphabet]) for s, each in patterns.items()}

    @cached_property
    def _priors(self) -> Floats:
        return np.array(
            [RARE if re.fullmatch(_RARE_LETTERS, character) else 1 for character in self.alphabet], np.float32
        )

    def odds(self, strip: Image) -> Floats:
        """Of each character of the alphabet, at each step along a gray strip that is ``HEIGHT`` high."""
        strip = np.pad(strip, ((0, 0), (0, max(0, MIN_WIDTH - strip.shape[1]))), constant_values=255)
        pixels = np.broadcast_to(strip.astype(np.float32) / 127.5 - 1, (1, 3, *strip.shape))
        return np.asarray(self._session.run(None, {"x": np.ascontiguousarray(pixels)})[0][0])

    def read(self, strip: Image) -> Spelling:
        """What such a strip says.

        Most of the alphabet is Chinese, which a stray flag or slur resembles more than any letter. So a strip is
        Latin unless most of it is surely in one other script.
        """
        odds = self.odds(strip)
        step = max(MIN_WIDTH, strip.shape[1]) / len(odds)
        letters = [c for c in self._decode(odds, np.arange(odds.shape[1]), step) if c.text.isalpha()]
        seen = {script: [c for c in letters if re.match(f"[{script.value}]", c.text)] for script in Script}
        sure = {script: sum(c.confidence > SURE_FOREIGN for c in seen[script]) for script in Script}
        needed = max(MIN_FOREIGN, FOREIGN_SHARE * len(letters))
        script = next((each for each in (Script.IDEOGRAPHS, Script.GREEK) if sure[each] >= needed), Script.LATIN)
        allowed = self._allowed[script]
        return Spelling(self._decode(odds[:, allowed], allowed, step), script, frozenset(s for s in seen if seen[s]))

    def _decode(self, odds: Floats, classes: NDArray[np.intp], step: float) -> list[Character]:
        """CTC: a run of one class is one character, and class 0 is none."""
        best = (odds * self._priors[classes]).argmax(axis=1)
        starts = np.flatnonzero(np.diff(best, prepend=-1))
        peaks = np.maximum.reduceat(odds[np.arange(len(best)), best], starts)
        return [
            Character(self.alphabet[classes[best[start]]], (start + LEAD) * step, float(peak))
            for start, peak in zip(starts.tolist(), peaks, strict=True)
            if best[start]
        ]
