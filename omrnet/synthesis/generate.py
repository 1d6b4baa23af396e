"""The seeded generator of labelled pages."""

from __future__ import annotations

import logging
import multiprocessing
import shutil
import zlib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, fields, replace
from functools import partial
from pathlib import Path
from random import Random

import cv2

from omrnet.datasets.boxes import Label
from omrnet.datasets.musicxml_files import load_musicxml
from omrnet.datasets.store import DESCRIPTION, store_description, store_page
from omrnet.errors import DatasetError
from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.progress import tracked
from omrnet.synthesis.compose import compose, compose_in
from omrnet.synthesis.degrade import PIXELS_PER_SPACE, degrade
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.excerpt import excerpt, musicxml_files
from omrnet.synthesis.genre import Genre, PageStyle
from omrnet.synthesis.pen import copy_out
from omrnet.synthesis.pen.copyist import PENCIL_CHANCE
from omrnet.synthesis.respell import respell

log = logging.getLogger(__name__)

SOLO_CHANCE = 0.25  # that a page of a corpus work shows one part alone
TAME_CHANCE = 0.75  # that a piece to be written by hand is as plain as an exercise
LEAD_SHEET_CHANCE = 0.5  # that such a part is dressed as a lead sheet
ANTIQUE_CHANCE = 0.14  # that a page of a corpus work looks like a plate of the 18th century
GENRE_SHARES = {  # of the composer's pages
    Genre.CLASSICAL: 20,
    Genre.VIRTUOSO: 17,
    Genre.LEAD_SHEET: 18,
    Genre.HYMN: 9,
    Genre.CHANT: 5,
    Genre.DRUMS: 15,
    Genre.TABLATURE: 16,
}
HANDWRITTEN_SHARES = {Genre.CLASSICAL: 64, Genre.LEAD_SHEET: 20, Genre.HYMN: 7, Genre.CHANT: 9}
_LOCAL_KEYS = ("root", "corpus", "workers", "font_folders")  # these describe a machine, not the pages


@dataclass
class GeneratorConfig:
    """The ``data`` group of the configs; ``configs/config.yaml`` explains each key."""

    root: str
    seed: int
    composed_pages: int
    corpus: str | None
    corpus_pages: int
    notes_per_page: int
    val_share: float
    workers: int
    font_folders: list[str]
    handwritten: bool = field(default=False, kw_only=True)
    pencil_share: float = field(default=PENCIL_CHANCE, kw_only=True)


@dataclass(frozen=True)
class PagePlan:
    """One page to make: from a corpus ``file``, or else by the composer."""

    stem: str
    split: str
    file: Path | None = None


def is_held_out(work: Path, val_share: float) -> bool:
    return zlib.crc32(work.stem.encode()) / 2**32 < val_share


def plan_pages(config: GeneratorConfig) -> list[PagePlan]:
    """All pages of one work fall in one split, so that validation is on unseen works."""
    val_count = max(1, round(config.composed_pages * config.val_share))
    plans = [PagePlan(f"composed-{i:05}", "val" if i < val_count else "train") for i in range(config.composed_pages)]
    if not (config.corpus and config.corpus_pages):
        return plans
    files = musicxml_files(Path(config.corpus))
    # Longer works give more pages, but not in proportion, or a few of them would be the whole set.
    weights = [file.stat().st_size ** 0.7 for file in files]
    for i, file in enumerate(Random(config.seed).choices(files, weights, k=config.corpus_pages)):
        held_out = is_held_out(file, config.val_share)
        plans.append(PagePlan(f"corpus-{i:05}-{file.stem}", "val" if held_out else "train", file))
    return plans


def generate(config: GeneratorConfig) -> None:
    """Make the dataset, in place of an earlier one. A work that cannot be engraved is left out."""
    plans = plan_pages(config)
    clear_pages(Path(config.root))
    with ProcessPoolExecutor(config.workers or None, multiprocessing.get_context("spawn")) as pool:
        results = pool.map(partial(_make_page, config), plans)
        for problem in tracked(results, "Engraving", len(plans)):
            if problem:
                log.warning(problem)
    recipe = {key.name: getattr(config, key.name) for key in fields(GeneratorConfig) if key.name not in _LOCAL_KEYS}
    store_description(
        Path(config.root), PIXELS_PER_SPACE, recipe | {"corpus_pages": sum(bool(plan.file) for plan in plans)}
    )


def clear_pages(root: Path) -> None:
    """Remove an earlier run's pages, and refuse a folder that holds anyone else's."""
    files = [file for kind in ("images", "labels") for file in (root / kind).rglob("*.*")]
    if any(not file.name.startswith(("composed-", "corpus-", ".")) for file in files):
        raise DatasetError(f"{root}: holds pages that the generator did not make; choose another data.root")
    (root / DESCRIPTION).unlink(missing_ok=True)
    for kind in ("images", "labels"):
        shutil.rmtree(root / kind, ignore_errors=True)


def _borrow(file: Path, config: GeneratorConfig, rng: Random) -> tuple[bytes, PageStyle]:
    solo = rng.random() < SOLO_CHANCE
    genre = Genre.LEAD_SHEET if solo and rng.random() < LEAD_SHEET_CHANCE else Genre.CLASSICAL
    genre = Genre.ANTIQUE if not config.handwritten and rng.random() < ANTIQUE_CHANCE else genre
    return excerpt(load_musicxml(file), rng, config.notes_per_page, solo), PageStyle(genre)


def _invent(config: GeneratorConfig, rng: Random) -> tuple[bytes, PageStyle]:
    shares = HANDWRITTEN_SHARES if config.handwritten else GENRE_SHARES
    [genre] = rng.choices(list(shares), list(shares.values()))
    if genre is Genre.CLASSICAL:
        tame = config.handwritten and rng.random() < TAME_CHANCE
        score, style = compose(rng.getrandbits(48), tame=tame), PageStyle()
    else:
        score, style = compose_in(genre, rng.getrandbits(48))
    return excerpt(parse_xml(to_musicxml(score)), rng, config.notes_per_page, from_start=True), style


def _make_page(config: GeneratorConfig, plan: PagePlan) -> str | None:
    cv2.setNumThreads(1)
    rng = Random(f"{config.seed} {plan.stem}")
    try:
        music, style = _borrow(plan.file, config, rng) if plan.file else _invent(config, rng)
        music = music if config.handwritten else respell(music, style.genre, rng)
        style = replace(style, handwritten=config.handwritten)
        sheet = engrave(music, rng, tuple(map(Path, config.font_folders)), style=style)
    except DatasetError as error:
        return f"left out {plan.stem}: {error}"
    if config.handwritten:
        manuscript = copy_out(
            sheet, rng, for_training=True, lead_sheet=style.genre is Genre.LEAD_SHEET, pencil_share=config.pencil_share
        )
        clean, drawn = manuscript.draw(PIXELS_PER_SPACE, rng.getrandbits(31)), manuscript.labels
    else:
        clean, drawn = sheet.draw(PIXELS_PER_SPACE), sheet.labels
    image = degrade(clean, rng.getrandbits(31), printed=not config.handwritten)
    labels = (Label(item.name, item.box.scaled(PIXELS_PER_SPACE)) for item in drawn)
    store_page(Path(config.root), plan.split, plan.stem, image, labels)
    return None
