"""All that is found against each bar of each staff."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean

from omrnet.decode.confidence.assumptions import Spot
from omrnet.decode.confidence.findings import HARD_TO_READ, Finding
from omrnet.decode.confidence.recurrence import among_tuplets, borne_out, recurring
from omrnet.decode.confidence.rhythm import rhythm_findings
from omrnet.decode.confidence.symbols import chord_findings, stray_findings
from omrnet.decode.form.part_bars import is_rightly_short
from omrnet.decode.form.pipeline import Form
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.calibration import Cause
from omrnet.notation.layout import System
from omrnet.notation.score import Score
from omrnet.notation.symbol import Symbol

BEYOND_US = 0.4  # the mean confidence of a page's bars, below which it is not worth mending
MIN_JUDGED_BARS = 6
MISNUMBERED = "the endings' numbers do not follow each other; they were numbered in order"
LOST = "omrnet failed on this bar, and left it empty"


@dataclass
class Judge:
    """``used`` holds the accidentals that found a place, and ``assumed`` what was found about each bar beforehand."""

    bars: Sequence[TimedBar]
    forms: Sequence[Form]
    used: Container[Symbol]
    assumed: dict[Spot, list[Finding]]
    _wear: dict[System, float] = field(default_factory=dict)

    @cached_property
    def _recurring(self) -> set[Spot]:
        return recurring(self.bars)

    @cached_property
    def _among_tuplets(self) -> set[Spot]:
        return among_tuplets(self.bars)

    def findings(self, index: int, line: int) -> list[Finding]:
        if self.bars[index].place.stack.lost:
            return [Finding(Cause.LOST, LOST, certain=True)]
        if line in self.bars[index].rhythm.confirmed:
            return []
        findings = list(self._findings(index, line))
        if (index, line) in self._recurring:
            findings = [*map(borne_out, findings)]
        if (index, line) in self._among_tuplets:
            findings = [borne_out(each) if each.cause is Cause.UNMARKED_TUPLET else each for each in findings]
        return findings

    def _findings(self, index: int, number: int) -> Iterator[Finding]:
        bar = self.bars[index]
        system, own = bar.place.system, [timed for timed in bar.rhythm.timed if timed.line == number]
        line, notes = system.lines[number], sum(len(timed.chord.heads) for timed in own if not timed.chord.settled)
        yield from rhythm_findings(bar, number, is_rightly_short(self.bars, index))
        yield from chord_findings(own, line.profile.sure)
        yield from stray_findings(line, bar.place.stack, self.used)
        has_notes = any(timed.chord.heads for timed in own)
        yield from (finding for finding in self.assumed.get((index, number), ()) if has_notes or finding.certain)
        if system not in self._wear:
            self._wear[system] = _wear_of(system)
        yield Finding(Cause.NOTES, HARD_TO_READ, notes)
        yield Finding(Cause.WEAR, HARD_TO_READ, notes * self._wear[system])
        yield Finding(Cause.HANDWRITING, "it is handwritten", notes * line.profile.haste)
        if self.forms[index].ending.misnumbered:
            yield Finding(Cause.FORM, MISNUMBERED, certain=True)
        if miscount := self.forms[index].miscount:
            yield Finding(Cause.BAR_COUNT, miscount, certain=True)


def _wear_of(system: System) -> float:
    """Where the signs that were seen are unclear, others were not seen at all."""
    signs = [sign for line in system.lines for chord in line.chords for sign in chord.bodies]
    return fmean(1 - sign.confidence for sign in signs) if signs else 0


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
