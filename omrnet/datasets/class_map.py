"""Other datasets' class names in ours. ``classes.yaml`` is the table."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import yaml

from omrnet.datasets.derive import PARTS
from omrnet.errors import DatasetError
from omrnet.files import read_text

BUILT_IN = Path(__file__).with_name("classes.yaml")


def read_yaml(file: Path) -> dict[str, Any]:
    try:
        content = yaml.safe_load(read_text(file, DatasetError))
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise DatasetError(
            f"{file}:{mark.line + 1 if mark else 1}: not YAML: {getattr(error, 'problem', 'a stray character')}"
        ) from error
    if not isinstance(content, dict | None):
        raise DatasetError(f"{file}: expected lines of 'name: value'")
    return {str(key): value for key, value in (content or {}).items()}


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip()


@dataclass(frozen=True)
class ClassMap:
    """``meanings`` takes a set's names to our classes and parts. The ``unknown`` names have no entry."""

    meanings: dict[str, str]
    unknown: frozenset[str]

    @classmethod
    def of(cls, names: Iterable[str], classes: Collection[str], own_file: Path | None = None) -> ClassMap:
        ours = {*classes, *PARTS}
        own = read_yaml(own_file) if own_file else {}
        for name, meaning in own.items():
            if meaning is not None and str(meaning) not in ours:
                raise DatasetError(
                    f"{own_file}: {name}: there is no class {meaning!r}; a new one goes in model.added_classes"
                )
        rules = [*own.items(), *((name, name) for name in ours), *read_yaml(BUILT_IN).items()]
        found = {
            name: [
                meaning for key, meaning in rules if _tidy(name) == _tidy(key) or fnmatchcase(_tidy(name), _tidy(key))
            ][:1]
            for name in names
        }
        meanings = {name: str(hits[0]) for name, hits in found.items() if hits and hits[0] is not None}
        return cls(meanings, frozenset(name for name, hits in found.items() if not hits))
