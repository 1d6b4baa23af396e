"""From a bar's findings to its confidence and its doubts."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import exp
from statistics import fmean

from omrnet.decode.doubts.assumptions import Spot
from omrnet.decode.doubts.causes import Cause, Finding, shipped_hazards
from omrnet.decode.doubts.recurrence import among_tuplets, borne_out, recurring
from omrnet.decode.doubts.rhythm import is_rightly_short, rhythm_findings
from omrnet.decode.doubts.symbols import HARD_TO_READ, chord_findings, stray_findings
from omrnet.decode.timing import TimedBar
from omrnet.notation.layout import Sign, System
from omrnet.notation.score import Check, Score

UNSURE = 0.85  # a symbol below this confidence is pointed out
DOUBTFUL = 0.9  # and so is a bar below this one
WORTH_TELLING = 0.05  # the hazard of a doubt that is not the bar's greatest
MAX_DOUBTS = 3
SLIGHT = 0.005  # a smaller amount of a cause is not kept
BEYOND_US = 0.4  # the mean confidence of a page's bars, below which it is not worth mending
MIN_JUDGED_BARS = 6


@dataclass
class Judge:
    """``used`` holds the accidentals that found a place, and ``assumed`` what was found about each bar beforehand."""

    bars: Sequence[TimedBar]
    used: Container[Sign]
    assumed: dict[Spot, list[Finding]]
    _wear: dict[System, float] = field(default_factory=dict)

    @cached_property
    def _recurring(self) -> set[Spot]:
        return recurring(self.bars)

    @cached_property
    def _among_tuplets(self) -> set[Spot]:
        return among_tuplets(self.bars)

    def check(self, index: int, line: int, staff: int) -> Check:
        findings, hazards = list(self._findings(index, line)), shipped_hazards()
        if (index, line) in self._recurring:
            findings = [*map(borne_out, findings)]
        if (index, line) in self._among_tuplets:
            findings = [borne_out(each) if each.cause is Cause.UNMARKED_TUPLET else each for each in findings]
        amounts: dict[Cause, float] = defaultdict(float)
        for finding in findings:
            amounts[finding.cause] += finding.amount
        causes = {cause: round(amount, 3) for cause, amount in amounts.items() if amount >= SLIGHT}
        confidence = exp(-sum(hazards[cause] * amount for cause, amount in causes.items()))
        told = _worth_telling(findings, is_doubtful=confidence < DOUBTFUL)
        return Check(
            staff,
            round(min(confidence, DOUBTFUL) if told else confidence, 3),
            tuple(dict.fromkeys(finding.words for finding in told)),
            self.bars[index].place.cell.outlines[line],
            tuple(dict.fromkeys(f.sign.index for f in told if f.sign and f.sign.index >= 0)),
            tuple((cause.value, amount) for cause, amount in causes.items()),
        )

    def _findings(self, index: int, number: int) -> Iterator[Finding]:
        bar = self.bars[index]
        system, own = bar.place.system, [timed for timed in bar.rhythm.timed if timed.line == number]
        line, notes = system.lines[number], sum(len(timed.chord.heads) for timed in own if not timed.chord.settled)
        yield from rhythm_findings(bar, number, is_rightly_short(self.bars, index))
        yield from chord_findings(own)
        yield from stray_findings(line, bar.place.cell, self.used)
        has_notes = any(timed.chord.heads for timed in own)
        yield from (finding for finding in self.assumed.get((index, number), ()) if has_notes or finding.certain)
        if system not in self._wear:
            self._wear[system] = _wear_of(system)
        yield Finding(Cause.NOTES, HARD_TO_READ, notes)
        yield Finding(Cause.WEAR, HARD_TO_READ, notes * self._wear[system])
        if line.handwritten:
            yield Finding(Cause.HANDWRITING, "it is handwritten", notes)


def _wear_of(system: System) -> float:
    """Where the signs that were seen are unclear, others were not seen at all."""
    signs = [sign for line in system.lines for chord in line.chords for sign in chord.bodies]
    return fmean(1 - sign.confidence for sign in signs) if signs else 0


def _worth_telling(findings: Sequence[Finding], is_doubtful: bool) -> list[Finding]:
    """The worst first. Findings in the same words count together, and those that name nothing come last."""
    hazards, harm = shipped_hazards(), Counter[str]()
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


def page_warnings(score: Score) -> list[str]:
    """One for each page on which most bars are likely to be wrong."""
    pages: dict[int, list[float]] = defaultdict(list)
    for index, bar in enumerate(score.bars):
        for part in score.parts:
            measure = part.measures[index]
            sounding = {event.staff for event in measure.events if event.notes}
            pages[bar.page] += [check.confidence for check in measure.checks if check.staff in sounding or check.doubts]
    return [
        f"page {page}: this page is beyond the reader; most of its bars are likely to be wrong"
        for page, confidences in pages.items()
        if len(confidences) >= MIN_JUDGED_BARS and fmean(confidences) < BEYOND_US
    ]
