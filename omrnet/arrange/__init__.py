"""From the score that was read to the one that a player asks for: in another key, with fewer parts, or a passage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from omrnet.arrange.choosing import with_only
from omrnet.arrange.intervals import parse_transposition
from omrnet.arrange.passages import passage
from omrnet.arrange.transposing import transposed
from omrnet.notation.score import Score
from omrnet.result import Arrangement, Result

__all__ = ["arrange", "arranged"]

AnyResult = TypeVar("AnyResult", bound=Result)


def arrange(score: Score, transpose: str | None = None, parts: Sequence[str | int] = ()) -> Score:
    """Raises ``OutputError`` with the cause alone. A key is that of the whole score, so parts made apart agree."""
    if transpose is not None:
        score = transposed(score, parse_transposition(transpose))
    return with_only(score, parts) if parts else score


def arranged(result: AnyResult, wish: Arrangement) -> AnyResult:
    """The result remembers the wish, so that it can be met again after a correction."""
    if (wish := Arrangement(wish.transpose, wish.parts, bars=wish.bars)) == Arrangement():
        return result
    score = arrange(passage(result.score, *wish.bars) if wish.bars else result.score, wish.transpose, wish.parts)
    return replace(result, score=score, arrangements=(*result.arrangements, wish))
