"""Datasets in YOLO's layout: ``images/SPLIT``, ``labels/SPLIT`` and ``data.yaml``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import cv2
import numpy as np
import yaml
from numpy.typing import NDArray

from omrnet.errors import DatasetError
from omrnet.files import write_atomically
from omrnet.notation.geometry import Box, Floats, Image
from omrnet.preprocess.shading import even_out

FORMAT_VERSION = 1
SPLITS = ("train", "val")
_JPEG_QUALITY = 88


@dataclass(frozen=True)
class LabelledPage:
    """A page as the networks see it. ``boxes`` are rows of (left, top, right, bottom) in pixels."""

    image: Image
    classes: NDArray[np.int64]
    boxes: Floats


@dataclass(frozen=True)
class YoloDataset:
    root: Path
    names: tuple[str, ...]
    pixels_per_space: float
    provenance: dict[str, object] = field(default_factory=dict)

    @classmethod
    def open(cls, root: Path) -> YoloDataset:
        file = root / "data.yaml"
        try:
            about = yaml.safe_load(file.read_bytes())
            if about["format_version"] > FORMAT_VERSION:
                raise DatasetError(f"{file}: written by a newer omrnet (format {about['format_version']})")
            return cls(root, tuple(about["names"]), float(about["pixels_per_space"]), about.get("made_from", {}))
        except (OSError, yaml.YAMLError, KeyError, TypeError, ValueError) as error:
            raise DatasetError(f"{file}: not a dataset description: {' '.join(str(error).split())}") from error

    def describe(self) -> None:
        """Write ``data.yaml``. Do it last: it marks the dataset as complete."""
        about = {"format_version": FORMAT_VERSION, "pixels_per_space": self.pixels_per_space}
        about_yolo = {split: f"images/{split}" for split in SPLITS} | {"names": list(self.names)}
        text = yaml.safe_dump({**about, **about_yolo, "made_from": self.provenance}, sort_keys=False)
        write_atomically(self.root / "data.yaml", text.encode())

    def add(self, split: str, stem: str, image: Image, labels: Iterable[tuple[str, Box]]) -> None:
        """Store a page, with its boxes in pixels."""
        height, width = image.shape
        rows = (
            f"{self.names.index(name)} {b.x / width:.6f} {b.y / height:.6f} {b.width / width:.6f} {b.height / height:.6f}\n"
            for name, b in labels
        )
        write_atomically(self.root / "labels" / split / f"{stem}.txt", "".join(rows).encode())
        _, encoded = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])
        write_atomically(self.root / "images" / split / f"{stem}.jpg", encoded.tobytes())

    def images(self, split: str) -> Sequence[Path]:
        files = sorted((self.root / "images" / split).glob("*.jpg"))
        if not files:
            raise DatasetError(f"{self.root}: no pages in the {split} split")
        return files

    def load(self, file: Path, pixels_per_space: float) -> LabelledPage:
        """Read a page at a network's scale, with its shading divided out as the reader does it."""
        factor = pixels_per_space / self.pixels_per_space
        halved = factor <= 0.5  # a JPEG decodes faster at half size
        mode = cv2.IMREAD_REDUCED_GRAYSCALE_2 if halved else cv2.IMREAD_GRAYSCALE
        image = cv2.imdecode(np.fromfile(file, np.uint8), mode)
        if image is None:
            raise DatasetError(f"{file}: not an image")
        factor *= 1 + halved
        image = cv2.resize(image, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
        rows = self._read_labels(self.root / "labels" / file.parent.name / f"{file.stem}.txt")
        centres, sizes = rows[:, 1:3] * image.shape[::-1], rows[:, 3:] * image.shape[::-1]
        boxes = np.hstack([centres - sizes / 2, centres + sizes / 2]).astype(np.float32)
        return LabelledPage(even_out(image, pixels_per_space), rows[:, 0].astype(np.int64), boxes)

    def _read_labels(self, file: Path) -> Floats:
        try:
            content = file.read_bytes()
            text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except (OSError, UnicodeError) as error:
            raise DatasetError(f"{file}: cannot be read: {error}") from error
        rows = []
        for number, line in enumerate(text.splitlines(), 1):
            if not line.strip():
                continue
            try:
                index, x, y, width, height = map(float, line.split())
            except ValueError:
                raise DatasetError(f"{file}:{number}: expected 'class x y width height'") from None
            if index not in range(len(self.names)):
                raise DatasetError(f"{file}:{number}: there is no class {index:g}")
            rows.append((index, x, y, width, height))
        return np.array(rows).reshape(-1, 5)
