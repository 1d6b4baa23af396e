"""A dataset as its files give it, in its own class names; and what the readers share."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from omrnet.errors import DatasetError
from omrnet.files import read_text
from omrnet.notation.geometry import Box
from omrnet.pages.kinds import SUFFIXES

CONTACT_SHEET = ".contact.png"  # how the name of our own picture of a set ends


@dataclass(frozen=True, slots=True)
class Annotation:
    """One label, and the line of the page's label file that it stands on. A ``crowd`` is one box around many."""

    name: str
    box: Box
    line: int
    crowd: bool = False


@dataclass
class SourcePage:
    """Boxes are in pixels; or, if ``relative``, in shares of the image's width and height.

    ``size`` is the width and height that the labels were drawn at, if their file says. ``mask`` is a picture that is
    black where the labels may be incomplete.
    """

    image: Path
    label_file: Path
    split: str | None
    annotations: list[Annotation] = field(default_factory=list)
    relative: bool = False
    size: tuple[float, float] | None = None
    mask: Path | None = None


@dataclass
class Source:
    """``names`` are the classes that the set labels.

    Each of ``problems`` begins with its file and line. ``warnings`` say what was assumed.
    """

    format: str
    pages: list[SourcePage] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    pixels_per_space: float | None = None
    made_from: dict[str, object] = field(default_factory=dict)


def files_in(root: Path, pattern: str) -> list[Path]:
    """At any depth, but not in hidden files and folders."""
    found = (file for file in root.rglob(pattern) if not file.is_dir())
    return sorted(file for file in found if not any(part.startswith(".") for part in file.relative_to(root).parts))


def image_files(root: Path) -> list[Path]:
    images = (file for file in files_in(root, "*") if file.suffix.lower() in SUFFIXES - {".pdf"})
    return [file for file in images if not file.name.endswith(CONTACT_SHEET)]


def json_files(root: Path) -> list[Path]:
    return files_in(root, "*.json")


def split_of(file: Path, root: Path) -> str | None:
    """The split that a file's name or folder speaks of."""
    words = set(re.findall("[a-z]+", os.path.relpath(file, root).lower()))
    return "train" if "train" in words else "val" if words & {"val", "valid", "validation", "test"} else None


def annotated_json(root: Path) -> Iterator[tuple[Path, dict[str, Any], list[int]]]:
    """Each JSON file that holds annotations, with the line on which each of them begins."""
    for file in json_files(root):
        text = read_text(file, DatasetError)
        try:
            content = json.loads(text)
        except json.JSONDecodeError as error:
            raise DatasetError(f"{file}:{error.lineno}: not JSON: {error.msg}") from error
        if isinstance(content, dict) and isinstance(content.get("annotations"), list | dict):
            yield file, content, _entry_lines(text, len(content["annotations"]))


def _entry_lines(text: str, count: int) -> list[int]:
    opening = list(re.finditer(r'"annotations"\s*:\s*([\[{])', text))[-1]
    decoder, filler = json.JSONDecoder(), re.compile(r"[\s,:]*")
    lines, line, counted, place = [], 1, 0, opening.end()
    for _ in range(count):
        for step in range(1 + (opening[1] == "{")):  # an entry of an object has a key to pass first
            place = filler.match(text, place).end()  # type: ignore[union-attr]
            if step == 0:
                line, counted = line + text.count("\n", counted, place), place
                lines.append(line)
            place = decoder.raw_decode(text, place)[1]
    return lines
