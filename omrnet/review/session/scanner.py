"""From a page of a file to a ``ScannedPage``: afresh, or with the symbols that were saved for it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import numpy as np

from omrnet.corrections.kinds import Correction, OnNote, SymbolId
from omrnet.corrections.places import locate
from omrnet.errors import InputError
from omrnet.export.stages import stage_pictures
from omrnet.notation.geometry import Image, Spaces
from omrnet.notation.page import Page
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import Glyph
from omrnet.pages.documents import open_document
from omrnet.preprocess.page import FlatPage
from omrnet.preprocess.pipeline import preprocess
from omrnet.reader import Sight, see_page
from omrnet.recognize.locate import folder_of
from omrnet.recognize.page_reader import PageReader
from omrnet.review.session.scanned_pages import KeptSide, ScannedPage

MAX_DRIFT: Spaces = 0.25  # between where a symbol was saved and where today's flattening puts it


def picture_of(page: Page, colour: bool = False) -> Image:
    """Release 0.1.0 left oblong pixels as they were, so a page that it stored has that size."""
    picture = open_document(Path(page.file)).page(page.in_file, colour)
    if page.width and picture.shape[:2] != (page.height, page.width):
        return open_document(Path(page.file), square_pixels=False).page(page.in_file, colour)
    return picture


class Scanner:
    """``model`` is the bundle's folder. One that had to be fetched stays, for the workers, as long as the scanner."""

    def __init__(self, model: str | Path | None = None, text: bool = True, threads: int | None = None) -> None:
        self._fetched = ExitStack()
        self.model, self.text = self._fetched.enter_context(folder_of(model)), text
        self._pages = PageReader(self.model, text, threads)

    def scan(self, page: Page) -> ScannedPage:
        """Read a page under its overrides."""
        page, sights, warnings = see_page(self._pages, page, picture_of(page), _glyphs_of(page), _name_of(page))
        return ScannedPage(page, tuple(KeptSide.keeping(sight, page.number) for sight in sights), warnings)

    def restore(self, page: Page, symbols: Sequence[Symbol], corrections: Sequence[Correction]) -> ScannedPage:
        """Flatten a page again, the same way up, and put its saved symbols and corrections on it."""
        preprocessed = preprocess(picture_of(page), page.overrides)
        recognized = self._pages.orient(preprocessed, page)
        flats = [flat for flat, _ in recognized.leaves]
        if not flats or preprocessed.gray.shape != (page.height, page.width):
            raise InputError(f"{page.file}: this is not the picture that was read")
        shares: list[list[Symbol]] = [[] for _ in flats]
        for symbol in symbols:
            side, placed = _placed(symbol, flats)
            shares[side].append(placed)
        sights = (
            Sight(*seen, self._pages.words(*seen, _glyphs_of(page)), recognized.profile)
            for seen in zip(flats, shares, strict=True)
        )
        sides = [KeptSide.keeping(sight, page.number) for sight in sights]
        stated = [[each for each in corrections if _side_of(each, sides) is side] for side in sides]
        sides = [side.holding(side.symbols, own) if own else side for side, own in zip(sides, stated, strict=True)]
        return ScannedPage(recognized.noted_on(page), tuple(sides), recognized.warnings)

    def stages(self, page: Page) -> dict[str, Image]:
        preprocessed = preprocess(picture_of(page), page.overrides, _name_of(page))
        return dict(
            stage_pictures(preprocessed, self._pages.recognize(preprocessed, page.number, page.overrides).leaves)
        )


def _name_of(page: Page) -> str:
    return f"{page.file}: page {page.in_file}"


def _glyphs_of(page: Page) -> Callable[[], Sequence[Glyph]]:
    return lambda: open_document(Path(page.file)).glyphs(page.in_file)


def _side_of(correction: Correction, sides: Sequence[KeptSide]) -> KeptSide:
    """One whose anchor is on neither is kept with the first."""
    if isinstance(correction, OnNote):
        return next((side for side in sides if correction.at in map(SymbolId.of, side.symbols)), sides[0])
    bar = locate(correction.at, [system for side in sides for system in side.systems])
    return next((side for side in sides if bar and bar.system in side.systems), sides[0])


def _placed(symbol: Symbol, flats: Sequence[FlatPage]) -> tuple[int, Symbol]:
    """The side that a saved symbol lies on. If another release flattened the page, its box on the image decides."""
    box, seen = symbol.box, (symbol.image_box.x, symbol.image_box.y)

    def drift(flat: FlatPage, x: Spaces, y: Spaces) -> Spaces:
        here, beside = flat.to_image(np.array([(x, y), (x + 1, y)]))
        return float(np.linalg.norm(here - seen) / max(1.0, float(np.linalg.norm(beside - here))))

    for side, flat in enumerate(flats):
        if drift(flat, box.x, box.y) <= MAX_DRIFT:
            return side, symbol
    places = [flat.from_image(*seen) for flat in flats]
    side = min(range(len(flats)), key=lambda side: drift(flats[side], *places[side]))
    across, down = places[side][0] - box.x, places[side][1] - box.y
    pin = symbol.pin and replace(symbol.pin, middle=symbol.pin.middle + down)
    return side, replace(symbol, box=box.shifted(across, down), pin=pin)
