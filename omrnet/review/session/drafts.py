"""One state of a piece under review: its scanned pages, and what the decoder makes of them."""

from __future__ import annotations

import secrets
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from omrnet.decode.rhythm.timing import TimedBar
from omrnet.errors import NoMusicError
from omrnet.notation.score import Score
from omrnet.reader import indices_of, reading_with, systems_of
from omrnet.reading import Reading
from omrnet.review.session.decoding import Decoding
from omrnet.review.session.scanned_pages import KeptSide, ScannedPage
from omrnet.review.session.sites import Site, sites_of
from omrnet.review.session.solved_bars import Memory, recall_bar


@dataclass(frozen=True, eq=False)
class Draft:
    """``sites`` has the place of each bar, and ``indexed`` is the decoded score before its corrections.

    Its ``memory`` of solved bars is handed on to the drafts made from it.
    """

    scans: tuple[ScannedPage, ...]
    reading: Reading | None = None
    sites: tuple[Site, ...] = ()
    decoding: Decoding | None = None
    indexed: Score | None = None
    indices: Mapping[int, Mapping[int, int]] = field(default_factory=dict)
    memory: Memory = field(default_factory=dict)
    version: str = field(default_factory=lambda: secrets.token_hex(6))

    @classmethod
    def of(cls, scans: Sequence[ScannedPage]) -> Draft:
        return cls(()).with_scans(scans)

    def with_scans(self, scans: Sequence[ScannedPage]) -> Draft:
        draft = Draft(tuple(scans), memory=self.memory)
        if not draft.sides:
            return draft
        systems, solver, indices = systems_of(scans), partial(recall_bar, self.memory), indices_of(scans)
        decoding = self.decoding.following(systems, solver) if self.decoding else Decoding.of(systems, solver)
        indexed = self._indexed(decoding.score, indices)
        reading = reading_with(scans, indexed, decoding.warnings)
        sites = tuple(sites_of(reading.score, draft.sides))
        return replace(draft, reading=reading, sites=sites, decoding=decoding, indexed=indexed, indices=indices)

    def _indexed(self, score: Score, indices: Mapping[int, Mapping[int, int]]) -> Score:
        """A measure that is this draft's, on a page whose symbols have not moved, is not indexed or saved again."""
        if not (self.decoding and self.indexed and score.bars is self.decoding.score.bars):
            return score.with_symbols(indices)
        unmoved = {page for page, own in indices.items() if own == self.indices.get(page)}
        parts = []
        for part, old, known in zip(score.parts, self.decoding.score.parts, self.indexed.parts, strict=True):
            measures = (
                done if now is was and bar.page in unmoved else now.with_symbols(indices[bar.page].__getitem__)
                for bar, now, was, done in zip(score.bars, part.measures, old.measures, known.measures, strict=True)
            )
            parts.append(replace(part, measures=tuple(measures)))
        return replace(score, parts=tuple(parts))

    @property
    def sides(self) -> list[KeptSide]:
        """Those that hold music."""
        return [side for scanned in self.scans for side in scanned.sides if side.systems]

    @property
    def music(self) -> Reading:
        """The reading, where there must be one."""
        if self.reading is None:
            name = Path(self.scans[0].page.file).name if self.scans else "the file"
            raise NoMusicError(next((str(s.error) for s in self.scans if s.error), f"{name}: no music was found"))
        return self.reading

    def timing_of(self, bar: int) -> TimedBar | None:
        """None where the decoder has failed."""
        site = self.sites[bar]
        timed = self.decoding.timed if self.decoding else ()
        on_page = (each for each in timed if each.place.system.page == site.system.page)
        return next((each for each in on_page if each.place.stack.outlines == site.stack.outlines), None)

    def ids_of(self, indices: Iterable[int]) -> list[int]:
        return [self.music.symbols[index].id for index in indices]

    def index_of(self, page: int, id: int) -> int | None:
        return self.indices[page].get(id)

    def side_of(self, index: int) -> KeptSide:
        symbol = self.music.symbols[index]
        return next(side for side in self.sides if side.number == symbol.page and symbol in side.symbols)

    def with_scan(self, scanned: ScannedPage) -> Draft:
        return self.with_scans([scanned if old.page.number == scanned.page.number else old for old in self.scans])

    def with_side(self, old: KeptSide, new: KeptSide) -> Draft:
        return self.with_scan(self.scan_with(old, new))

    def scan_with(self, old: KeptSide, new: KeptSide) -> ScannedPage:
        scanned = next(scanned for scanned in self.scans if old in scanned.sides)
        sides = tuple(new if side is old else side for side in scanned.sides)
        return replace(scanned, page=replace(scanned.page, mended=True), sides=sides)
