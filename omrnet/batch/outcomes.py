"""What came of a job, in a few words and as a line of the summary file."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING

from omrnet.batch.jobs import Job

if TYPE_CHECKING:
    from omrnet.export.catalogue import Entry
    from omrnet.result import Result

MAX_LISTED = 3  # doubtful bars whose reasons fit in one line
CATALOGUED = ("title", "composer", "key", "meter", "parts", "incipit")


class Status(StrEnum):
    READ = "read"
    PARTIAL = "partial"  # some page could not be read, or some format not written
    FAILED = "failed"
    SKIPPED = "skipped"
    REMAINING = "remaining"  # the run ended before it was read


@dataclass(frozen=True)
class Digest:
    """A reading in numbers. ``doubts`` has the first reason for each doubtful bar."""

    pages: int
    staves: int
    bars: int
    doubts: tuple[str, ...]
    confidence: float
    unsure_words: int = 0
    pieces: tuple[Entry, ...] = ()

    @classmethod
    def of(cls, result: Result) -> Digest:
        from omrnet.export.catalogue import entries_of

        score = result.score
        doubts = tuple(
            f"bar {bar.number}: {reasons[0]}"
            for index, bar in enumerate(score.bars)
            if (reasons := [doubt for check in score.checks(index) for doubt in check.doubts])
        )
        staves = sum(page.staves for page in result.pages)
        unsure = sum(len(score.queries(index)) for index in range(len(score.bars)))
        return cls(len(result.pages), staves, len(score.bars), doubts, result.confidence, unsure, entries_of(score))

    def __str__(self) -> str:
        listed = "; ".join(self.doubts[:MAX_LISTED]) + "; ..." * (len(self.doubts) > MAX_LISTED)
        return (
            f"{self.staves} {'staff' if self.staves == 1 else 'staves'}, {self.bars} bar{'s' * (self.bars != 1)}, "
            f"{len(self.doubts)} doubtful{f' ({listed})' * bool(listed)}, confidence {self.confidence:.0%}"
        ) + f", unsure words or marks: {self.unsure_words}" * bool(self.unsure_words)


@dataclass(frozen=True)
class Outcome:
    job: Job
    status: Status
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    written: tuple[Path, ...] = ()
    digest: Digest | None = None

    def as_json(self) -> str:
        digest = self.digest
        pieces = [asdict(piece) for piece in digest.pieces] if digest else []
        return json.dumps(
            {
                "file": str(self.job.files[0]),
                "status": self.status,
                "confidence": digest and round(digest.confidence, 4),
                "pages": digest and digest.pages,
                "bars": digest and digest.bars,
                "doubtful_bars": digest and len(digest.doubts),
                "outputs": [str(file) for file in self.written],
                "errors": self.errors,
                "warnings": self.warnings,
                "unsure_words": digest and digest.unsure_words,
                **(pieces[0] if pieces else dict.fromkeys(CATALOGUED)),
                "pieces": pieces,
            }
        )
