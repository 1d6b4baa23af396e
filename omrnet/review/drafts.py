"""One state of a piece under review: its scanned pages, and what the decoder makes of them."""

from __future__ import annotations

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from omrnet.decode import assemble
from omrnet.decode.transpositions import is_about_transposition
from omrnet.errors import NoMusicError
from omrnet.notation.remarks import Topic, remark_of
from omrnet.notation.score import Measure, Score
from omrnet.notation.symbol import Symbol
from omrnet.reading import Reading
from omrnet.recognize.page_reader import NO_MUSIC
from omrnet.review.amending import amended
from omrnet.review.scanned_pages import Leaf, ScannedPage
from omrnet.review.sites import Site, sites_of


@dataclass(frozen=True, eq=False)
class Draft:
    """``offsets`` has each leaf's first index among the reading's symbols, and ``sites`` the place of each bar."""

    scans: tuple[ScannedPage, ...]
    reading: Reading | None = None
    offsets: dict[Leaf, int] = field(default_factory=dict)
    sites: tuple[Site, ...] = ()
    version: str = field(default_factory=lambda: secrets.token_hex(6))

    @classmethod
    def of(cls, scans: Sequence[ScannedPage]) -> Draft:
        leaves = [leaf for scanned in scans for leaf in scanned.leaves if leaf.systems]
        if not leaves:
            return cls(tuple(scans))
        symbols: list[Symbol] = []
        offsets = {}
        for leaf in leaves:
            offsets[leaf] = len(symbols)
            symbols += leaf.symbols
        score, assumptions = assemble([system for leaf in leaves for system in leaf.systems])
        sites = tuple(sites_of(score, leaves))
        pages = [replace(scanned.page, staves=count) for scanned in scans if (count := _staves(scanned))]
        warnings = [f"page {scanned.page.number}: {warning}" for scanned in scans for warning in _warnings(scanned)]
        if any(
            (remark := remark_of(symbol.name)) and remark.topic is Topic.PITCH for symbol in symbols if symbol.mended
        ):
            assumptions = [each for each in assumptions if not is_about_transposition(each)]
        reading = Reading(
            amended(_renumbered(score, [offsets[site.leaf] for site in sites]), sites, offsets),
            tuple(symbols),
            tuple(pages),
            (*warnings, *dict.fromkeys(assumptions)),
            tuple(scanned.error for scanned in scans if scanned.error),
        )
        return cls(tuple(scans), reading, offsets, sites)

    @property
    def music(self) -> Reading:
        """The reading, where there must be one."""
        if self.reading is None:
            name = Path(self.scans[0].page.file).name if self.scans else "the file"
            raise NoMusicError(next((s.error for s in self.scans if s.error), f"{name}: no music was found"))
        return self.reading

    def next_number(self, topic: Topic) -> int:
        """One that is higher than any in a remark on the topic."""
        remarks = filter(None, (remark_of(symbol.name) for symbol in self.music.symbols if symbol.mended))
        return 1 + max((number for each in remarks if each.topic is topic for number in each.numbers), default=0)

    def with_scan(self, scanned: ScannedPage) -> Draft:
        return Draft.of([scanned if old.page.number == scanned.page.number else old for old in self.scans])

    def with_leaf(self, old: Leaf, new: Leaf) -> Draft:
        scanned = next(scanned for scanned in self.scans if old in scanned.leaves)
        leaves = tuple(new if leaf is old else leaf for leaf in scanned.leaves)
        return self.with_scan(replace(scanned, page=replace(scanned.page, mended=True), leaves=leaves))


def _staves(scanned: ScannedPage) -> int:
    return sum(len(system.lines) for leaf in scanned.leaves for system in leaf.systems)


def _warnings(scanned: ScannedPage) -> tuple[str, ...]:
    return scanned.warnings + (NO_MUSIC,) * (not _staves(scanned) and not scanned.error)


def _renumbered(score: Score, offsets: Sequence[int]) -> Score:
    return replace(
        score,
        parts=tuple(
            replace(p, measures=tuple(map(Measure.with_symbols_moved, p.measures, offsets))) for p in score.parts
        ),
    )
