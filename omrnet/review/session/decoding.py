"""Decoding a piece after an edit: only around the edited page, if the change plainly ends there."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from omrnet.decode import assemble
from omrnet.decode.rhythm.solve import Solver
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.layout import System
from omrnet.notation.score import Measure, Score

SHORT_PIECE = 3  # pages, which take no longer to decode whole

Indices = Mapping[int, Mapping[int, int]]  # of the symbols, by page and id


@dataclass(frozen=True, eq=False)
class Decoding:
    """Its score names the symbols by their ids, and has no corrections yet."""

    systems: Sequence[System]
    score: Score
    warnings: Sequence[str]
    timed: Sequence[TimedBar]
    windows: dict[int, Decoding] = field(default_factory=dict)  # of single pages, with a system on either side
    _indexed: dict[int, tuple[Mapping[int, int], list[tuple[Measure, ...]]]] = field(default_factory=dict)  # by page

    @classmethod
    def of(cls, systems: Sequence[System], solver: Solver) -> Decoding:
        timed: list[TimedBar] = []
        score, warnings = assemble(systems, solver, timed.extend)
        return cls(systems, score, warnings, timed)

    def may_splice(self, page: int) -> bool:
        pages = {system.page for system in self.systems}
        return bool(self.timed) and page in pages and len(pages) > SHORT_PIECE

    def following(self, systems: Sequence[System], solver: Solver) -> Decoding:
        """The decoding of the systems after an edit."""
        pages = {system.page for system in set(self.systems).symmetric_difference(systems)}
        is_one_page_edited = len(pages) == 1 and [s.page for s in systems] == [s.page for s in self.systems]
        spliced = is_one_page_edited and self.may_splice(min(pages)) and self._spliced(systems, pages.pop(), solver)
        return spliced or Decoding.of(systems, solver)

    def window(self, page: int, solver: Solver) -> Decoding:
        if page not in self.windows:
            self.windows[page] = Decoding.of(self._around(page, self.systems), solver)
        return self.windows[page]

    def indexed(self, indices: Indices) -> Score:
        """A page whose measures and symbols are as before an edit keeps them, so they need not be saved again."""
        rows = zip(self.score.bars, *(part.measures for part in self.score.parts), strict=True)
        indexed: list[tuple[Measure, ...]] = []
        for page, own in groupby(rows, key=lambda row: row[0].page):
            if page not in self._indexed or self._indexed[page][0] != indices[page]:
                measures = [tuple(m.with_symbols(indices[page].__getitem__) for m in row[1:]) for row in own]
                self._indexed[page] = indices[page], measures
            indexed += self._indexed[page][1]
        return _with_rows(self.score, indexed)

    def _spliced(self, systems: Sequence[System], page: int, solver: Solver) -> Decoding | None:
        """The page is decoded with a system on either side, as it was and as it is.

        The first must agree with the whole piece, and the second may differ from it only in that page's measures.
        """
        before, after = self.window(page, solver), Decoding.of(self._around(page, systems), solver)
        (head, old, tail), (start, was, end), (new_start, new, new_end) = (
            each._cut(page) for each in (self, before, after)
        )
        agrees = was == old and before._meters(page) == self._meters(page)
        if not (agrees and (start, end) == (new_start, new_end) and before._outline == after._outline and after.timed):
            return None
        score = _with_rows(self.score, [*head, *new, *tail])
        edited = (bar for bar in after.timed if bar.place.system.page == page)
        timed = [next(edited) if bar.place.system.page == page else bar for bar in self.timed]
        unchanged = {other: known for other, known in self._indexed.items() if other != page}
        return Decoding(systems, score, self.warnings, timed, {page: after}, unchanged)

    def _around(self, page: int, systems: Sequence[System]) -> list[System]:
        """The system before the page is told the meter in force."""
        own = [number for number, system in enumerate(systems) if system.page == page]
        first, *later = systems[max(0, own[0] - 1) : own[-1] + 2]
        opening = next((bar for bar in self.timed if _opens(bar, first)), None)
        if first.page != page and opening and not opening.unmetered:
            first = first.with_stacks({first.stacks[0]: replace(first.stacks[0], stated_meter=opening.meter)})
        return [first, *later]

    def _cut(self, page: int) -> list[list[tuple[Measure, ...]]]:
        """The measures of each bar: before the page, on it, and after it."""
        rows = list(zip(*(part.measures for part in self.score.parts), strict=True))
        own = [index for index, bar in enumerate(self.score.bars) if bar.page == page]
        return [rows[: own[0]], rows[own[0] : own[-1] + 1], rows[own[-1] + 1 :]]

    def _meters(self, page: int) -> list[object]:
        return [(bar.meter, bar.length) for bar in self.score.bars if bar.page == page]

    @property
    def _outline(self) -> object:
        """All but the measures."""
        return replace(self.score, parts=tuple(replace(part, measures=()) for part in self.score.parts)), self.warnings


def _with_rows(score: Score, rows: Sequence[tuple[Measure, ...]]) -> Score:
    columns = zip(score.parts, zip(*rows, strict=True), strict=True)
    return replace(score, parts=tuple(replace(part, measures=measures) for part, measures in columns))


def _opens(bar: TimedBar, system: System) -> bool:
    return bar.place.system.page == system.page and bar.place.stack.outlines == system.stacks[0].outlines
