"""Opening the datasets of a run."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from omrnet.datasets.dataset import Dataset
from omrnet.datasets.store import DESCRIPTION
from omrnet.errors import DatasetError
from omrnet.synthesis.chords import generate_chord_sheets
from omrnet.synthesis.generate import generate
from omrnet.training.config import DataConfig

log = logging.getLogger(__name__)
_GENERATORS = {"generated": generate, "chords": generate_chord_sheets}


@dataclass(frozen=True)
class Weighted:
    dataset: Dataset
    weight: float
    wear: float = 0.0

    @property
    def provenance(self) -> dict[str, object]:
        """What the data was, with no path of the machine in it."""
        dataset = self.dataset
        pages = {split: len(pages) for split, pages in dataset.splits.items()}
        return {
            "name": dataset.root.resolve().name,
            "format": dataset.source.format,
            "weight": self.weight,
            "wear": self.wear,
            "pages": pages,
            "made_from": dataset.source.made_from,
        }


def make_pages(config: DataConfig) -> None:
    """Sheets of chords, if the format asks for them; or else pages of music."""
    _GENERATORS.get(config.format, generate)(config)


def open_source(config: DataConfig, classes: Sequence[str]) -> Weighted:
    """Generated pages are made first, if they are not there."""
    root, generated = Path(config.root), config.format in _GENERATORS
    if config.weight <= 0:
        raise DatasetError(f"{root}: its weight must be above 0")
    if generated and not (root / DESCRIPTION).exists():
        make_pages(config)
    class_file = Path(config.classes) if config.classes else None
    dataset = Dataset(root, "yolo" if generated else config.format, classes, class_file, config.val_share)
    if dataset.class_map.unknown:
        log.warning("%s: unknown classes are left out: %s", root, ", ".join(sorted(dataset.class_map.unknown)))
    if len(dataset.source.pages) == 1:
        log.warning("%s: its one page is both trained and validated on, so the scores say little", root)
    return Weighted(dataset, config.weight, config.wear)


def warn_of_problems(sources: Sequence[Weighted]) -> None:
    for dataset in (source.dataset for source in sources):
        for kind, lines in (("problems", dataset.problems), ("warnings", dataset.warnings)):
            if lines:
                log.warning("%s (one of %d %s; `omrnet dataset check` lists all)", next(iter(lines)), len(lines), kind)
