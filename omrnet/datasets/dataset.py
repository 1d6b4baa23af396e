"""Labelled pages from any format, as the networks see them."""

from __future__ import annotations

import math
import zlib
from collections.abc import Collection, Iterator, Sequence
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
MASKED = 128  # a mask is darker than this where it hides the page
MAX_DISTORTION = 0.01  # by which a resized image's proportions may differ from those that its labels state
PAGE_HEIGHT = 160  # staff spaces, which a page with nothing on it to measure is taken to have
MAX_OVERHANG = 0.02  # of the image's size, by which a box may leave it


@dataclass(frozen=True)
class LabelledPage:
    """``boxes`` are rows of (left, top, right, bottom) in pixels. ``lacking`` marks the classes that have no labels.

    Where ``mask`` is true, a symbol may have no label: the labels there hold, but the rest is not known to be paper.
    """

    image: Image
    classes: NDArray[np.int64]
    boxes: Floats
    lacking: NDArray[np.bool_]
    mask: NDArray[np.bool_] | None = None

    def is_masked(self, points: Floats) -> NDArray[np.bool_]:
        """For points whose last axis is (x, y). One beyond the page counts as on its edge."""
        if self.mask is None:
            return np.zeros(points.shape[:-1], bool)
        places = points.astype(int).clip(0, np.array(self.mask.shape[::-1]) - 1)
        return np.asarray(self.mask[places[..., 1], places[..., 0]])


class Dataset:
    """A source with its names mapped to ``classes``. Bad labels and pages are left out, and noted in ``problems``.

    ``warnings`` say what was assumed.
    """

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
        self.lacking = self._lacking(self.class_map.meanings.values())
        self.problems = dict.fromkeys(self.source.problems)
        self.warnings = dict.fromkeys(self.source.warnings)
        self.splits = _split(self.source.pages, val_share)

    def pages(self, split: str, pixels_per_space: float) -> Iterator[LabelledPage]:
        return filter(None, (self.load(page, pixels_per_space) for page in self.splits[split]))

    def load(self, page: SourcePage, pixels_per_space: float) -> LabelledPage | None:
        """A page at a network's scale, with its shading divided out as the reader does it."""
        try:
            gray = dark_on_light(open_document(page.image, square_pixels=False).page(1))
            labels = list(self._labels(page, *gray.shape))
            space = self.source.pixels_per_space or _measure_space(gray, labels, page)
            mask = open_document(page.mask, square_pixels=False).page(1) if page.mask else None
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
        masked = None if mask is None else cv2.resize(mask, gray.shape[::-1], interpolation=cv2.INTER_AREA) < MASKED
        return LabelledPage(even_out(gray, pixels_per_space), classes, boxes, self._lacking_on(page), masked)

    def _lacking(self, meanings: Collection[str]) -> NDArray[np.bool_]:
        labelled = labelled_classes(meanings)
        return np.array([name not in labelled for name in self.classes])

    def _lacking_on(self, page: SourcePage) -> NDArray[np.bool_]:
        """The members of a crowd have no boxes of their own, and must not be taught as background."""
        meanings = self.class_map.meanings
        if not (crowded := {meanings.get(annotation.name) for annotation in page.annotations if annotation.crowd}):
            return self.lacking
        self.warnings[f"{page.image}: its crowd boxes are left out, and their classes count as unlabelled there"] = None
        return self._lacking(set(meanings.values()) - crowded)

    def _label_scale(self, page: SourcePage, height: int, width: int) -> tuple[float, float]:
        """From the labels' units to pixels, across and down."""
        if page.relative:
            return width, height
        if page.size is None or page.size == (width, height):
            return 1, 1
        across, down = width / page.size[0], height / page.size[1]
        sizes = f"{page.image} is {width} x {height} pixels, not {page.size[0]:g} x {page.size[1]:g}"
        if abs(across / down - 1) > MAX_DISTORTION:
            raise DatasetError(f"{page.label_file}: {sizes}: it was cropped or turned, or is another image")
        self.warnings[f"{page.label_file}: {sizes}; its boxes were scaled to fit"] = None
        return across, down

    def _labels(self, page: SourcePage, height: int, width: int) -> Iterator[Label]:
        across, down = self._label_scale(page, height, width)
        for annotation in (annotation for annotation in page.annotations if not annotation.crowd):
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


def _measure_space(gray: Image, labels: list[Label], page: SourcePage) -> float:
    """From the staff lines; or, on a page that has had them removed, from the heads."""
    if metrics := measure_staves(binarize(gray)):
        return metrics.space
    if heights := [
        label.box.height for label in labels if label.name in ("noteheadBlack", "noteheadHalf") and label.box.height > 2
    ]:
        return median(heights)
    if not page.annotations:
        return float(max(gray.shape) / PAGE_HEIGHT)
    raise DatasetError(f"{page.image}: it has neither staves nor note heads to take its scale from")


def _split(pages: list[SourcePage], val_share: float) -> dict[str, list[SourcePage]]:
    """The set's own split; or else a share chosen by name, so that it stays the same from run to run."""
    val = [page for page in pages if page.split == "val"]
    if len(val) in (0, len(pages)):
        val = sorted(pages, key=lambda page: zlib.crc32(page.image.stem.encode(errors="replace")))[
            : math.ceil(val_share * len(pages)) or 1
        ]
    held_out = {id(page) for page in val}
    return {"train": [page for page in pages if id(page) not in held_out] or pages, "val": val}
