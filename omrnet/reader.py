"""The way a page travels: file -> pages -> preprocess -> recognize -> survey -> decode. Read this file first."""

from __future__ import annotations

import os
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import TypeAlias

from omrnet.decode import assemble
from omrnet.errors import InputError, NoMusicError, OmrnetError, as_ours
from omrnet.notation.layout import System
from omrnet.notation.result import Page
from omrnet.notation.symbol import Symbol
from omrnet.pages.books import Book, SourcePage
from omrnet.preprocess.pipeline import preprocess
from omrnet.reading import Reading
from omrnet.recognize.page_reader import NO_MUSIC, PageReader
from omrnet.survey import survey
from omrnet.survey.tablature import letter_warnings

FilePath: TypeAlias = str | os.PathLike[str]
Progress: TypeAlias = Callable[[int, int], object]

LONG_BOOK = 20  # pages, whose assembly needs the memory that the detector had
LARGE_PAGE = 25_000_000  # pixels of a flat page, such as a full score's, whose survey needs it too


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
    ) -> Reading:
        """Read one file, or several in the order given, into one score.

        ``pages`` chooses among the pages, which count from 1 through all the files. A picture of
        each stage goes into the folder ``stages``. ``progress`` is told the pages done and their total.
        """
        files = [Path(file) for file in ([source] if isinstance(source, str | os.PathLike) else source)]
        return read_book(self._networks, Book.of(files, pages), stages, progress)


@dataclass
class SurveyedPage:
    """All that is kept of a page. It holds no pixels. One with no music has no ``page``."""

    page: Page | None = None
    systems: list[System] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: OmrnetError | None = None


def read_book(networks: PageReader, book: Book, stages: FilePath | None, progress: Progress | None = None) -> Reading:
    surveyed, first_index = [], 0
    for done, source in enumerate(book.pages, 1):
        surveyed.append(survey_page(networks, source, stages, first_index))
        first_index += len(surveyed[-1].symbols)
        if progress:
            progress(done, len(book.pages))
    if len(book.pages) >= LONG_BOOK:
        networks.release_memory()
    return join_pages(book, surveyed)


def survey_page(networks: PageReader, source: SourcePage, stages: FilePath | None, first_index: int) -> SurveyedPage:
    """No page needs another, so each may be surveyed in a process of its own.

    ``first_index`` is that of its first symbol in the reading.
    """
    try:
        return _surveyed(networks, source, stages, first_index)
    except InputError as error:
        return SurveyedPage(error=error)
    except OmrnetError:
        raise
    except Exception as error:  # noqa: BLE001 - a fault of ours on one page must not cost its book
        return SurveyedPage(error=as_ours(error, f"{source.file}: page {source.in_file}"))


def _surveyed(networks: PageReader, source: SourcePage, stages: FilePath | None, first_index: int) -> SurveyedPage:
    number, found, warnings = source.number, SurveyedPage(), []
    picture = source.document.page(source.in_file)
    preprocessed = preprocess(picture, name=f"{source.file}: page {source.in_file}")
    recognized = networks.recognize(preprocessed, number)
    if any(leaf.gray.size > LARGE_PAGE for leaf, _ in recognized.leaves):
        networks.release_memory()
    if stages is not None:
        from omrnet.export.stages import write_stages  # seldom wanted, and slow to load

        write_stages(Path(stages), number, preprocessed, recognized.leaves)
    for leaf, symbols in recognized.leaves:
        warnings += letter_warnings(leaf, symbols)
        rows = networks.words(leaf, symbols, partial(source.document.glyphs, source.in_file))
        if systems := survey(leaf, symbols, number, first_index + len(found.symbols), rows, recognized.handwritten):
            found.systems += systems
            found.symbols += symbols
    warnings += recognized.warnings
    if staves := sum(len(system.lines) for system in found.systems):
        height, width = picture.shape
        found.page = recognized.noted_on(
            Page(number, str(source.file.absolute()), source.in_file, width, height, staves)
        )
    else:
        warnings.append(NO_MUSIC)
    found.warnings = [f"page {number}: {warning}" for warning in warnings]
    return found


def join_pages(book: Book, surveyed: Sequence[SurveyedPage]) -> Reading:
    """Decode the systems of all pages as one piece."""
    errors = [*book.errors, *(each.error for each in surveyed if each.error)]
    warnings = [warning for each in surveyed for warning in each.warnings]
    if not (systems := [system for each in surveyed for system in each.systems]):
        notes = [warning for warning in warnings if not warning.endswith(NO_MUSIC)]
        raise errors[0] if errors else NoMusicError("; ".join([f"{book.name}: no music was found", *notes[:1]]))
    score, assumptions = assemble(systems)
    symbols = tuple(symbol for each in surveyed for symbol in each.symbols)
    pages = tuple(each.page for each in surveyed if each.page)
    return Reading(score, symbols, pages, (*warnings, *dict.fromkeys(assumptions)), tuple(map(str, errors)))


@cache
def _shipped_reader() -> Reader:
    return Reader()


def read(source: FilePath | Iterable[FilePath], *, pages: Container[int] | None = None) -> Reading:
    """Read a file, or several as one score, with the shipped model."""
    return _shipped_reader().read(source, pages=pages)
