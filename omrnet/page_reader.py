"""The stages that work on pixels, for one picture. The reader and the review page both go through here."""

from __future__ import annotations

import os
from collections.abc import Sequence

from omrnet.notation.geometry import Image
from omrnet.notation.overrides import AUTOMATIC, Overrides
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import TextRow
from omrnet.preprocess.page import FlatPage
from omrnet.preprocess.pipeline import Preprocessed, preprocess
from omrnet.recognize.bundle import located
from omrnet.recognize.ocr_file import ocr_file
from omrnet.recognize.orientation import upright
from omrnet.recognize.recognizer import Recognizer
from omrnet.recognize.text import TextReader

NO_MUSIC = "no music was found; it was passed over"


class PageReader:
    """Holds the networks. With ``text`` None, words are read if the ``[text]`` extra is installed."""

    def __init__(self, model: str | os.PathLike[str] | None, text: bool | None, threads: int | None = None) -> None:
        with located(model) as bundle:
            self._recognizer = Recognizer(bundle, threads)
        self._text_reader = TextReader(threads) if text or (text is None and ocr_file()) else None

    @property
    def reads_text(self) -> bool:
        return self._text_reader is not None

    def flatten(self, picture: Image, overrides: Overrides = AUTOMATIC) -> tuple[Preprocessed, list[FlatPage]]:
        """The steps of preprocessing, and the picture's leaves the right way up."""
        preprocessed = preprocess(picture, overrides)
        return preprocessed, upright(preprocessed.leaves, self._recognizer, overrides.rotation)

    def symbols(self, leaf: FlatPage, number: int, overrides: Overrides = AUTOMATIC) -> list[Symbol]:
        return self._recognizer.recognize(leaf, number, overrides.threshold)

    def release_memory(self) -> None:
        self._recognizer.release_memory()

    def words(self, leaf: FlatPage, symbols: Sequence[Symbol]) -> list[TextRow]:
        return self._text_reader.read(leaf, symbols) if self._text_reader else []
