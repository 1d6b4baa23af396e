"""Finding the image that a label file names, and never taking another for it."""

from __future__ import annotations

import posixpath
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from omrnet.datasets.importers.source import image_files, split_of

# A folder of such a name says nothing about which images it holds.
_PLAIN_FOLDER = re.compile(r"(jpeg)?images?|imgs?|data|default|pages|(train|val|valid|validation|test)\d*", re.I)


class _Fit(NamedTuple):
    """How well an image answers to a name. The fields count in their order."""

    exact: bool  # the name is its path, from the label file's folder or one above that
    named_folders: int  # of the name's folders, that its path ends in
    shared_folders: int  # with the label file
    shared_words: int  # of its folders, with the label file's path: "val2017" and "instances_val2017.json"
    same_ending: bool


class ImageFinder:
    def __init__(self, root: Path, label_files: Iterable[Path]) -> None:
        self._root = root
        self._paths = {file: self._inner(file) for file in image_files(root)}
        self._by_stem: dict[str, list[Path]] = defaultdict(list)
        for file, path in self._paths.items():
            self._by_stem[path.stem].append(file)
        self._folder_names = {name for path in self._paths.values() for name in path.parent.parts}
        self._splits = {file: split_of(file.parent, root) for file in self._paths}
        self._filled_splits = set(self._splits.values()) - {None}
        self._labelled_folders = {folder for file in label_files for folder in self._inner(file).parents}

    def find_all(self, names: Iterable[str], label_file: Path, problems: list[str]) -> dict[str, Path]:
        """The image of each name. A name with none, or with no clear one, is added to ``problems``."""
        found: dict[str, tuple[Path, _Fit]] = {}
        for name in dict.fromkeys(names):
            fits = self._fits(_tidy(name), label_file)
            best = [file for file, fit in fits.items() if fit == max(fits.values())]
            if len(best) == 1:
                found[name] = best[0], fits[best[0]]
            else:
                cause = f"is ambiguous: it could be {best[0]} or {best[1]}" if best else "is missing"
                problems.append(f"{label_file}: the image {name} {cause}")
        claims: dict[Path, Counter[_Fit]] = defaultdict(Counter)
        for file, fit in found.values():
            claims[file][fit] += 1
        for name, (file, fit) in list(found.items()):
            if fit != max(claims[file]) or claims[file][fit] > 1:
                del found[name]
                problems.append(f"{label_file}: the image {name} is missing or ambiguous: another name fits {file} too")
        return {name: file for name, (file, _) in found.items()}

    def _fits(self, wanted: PurePosixPath, label_file: Path) -> dict[Path, _Fit]:
        label, split = self._inner(label_file), split_of(label_file, self._root)
        fits = {}
        for file in self._by_stem.get(wanted.name) or self._by_stem.get(wanted.stem, []):
            path = self._paths[file]
            fit = _Fit(
                any(_resolved(folder / wanted) == path for folder in label.parents),
                _common(path.parent.parts[::-1], wanted.parent.parts[::-1]),
                _common(path.parent.parts, label.parent.parts),
                len(_words(path.parent) & _words(label)),
                path.name == wanted.name,
            )
            in_other_split = split in self._filled_splits and self._splits[file] not in (split, None)
            is_named_there = fit.named_folders > 0
            is_anothers = (in_other_split and not is_named_there) or self._is_nearer_other_labels(path, label, fit)
            if fit.exact or (self._folders_agree(wanted, path, fit) and not is_anothers):
                fits[file] = fit
        return fits

    def _folders_agree(self, wanted: PurePosixPath, path: PurePosixPath, fit: _Fit) -> bool:
        """The name's folders may be another machine's, but ``bach/1.png`` is never ``mozart/1.png``."""
        if fit.named_folders == len(wanted.parent.parts):
            return True
        if not fit.named_folders and wanted.parent.name in self._folder_names:
            return False
        unnamed = path.parent.parts[fit.shared_folders : len(path.parent.parts) - fit.named_folders]
        return all(map(_PLAIN_FOLDER.fullmatch, unnamed))

    def _is_nearer_other_labels(self, path: PurePosixPath, label: PurePosixPath, fit: _Fit) -> bool:
        """As ``task2/images/1.png`` is, seen from ``task1/labels.json``."""
        branch = PurePosixPath(*path.parts[: fit.shared_folders + 1])
        return not path.is_relative_to(label.parent) and branch in self._labelled_folders

    def _inner(self, file: Path) -> PurePosixPath:
        return _tidy(file.relative_to(self._root).as_posix())


def _tidy(name: str) -> PurePosixPath:
    """Windows writes other slashes, and macOS other accents."""
    return PurePosixPath(unicodedata.normalize("NFC", name.replace("\\", "/")))


def _resolved(path: PurePosixPath) -> PurePosixPath:
    return PurePosixPath(posixpath.normpath(path))


def _common(these: Sequence[str], those: Sequence[str]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(these, those, strict=False))))


def _words(path: PurePosixPath) -> set[str]:
    return set(re.findall(r"[^\W\d_]+|\d+", str(path).lower()))
