"""The pages that make one score, which may lie in several files."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass
from pathlib import Path

from omrnet.errors import InputError
from omrnet.pages.documents import Document, open_document


@dataclass(frozen=True)
class SourcePage:
    """``number`` counts from 1 through all the files, and ``in_file`` through its own."""

    number: int
    file: Path
    in_file: int
    document: Document
    player: int | None = None  # whose part it is, in a set of parts


@dataclass(frozen=True)
class Book:
    """``errors`` are those of the files that could not be opened."""

    name: str
    pages: tuple[SourcePage, ...]
    errors: tuple[InputError, ...]

    @classmethod
    def of(cls, files: Sequence[Path], chosen: Container[int] | None = None, are_parts: bool = False) -> Book:
        name = ", ".join(map(str, files[:2])) + ", ..." * (len(files) > 2) or "an empty list of files"
        every: list[SourcePage] = []
        errors = []
        if are_parts and len(files) < 2:
            raise InputError(f"{name}: it takes two files or more to combine parts, one for each player")
        for player, file in enumerate(files, 1):
            try:
                document = open_document(file)
            except InputError as error:
                if are_parts:
                    raise
                errors.append(error)
            else:
                numbers = range(1, document.page_count + 1)
                every += [SourcePage(len(every) + n, file, n, document, player if are_parts else None) for n in numbers]
        pages = tuple(page for page in every if chosen is None or page.number in chosen)
        if every and not pages:
            raise InputError(f"{name}: none of the chosen pages is among its {len(every)}")
        return cls(name, pages, tuple(errors))
