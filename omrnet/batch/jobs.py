"""From files to jobs: which files make which score, and under what name."""

from __future__ import annotations

import glob
import os
import re
import unicodedata
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from omrnet.batch.input_files import OVERLAY
from omrnet.export.formats import Format
from omrnet.export.options import AS_READ, SaveOptions
from omrnet.files import natural_key

_PIECE_NUMBER = re.compile(r"\.\d+(?=(\.[a-z][a-z\d]*)+$)")


@dataclass(frozen=True)
class Job:
    """``stem`` is the path of the outputs below the output folder, without an ending.

    A job that is ``split`` writes each piece by itself.
    """

    files: tuple[Path, ...]
    stem: str
    split: bool = False

    def piece(self, number: int) -> Job:
        return Job(self.files, f"{self.stem}.{number}")

    @property
    def name(self) -> str:
        return str(self.files[0]) + (f" and {len(self.files) - 1} more" if len(self.files) > 1 else "")


@dataclass(frozen=True)
class Settings:
    """What every job of a run shares. ``model`` is a bundle's folder."""

    model: Path
    text: bool | None  # as for the reader
    output: Path
    formats: Sequence[Format]
    pages: Container[int] | None = None
    stages: Path | None = None
    options: SaveOptions = AS_READ


def plan_jobs(
    files: Mapping[Path, Path], join: bool, output: Path, formats: Sequence[Format], split: bool = False
) -> list[Job]:
    """Name each job after its first file, in that file's subfolder.

    A name that would overwrite an input or another output of this run gets a number.
    """
    groups = [tuple(sorted(files, key=natural_key))] if join and files else [(file,) for file in files]
    stems = [str((Path() if join else files[group[0]]) / group[0].stem) for group in groups]
    places = {Path(os.path.realpath(f.parent), f.name) for f in files} | {Path(os.path.realpath(f)) for f in files}
    taken = {_folded(OVERLAY.sub(Format.OVERLAY.ending, str(place))) for place in places}
    if split:  # an input may be named like one of the pieces
        taken |= {_PIECE_NUMBER.sub("", name) for name in taken}
    own_stems = set(map(_folded, stems))
    jobs = []
    for group, wanted in zip(groups, stems, strict=True):
        folder, stem = Path(os.path.realpath((output / wanted).parent)), wanted
        numbered = (name for number in count(2) if _folded(name := f"{wanted}-{number}") not in own_stems)
        while (outputs := {_folded(f"{folder / Path(stem).name}{format.ending}") for format in formats}) & taken:
            stem = next(numbered)
        taken |= outputs
        jobs.append(Job(group, stem, split))
    return jobs


def is_done(job: Job, settings: Settings) -> bool:
    """Whether all of a job's outputs are there. Overlays are written first, so any other format vouches for them."""
    stem = settings.output / (job.piece(1) if job.split else job).stem
    missing = [format for format in settings.formats if not os.path.isfile(f"{stem}{format.ending}")]  # noqa: PTH113
    if missing == [Format.OVERLAY] and len(settings.formats) > 1:
        return any(stem.parent.glob(f"{glob.escape(stem.name)}.overlay.*.png"))
    return not missing


def _folded(name: str) -> str:
    """Names that some file system takes for one."""
    return unicodedata.normalize("NFC", name).casefold()
