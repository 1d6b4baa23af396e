"""Running the symbol detector over a page."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any, TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from omrnet.notation.geometry import Floats, Image, overlaps

GRID = 16  # pixels: the network's coarsest stride, of which the input's sides are multiples
SAME_SYMBOL = 0.4  # cells of one layer whose boxes overlap more than this saw one symbol
BAND_PIXELS = 2_800_000  # a page that is larger than A4 is read in equal bands, which bounds memory
BAND_MARGIN = 128  # pixels that a band sees beyond the rows it answers for
PAPER = 225  # the gray level from which a pixel is blank
_CHUNK = 256

Network: TypeAlias = Callable[[Image], Sequence[NDArray[Any]]]
"""From a 1x1xHxW page to the layer, objectness, box and class odds of each cell that saw something."""


@dataclass(frozen=True)
class Detections:
    """A row for each symbol: its box in pixels, the chance that it is there, and the odds of each class."""

    boxes: Floats
    presence: Floats
    odds: Floats

    @property
    def classes(self) -> NDArray[np.int64]:
        return np.asarray(self.odds.argmax(axis=1))

    @property
    def confidences(self) -> Floats:
        return np.asarray(self.presence * self.odds.max(axis=1))


def detect(network: Network, page: Image) -> Detections:
    """Blank margins and gaps are cut out first, since the network takes as long over them as over music."""
    page = np.pad(page, [(0, -side % GRID) for side in page.shape], constant_values=255)
    rows, columns = _near_ink(page.min(axis=1)), _near_ink(page.min(axis=0))
    found = _in_bands(network, page[rows].take(columns, axis=1))
    middles = ((found.boxes[:, :2] + found.boxes[:, 2:]) / 2).astype(int)
    cut_before = [
        (kept - np.arange(len(kept))).take(at, mode="clip") for kept, at in zip((columns, rows), middles.T, strict=True)
    ]
    return Detections(found.boxes + np.column_stack(cut_before * 2).astype(np.float32), found.presence, found.odds)


def _near_ink(darkest: Image) -> NDArray[np.intp]:
    """The rows, or columns, of each step of the grid that has ink or is beside one that has."""
    inked = np.pad(darkest.reshape(-1, GRID).min(axis=1) < PAPER, 1)
    kept = inked[:-2] | inked[1:-1] | inked[2:]
    return np.flatnonzero(np.repeat(kept, GRID)) if kept.any() else np.arange(GRID)


def _in_bands(network: Network, page: Image) -> Detections:
    height = len(page)
    rows = max(BAND_MARGIN, ceil(height / ceil(page.size / BAND_PIXELS) / GRID) * GRID)
    bands = []
    for top in range(0, height, rows):
        start = max(0, top - BAND_MARGIN)
        layers, presence, boxes, odds = network(page[None, None, start : top + rows + BAND_MARGIN])
        boxes = boxes + np.array([0, start, 0, start], np.float32)
        middles = boxes[:, 1::2].mean(axis=1).clip(0, height - 1)
        own = (top <= middles) & (middles < top + rows) & (boxes[:, 2:] > boxes[:, :2]).all(axis=1)
        bands.append((layers[own], presence[own], boxes[own], odds[own]))
    layers, presence, boxes, odds = (np.concatenate(column) for column in zip(*bands, strict=True))
    merged = [_vote(boxes[cells], presence[cells], odds[cells]) for cells in _apart(layers, boxes)]
    if not merged:
        return Detections(boxes, presence, odds)
    return Detections(*(np.concatenate(column) for column in zip(*merged, strict=True)))


def _apart(layers: Floats, boxes: Floats) -> Iterator[NDArray[np.intp]]:
    """Groups of cells that have no symbol in common, since suppression takes the square of their number in time."""
    for layer in np.unique(layers):
        cells = np.flatnonzero(layers == layer)
        cells = cells[np.argsort(boxes[cells, 1], kind="stable")]
        gaps = np.flatnonzero(boxes[cells[1:], 1] > np.maximum.accumulate(boxes[cells[:-1], 3])) + 1
        _, firsts = np.unique(gaps // _CHUNK, return_index=True)
        yield from map(np.sort, np.split(cells, gaps[firsts][1:]))


def _vote(boxes: Floats, presence: Floats, odds: Floats) -> tuple[Floats, Floats, Floats]:
    """Suppress all but the surest cell on each symbol, then let all its cells vote on box and class."""
    sized = np.hstack([boxes[:, :2], boxes[:, 2:] - boxes[:, :2]])
    kept = np.asarray(cv2.dnn.NMSBoxes(sized.tolist(), presence.tolist(), 0.0, SAME_SYMBOL)).ravel()
    winners, owner = boxes[kept], np.zeros(len(boxes), int)
    for start in range(0, len(boxes), _CHUNK):  # cells come row by row, so a chunk meets few winners
        chunk = boxes[start : start + _CHUNK]
        near = np.flatnonzero((winners[:, 3] > chunk[:, 1].min()) & (winners[:, 1] < chunk[:, 3].max()))
        owner[start : start + _CHUNK] = near[overlaps(chunk, winners[near]).argmax(axis=1)]
    owner[kept] = np.arange(len(kept))
    order = np.argsort(owner, kind="stable")
    weights = presence[:, None] ** 2
    sums = np.add.reduceat(
        (np.hstack([np.ones_like(weights), boxes, odds]) * weights)[order],
        np.searchsorted(owner[order], np.arange(len(kept))),
    )
    means = sums[:, 1:] / sums[:, :1]
    return means[:, :4], presence[kept], means[:, 4:]
