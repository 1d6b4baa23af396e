"""Which cells of the detector's grid answer for which symbol."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from omrnet.notation.geometry import Floats
from omrnet.notation.vocabulary import Family, family_of

STRIDE = 4  # pixels to a cell
BOX_UNIT = 10.0  # pixels to one unit of a predicted edge
LAYER_COUNT = 8
CORE_SHARE = 0.2  # cells within this share of a symbol's size from its centre must see it...
CORE_LIMITS = ((3.0, 3.0), (5.0, 8.0))  # ...but no fewer or more pixels than these, across and down
RIM = 2.0  # pixels around the core in which a cell may see the symbol or not
EDGE_SLACK = 1.5  # pixels by which a symbol may leave the crop and still count as whole
IGNORED = -1

_LAYERS = {
    Family.HEAD: 1,
    Family.STEM: 2,
    Family.BARLINE: 2,
    Family.DOT: 3,
    Family.STROKE: 4,
    Family.ALTERNATION: 4,
    Family.HAIRPIN: 5,
    Family.VOLTA: 5,
    Family.GROUPING: 5,
    Family.LINE: 5,
    Family.BRACKETS: 5,
    Family.TUPLET_BRACKET: 5,
    Family.FRAME: 5,
}


def layer_of(name: str) -> int:
    """Symbols that can lie on one another have different layers; those that look alike share one."""
    if family_of(name) is Family.CURVE:
        return 6 if name.endswith("Start") else 7
    return _LAYERS.get(family_of(name), 0)


@dataclass(frozen=True)
class Targets:
    """``objectness`` is 1, 0 or ``IGNORED`` for each layer and cell.

    The other arrays have a row for each (layer, row, column) in ``cells``. A symbol's weights sum to 1.
    """

    objectness: NDArray[np.int8]
    cells: NDArray[np.int64]
    edges: Floats
    classes: NDArray[np.int64]
    weights: Floats


def cut_symbols(
    boxes: Floats, layers: NDArray[np.int64], size: tuple[int, int]
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which symbols a crop of ``size`` holds whole, and which cells of each layer lie on the others."""
    whole = (boxes[:, :2] > -EDGE_SLACK).all(axis=1) & (boxes[:, 2:] < np.add(size, EDGE_SLACK)).all(axis=1)
    covered = np.zeros((LAYER_COUNT, size[1] // STRIDE, size[0] // STRIDE), bool)
    for layer, (left, top, right, bottom) in zip(
        layers[~whole], (boxes[~whole] / STRIDE).clip(0).astype(int), strict=True
    ):
        covered[layer, top : bottom + 1, left : right + 1] = True
    return np.asarray(whole), covered


def assign(boxes: Floats, classes: NDArray[np.int64], layers: NDArray[np.int64], size: tuple[int, int]) -> Targets:
    """The targets of a crop of ``size`` (width, height). A symbol that the crop cuts is ignored."""
    xs, ys = ((np.arange(side // STRIDE) + 0.5) * STRIDE for side in size)
    whole, covered = cut_symbols(boxes, layers, size)
    objectness = np.where(covered, IGNORED, 0).astype(np.int8)
    boxes, classes, layers = boxes[whole], classes[whole], layers[whole]

    centres = (boxes[:, :2] + boxes[:, 2:]) / 2
    cores = ((boxes[:, 2:] - boxes[:, :2]) * CORE_SHARE).clip(*CORE_LIMITS)
    across, down = abs(xs - centres[:, :1]), abs(ys - centres[:, 1:])
    near = (down <= cores[:, 1:] + RIM)[:, :, None] & (across <= cores[:, :1] + RIM)[:, None, :]
    symbol, row, column = near.nonzero()
    distance = np.maximum(across[symbol, column] / cores[symbol, 0], down[symbol, row] / cores[symbol, 1])

    # A cell that two symbols of one layer reach goes to the nearer.
    order = np.argsort(distance)
    cells = np.stack([layers[symbol], row, column], axis=1)
    nearest = order[np.unique(np.ravel_multi_index(tuple(cells[order].T), objectness.shape), return_index=True)[1]]
    cells, symbol, in_core = cells[nearest], symbol[nearest], distance[nearest] <= 1
    objectness[tuple(cells.T)] = np.where(in_core, 1, IGNORED)

    weights = np.where(in_core, 1.0, 0.3)
    weights /= np.bincount(symbol, weights)[symbol]
    edges = (boxes[symbol] - np.tile((cells[:, :0:-1] + 0.5) * STRIDE, 2)) / BOX_UNIT
    return Targets(objectness, cells, edges.astype(np.float32), classes[symbol], weights.astype(np.float32))
