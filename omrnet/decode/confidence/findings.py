"""Findings, and the one way in which they lower a bar's confidence."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import exp
from typing import NamedTuple

from omrnet.notation.calibration import Cause
from omrnet.notation.layout import NO_ID
from omrnet.notation.profile import Profile
from omrnet.notation.score import Check, Measure
from omrnet.notation.symbol import Symbol

DOUBTFUL = 0.9  # a bar below this confidence is pointed out
WORTH_TELLING = 0.05  # the hazard of a doubt that is not the bar's greatest
MAX_DOUBTS = 3
SLIGHT = 0.005  # a smaller amount of a cause is not kept
HARD_TO_READ = "the print is hard to read"


class Finding(NamedTuple):
    """So much of a cause, in words and at a sign. One that is ``certain`` is told however slight its hazard."""

    cause: Cause
    words: str
    amount: float = 1.0
    sign: Symbol | None = None
    certain: bool = False


def lowered(check: Check, findings: Sequence[Finding], hazards: Mapping[Cause, float]) -> Check:
    amounts: dict[str, float] = defaultdict(float, check.causes)
    for finding in findings:
        amounts[finding.cause.value] += finding.amount
    causes = {name: round(amount, 3) for name, amount in amounts.items() if amount >= SLIGHT}
    confidence = exp(-sum(hazards[Cause(name)] * amount for name, amount in causes.items()))
    told = _worth_telling(findings, hazards, is_doubtful=confidence < DOUBTFUL)
    doubts = tuple(dict.fromkeys((*check.doubts, *(finding.words for finding in told))))
    return replace(
        check,
        confidence=round(min(confidence, DOUBTFUL) if doubts else confidence, 3),
        doubts=doubts,
        symbols=tuple(dict.fromkeys((*check.symbols, *(f.sign.id for f in told if f.sign and f.sign.id != NO_ID)))),
        causes=tuple(causes.items()),
    )


def doubted(measure: Measure, cause: Cause, words: str, profile: Profile, staff: int | None = None) -> Measure:
    """For what shows only once a measure is written: on one staff, or on all."""
    own = [check for check in measure.checks if staff in (None, check.staff) and words not in check.doubts]
    found = [Finding(cause, words, certain=True)]
    return replace(measure, checks=tuple(lowered(c, found, profile.hazards) if c in own else c for c in measure.checks))


def _worth_telling(findings: Sequence[Finding], hazards: Mapping[Cause, float], is_doubtful: bool) -> list[Finding]:
    """The worst first. Findings in the same words count together, and those that name nothing come last."""
    harm = Counter[str]()
    for finding in findings:
        harm[finding.words] += hazards[finding.cause] * finding.amount  # type: ignore[assignment]
    words = [finding.words for finding in findings if finding.certain]
    if is_doubtful:
        named = [each for each, amount in harm.most_common() if each != HARD_TO_READ and amount >= WORTH_TELLING / 2]
        words += [each for place, each in enumerate(named) if not (words or place) or harm[each] >= WORTH_TELLING]
        words = list(dict.fromkeys(words))[:MAX_DOUBTS]
        if not words:
            return [Finding(Cause.WEAR, HARD_TO_READ)]
    told = (finding for finding in findings if finding.words in words)
    return sorted(told, key=lambda finding: (words.index(finding.words), -finding.amount))
