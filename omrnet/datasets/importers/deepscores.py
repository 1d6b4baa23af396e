"""DeepScoresV2: like COCO, but keyed by id, with corner boxes and two sets of class names."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from omrnet.datasets.importers.coco import Entry, read_coco_like
from omrnet.datasets.importers.source import Source
from omrnet.notation.geometry import Box


def read_deepscores(root: Path) -> Source:
    return read_coco_like(root, "deepscores", "filename", _categories, _fields)


def _categories(content: Entry) -> dict[str, str]:
    return {
        key: entry["name"] for key, entry in content["categories"].items() if entry["annotation_set"] == "deepscores"
    }


def _fields(entry: Entry) -> tuple[object, Iterable[object], Box]:
    return entry["img_id"], entry["cat_id"], Box(*map(float, entry["a_bbox"]))
