"""One state of a piece under review: its scanned pages, and what the decoder makes of them."""

from __future__ import annotations

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from omrnet.decode.rhythm.timing import TimedBar
from omrnet.errors import NoMusicError
from omrnet.reader import reading_of
from omrnet.reading import Reading
from omrnet.review.session.scanned_pages import KeptSide, ScannedPage
from omrnet.review.session.sites import Site, sites_of
from omrnet.review.session.solved_bars import Memory, recall_bar


@dataclass(frozen=True, eq=False)
class Draft:
    """``sites`` has the place of each bar, and ``timed`` its rhythm.

    Its ``memory`` of solved bars is handed on to the drafts made from it.
    """

    scans: tuple[ScannedPage, ...]
    reading: Reading | None = None
    sites: tuple[Site, ...] = ()
    timed: tuple[TimedBar, ...] = ()
    memory: Memory = field(default_factory=dict)
    version: str = field(default_factory=lambda: secrets.token_hex(6))

    @classmethod
    def of(cls, scans: Sequence[ScannedPage], memory: Memory | None = None) -> Draft:
        draft = cls(tuple(scans), memory={} if memory is None else memory)
        if not draft.sides:
            return draft
        timed: list[TimedBar] = []
        reading = reading_of(scans, partial(recall_bar, draft.memory), timed.extend)
        return replace(draft, reading=reading, sites=tuple(sites_of(reading.score, draft.sides)), timed=tuple(timed))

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
        on_page = (each for each in self.timed if each.place.system.page == site.system.page)
        return next((each for each in on_page if each.place.stack.outlines == site.stack.outlines), None)

    def ids_of(self, indices: Iterable[int]) -> list[int]:
        return [self.music.symbols[index].id for index in indices]

    def index_of(self, page: int, id: int) -> int | None:
        return next((i for i, each in enumerate(self.music.symbols) if each.id == id and each.page == page), None)

    def side_of(self, index: int) -> KeptSide:
        symbol = self.music.symbols[index]
        return next(side for side in self.sides if side.number == symbol.page and symbol in side.symbols)

    def with_scan(self, scanned: ScannedPage) -> Draft:
        return Draft.of([scanned if old.page.number == scanned.page.number else old for old in self.scans], self.memory)

    def with_side(self, old: KeptSide, new: KeptSide) -> Draft:
        return self.with_scan(self.scan_with(old, new))

    def scan_with(self, old: KeptSide, new: KeptSide) -> ScannedPage:
        scanned = next(scanned for scanned in self.scans if old in scanned.sides)
        sides = tuple(new if side is old else side for side in scanned.sides)
        return replace(scanned, page=replace(scanned.page, mended=True), sides=sides)
