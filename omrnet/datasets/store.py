"""Writing pages in YOLO's layout: ``images/SPLIT``, ``labels/SPLIT`` and ``data.yaml``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

import cv2
import yaml

from omrnet.datasets.boxes import Label
from omrnet.files import write_atomically
from omrnet.notation.geometry import Image
from omrnet.notation.vocabulary import VOCABULARY

FORMAT_VERSION = 1
MASKED_VERSION = 2  # of a set with masks, which a release that would teach them as background must refuse
MASKS = "masks"
DESCRIPTION = "data.yaml"
_JPEG_QUALITY = 88


def store_page(
    root: Path, split: str, stem: str, image: Image, labels: Iterable[Label], names: Sequence[str] = VOCABULARY
) -> None:
    """The boxes of ``labels`` are in pixels."""
    height, width = image.shape
    rows = []
    for label in labels:
        shares = label.box.x / width, label.box.y / height, label.box.width / width, label.box.height / height
        rows.append(f"{names.index(label.name)} {' '.join(f'{share:.6f}' for share in shares)}\n")
    write_atomically(root / "labels" / split / f"{stem}.txt", "".join(rows).encode())
    _, encoded = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])
    write_atomically(root / "images" / split / f"{stem}.jpg", encoded.tobytes())


def store_mask(root: Path, split: str, stem: str, mask: Image) -> None:
    """``mask`` is black where the page's labels may be incomplete."""
    _, encoded = cv2.imencode(".png", mask, [cv2.IMWRITE_PNG_BILEVEL, 1])
    write_atomically(root / MASKS / split / f"{stem}.png", encoded.tobytes())


def store_description(
    root: Path,
    pixels_per_space: float,
    made_from: dict[str, object],
    names: Sequence[str] = VOCABULARY,
    masked: bool = False,
) -> None:
    """Write this last: it marks the dataset as complete."""
    about = {
        "format_version": MASKED_VERSION if masked else FORMAT_VERSION,
        "pixels_per_space": pixels_per_space,
        "train": "images/train",
        "val": "images/val",
        "names": list(names),
        "made_from": made_from,
    }
    write_atomically(root / DESCRIPTION, yaml.safe_dump(about, sort_keys=False).encode())
