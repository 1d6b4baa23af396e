"""What a dataset holds, and what is wrong with it."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass

import cv2
import numpy as np

from omrnet.datasets.dataset import Dataset
from omrnet.notation.geometry import Floats, Image
from omrnet.recognize.patches import cut_patch

SCALE = 10  # pixels to a staff space: the sheet shows what the detector sees
TILE = 96  # pixels
EXAMPLES = 10  # of each class
CAPTION = 190  # pixels


@dataclass(frozen=True)
class Findings:
    """``counts`` are by our classes, ``unknown`` by the set's own names."""

    pages: int
    counts: dict[str, int]
    unknown: dict[str, int]
    contact_sheet: Image


def check(dataset: Dataset) -> Findings:
    """Load every page. Afterwards ``dataset.problems`` and ``dataset.warnings`` are complete."""
    rng = np.random.default_rng(0)
    counts: Counter[int] = Counter()
    tiles: dict[int, dict[int, Image]] = defaultdict(dict)
    loaded = 0
    for page in filter(None, (dataset.load(page, SCALE) for page in dataset.source.pages)):
        loaded += 1
        for index, box in zip(page.classes.tolist(), page.boxes, strict=True):
            slot = counts[index] if counts[index] < EXAMPLES else int(rng.integers(counts[index] + 1))
            counts[index] += 1
            if slot < EXAMPLES:  # a fair sample of the whole set, kept as it goes by
                tiles[index][slot] = _tile(page.image, box)
    names = Counter(annotation.name for page in dataset.source.pages for annotation in page.annotations)
    unknown = {name: count for name, count in names.most_common() if name in dataset.class_map.unknown}
    rows = [_row(dataset.classes[index], list(tiles[index].values())) for index in sorted(counts)]
    sheet = np.vstack(rows or [_row("no labels", [])])
    return Findings(loaded, {dataset.classes[index]: counts[index] for index in sorted(counts)}, unknown, sheet)


def _tile(image: Image, box: Floats) -> Image:
    centre = ((box[:2] + box[2:]) / 2).round()
    tile = cv2.cvtColor(cut_patch(image, centre[0], centre[1], (TILE, TILE)), cv2.COLOR_GRAY2RGB)
    left, top, right, bottom = (box - np.tile(centre, 2) + TILE / 2).round().astype(int).tolist()
    cv2.rectangle(tile, (0, 0), (TILE - 1, TILE - 1), (200, 200, 200))
    return cv2.rectangle(tile, (left, top), (right, bottom), (220, 30, 30))


def _row(name: str, tiles: list[Image]) -> Image:
    row = np.full((TILE, CAPTION + EXAMPLES * TILE, 3), 255, np.uint8)
    cv2.putText(row, name, (6, TILE // 2), cv2.FONT_HERSHEY_SIMPLEX, 0.5, (0, 0, 0), 1, cv2.LINE_AA)
    for place, tile in enumerate(tiles):
        row[:, CAPTION + place * TILE :][:, :TILE] = tile
    return row
