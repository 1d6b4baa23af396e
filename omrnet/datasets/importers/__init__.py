"""Readers of labelled datasets, a module for each format."""

from __future__ import annotations

from pathlib import Path

from omrnet.datasets.importers.coco import read_coco
from omrnet.datasets.importers.deepscores import read_deepscores
from omrnet.datasets.importers.muscima import read_muscima
from omrnet.datasets.importers.source import Source, files_in, image_files, json_files
from omrnet.datasets.importers.yolo import read_yolo
from omrnet.datasets.importers.yolo_layout import has_class_names
from omrnet.errors import DatasetError
from omrnet.files import read_text

READERS = {"yolo": read_yolo, "coco": read_coco, "deepscores": read_deepscores, "muscima": read_muscima}


def read_source(root: Path, format: str | None = None) -> Source:
    """With no ``format``, the folder's files tell it."""
    if not root.is_dir():
        raise DatasetError(f"{root}: no such folder")
    format = format or _format_of(root)
    if format not in READERS:
        raise DatasetError(f"{root}: there is no format {format!r}; there are {', '.join(READERS)}")
    source = READERS[format](root)
    if not source.pages:
        raise DatasetError(
            source.problems[0] if source.problems else f"{root}: holds no labelled page in {format} format"
        )
    return source


def _format_of(root: Path) -> str:
    """A YAML file or a list of names may lie in any set: only label rows make it YOLO's at once."""
    is_named = has_class_names(root)
    if is_named and {file.stem for file in files_in(root, "*.txt")} & {file.stem for file in image_files(root)}:
        return "yolo"
    for file in json_files(root):
        if '"annotations"' in (text := read_text(file, DatasetError)):
            return "deepscores" if '"a_bbox"' in text else "coco"
    if files_in(root, "*.xml"):
        return "muscima"
    if is_named or (root / "labels").is_dir():
        return "yolo"
    raise DatasetError(f"{root}: not a dataset in any of the formats {', '.join(READERS)}")
