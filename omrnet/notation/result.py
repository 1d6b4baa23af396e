"""Everything that was read from one input."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import fmean

from omrnet.notation.overrides import AUTOMATIC, Overrides, Rotation
from omrnet.notation.score import Score
from omrnet.notation.symbol import Symbol


@dataclass(frozen=True, slots=True)
class Page:
    """A page that held music: the ``number``-th of the reading, and page ``in_file`` of ``file``.

    It is ``mended`` once a person has corrected its symbols. ``rotation`` is the clockwise turn that set the
    picture upright, to the nearest quarter; it is None in a reading that did not keep it. A ``handwritten`` page was
    read by the model for handwriting.
    """

    number: int
    file: str
    in_file: int
    width: int
    height: int
    staves: int
    overrides: Overrides = AUTOMATIC
    mended: bool = False
    rotation: Rotation | None = None
    handwritten: bool = False


@dataclass(frozen=True, slots=True)
class Arrangement:
    """How a score was made to differ from the page, in the words of ``Reading.save``."""

    transpose: str | None = None
    parts: tuple[str | int, ...] = ()
    tuning: str | None = None
    pitch: str | None = None


@dataclass(frozen=True)
class Result:
    """``warnings`` say what was assumed or passed over; ``errors`` name the pages that could not be read.

    ``arrangements`` lead, in their order, from the music as printed to ``score``.
    """

    score: Score
    symbols: tuple[Symbol, ...]
    pages: tuple[Page, ...]
    warnings: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()
    arrangements: tuple[Arrangement, ...] = ()

    @property
    def confidence(self) -> float:
        """The mean confidence of the printed bars, from 0 to 1."""
        checks = [check for index in range(len(self.score.bars)) for check in self.score.checks(index)]
        return fmean(check.confidence for check in checks) if checks else 0.0
