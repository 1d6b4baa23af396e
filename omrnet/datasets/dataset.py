"""Labelled pages from any format, as the networks see them."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import cv2
import numpy as np
from numpy.typing import NDArray

from omrnet.datasets.boxes import Label
from omrnet.datasets.class_map import ClassMap
from omrnet.datasets.derive import derive, labelled_classes
from omrnet.datasets.importers import read_source
from omrnet.datasets.importers.source import SourcePage
from omrnet.errors import DatasetError, OmrnetError
from omrnet.notation.geometry import Box, Floats, Image
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.pages.documents import open_document
from omrnet.preprocess.binarize import binarize, dark_on_light
from omrnet.preprocess.metrics import measure_staves
from omrnet.preprocess.shading import even_out

VAL_SHARE = 0.1
MAX_OVERHANG = 0.02  # of the image's size, by which a box may leave it


@dataclass(frozen=True)
class LabelledPage:
    """``boxes`` are rows of (left, top, right, bottom) in pixels. ``lacking`` marks the classes that have no labels."""

    image: Image
    classes: NDArray[np.int64]
    boxes: Floats
    lacking: NDArray[np.bool_]


class Dataset:
    """A source with its names mapped to ``classes``. Bad labels and pages are left out, and noted in ``problems``."""

    def __init__(
        self,
        root: Path,
        format: str | None = None,
        classes: Sequence[str] = VOCABULARY,
        class_file: Path | None = None,
        val_share: float = VAL_SHARE,
    ) -> None:
        self.root, self.classes, self.source = root, tuple(classes), read_source(root, format)
        self.class_map = ClassMap.of(self.source.names, classes, class_file)
        labelled = labelled_classes(self.class_map.meanings.values())
        self.lacking = np.array([name not in labelled for name in classes])
        self.problems = dict.fromkeys(self.source.problems)
        self.splits = _split(self.source.pages, val_share)

    def pages(self, split: str, pixels_per_space: float) -> Iterator[LabelledPage]:
        return filter(None, (self.load(page, pixels_per_space) for page in self.splits[split]))

    def load(self, page: SourcePage, pixels_per_space: float) -> LabelledPage | None:
        """A page at a network's scale, with its shading divided out as the reader does it."""
        try:
            gray = dark_on_light(open_document(page.image).page(1))
            labels = list(self._labels(page, *gray.shape))
            space = self.source.pixels_per_space or _measure_space(gray, labels, page.image)
        except OmrnetError as error:
            self.problems[str(error)] = None
            return None
        labels = derive(Label(label.name, label.box.scaled(1 / space)) for label in labels)
        factor = pixels_per_space / space
        gray = cv2.resize(
            gray, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_CUBIC
        )
        classes = np.array([self.classes.index(label.name) for label in labels], np.int64)
        boxes = np.array([label.box.edges for label in labels], np.float32).reshape(-1, 4) * pixels_per_space
        return LabelledPage(even_out(gray, pixels_per_space), classes, boxes, self.lacking)

    def _labels(self, page: SourcePage, height: int, width: int) -> Iterator[Label]:
        across, down = (width, height) if page.relative else (1, 1)
        for annotation in page.annotations:
            left, top, right, bottom = annotation.box.edges
            box = Box(left * across, top * down, right * across, bottom * down)
            if fault := _fault(box, width, height):
                self.problems[f"{page.label_file}:{annotation.line}: the {annotation.name} {fault}"] = None
            elif meaning := self.class_map.meanings.get(annotation.name):
                yield Label(meaning, box)


def _fault(box: Box, width: int, height: int) -> str | None:
    if not all(map(math.isfinite, box.edges)) or min(box.width, box.height) < 0 or box.width == box.height == 0:
        return "has no size"
    beyond = max(-box.left / width, -box.top / height, box.right / width - 1, box.bottom / height - 1)
    return "lies outside the image" if beyond > MAX_OVERHANG else None


def _measure_space(gray: Image, labels: list[Label], file: Path) -> float:
    """From the staff lines; or, on a page that has had them removed, from the heads."""
    if metrics := measure_staves(binarize(gray)):
        return metrics.space
    if heights := [
        label.box.height for label in labels if label.name in ("noteheadBlack", "noteheadHalf") and label.box.height > 2
    ]:
        return median(heights)
    raise DatasetError(f"{file}: it has neither staves nor note heads to take its scale from")


def _split(pages: list[SourcePage], val_share: float) -> dict[str, list[SourcePage]]:
    """The set's own split; or else a share chosen by name, so that it stays the same from run to run."""
    val = [page for page in pages if page.split == "val"]
    if len(val) in (0, len(pages)):
        val = sorted(pages, key=lambda page: zlib.crc32(page.image.stem.encode(errors="replace")))[
            : math.ceil(val_share * len(pages)) or 1
        ]
    held_out = {id(page) for page in val}
    return {"train": [page for page in pages if id(page) not in held_out] or pages, "val": val}
