"""Where a YOLO set keeps what: its class names, its splits and each image's labels."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath
from typing import Any

from omrnet.datasets.class_map import read_yaml
from omrnet.datasets.importers.source import Source, files_in, image_files, split_of
from omrnet.datasets.store import DESCRIPTION, FORMAT_VERSION, MASKED_VERSION, MASKS
from omrnet.errors import DatasetError
from omrnet.files import read_text

_SPLITS = {"train": "train", "val": "val", "valid": "val", "validation": "val", "test": "val"}  # the last one counts


def has_class_names(root: Path) -> bool:
    texts = (file.read_bytes().replace(b"\0", b"") for file in _yaml_files(root))  # in any encoding
    return any(re.search(rb"""\bnames["']?\s*:""", text) for text in texts) or bool(_name_lists(root))


def description_of(root: Path) -> dict[str, Any]:
    """Ultralytics' ``data.yaml``; or the same from Darknet's and CVAT's ``obj.names`` and ``obj.data``."""
    for file in _yaml_files(root):
        about = read_yaml(file)
        if isinstance(about.get("names"), list | dict):
            if about.get("format_version", FORMAT_VERSION) not in (FORMAT_VERSION, MASKED_VERSION):
                raise DatasetError(f"{file}: format version {about['format_version']} needs a newer omrnet")
            if not isinstance(scale := about.get("pixels_per_space", 1), int | float) or scale <= 0:
                raise DatasetError(f"{file}: pixels_per_space must be a number above 0")
            return about
    for file in _name_lists(root)[:1]:
        settings = file.with_suffix(".data")
        text = read_text(settings, DatasetError) if settings.is_file() else ""
        splits = re.findall(r"^[ \t]*(train|valid|test)[ \t]*=[ \t]*(.*\S)", text, re.MULTILINE)
        return dict(splits) | {"names": [name.strip() for name in read_text(file, DatasetError).strip().split("\n")]}
    raise DatasetError(
        f"{root}: the class names are missing: there is no {DESCRIPTION} with 'names', no classes.txt and no obj.names"
    )


def has_masks(about: dict[str, Any]) -> bool:
    return about.get("format_version") == MASKED_VERSION


def mask_file_of(image: Path, root: Path) -> Path:
    """Under ``masks`` where the image is under ``images``."""
    return root.joinpath(MASKS, *Path(os.path.relpath(image.parent, root)).parts[1:], f"{image.stem}.png")


def _yaml_files(root: Path) -> list[Path]:
    files = (file for file in root.glob("*.y*ml") if file.is_file() and not file.name.startswith("."))
    return sorted(files, key=lambda file: (file.name != DESCRIPTION, file))


def _name_lists(root: Path) -> list[Path]:
    return files_in(root, "classes.txt") or files_in(root, "*.names")


def splits_of(root: Path, about: dict[str, Any], source: Source) -> dict[Path, str | None]:
    """The set's images, each with its split: as the description lists them, or else as their folders are named."""
    listed: dict[Path, str | None] = {}
    base = _located(str(about.get("path") or "."), root, root) or root
    for key, split in _SPLITS.items():
        entries = about.get(key) or []
        for entry in map(str, entries if isinstance(entries, list) else [entries]):
            if place := _located(entry, base, root):
                listed |= dict.fromkeys(_images_at(place, root, source.problems), split)
            elif "format_version" not in about:  # our own sets name both splits before they have pages for both
                source.problems.append(f"{root}: {key}: there is no {entry}")
    images = (file for file in image_files(root) if not (has_masks(about) and file.is_relative_to(root / MASKS)))
    named = {image: split_of(image.parent, root) for image in images}
    splits = named | listed
    if "train" in listed.values():  # then the rest is no part of the set, unless it is all there is to validate on
        named_val = {image: split for image, split in named.items() if split == "val"}
        splits = listed if "val" in listed.values() else named_val | listed
    if unlisted := sorted(named.keys() - splits.keys()):
        source.warnings.append(f"{unlisted[0]}: it is in no split, and is left out ({len(unlisted)} such in all)")
    return dict(sorted(splits.items()))


def _images_at(place: Path, root: Path, problems: list[str]) -> Iterator[Path]:
    """In a folder, or in a file that lists them."""
    if place.is_dir():
        yield from image_files(place)
        return
    for line, row in enumerate(map(str.strip, read_text(place, DatasetError).split("\n")), 1):
        if row and (image := _located(row, place.parent, root)):
            yield image
        elif row:
            problems.append(f"{place}:{line}: the image {row} is missing")


def _located(entry: str, base: Path, root: Path) -> Path | None:
    """What lies in the set comes first. Roboflow puts ``../`` before its paths, and CVAT ``data/``.

    A set that was moved still names its old place, so an absolute path may have only its end in common.
    """
    given = PureWindowsPath(entry)  # which takes both slashes
    parts = given.parts[bool(given.anchor) :]
    if given.anchor:
        tails = [parts[start:] for start in range(len(parts))]
    else:
        tails = [parts, parts[1:]] if parts[:1] in (("..",), ("data",)) else [parts]
    inside = [folder.joinpath(*tail) for tail in tails if ".." not in tail for folder in (base, root)]
    as_given = base / entry.replace("\\", "/")
    for path in [*inside, as_given]:
        if os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
            return root / os.path.relpath(path, root)
    return None


def label_file_of(image: Path, root: Path) -> Path | None:
    """Under ``labels`` where the image is under ``images``, or else beside it."""
    folders = Path(os.path.relpath(image.parent, root)).parts
    swapped = [(*folders[:i], "labels", *folders[i + 1 :]) for i, name in enumerate(folders) if name == "images"]
    all_swapped = tuple("labels" if name == "images" else name for name in folders)
    files = (root.joinpath(*each, f"{image.stem}.txt") for each in [*reversed(swapped), all_swapped, folders])
    return next((file for file in files if file.exists()), None)
