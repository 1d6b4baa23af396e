"""A picture of each stage that a page went through."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import cv2
import numpy as np

from omrnet.export.overlay import draw_symbols, to_png
from omrnet.files import write_atomically
from omrnet.notation.geometry import Image
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.preprocess.pipeline import Preprocessed
from omrnet.preprocess.staff_removal import remove_staff_lines

Leaves = Sequence[tuple[FlatPage, Sequence[Symbol]]]


def write_stages(folder: Path, number: int, preprocessed: Preprocessed, leaves: Leaves) -> None:
    for name, picture in stage_pictures(preprocessed, leaves):
        write_atomically(folder / f"page{number}-{name}.png", to_png(picture))


def stage_pictures(preprocessed: Preprocessed, leaves: Leaves) -> Iterator[tuple[str, Image]]:
    yield "1-gray", preprocessed.gray
    yield "2-binary", 255 - preprocessed.binary
    staves = cv2.cvtColor(preprocessed.gray, cv2.COLOR_GRAY2RGB)
    paths = [path.round().astype(np.int32) for path in preprocessed.staff_lines]
    yield ("3-staves", cv2.polylines(staves, paths, False, (220, 30, 30), 1 + max(staves.shape) // 2000, cv2.LINE_AA))
    if leaves:
        yield "4-flattened", _side_by_side([leaf.gray for leaf, _ in leaves])
        yield "5-lines-removed", _side_by_side([255 - remove_staff_lines(leaf) for leaf, _ in leaves])
        yield "6-detections", _side_by_side([_detections(*leaf) for leaf in leaves])


def _detections(leaf: FlatPage, symbols: Sequence[Symbol]) -> Image:
    picture = cv2.cvtColor(leaf.gray, cv2.COLOR_GRAY2RGB)
    draw_symbols(picture, ((symbol, symbol.box.scaled(FINE).edges) for symbol in symbols))
    return picture


def _side_by_side(pictures: list[Image]) -> Image:
    height = max(map(len, pictures))
    return np.hstack(
        [cv2.copyMakeBorder(p, 0, height - len(p), 0, 0, cv2.BORDER_CONSTANT, value=(255,) * 3) for p in pictures]
    )
