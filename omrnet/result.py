"""Everything that was read from one input."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import fmean

from omrnet.corrections.kinds import Correction
from omrnet.notation.page import Page
from omrnet.notation.score import Score
from omrnet.notation.symbol import Symbol


@dataclass(frozen=True, slots=True)
class Arrangement:
    """How a score was made to differ from the page, in the words of ``Reading.save``."""

    transpose: str | None = None
    parts: tuple[str | int, ...] = ()
    tuning: str | None = None
    pitch: str | None = None
    names: tuple[tuple[str, str], ...] = ()
    bars: tuple[int, int] | None = None


@dataclass(frozen=True)
class Result:
    """``warnings`` say what was assumed or passed over; ``errors`` name the pages that could not be read.

    ``arrangements`` lead, in their order, from the music as printed to ``score``. ``corrections`` are what a person
    has said beyond mending symbols; the score has them already.
    """

    score: Score
    symbols: tuple[Symbol, ...]
    pages: tuple[Page, ...]
    warnings: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()
    arrangements: tuple[Arrangement, ...] = ()
    corrections: tuple[Correction, ...] = ()

    @property
    def confidence(self) -> float:
        """The mean confidence of the printed bars, from 0 to 1."""
        checks = [check for index in range(len(self.score.bars)) for check in self.score.checks(index)]
        return fmean(check.confidence for check in checks) if checks else 0.0
