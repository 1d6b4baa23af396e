"""From a folder of scans and scores to a dataset."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from pathlib import Path

from omrnet.datasets.align.alone import label_alone
from omrnet.datasets.align.bars import ScoreIndex
from omrnet.datasets.align.labels import SHOWN
from omrnet.datasets.align.pages import AlignedPage, Use, align_page
from omrnet.datasets.align.written import read_written
from omrnet.datasets.boxes import Label
from omrnet.datasets.class_map import read_yaml
from omrnet.datasets.music21_scores import SCORE_SUFFIXES
from omrnet.datasets.store import DESCRIPTION, MASKS, store_description, store_mask, store_page
from omrnet.errors import DatasetError, OmrnetError, OutputError, as_ours
from omrnet.files import check_writable
from omrnet.notation.geometry import Box
from omrnet.notation.overrides import Overrides
from omrnet.pages.documents import open_document
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.preprocess.pipeline import Preprocessed, preprocess
from omrnet.recognize.page_reader import PageReader
from omrnet.records import is_unchecked_output

FAINT = 0.12  # the detector's threshold for symbols that count only if the score has them
LABELS = "model-labelled, then checked against scores"
UNCHECKED_LABELS = "model-labelled, and checked against scores only where there were any"
_PARTS = (DESCRIPTION, "images", "labels", MASKS)  # of a dataset, in the order in which they are removed


@dataclass
class Outcome:
    """Of one scan, or of several together. ``mismatches`` and ``errors`` are lines that name the files."""

    pages: int = 0
    labels: int = 0
    corrections: int = 0
    bars: Counter[Use] = field(default_factory=Counter)
    mismatches: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def __add__(self, other: Outcome) -> Outcome:
        return Outcome(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def share_used(self) -> float:
        return (self.bars.total() - self.bars[Use.MASKED]) / max(1, self.bars.total())


def find_score(scan: Path) -> Path | None:
    """The score of the scan's name; or of the longest beginning of it, as ``op1.mxl`` is for ``op1-p2.png``; or else
    the only one in its folder. omrnet's own reading is no score, until a person has mended it.
    """
    beside = (file for file in scan.parent.iterdir() if not file.name.startswith(".") and file.is_file())
    scores = [file for file in beside if file.suffix.lower() in SCORE_SUFFIXES]
    scores.sort(key=lambda file: (-len(file.stem), SCORE_SUFFIXES.index(file.suffix.lower())))
    named = (file for file in scores if re.match(rf"{re.escape(file.stem)}($|[\W_]|(?<=\D)\d|p\d)", scan.stem))
    only = scores if len({file.stem for file in scores}) == 1 else []
    return next((file for file in chain(named, only) if not is_unchecked_output(file)), None)


class Aligner:
    """Writes the pages of scan after scan into ``root``."""

    def __init__(self, root: Path, reader: PageReader) -> None:
        self._root, self._reader = root, reader
        self._index = lru_cache(maxsize=1)(lambda file: ScoreIndex(read_written(file)))  # for the next scan of a piece

    def add(self, scan: Path, score: Path | None, name: Path) -> Outcome:
        """``name`` tells the scan from all others. A page that fails does not cost the rest."""
        try:
            index, document = self._index(score) if score else None, open_document(scan)
        except OmrnetError as error:
            return Outcome(errors=[str(error)])
        outcome, stem = Outcome(), f"{name.stem[:40]}-{zlib.crc32(os.fsencode(name)):08x}"
        for number in range(1, document.page_count + 1):
            place = f"{scan}: page {number}" if document.page_count > 1 else str(scan)
            try:
                leaves = list(self._aligned(preprocess(document.page(number), name=place), number, index))
            except Exception as error:  # noqa: BLE001 - a fault of ours on one page must not cost a library's
                outcome.errors.append(str(as_ours(error, place)))
                continue
            for side, (leaf, aligned) in enumerate(leaves, 1):
                outcome += self._store(f"{stem}-{number}-{side}", leaf, aligned)
            for reason in [aligned.mismatch for _, aligned in leaves] or ["no music was found on it"]:
                subject = f"{place} does not match {score}" if score else place
                outcome.mismatches += [f"{subject}: {reason}"] if reason else []
        return outcome

    def _aligned(
        self, preprocessed: Preprocessed, number: int, score: ScoreIndex | None
    ) -> Iterator[tuple[FlatPage, AlignedPage]]:
        sure = self._reader.recognize(preprocessed, number)
        if score is None:
            for leaf, symbols in sure.leaves:
                second_look = self._reader.look_again(leaf, sure.handwritten)
                yield leaf, label_alone(leaf, symbols, second_look, sure.profile)
            return
        faint = self._reader.recognize(preprocessed, number, Overrides(threshold=FAINT))
        for leaf, symbols in sure.leaves:
            same = (more for other, more in faint.leaves if other.staves == leaf.staves)
            more = next(same, []) if faint.handwritten == sure.handwritten else []
            yield leaf, align_page(leaf, symbols, more, score, sure.profile)

    def _store(self, stem: str, leaf: FlatPage, aligned: AlignedPage) -> Outcome:
        height, width = leaf.gray.shape
        labels = []
        for label in aligned.labels:
            left, top, right, bottom = label.box.scaled(FINE).edges
            labels.append(Label(label.name, Box(max(0, left), max(0, top), min(width, right), min(height, bottom))))
        if labels:
            store_page(self._root, "train", stem, leaf.gray, labels, SHOWN)
            store_mask(self._root, "train", stem, aligned.mask)
        return Outcome(int(bool(labels)), len(labels), aligned.corrections, aligned.bars)

    def finish(self, total: Outcome) -> None:
        labels = UNCHECKED_LABELS if total.bars[Use.SELF_LABELLED] else LABELS
        made_from: dict[str, object] = {"labels": labels, "bars": {use.value: total.bars[use] for use in Use}}
        store_description(self._root, FINE, made_from, SHOWN, masked=True)


@contextmanager
def replacing(root: Path) -> Iterator[Path]:
    """A folder to write a dataset in. Once that is whole, it takes the place of an earlier aligned one in ``root``."""
    check_writable(root)
    about = read_yaml(root / DESCRIPTION).get("made_from") if (root / DESCRIPTION).is_file() else None
    is_ours = isinstance(about, dict) and about.get("labels") in (LABELS, UNCHECKED_LABELS)
    if not is_ours and any(not file.name.startswith(".") for file in root.iterdir()):
        raise DatasetError(f"{root}: holds files that are no aligned dataset; choose a new or empty folder")
    with tempfile.TemporaryDirectory(prefix=".omrnet-", dir=root) as folder:
        yield Path(folder)
        try:
            for old in (root / part for part in _PARTS):
                shutil.rmtree(old) if old.is_dir() else old.unlink(missing_ok=True)
            for part in reversed(_PARTS):
                Path(folder, part).rename(root / part)
        except OSError as error:
            raise OutputError(f"{root}: cannot be written: {error.strerror or error}") from error
