"""One flat page against its score: its labels, its mask, and what became of its bars."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from omrnet.datasets.align.bars import ScoreIndex
from omrnet.datasets.align.labels import SHOWN, Verdict, judge
from omrnet.datasets.align.notes import Match, match_notes
from omrnet.datasets.align.printed import PrintedBar, printed_bars
from omrnet.datasets.boxes import Label
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box, Image
from omrnet.notation.layout import System
from omrnet.notation.profile import PRINT, Profile
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import family_of
from omrnet.preprocess.page import FlatPage, crop

MIN_BAR_LIKENESS = 0.6  # the share of a bar's notes that must pair, before any of them is believed
MIN_LINE_LIKENESS = 0.5  # and the same for a whole staff, since short bars are alike by chance
MIN_PAGE_SHARE = 0.25  # of the page's notes, which must be in the score; another piece has up to a twentieth
MIN_SAME_VALUES = 0.2  # of those; with fewer, the score is of an edition in other note values
HIDDEN, SHOWING = 0, 255  # in a mask


class Use(StrEnum):
    """What became of one bar of one staff."""

    AGREED = "agreed"
    CORRECTED = "corrected"
    PARTLY = "partly used"
    SELF_LABELLED = "model-labelled"  # on a page with no score
    MASKED = "masked"


@dataclass(frozen=True)
class AlignedPage:
    """A page with a ``mismatch``, which says why it is not of this score, has no labels."""

    labels: list[Label]
    mask: Image
    bars: Counter[Use]
    corrections: int = 0
    mismatch: str | None = None


def align_page(
    page: FlatPage, symbols: Sequence[Symbol], faint: Sequence[Symbol], score: ScoreIndex, profile: Profile = PRINT
) -> AlignedPage:
    """``faint`` are the symbols at a low threshold: the score picks from them those that the reader would miss."""
    mask = np.full_like(page.gray, HIDDEN)
    bars, matches = _read(lay_out(page, symbols, profile=profile).systems, score)
    if mismatch := _mismatch(bars, matches):
        return AlignedPage([], mask, Counter({Use.MASKED: len(bars)}), mismatch=mismatch)
    has_fainter = len(faint) > len(symbols)
    second_try = _read(lay_out(page, faint, profile=profile).systems, score)[1] if has_fainter else []
    verdicts = [judge(match) for match in (*matches, *second_try)]
    names = _names(verdicts, {symbol.box for symbol in symbols}, {symbol.box for symbol in faint})
    for verdict in verdicts:
        if verdict.known:
            kept = [crop(mask, gap).copy() for gap in verdict.gaps]  # another verdict may know what is there
            crop(mask, verdict.known)[:] = SHOWING
            for gap, before in zip(verdict.gaps, kept, strict=True):
                crop(mask, gap)[:] = before
    unconfirmed = [symbol.box for symbol in symbols if symbol.name in SHOWN and symbol.box not in names]
    for box in unconfirmed:
        crop(mask, box)[:] = HIDDEN

    as_read = {symbol.box: symbol.name for symbol in symbols}
    corrected = {box for box, name in names.items() if as_read.get(box) != name}
    judged = list(zip((*matches, *second_try), verdicts, strict=True))
    uses = Counter(_use(bar, judged, corrected) for bar in bars)
    return AlignedPage([Label(name, box) for box, name in names.items()], mask, uses, len(corrected))


def _names(verdicts: Iterable[Verdict], sure: set[Box], faint: set[Box]) -> dict[Box, str]:
    """The first verdict on a symbol stands. A faint one that lies on a labelled one of its kind is that one again."""
    names: dict[Box, str] = {}
    for sign, name in (item for verdict in verdicts for item in verdict.names.items()):
        under = (other for box, other in names.items() if box.holds(sign.x, sign.y))
        if sign.box in sure or (sign.box in faint and sign.family not in map(family_of, under)):
            names.setdefault(sign.box, name)
    return names


def _read(systems: Sequence[System], score: ScoreIndex) -> tuple[list[PrintedBar], list[Match]]:
    """The page's bars, and the matches of those that are like their bar of the score."""
    if not systems:
        return [], []
    printed = printed_bars(systems)
    lines = ([match_notes(pair) for pair in pairs] for pairs in score.pair(printed))
    alike = (line for line in lines if _likeness(line) >= MIN_LINE_LIKENESS)
    matches = [match for line in alike for match in line if _likeness([match]) >= MIN_BAR_LIKENESS]
    return [bar for system in printed for stack in system for bar in stack], matches


def _likeness(matches: Sequence[Match]) -> float:
    return sum(len(match.notes) for match in matches) / max(1, sum(match.size for match in matches))


def _mismatch(bars: Iterable[PrintedBar], matches: Iterable[Match]) -> str | None:
    heads = sum(note.head is not None for bar in bars for note in bar.notes)
    pairs = [pair for match in matches for pair in match.notes if pair.seen.head]
    if not heads:
        return "no notes were read on it"
    if (share := len(pairs) / heads) < MIN_PAGE_SHARE:
        return f"only {share:.0%} of its notes are in the score"
    valued = [pair.has_same_flags for pair in pairs if pair.written.value]
    if sum(valued) < MIN_SAME_VALUES * len(valued):
        return f"only {sum(valued) / len(valued):.0%} of its notes have the score's values"
    return None


def _use(bar: PrintedBar, judged: Iterable[tuple[Match, Verdict]], corrected: set[Box]) -> Use:
    return min(_uses(bar, judged, corrected), key=list(Use).index, default=Use.MASKED)


def _uses(bar: PrintedBar, judged: Iterable[tuple[Match, Verdict]], corrected: set[Box]) -> Iterator[Use]:
    """In each reading of the page. Their bar lines may differ, so a bar is found by its middle."""
    middle = (bar.stacks[0].left + bar.stacks[0].right) / 2
    for match, verdict in judged:
        printed = match.bars.printed
        if verdict.names and printed.line.staff == bar.line.staff and any(c.holds(middle) for c in printed.stacks):
            bodies = (sign for note in printed.notes for sign in note.chord.bodies)
            if not verdict.known or verdict.gaps or any(sign not in verdict.names for sign in bodies):
                yield Use.PARTLY
            else:
                yield Use.CORRECTED if any(sign.box in corrected for sign in verdict.names) else Use.AGREED
