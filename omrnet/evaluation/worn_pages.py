"""Pages that we engrave and wear down, each with its truth beside it."""

from __future__ import annotations

import logging
from pathlib import Path
from random import Random

import cv2

from omrnet.datasets.musicxml_files import load_musicxml
from omrnet.errors import DatasetError
from omrnet.files import write_atomically
from omrnet.notation.geometry import Image
from omrnet.synthesis.degrade import PIXELS_PER_SPACE, degrade
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.excerpt import excerpt, musicxml_files
from omrnet.synthesis.pen import copy_out

log = logging.getLogger(__name__)

NOTES_PER_PAGE = 300
NOTES_BY_HAND = 120


def write_worn_pages(corpus: Path, folder: Path, count: int, seed: int, by_hand: bool = False) -> None:
    """A page from each of so many works, in a house style of its own. No idiom is added, so the truth holds.

    With ``by_hand``, each is copied out in ink by the generator's pen.
    """
    files = musicxml_files(corpus)
    for number, file in enumerate(Random(seed).sample(files, min(count, len(files)))):
        rng = Random(f"worn {seed} {file.name}")
        try:
            music = excerpt(load_musicxml(file), rng, NOTES_BY_HAND if by_hand else NOTES_PER_PAGE)
            picture = degrade(_drawn(music, rng, by_hand), rng.getrandbits(31), printed=not by_hand)
        except DatasetError as error:
            log.warning("left out %s: %s", file.name, error)
            continue
        stem = folder / f"{'written' if by_hand else 'worn'}-{seed}-{number:04}"
        write_atomically(stem.with_suffix(".musicxml"), music)
        write_atomically(stem.with_suffix(".png"), cv2.imencode(".png", picture)[1].tobytes())


def _drawn(music: bytes, rng: Random, by_hand: bool) -> Image:
    sheet = engrave(music, rng)
    if by_hand:
        return copy_out(sheet, rng, pencil_share=0).draw(PIXELS_PER_SPACE, rng.getrandbits(31))
    return sheet.draw(PIXELS_PER_SPACE)
