"""YOLO's layout: a text file of ``class x y width height`` rows for each image, and a list of names."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from omrnet.datasets.class_map import read_yaml
from omrnet.datasets.importers.source import Annotation, Source, SourcePage, image_files, split_of
from omrnet.datasets.store import DESCRIPTION, FORMAT_VERSION
from omrnet.errors import DatasetError
from omrnet.files import read_text
from omrnet.notation.geometry import Box


def read_yolo(root: Path) -> Source:
    about = _description(root)
    listed = about["names"] if isinstance(about["names"], dict) else dict(enumerate(about["names"]))
    names = {str(index): str(name) for index, name in listed.items()}
    source = Source("yolo", names=set(names.values()), pixels_per_space=about.get("pixels_per_space"))
    source.made_from = about.get("made_from") or {}
    for image in image_files(root):
        inner = ["labels" if part == "images" else part for part in image.relative_to(root).parts]
        page = SourcePage(image, root.joinpath(*inner).with_suffix(".txt"), split_of(image.parent, root), relative=True)
        try:
            rows = read_text(page.label_file, DatasetError).split("\n")
        except DatasetError as error:
            source.problems.append(str(error))
            continue
        for line, row in enumerate(rows, 1):
            try:
                page.annotations += [_annotation(row, names, line)] if row.strip() else []
            except ValueError as error:
                source.problems.append(f"{page.label_file}:{line}: {error}")
        source.pages.append(page)
    return source


def _description(root: Path) -> dict[str, Any]:
    for file in sorted(root.glob("*.y*ml"), key=lambda file: file.name != DESCRIPTION):
        about = read_yaml(file)
        if isinstance(about.get("names"), list | dict):
            if about.get("format_version", FORMAT_VERSION) != FORMAT_VERSION:
                raise DatasetError(f"{file}: format version {about['format_version']} needs a newer omrnet")
            if not isinstance(scale := about.get("pixels_per_space", 1), int | float) or scale <= 0:
                raise DatasetError(f"{file}: pixels_per_space must be a number above 0")
            return about
    for file in sorted(root.rglob("classes.txt"))[:1]:
        return {"names": [name.strip() for name in read_text(file, DatasetError).strip().split("\n")]}
    raise DatasetError(
        f"{root}: the class names are missing: there is no {DESCRIPTION} with 'names', and no classes.txt"
    )


def _annotation(row: str, names: dict[str, str], line: int) -> Annotation:
    try:
        index, x, y, width, height = map(float, row.split())
    except ValueError:
        raise ValueError(f"expected 'class x y width height', with decimal points, not {row.strip()[:60]!r}") from None
    if f"{index:g}" not in names:
        raise ValueError(f"there is no class {index:g}")
    return Annotation(names[f"{index:g}"], Box.centred(x, y, width, height), line)
