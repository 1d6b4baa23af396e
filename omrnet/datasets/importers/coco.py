"""COCO's JSON: lists of images, categories and annotations with a ``bbox`` of left, top, width, height."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from omrnet.datasets.importers.source import Annotation, ImageFinder, Source, SourcePage, annotated_json, split_of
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
    source, finder = Source(format), ImageFinder(root)
    for file, content, lines in annotated_json(root):
        try:
            names = categories(content)
            images = {str(image["id"]): str(image[file_key]) for image in content["images"]}
        except (KeyError, TypeError, AttributeError) as error:
            raise DatasetError(f"{file}: its images or categories are not in {format} format: {error}") from error
        pages = {
            key: SourcePage(image, file, split_of(file, root))
            for key, name in images.items()
            if (image := finder.find(name, file))
        }
        source.problems += [f"{file}: the image {name} is missing" for key, name in images.items() if key not in pages]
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
                page.annotations.append(Annotation(name, box, line))
        source.names.update(names.values())
        source.pages += pages.values()
    return source
