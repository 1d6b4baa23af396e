"""COCO's JSON: lists of images, categories and annotations with a ``bbox`` of left, top, width, height."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from omrnet.datasets.importers.image_finder import ImageFinder
from omrnet.datasets.importers.source import Annotation, Source, SourcePage, annotated_json, json_files, split_of
from omrnet.errors import DatasetError
from omrnet.notation.geometry import Box

Entry = dict[str, Any]


def read_coco(root: Path) -> Source:
    def categories(content: Entry) -> dict[str, str]:
        return {str(category["id"]): str(category["name"]) for category in content["categories"]}

    def fields(entry: Entry) -> tuple[object, Iterable[object], Box]:
        left, top, width, height = map(float, entry["bbox"])
        return entry["image_id"], [entry["category_id"]], Box(left, top, left + width, top + height)

    return read_coco_like(root, "coco", "file_name", categories, fields)


def read_coco_like(
    root: Path,
    format: str,
    file_key: str,
    categories: Callable[[Entry], dict[str, str]],
    fields: Callable[[Entry], tuple[object, Iterable[object], Box]],
) -> Source:
    """``categories`` gives a file's names by id; ``fields`` an annotation's image id, category ids and box."""
    source, finder = Source(format), ImageFinder(root, json_files(root))
    for file, content, lines in annotated_json(root):
        try:
            names = categories(content)
            images = {str(image["id"]): str(image[file_key]) for image in content["images"]}
            sizes = {str(image["id"]): _size(image) for image in content["images"]}
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise DatasetError(f"{file}: its images or categories are not in {format} format: {error}") from error
        if len(images) < len(content["images"]):
            raise DatasetError(f"{file}: two of its images have the same id, so their labels cannot be told apart")
        found = finder.find_all(images.values(), file, source.problems)
        pages = {
            key: SourcePage(found[name], file, split_of(file, root), size=sizes[key])
            for key, name in images.items()
            if name in found
        }
        entries = content["annotations"]
        for line, entry in zip(lines, entries.values() if isinstance(entries, dict) else entries, strict=True):
            try:
                image_id, category_ids, box = fields(entry)
                name = next((names[str(key)] for key in category_ids if str(key) in names), None)
            except (KeyError, TypeError, ValueError):
                source.problems.append(
                    f"{file}:{line}: an annotation lacks its image, its category or a box of four numbers"
                )
                continue
            if name is None or str(image_id) not in images:
                unknown = f"image {image_id}" if name else f"category {', '.join(map(str, category_ids))}"
                source.problems.append(f"{file}:{line}: there is no {unknown}")
            elif page := pages.get(str(image_id)):
                page.annotations.append(Annotation(name, box, line, crowd=entry.get("iscrowd") in (1, "1")))
        source.names.update(names.values())
        source.pages += pages.values()
    return source


def _size(image: Entry) -> tuple[float, float] | None:
    """Some tools write zeros, or nothing."""
    width, height = (float(image.get(side) or 0) for side in ("width", "height"))
    return (width, height) if width > 0 and height > 0 else None
