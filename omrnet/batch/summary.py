"""The summary file of a run."""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from pathlib import Path

from omrnet.batch.jobs import Job
from omrnet.batch.outcomes import CATALOGUED, Outcome, Status
from omrnet.errors import OutputError
from omrnet.pages.kinds import SUFFIXES
from omrnet.records import numbered

MAX_LINE = 2**24  # bytes
_KEYS = json.loads(Outcome(Job((Path(),), ""), Status.READ).as_json()).keys()
_KEYS_OF_0_2 = _KEYS - {*CATALOGUED, "pieces", "unsure_words"}


class SummaryFile:
    """JSON Lines. Each line goes out whole as its job ends, so the file is good however the run ends.

    Its lines are its own record: ``path`` gets a number if the file holds anything else, or other inputs' results.
    """

    def __init__(self, path: Path, jobs: Sequence[Job], keep: bool, overwrite: bool) -> None:
        inputs = {os.path.realpath(job.files[0]) for job in jobs}

        def is_free(path: Path) -> bool:
            listed = _inputs_in(path)
            return listed is not None and (keep or not listed or not listed.isdisjoint(inputs))

        ending = ".jsonl" if path.suffix.lower() in SUFFIXES else path.suffix  # or it would be taken for a page
        if not (overwrite or is_free(path)):
            others = (Path(f"{stem}{ending}") for stem in numbered(path.with_suffix("")))
            path = next(filter(is_free, others))
        self.path = path
        self._write("", "ab" if keep and _inputs_in(path) is not None else "wb")

    def add(self, outcome: Outcome) -> None:
        self._write(outcome.as_json() + "\n", "ab")

    def _write(self, text: str, mode: str) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open(mode, buffering=0) as file:
                file.write(text.encode())
        except OSError as error:
            raise OutputError(f"{self.path}: cannot be written: {error.strerror}") from error


def _inputs_in(path: Path) -> set[str] | None:
    """None for a file that is not a summary as omrnet writes it. A pipe or a terminal has nothing to lose."""
    inputs: set[str] = set()
    if not os.path.isfile(path):  # noqa: PTH113 - unlike Path.is_file, it never raises
        return inputs
    try:
        with path.open("rb") as file:
            while line := file.readline(MAX_LINE):
                entry = json.loads(line)
                if entry.keys() not in (_KEYS, _KEYS_OF_0_2) or f"{json.dumps(entry)}\n".encode() != line:
                    return None
                inputs.add(os.path.realpath(entry["file"]))
    except (OSError, ValueError, AttributeError, TypeError, RecursionError):
        return None
    return inputs
