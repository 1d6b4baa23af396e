"""The flagged bars of many readings, cut out of their pages and sorted by the chief cause of doubt."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from random import Random

import cv2
import numpy as np

from omrnet.notation.calibration import Cause
from omrnet.notation.geometry import Box, Image
from omrnet.notation.score import Check
from omrnet.pages.documents import open_document
from omrnet.result import Result

TILE_WIDTH, TILE_HEIGHT, CAPTION = 400, 180, 30  # pixels
COLUMNS, ROWS = 4, 6
_RED, _GRAY = (220, 30, 30), (170, 170, 170)


class ContactSheets:
    """Counts all the bars of each cause, and keeps a fair sample of them."""

    def __init__(self) -> None:
        self.bars = 0
        self.counts: Counter[Cause] = Counter()
        self._tiles: dict[Cause, dict[int, Image]] = defaultdict(dict)
        self._rng = Random(0)

    def add(self, reading: Result) -> None:
        for page in reading.pages:
            picture = open_document(Path(page.file)).page(page.in_file)
            for index, bar in enumerate(reading.score.bars):
                for check in reading.score.checks(index) if bar.page == page.number else ():
                    self.bars += 1
                    if check.doubts and check.causes and (slot := self._slot(cause := chief_cause(check))) is not None:
                        marked = [reading.symbols[symbol].image_box for symbol in check.symbols[:2]]
                        caption = f"{Path(page.file).stem} p. {page.in_file}, bar {bar.number}", check.doubts[0]
                        self._tiles[cause][slot] = _tile(picture, check, marked, caption)

    def _slot(self, cause: Cause) -> int | None:
        seen = self.counts[cause]
        self.counts[cause] += 1
        slot = seen if seen < COLUMNS * ROWS else self._rng.randrange(seen + 1)
        return slot if slot < COLUMNS * ROWS else None

    def sheets(self) -> Iterator[tuple[Cause, Image]]:
        """The commonest cause first."""
        for cause, _ in self.counts.most_common():
            tiles = list(self._tiles[cause].values())
            tiles += [np.full_like(tiles[0], 255)] * (-len(tiles) % COLUMNS)
            yield cause, np.vstack([np.hstack(tiles[at : at + COLUMNS]) for at in range(0, len(tiles), COLUMNS)])


def chief_cause(check: Check) -> Cause:
    harms = {Cause(name): Cause(name).expected * amount for name, amount in check.causes}
    return max(harms, key=harms.__getitem__)


def _tile(picture: Image, check: Check, marked: list[Box], caption: tuple[str, str]) -> Image:
    bar = Box.around(np.array(check.outline))
    zoom = min(TILE_WIDTH / (bar.width + bar.height / 2), TILE_HEIGHT / (1.6 * bar.height))
    left, top = TILE_WIDTH / 2 - zoom * bar.x, TILE_HEIGHT / 2 - zoom * bar.y
    small = cv2.resize(picture, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    shift = np.array([(1, 0, round(left)), (0, 1, round(top))], float)
    cut = cv2.warpAffine(small, shift, (TILE_WIDTH, TILE_HEIGHT), borderValue=(255,))
    tile = cv2.cvtColor(np.pad(cut, ((0, CAPTION), (0, 0)), constant_values=255), cv2.COLOR_GRAY2RGB)
    for box, colour in ((bar, _GRAY), *((box, _RED) for box in marked)):
        edges = [round(edge) for edge in box.scaled(zoom).shifted(left, top).edges]
        cv2.rectangle(tile, edges[:2], edges[2:], colour)
    for row, words in enumerate(caption):
        cv2.putText(tile, words, (4, TILE_HEIGHT + 12 + 13 * row), cv2.FONT_HERSHEY_SIMPLEX, 0.4, _RED, 1, cv2.LINE_AA)
    return cv2.rectangle(tile, (0, 0), (TILE_WIDTH - 1, TILE_HEIGHT + CAPTION - 1), (0, 0, 0))
