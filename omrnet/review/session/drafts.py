"""One state of a piece under review: its scanned pages, and what the decoder makes of them."""

from __future__ import annotations

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

from omrnet.combine.players import Player
from omrnet.combine.score import Combined, combined, in_turn
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.errors import NoMusicError
from omrnet.notation.score import Score
from omrnet.reader import corrected_scores, indices_of, players_in, reading_with
from omrnet.reading import Reading
from omrnet.review.session.decoding import Decoding, Indices
from omrnet.review.session.scanned_pages import KeptSide, ScannedPage
from omrnet.review.session.sites import Site, sites_of
from omrnet.review.session.solved_bars import Memory, recall_bar


@dataclass(frozen=True, eq=False)
class Draft:
    """Its ``reading`` is as printed: of a set of parts, each player's bars follow the last one's.

    ``sites`` has the place of each bar. Its ``memory`` of solved bars is handed on to the drafts made from it.
    """

    scans: tuple[ScannedPage, ...]
    reading: Reading | None = None
    sites: tuple[Site, ...] = ()
    players: Sequence[Player] = ()
    decodings: Sequence[Decoding] = ()  # of each player
    scores: Sequence[Score] = ()
    indices: Indices = field(default_factory=dict)
    memory: Memory = field(default_factory=dict)
    version: str = field(default_factory=lambda: secrets.token_hex(6))

    @classmethod
    def of(cls, scans: Sequence[ScannedPage]) -> Draft:
        return cls(()).with_scans(scans)

    def with_scans(self, scans: Sequence[ScannedPage]) -> Draft:
        draft = Draft(tuple(scans), memory=self.memory)
        if not (sides := draft.sides):
            return draft
        players, indices, solver = players_in(scans), indices_of(scans), partial(recall_bar, self.memory)
        earlier = self.decodings if len(self.decodings) == len(players) else [None] * len(players)
        decodings = [
            old.following(player.systems, solver) if old else Decoding.of(player.systems, solver)
            for old, player in zip(earlier, players, strict=True)
        ]
        indexed = [each.indexed(indices) for each in decodings]
        scores = corrected_scores(scans, players, indexed)
        reading = reading_with(scans, in_turn(scores), (warning for each in decodings for warning in each.warnings))
        sites = tuple(sites_of(reading.score, [sides[leaf] for player in players for leaf in player.leaves]))
        return Draft(tuple(scans), reading, sites, players, decodings, scores, indices, self.memory)

    def warm_up(self, page: int) -> None:
        for decoding in self.decodings:
            if decoding.may_splice(page):
                decoding.window(page, partial(recall_bar, self.memory))

    @cached_property
    def combination(self) -> Combined:
        return combined(self.players, self.scores)

    @property
    def together(self) -> Reading:
        """The music as it is played."""
        music, combination = self.music, self.combination
        return replace(music, score=combination.score, warnings=(*music.warnings, *combination.warnings))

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
        timed = (bar for each in self.decodings for bar in each.timed)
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
