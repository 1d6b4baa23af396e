"""The way a page travels: file -> pages -> preprocess -> recognize -> layout -> decode. Read this file first."""

from __future__ import annotations

import os
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain, count
from pathlib import Path
from typing import TypeAlias

from omrnet.combine.players import Player, players_of
from omrnet.combine.score import combined
from omrnet.corrections.kinds import Correction, StatedSystem
from omrnet.corrections.layout import corrected
from omrnet.corrections.score.pipeline import amended
from omrnet.decode import assemble
from omrnet.errors import InputError, NoMusicError, OmrnetError, as_ours
from omrnet.layout import lay_out
from omrnet.notation.geometry import Image
from omrnet.notation.layout import System
from omrnet.notation.page import Page
from omrnet.notation.profile import PRINT, Profile
from omrnet.notation.score import Score
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import Glyph, TextRow
from omrnet.pages.books import Book, SourcePage
from omrnet.preprocess.page import FlatPage
from omrnet.preprocess.pipeline import preprocess
from omrnet.reading import Reading
from omrnet.recognize.page_reader import NO_MUSIC, PageReader

FilePath: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[int, int], object]

LONG_BOOK = 20  # pages, whose assembly needs the memory that the detector had
LARGE_PAGE = 25_000_000  # pixels of a flat page, such as a full score's, whose layout needs it too


class Reader:
    """Loads a model once, for many files.

    ``model`` is a bundle's folder or an MLflow URI. Words are read unless ``text`` is false.
    The networks take so many ``threads``; by default, one for each core.
    """

    def __init__(self, model: FilePath | None = None, *, text: bool | None = None, threads: int | None = None) -> None:
        self._networks = PageReader(model, text is not False, threads)

    @property
    def reads_text(self) -> bool:
        return self._networks.reads_text

    def read(
        self,
        source: FilePath | Iterable[FilePath],
        *,
        pages: Container[int] | None = None,
        stages: FilePath | None = None,
        progress: Progress | None = None,
        combine: bool = False,
    ) -> Reading:
        """Read one file, or several in the order given, into one score.

        ``pages`` chooses among the pages, which count from 1 through all the files. A picture of
        each stage goes into the folder ``stages``. ``progress`` is told the pages done and their total.
        With ``combine``, each file is one player's part, and they sound together.
        """
        files = [Path(file) for file in ([source] if isinstance(source, str | os.PathLike) else source)]
        return read_book(self._networks, Book.of(files, pages, combine), stages, progress)


@dataclass(frozen=True, eq=False)
class Sight:
    """What the networks saw on a page, or on one side of a spread."""

    flat: FlatPage
    symbols: Sequence[Symbol]
    rows: Sequence[TextRow] = ()
    profile: Profile = PRINT


@dataclass(frozen=True, eq=False)
class PageSide:
    """The same, laid out and corrected. It holds no pixels."""

    symbols: tuple[Symbol, ...]
    corrections: tuple[Correction, ...]
    systems: tuple[System, ...]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, sight: Sight, number: int, corrections: Sequence[Correction] = ()) -> PageSide:
        stated = (each for each in corrections if isinstance(each, StatedSystem))
        openings = [(sight.flat.from_image(each.at.x, each.at.y)[1], each.begins) for each in stated]
        layout = lay_out(sight.flat, sight.symbols, number, sight.rows, sight.profile, openings)
        return cls(tuple(sight.symbols), tuple(corrections), corrected(layout.systems, corrections), layout.warnings)


@dataclass(frozen=True, eq=False)
class ReadPage:
    """One picture. It has no sides if it shows no staff, or could not be read."""

    page: Page
    sides: tuple[PageSide, ...] = ()
    warnings: tuple[str, ...] = ()
    error: OmrnetError | None = None

    @property
    def staves(self) -> int:
        return sum(len(system.lines) for side in self.sides for system in side.systems)

    @property
    def all_warnings(self) -> list[str]:
        own = [*(warning for side in self.sides for warning in side.warnings), *self.warnings]
        own += [] if self.staves or self.error else [NO_MUSIC]
        return [f"page {self.page.number}: {warning}" for warning in dict.fromkeys(own)]


def read_book(networks: PageReader, book: Book, stages: FilePath | None, progress: Progress | None = None) -> Reading:
    pages = []
    for source in book.pages:
        pages.append(read_page(networks, source, stages))
        if progress:
            progress(len(pages), len(book.pages))
    if len(book.pages) >= LONG_BOOK:
        networks.release_memory()
    return join_pages(book, pages)


def read_page(networks: PageReader, source: SourcePage, stages: FilePath | None) -> ReadPage:
    """No page needs another, so each may be read in a process of its own."""
    page, name = (
        Page(source.number, str(source.file.absolute()), source.in_file, 0, 0, 0, player=source.player),
        f"{source.file}: page {source.in_file}",
    )
    try:
        glyphs = partial(source.document.glyphs, source.in_file)
        page, sights, warnings = see_page(networks, page, source.document.page(source.in_file), glyphs, name, stages)
        return ReadPage(page, tuple(PageSide.of(sight, page.number) for sight in sights), warnings)
    except InputError as error:
        return ReadPage(page, error=error)
    except OmrnetError:
        raise
    except Exception as error:  # noqa: BLE001 - a fault of ours on one page must not cost its book
        return ReadPage(page, error=as_ours(error, name))


def see_page(
    networks: PageReader,
    page: Page,
    picture: Image,
    glyphs: Callable[[], Sequence[Glyph]],
    name: str,
    stages: FilePath | None = None,
) -> tuple[Page, list[Sight], tuple[str, ...]]:
    """The page with what was decided about it, its sides, and warnings. ``glyphs`` gives a PDF's own text."""
    preprocessed = preprocess(picture, page.overrides, name)
    recognized = networks.recognize(preprocessed, page.number, page.overrides)
    if any(flat.gray.size > LARGE_PAGE for flat, _ in recognized.leaves):
        networks.release_memory()
    if stages is not None:
        from omrnet.export.stages import write_stages  # seldom wanted, and slow to load

        write_stages(Path(stages), page.number, preprocessed, recognized.leaves)
    sights = [Sight(*seen, networks.words(*seen, glyphs), recognized.profile) for seen in recognized.leaves]
    page = replace(recognized.noted_on(page), width=picture.shape[1], height=len(picture), mended=False)
    return page, sights, recognized.warnings


def join_pages(book: Book, pages: Sequence[ReadPage]) -> Reading:
    check_has_music(book.name, pages, book.errors)
    reading = reading_of(pages)
    return replace(reading, errors=(*map(str, book.errors), *reading.errors))


def check_has_music(name: str, pages: Sequence[ReadPage], errors: Sequence[OmrnetError] = ()) -> None:
    """In a set of parts, each must have some."""
    for player in dict.fromkeys(each.page.player for each in pages) or [None]:
        own = [each for each in pages if each.page.player == player]
        if not any(page.staves for page in own):
            errors = [*errors, *(page.error for page in own if page.error)]
            notes = [warning for page in own for warning in page.all_warnings if not warning.endswith(NO_MUSIC)]
            name = Path(own[0].page.file).name if player else name
            raise errors[0] if errors else NoMusicError("; ".join([f"{name}: no music was found", *notes[:1]]))


def reading_of(pages: Sequence[ReadPage]) -> Reading:
    """Decode the systems of all pages, each player's as one piece. There must be at least one."""
    players, indices = players_in(pages), indices_of(pages)
    scores, assumptions = zip(*(assemble(player.systems) for player in players), strict=True)
    indexed = [score.with_symbols(indices) for score in scores]
    together = combined(players, corrected_scores(pages, players, indexed))
    return reading_with(pages, together.score, [*chain(*assumptions), *together.warnings])


def players_in(pages: Sequence[ReadPage]) -> list[Player]:
    return players_of([(each.page, side.systems) for each in pages for side in each.sides if side.systems])


def corrected_scores(pages: Sequence[ReadPage], players: Sequence[Player], scores: Sequence[Score]) -> list[Score]:
    sides = _sides(pages)
    symbols = tuple(chain(*(side.symbols for side in sides)))
    return [
        amended(score, [each for leaf in player.leaves for each in sides[leaf].corrections], player.systems, symbols)
        for player, score in zip(players, scores, strict=True)
    ]


def reading_with(pages: Sequence[ReadPage], score: Score, assumptions: Iterable[str]) -> Reading:
    sides = _sides(pages)
    return Reading(
        score,
        tuple(chain(*(side.symbols for side in sides))),
        tuple(replace(each.page, staves=each.staves) for each in pages if each.staves),
        (*(warning for page in pages for warning in page.all_warnings), *dict.fromkeys(assumptions)),
        tuple(str(page.error) for page in pages if page.error),
        corrections=tuple(chain(*(side.corrections for side in sides))),
    )


def _sides(pages: Sequence[ReadPage]) -> list[PageSide]:
    return [side for page in pages for side in page.sides if side.systems]


def indices_of(pages: Sequence[ReadPage]) -> dict[int, dict[int, int]]:
    """The decoder names a symbol by its page and id, and a reading by its index."""
    index = count()
    return {
        each.page.number: {symbol.id: next(index) for side in each.sides if side.systems for symbol in side.symbols}
        for each in pages
    }


@cache
def _shipped_reader() -> Reader:
    return Reader()


def read(
    source: FilePath | Iterable[FilePath], *, pages: Container[int] | None = None, combine: bool = False
) -> Reading:
    """Read a file, or several as one score, with the shipped model."""
    return _shipped_reader().read(source, pages=pages, combine=combine)
