"""The decoder alone, on the true boxes of engraved pages: every error is its own."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np

from omrnet.datasets.musicxml_files import load_musicxml
from omrnet.decode import assemble
from omrnet.errors import DatasetError
from omrnet.evaluation.notes import Tally, compare, staff_bars
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.layout import lay_out
from omrnet.notation.score import Score
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.synthesis.engrave import Sheet, engrave
from omrnet.synthesis.excerpt import excerpt, musicxml_files

log = logging.getLogger(__name__)

NOTES_PER_PAGE = 300


def true_page(sheet: Sheet) -> tuple[FlatPage, list[Symbol]]:
    """What flawless preprocessing and recognition would make of a sheet."""
    staves = tuple(
        Staff(float(box.left), float(box.right), float(box.y), round(float(box.height) / 4, 2) or 1.0)
        for box in sheet.staves
    )
    mesh = np.stack(np.meshgrid(np.arange(sheet.page.width), np.arange(sheet.page.height)), axis=2) + 0.5
    symbols = [Symbol(item.name, item.box, id=id) for id, item in enumerate(sheet.labels)]
    return FlatPage.of(sheet.draw(FINE), staves, mesh * FINE), symbols


def decode_true_boxes(sheet: Sheet) -> Score:
    return assemble(lay_out(*true_page(sheet)).systems)[0]


def corpus_pages(corpus: Path, count: int, seed: int) -> Iterator[tuple[Path, bytes, Sheet]]:
    """A page from each of so many works, chosen by the seed, with its MusicXML."""
    files = musicxml_files(corpus)
    for file in Random(seed).sample(files, min(count, len(files))):
        rng = Random(f"{seed} {file.name}")
        try:
            music = excerpt(load_musicxml(file), rng, NOTES_PER_PAGE)
            yield file, music, engrave(music, rng, plain=True)
        except DatasetError as error:
            log.warning("left out %s: %s", file.name, error)


def score_decoder(music: bytes, sheet: Sheet) -> Tally:
    read = to_musicxml(decode_true_boxes(sheet))
    return compare(staff_bars(parse_xml(music)), staff_bars(parse_xml(read)))
