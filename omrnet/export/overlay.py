"""The user's own page, with boxes and note names on it and the doubtful bars tinted."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import median

import cv2
import numpy as np

from omrnet.notation.geometry import Image
from omrnet.notation.page import Page
from omrnet.notation.score import Note
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.pages.documents import open_document
from omrnet.result import Result

MIN_SPACE = 16.0  # pixels; a page with a smaller staff space is enlarged, so that the names can be read
MAX_SPACE = 32.0  # and one with a larger is reduced
TINT = (255, 190, 60)
_RED, _BLUE, _GREEN, _PURPLE, _GRAY = ((205, 30, 30), (20, 90, 220), (0, 145, 70), (150, 40, 190), (130, 150, 160))
_COLOURS = {
    **dict.fromkeys((Family.HEAD, Family.FRET, Family.REST), _BLUE),
    **dict.fromkeys((Family.STEM, Family.DOT, Family.TUPLET), _GREEN),
    **dict.fromkeys((Family.CLEF, Family.ACCIDENTAL, Family.METER, Family.BARLINE), _PURPLE),
}


def to_png(picture: Image) -> bytes:
    """Encode a gray or RGB picture."""
    return cv2.imencode(".png", picture[..., ::-1] if picture.ndim == 3 else picture)[1].tobytes()


def draw_symbols(picture: Image, boxes: Iterable[tuple[Symbol, Iterable[float]]]) -> None:
    """Outline each symbol, at the edges given with it, in its family's colour."""
    for symbol, edges in boxes:
        left, top, right, bottom = map(round, edges)
        cv2.rectangle(picture, (left, top), (right, bottom), _COLOURS.get(symbol.family, _GRAY))


def to_overlay(result: Result, page: Page) -> bytes:
    """The page is read from its file again, so a reading holds no pixels."""
    symbols = [symbol for symbol in result.symbols if symbol.page == page.number]
    space = median([_pixels_per_space(symbol) for symbol in symbols] or [MIN_SPACE])
    zoom = min(max(space, MIN_SPACE), MAX_SPACE) / space
    picture = open_document(Path(page.file)).page(page.in_file, colour=True)
    size = max(1, round(page.width * zoom)), max(1, round(page.height * zoom))
    picture = cv2.resize(picture, size, interpolation=cv2.INTER_AREA if zoom < 1 else cv2.INTER_CUBIC)
    space *= zoom

    doubtful = [
        (result.score.bars[i].number, check) for i, check in result.score.checks_on(page.number) if check.doubts
    ]
    tinted = picture.copy()
    for _, check in doubtful:
        cv2.fillPoly(tinted, [(np.array(check.outline) * zoom).astype(np.int32)], TINT)
    picture = np.minimum(picture, cv2.addWeighted(picture, 0.6, tinted, 0.4, 0))
    draw_symbols(picture, ((symbol, symbol.image_box.scaled(zoom).edges) for symbol in symbols))
    for note, in_chord in _notes(result, page):
        box = result.symbols[note.symbols[0]].image_box.scaled(zoom)
        place = (box.right + 0.1 * space, box.bottom) if in_chord else (box.left, box.bottom + space)
        _write(picture, note.drum.initials if note.drum else note.label, place, 0.8 * space, _BLUE)
    for number, check in doubtful:
        (left, top), (right, _) = np.min(check.outline, axis=0) * zoom, np.max(check.outline, axis=0) * zoom
        reason = f"{number}: {check.doubts[0]}"
        _write(
            picture,
            reason,
            (left, top - 0.2 * space),
            float(np.clip(1.6 * (right - left) / len(reason), 0.55 * space, space)),
            _RED,
        )
    return to_png(picture)


def _pixels_per_space(symbol: Symbol) -> float:
    return max(1, symbol.image_box.width + symbol.image_box.height) / max(0.1, symbol.box.width + symbol.box.height)


def _notes(result: Result, page: Page) -> Iterator[tuple[Note, bool]]:
    for event in (event for part in result.score.parts for measure in part.measures for event in measure.events):
        shown = (note for note in event.notes if note.symbols and result.symbols[note.symbols[0]].page == page.number)
        yield from ((note, len(event.notes) > 1) for note in shown)


def _write(picture: Image, text: str, place: tuple[float, float], height: float, colour: tuple[int, int, int]) -> None:
    scale, origin = height / 28, (round(place[0]), round(place[1]))
    (wide, high), _ = cv2.getTextSize(text, cv2.FONT_HERSHEY_SIMPLEX, scale, 1)
    behind = picture[max(0, origin[1] - high) : max(0, origin[1] + 2), max(0, origin[0]) : max(0, origin[0] + wide)]
    behind += (255 - behind) // 3 * 2
    cv2.putText(picture, text, origin, cv2.FONT_HERSHEY_SIMPLEX, scale, colour, 1, cv2.LINE_AA)
