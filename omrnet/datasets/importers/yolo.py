"""YOLO's labels: for each image a text file of ``class x y width height`` rows, or of polygons."""

from __future__ import annotations

from pathlib import Path

from omrnet.datasets.importers.source import Annotation, Source, SourcePage
from omrnet.datasets.importers.yolo_layout import description_of, has_masks, label_file_of, mask_file_of, splits_of
from omrnet.errors import DatasetError
from omrnet.files import read_text
from omrnet.notation.geometry import Box


def read_yolo(root: Path) -> Source:
    """An image with no label file has nothing on it, if it lies among labelled ones."""
    about = description_of(root)
    listed = about["names"] if isinstance(about["names"], dict) else dict(enumerate(about["names"]))
    names = {str(index): str(name) for index, name in listed.items()}
    source = Source("yolo", names=set(names.values()), pixels_per_space=about.get("pixels_per_space"))
    source.made_from = about.get("made_from") or {}
    splits = splits_of(root, about, source)
    label_files = {image: file for image in splits if (file := label_file_of(image, root))}
    labelled_folders = {image.parent for image in label_files}
    for image, split in splits.items():
        if file := label_files.get(image):
            try:
                source.pages.append(SourcePage(image, file, split, _annotations(file, names, source), relative=True))
            except DatasetError as error:
                source.problems.append(str(error))
        elif image.parent in labelled_folders:
            source.pages.append(SourcePage(image, image.with_suffix(".txt"), split, relative=True))
            source.warnings.append(f"{image}: it has no label file, so it counts as background")
        else:
            source.warnings.append(f"{image}: no image of its folder has a label file, so it is left out")
    for page in source.pages if has_masks(about) else ():
        page.mask = mask_file_of(page.image, root)
    return source


def _annotations(file: Path, names: dict[str, str], source: Source) -> list[Annotation]:
    annotations = []
    for line, row in enumerate(read_text(file, DatasetError).split("\n"), 1):
        try:
            annotations += [_annotation(row, names, line)] if row.strip() else []
        except ValueError as error:
            source.problems.append(f"{file}:{line}: {error}")
    return annotations


def _annotation(row: str, names: dict[str, str], line: int) -> Annotation:
    try:
        index, *numbers = map(float, row.split())
        box = _box(numbers)
    except ValueError:
        raise ValueError(
            f"expected 'class x y width height' or a polygon's corners, with decimal points, not {row.strip()[:60]!r}"
        ) from None
    if f"{index:g}" not in names:
        raise ValueError(f"there is no class {index:g}")
    return Annotation(names[f"{index:g}"], box, line)


def _box(numbers: list[float]) -> Box:
    """A polygon, which a turned box is too, gives the box around it."""
    if len(numbers) == 4:
        return Box.centred(*numbers)
    if len(numbers) < 6 or len(numbers) % 2:
        raise ValueError
    across, down = numbers[::2], numbers[1::2]
    return Box(min(across), min(down), max(across), max(down))
