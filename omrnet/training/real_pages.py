"""The figures of ``omrnet eval``, for a run's record."""

from __future__ import annotations

import logging
from pathlib import Path

from omrnet.batch.input_files import find_files
from omrnet.errors import DatasetError
from omrnet.evaluation.pages import PageScore, score_page
from omrnet.evaluation.truths import Truth, find_truth, read_truth
from omrnet.reader import Reader

log = logging.getLogger(__name__)


class RealPages:
    """The truths are read at once, so that a wrong folder stops a run before it trains and not after."""

    def __init__(self, folder: Path, with_ned: bool, threads: int | None) -> None:
        self.with_ned, self.threads = with_ned, threads
        self.truths: dict[Path, Truth] = {}
        files, problems = find_files([folder])
        if problems:
            raise problems[0]
        for file in files:
            try:
                if not (truth := find_truth(file)):
                    raise DatasetError(f"{file}: there is no truth beside it")
                self.truths[file] = read_truth(truth, with_ned)
            except DatasetError as error:
                log.warning("%s; it is passed over", error)
        if not self.truths:
            raise DatasetError(f"{folder}: no page has a readable truth")

    def score(self, bundle: Path) -> list[PageScore]:
        reader = Reader(bundle, threads=self.threads)
        return [self._score(reader, file, truth) for file, truth in self.truths.items()]

    def _score(self, reader: Reader, file: Path, truth: Truth) -> PageScore:
        try:
            return score_page(reader, file, truth, self.with_ned)
        except DatasetError as error:  # musicdiff's failure must not cost the run its record
            log.warning("%s", error)
            return score_page(reader, file, truth, with_ned=False)
