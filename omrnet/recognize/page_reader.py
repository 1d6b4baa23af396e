"""The networks, applied to one preprocessed picture. The reader and the review page both go through here."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from omrnet.notation.overrides import AUTOMATIC, Overrides
from omrnet.notation.page import Page
from omrnet.notation.profile import BY_HAND, PRINT, Profile
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import Glyph, TextRow
from omrnet.preprocess.page import FlatPage
from omrnet.preprocess.pipeline import Preprocessed
from omrnet.recognize.bundle import located
from omrnet.recognize.handwriting import is_plainly_print, looks_handwritten
from omrnet.recognize.locate import SHIPPED
from omrnet.recognize.orientation import UNSURE_WAY_UP, opens_with_clefs, rotation_of, upright
from omrnet.recognize.recognizer import Recognizer
from omrnet.recognize.text import TextReader
from omrnet.recognize.text.chord_network import ChordNetwork
from omrnet.recognize.text.ocr import Ocr

NO_MUSIC = "no music was found; it was passed over"
HANDWRITTEN = "it was read as handwriting, which needs more checking than print"
SECOND_LOOK = 1.07


@dataclass(frozen=True)
class Recognized:
    """The leaves of one picture, the right way up, each with its symbols."""

    leaves: list[tuple[FlatPage, list[Symbol]]]
    preprocessing_warnings: tuple[str, ...]
    handwritten: bool
    profile: Profile

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.preprocessing_warnings, HANDWRITTEN) if self.handwritten else self.preprocessing_warnings

    def noted_on(self, page: Page) -> Page:
        """The page with what the networks decided about it, so that they need not be asked again."""
        rotation = rotation_of([flat for flat, _ in self.leaves]) if self.leaves else None
        return replace(page, rotation=rotation, handwritten=self.handwritten)

    @property
    def symbols(self) -> list[Symbol]:
        return [symbol for _, symbols in self.leaves for symbol in symbols]


class PageReader:
    """Holds the networks. A bundle with no chord reader borrows the shipped one."""

    def __init__(self, model: str | os.PathLike[str] | None, text: bool, threads: int | None = None) -> None:
        with located(model) as bundle:
            self._for_print = Recognizer(bundle, threads)
            self._all_by_hand = bundle.cards["detector"].is_for_handwriting
            second = bundle.for_handwriting()
            self._for_hand = cache(partial(Recognizer, second, threads)) if second else None
            if self._for_hand and bundle.folder != SHIPPED:  # a fetched bundle is gone by the time that it is needed
                self._for_hand()
            self._text_reader = (
                TextReader(ChordNetwork.of(bundle, threads), Ocr(threads), self._for_print.sure) if text else None
            )
            fitted = (each.cards["detector"].calibrated for each in (bundle, second or bundle))
            self._profiles = [profile.calibrated(own) for profile, own in zip((PRINT, BY_HAND), fitted, strict=True)]
        self.reads_text = text

    def recognize(self, preprocessed: Preprocessed, number: int, overrides: Overrides = AUTOMATIC) -> Recognized:
        """The model for handwriting is loaded only if the one for print is in doubt, and first asked about a sample."""

        def seen_by(recognizer: Recognizer, handwritten: bool) -> Recognized:
            leaves, is_sure = _upright_with_symbols(preprocessed.leaves, recognizer, number, overrides)
            return Recognized(
                leaves,
                preprocessed.warnings + (UNSURE_WAY_UP,) * (not is_sure),
                handwritten,
                self._profiles[handwritten],
            )

        printed = seen_by(self._for_print, handwritten=self._all_by_hand)
        if not (self._for_hand and printed.leaves) or is_plainly_print(printed.symbols, self._for_print.sure):
            return printed
        for_hand = self._for_hand()
        return seen_by(for_hand, handwritten=True) if looks_handwritten(printed.leaves, for_hand) else printed

    def look_again(self, leaf: FlatPage, handwritten: bool) -> list[Symbol]:
        """The symbols of a leaf at a slightly larger scale, where the networks make other mistakes."""
        recognizer = self._for_hand() if handwritten and self._for_hand else self._for_print
        return recognizer.recognize(leaf, zoom=SECOND_LOOK)

    def orient(self, preprocessed: Preprocessed, page: Page) -> Recognized:
        """The leaves of a page that was read before, as they were then, but with no symbols to rely on.

        The networks run only for a reading that did not keep its rotation.
        """
        if page.rotation is None:
            return self.recognize(preprocessed, page.number, page.overrides)
        flats, _ = upright(preprocessed.leaves, self._for_print, page.rotation)
        return Recognized(
            [(flat, []) for flat in flats], preprocessed.warnings, page.handwritten, self._profiles[page.handwritten]
        )

    def release_memory(self) -> None:
        self._for_print.release_memory()

    def words(
        self, leaf: FlatPage, symbols: Sequence[Symbol], glyphs: Callable[[], Sequence[Glyph]] = tuple
    ) -> list[TextRow]:
        """``glyphs`` gives the page's own text, if it is a PDF's."""
        return self._text_reader.read(leaf, symbols, glyphs()) if self._text_reader else []


def _upright_with_symbols(
    leaves: Sequence[FlatPage], recognizer: Recognizer, number: int, overrides: Overrides
) -> tuple[list[tuple[FlatPage, list[Symbol]]], bool]:
    """And whether the way up is sure. Nearly every page comes upright, so it is read first and questioned after."""

    def read(flats: Sequence[FlatPage]) -> list[tuple[FlatPage, list[Symbol]]]:
        found: list[tuple[FlatPage, list[Symbol]]] = []
        for flat in flats:
            first_id = sum(len(symbols) for _, symbols in found)
            found.append((flat, recognizer.recognize(flat, number, overrides.threshold, first_id=first_id)))
        return found

    as_given = read(leaves) if overrides.rotation is None else []
    if any(opens_with_clefs(flat, symbols, recognizer.sure) for flat, symbols in as_given):
        return as_given, True
    flats, is_sure = upright(leaves, recognizer, overrides.rotation)
    return as_given if as_given and flats[0] is leaves[0] else read(flats), is_sure
