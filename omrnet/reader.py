"""The way a page travels: file -> pages -> preprocess -> recognize -> survey -> decode. Read this file first."""

from __future__ import annotations

import os
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import TypeAlias

from omrnet.decode import assemble
from omrnet.errors import InputError, NoMusicError, OmrnetError, as_ours
from omrnet.notation.layout import System
from omrnet.notation.result import Page
from omrnet.notation.symbol import Symbol
from omrnet.pages.documents import Document, open_document
from omrnet.preprocess.pipeline import preprocess
from omrnet.reading import Reading
from omrnet.recognize.page_reader import NO_MUSIC, PageReader
from omrnet.survey import survey
from omrnet.survey.tablature import letter_warnings

FilePath: TypeAlias = str | os.PathLike[str]

LONG_BOOK = 20  # pages, whose assembly needs the memory that the detector had


@dataclass
class _Gathered:
    """All that is kept from page to page. It holds no pixels."""

    systems: list[System] = field(default_factory=list)
    symbols: list[Symbol] = field(default_factory=list)
    pages: list[Page] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[OmrnetError] = field(default_factory=list)


class Reader:
    """Loads a model once, for many files.

    ``model`` is a bundle's folder or an MLflow URI. Words are read if ``text`` is true; by default,
    chord symbols and a PDF's own text are, and the rest if the ``[text]`` extra is installed.
    The networks take so many ``threads``; by default, one for each core.
    """

    def __init__(self, model: FilePath | None = None, *, text: bool | None = None, threads: int | None = None) -> None:
        self._pages = PageReader(model, text, threads)

    @property
    def reads_text(self) -> bool:
        return self._pages.reads_text

    def read(
        self,
        source: FilePath | Iterable[FilePath],
        *,
        pages: Container[int] | None = None,
        stages: FilePath | None = None,
        progress: Callable[[int, int], object] | None = None,
    ) -> Reading:
        """Read one file, or several in the order given, into one score.

        ``pages`` chooses among the pages, which count from 1 through all the files. A picture of
        each stage goes into the folder ``stages``. ``progress`` is told the pages done and their total.
        """
        files = [Path(file) for file in ([source] if isinstance(source, str | os.PathLike) else source)]
        name = ", ".join(map(str, files[:2])) + ", ..." * (len(files) > 2) or "an empty list of files"
        gathered = _Gathered()
        every = list(enumerate(_pages_of(files, gathered.errors), 1))
        chosen = [(number, page) for number, page in every if pages is None or number in pages]
        if every and not chosen:
            raise InputError(f"{name}: none of the chosen pages is among its {len(every)}")
        for done, (number, (file, document, in_file)) in enumerate(chosen, 1):
            try:
                self._read_page(document, number, file, in_file, gathered, stages)
            except InputError as error:
                gathered.errors.append(error)
            except OmrnetError:
                raise
            except Exception as error:  # noqa: BLE001 - a fault of ours on one page must not cost its book
                gathered.errors.append(as_ours(error, f"{file}: page {in_file}"))
            if progress:
                progress(done, len(chosen))
        if not gathered.systems:
            notes = [warning for warning in gathered.warnings if not warning.endswith(NO_MUSIC)]
            raise (
                gathered.errors[0]
                if gathered.errors
                else NoMusicError("; ".join([f"{name}: no music was found", *notes[:1]]))
            )
        if len(chosen) >= LONG_BOOK:
            self._pages.release_memory()
        score, assumptions = assemble(gathered.systems)
        warnings, errors = (*gathered.warnings, *dict.fromkeys(assumptions)), tuple(map(str, gathered.errors))
        return Reading(score, tuple(gathered.symbols), tuple(gathered.pages), warnings, errors)

    def _read_page(
        self, document: Document, number: int, file: Path, in_file: int, gathered: _Gathered, stages: FilePath | None
    ) -> None:
        picture = document.page(in_file)
        preprocessed = preprocess(picture)
        recognized = self._pages.recognize(preprocessed, number)
        if stages is not None:
            from omrnet.export.stages import write_stages  # seldom wanted, and slow to load

            write_stages(Path(stages), number, preprocessed, recognized.leaves)
        staves = 0
        for leaf, symbols in recognized.leaves:
            gathered.warnings += [f"page {number}: {warning}" for warning in letter_warnings(leaf, symbols)]
            rows = self._pages.words(leaf, symbols, partial(document.glyphs, in_file))
            if systems := survey(leaf, symbols, number, len(gathered.symbols), rows, recognized.handwritten):
                gathered.systems += systems
                gathered.symbols += symbols
                staves += sum(len(system.lines) for system in systems)
        gathered.warnings += [f"page {number}: {warning}" for warning in recognized.warnings]
        if staves:
            page = Page(number, str(file.absolute()), in_file, picture.shape[1], picture.shape[0], staves)
            gathered.pages.append(recognized.noted_on(page))
        else:
            gathered.warnings.append(f"page {number}: {NO_MUSIC}")


def _pages_of(files: list[Path], errors: list[OmrnetError]) -> Iterable[tuple[Path, Document, int]]:
    for file in files:
        try:
            document = open_document(file)
        except InputError as error:
            errors.append(error)
        else:
            yield from ((file, document, number) for number in range(1, document.page_count + 1))


@cache
def _shipped_reader() -> Reader:
    return Reader()


def read(source: FilePath | Iterable[FilePath], *, pages: Container[int] | None = None) -> Reading:
    """Read a file, or several as one score, with the shipped model."""
    return _shipped_reader().read(source, pages=pages)
