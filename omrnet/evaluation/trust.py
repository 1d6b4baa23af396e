"""Whether the doubts point at the wrong bars: each bar that was read, with its check and whether it is right."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rapidfuzz.distance import LCSseq

from omrnet.evaluation.notes import StaffBar, placed_staff_bars
from omrnet.export.musicxml.elements import Element
from omrnet.notation.score import Check, Score


class Verdict(NamedTuple):
    check: Check
    is_right: bool


@dataclass(frozen=True)
class Flags:
    """Counts of one-staff bars that hold notes."""

    unflagged: int = 0
    right: int = 0
    unflagged_right: int = 0

    def __add__(self, other: Flags) -> Flags:
        return Flags(*(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True)))

    @classmethod
    def of(cls, verdicts: Sequence[Verdict]) -> Flags:
        unflagged = [verdict.is_right for verdict in verdicts if not verdict.check.doubts]
        return cls(len(unflagged), sum(verdict.is_right for verdict in verdicts), sum(unflagged))

    @property
    def trust(self) -> float | None:
        """Of the bars that are not flagged, the share that are right."""
        return self.unflagged_right / self.unflagged if self.unflagged else None

    @property
    def quiet(self) -> float | None:
        """Of the bars that are right, the share that are not flagged."""
        return self.unflagged_right / self.right if self.right else None


def verdicts_of(truth: Sequence[StaffBar], score: Score, musicxml: Element) -> list[Verdict]:
    """``musicxml`` is the score as written. A bar is right if it is in a longest run that it shares with the truth."""
    read = placed_staff_bars(musicxml)
    codes: dict[Hashable, int] = {}
    true_codes, read_codes = ([codes.setdefault(bar, len(codes)) for bar in bars] for bars in (truth, read.values()))
    blocks = LCSseq.editops(true_codes, read_codes).as_matching_blocks()
    right = {place for block in blocks for place in range(block.b, block.b + block.size)}
    return [
        Verdict(check, place in right)
        for place, (part, staff, bar) in enumerate(read)
        for check in score.parts[part].measures[bar].checks
        if check.staff == staff - 1
    ]
