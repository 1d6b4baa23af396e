"""The stages that work on pixels, for one picture. The reader and the review page both go through here."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

from omrnet.notation.geometry import Image
from omrnet.notation.overrides import AUTOMATIC, Overrides
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import TextRow
from omrnet.preprocess.page import FlatPage
from omrnet.preprocess.pipeline import Preprocessed, preprocess
from omrnet.recognize.bundle import located
from omrnet.recognize.locate import SHIPPED
from omrnet.recognize.ocr_file import ocr_file
from omrnet.recognize.orientation import upright
from omrnet.recognize.recognizer import Recognizer
from omrnet.recognize.script import is_handwritten
from omrnet.recognize.text import TextReader

NO_MUSIC = "no music was found; it was passed over"
HANDWRITTEN = "it was read as handwriting, which needs more checking than print"


class PageReader:
    """Holds the networks. With ``text`` None, words are read if the ``[text]`` extra is installed."""

    def __init__(self, model: str | os.PathLike[str] | None, text: bool | None, threads: int | None = None) -> None:
        with located(model) as bundle:
            self._for_print = Recognizer(bundle, threads)
            second = bundle.for_handwriting()
            self._for_hand = cache(partial(Recognizer, second, threads)) if second else None
            if self._for_hand and bundle.folder != SHIPPED:  # a fetched bundle is gone by the time that it is needed
                self._for_hand()
        self._text_reader = TextReader(threads) if text or (text is None and ocr_file()) else None

    @property
    def reads_text(self) -> bool:
        return self._text_reader is not None

    def flatten(self, picture: Image, overrides: Overrides = AUTOMATIC) -> tuple[Preprocessed, list[FlatPage]]:
        """The steps of preprocessing, and the picture's leaves the right way up."""
        preprocessed = preprocess(picture, overrides)
        leaves, for_hand = preprocessed.leaves, self._for_hand
        fullest = max(leaves, key=lambda leaf: len(leaf.staves), default=None)
        if not (fullest and for_hand and is_handwritten(fullest, self._for_print, for_hand)):
            return preprocessed, upright(leaves, self._for_print, overrides.rotation)
        written = [replace(leaf, handwritten=True) for leaf in upright(leaves, for_hand(), overrides.rotation)]
        return replace(preprocessed, warnings=(*preprocessed.warnings, HANDWRITTEN)), written

    def symbols(self, leaf: FlatPage, number: int, overrides: Overrides = AUTOMATIC) -> list[Symbol]:
        recognizer = self._for_hand() if leaf.handwritten and self._for_hand else self._for_print
        return recognizer.recognize(leaf, number, overrides.threshold)

    def release_memory(self) -> None:
        self._for_print.release_memory()

    def words(self, leaf: FlatPage, symbols: Sequence[Symbol]) -> list[TextRow]:
        return self._text_reader.read(leaf, symbols) if self._text_reader else []
