"""Music repeats its rhythms, and misreadings seldom do: a bar is borne out by another on its page with the same."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from omrnet.decode.confidence.assumptions import Spot
from omrnet.decode.confidence.findings import Finding
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.calibration import Cause

BORNE_OUT = 0.35  # the share of a doubt about its rhythm that such a bar keeps
HABIT = 3  # bars of a page with one kind of tuplet
_OF_RHYTHM = {
    *(Cause.WRONG_SUM_BESIDE, Cause.REFITTED, Cause.DROPPED, Cause.UNMARKED_TUPLET, Cause.SILENT_STAFF),
    *(Cause.STRAIN, Cause.ODD_RHYTHM, Cause.ODD_VOICE, Cause.BROKEN_VOICE, Cause.SHARED_HEAD, Cause.GRACE),
    *(Cause.UNCLEAR_STEM, Cause.UNCLEAR_DOT, Cause.UNCLEAR_REST, Cause.STEMLESS, Cause.STRAY_DOT, Cause.SPECK),
    *(Cause.NOTES, Cause.WEAR, Cause.HANDWRITING),
}


def recurring(bars: Sequence[TimedBar]) -> set[Spot]:
    alike: dict[Hashable, list[Spot]] = defaultdict(list)
    for index, bar in enumerate(bars):
        rhythms: dict[int, set[Hashable]] = defaultdict(set)
        for timed in (timed for timed in bar.rhythm.timed if timed.chord.heads):
            rhythms[timed.line].add((timed.onset.as_integer_ratio(), timed.length.as_integer_ratio()))
        for line, rhythm in rhythms.items():
            alike[bar.place.system.page, frozenset(rhythm)].append((index, line))
    return {spot for spots in alike.values() if len(spots) > 1 for spot in spots}


def borne_out(finding: Finding) -> Finding:
    return finding._replace(amount=finding.amount * BORNE_OUT) if finding.cause in _OF_RHYTHM else finding


def among_tuplets(bars: Sequence[TimedBar]) -> set[Spot]:
    """Engravers stop numbering a tuplet that a page is full of, so there one without a number is no surprise."""
    kinds: dict[Spot, set[Hashable]] = defaultdict(set)
    for index, bar in enumerate(bars):
        for timed in bar.rhythm.timed:
            if timed.tuplet and timed.duration:
                kinds[index, timed.line].add((bar.place.system.page, timed.tuplet.actual, timed.duration.value))
    counts = Counter(kind for own in kinds.values() for kind in own)
    return {spot for spot, own in kinds.items() if all(counts[kind] >= HABIT for kind in own)}
