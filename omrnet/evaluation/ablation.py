"""What each source of evidence is worth: the same sights, read without it."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from omrnet.batch.input_files import find_files
from omrnet.errors import DatasetError, OmrnetError
from omrnet.evaluation.notes import Tally
from omrnet.evaluation.pages import notes_as_in, tally_of
from omrnet.evaluation.truths import Truth, find_truth, read_truth
from omrnet.notation.evidence import Source
from omrnet.notation.page import Page
from omrnet.pages.books import Book
from omrnet.reader import PageSide, ReadPage, Sight, reading_of, see_page
from omrnet.recognize.page_reader import PageReader

log = logging.getLogger(__name__)


def ablate(networks: PageReader, folder: Path, sources: Sequence[Source]) -> dict[Source | None, Tally]:
    """The tally without each source, and under None that with all. The networks see each page once."""
    files, problems = find_files([folder])
    if problems:
        raise problems[0]
    tallies = dict.fromkeys([None, *sources], Tally())
    for file in files:
        try:
            if path := find_truth(file):
                own = _tallies(_seen(networks, file), read_truth(path, whole_score=False), sources)
                tallies = {source: tally + own[source] for source, tally in tallies.items()}
        except OmrnetError as error:
            log.warning("passed over: %s", error)
    if tallies[None] == Tally():
        raise DatasetError(f"{folder}: no page has a truth")
    return tallies


def _seen(networks: PageReader, file: Path) -> dict[Page, list[Sight]]:
    pages = (
        (Page(each.number, str(file), each.in_file, 0, 0, 0), each.document) for each in Book.of([file], None).pages
    )
    seen = (
        see_page(networks, page, document.page(page.in_file), partial(document.glyphs, page.in_file), str(file))
        for page, document in pages
    )
    return {page: sights for page, sights, _ in seen}


def _tallies(
    seen: Mapping[Page, Sequence[Sight]], truth: Truth, sources: Sequence[Source]
) -> dict[Source | None, Tally]:
    def without(unheard: Sequence[Source]) -> Tally:
        pages = []
        for page, sights in seen.items():
            deaf = (replace(sight, profile=sight.profile.without(unheard)) for sight in sights)
            pages.append(ReadPage(page, tuple(PageSide.of(sight, page.number) for sight in deaf)))
        return tally_of(truth, notes_as_in(truth, reading_of(pages).score if any(p.staves for p in pages) else None))

    whole, heard = (
        without([]),
        {source for sights in seen.values() for each in sights for source in each.profile.sources},
    )
    return {None: whole, **{source: without([source]) if source in heard else whole for source in sources}}
