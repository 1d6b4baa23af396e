"""Filling sheets with rows of chords, and storing them as a dataset."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from random import Random

from omrnet.datasets.boxes import Label
from omrnet.datasets.store import store_description, store_page
from omrnet.notation.chord_signs import CHORD_CLASSES
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.progress import tracked
from omrnet.synthesis.chords import clutter
from omrnet.synthesis.chords.hand import Hand
from omrnet.synthesis.chords.house import Fonts, House, fonts_in
from omrnet.synthesis.chords.spelling import random_figures, random_spelling
from omrnet.synthesis.degrade import PIXELS_PER_SPACE, degrade
from omrnet.synthesis.engrave.raster import rasterize
from omrnet.synthesis.engrave.shapes import Shape, box_of, shifted
from omrnet.synthesis.generate import GeneratorConfig, clear_pages

SHEET = Box(0, 0, 72, 40)
MIN_SIDE: Spaces = 0.6  # of a label: a minus or a bracket is too thin for boxes to be compared
PRESSED_SHARE = 0.45  # of the sheets go through a press; chord symbols are mostly on newer pages
BY_HAND_SHARE = 0.35  # of the rows
COLLISION_CHANCE = 0.3  # that the notes reach into a row of chords, as older programs let them
CROSSED_CHANCE = 0.08  # that an ending's line runs through it


@dataclass(frozen=True)
class ChordSheet:
    """``labels`` has each sign, and ``chords`` each whole symbol under its spelling. Boxes are in staff spaces."""

    image: Image
    labels: list[Label]
    chords: list[Label]


def generate_chord_sheets(config: GeneratorConfig) -> None:
    """Make ``composed_pages`` sheets, in place of earlier ones."""
    root, fonts = Path(config.root), fonts_in(tuple(map(Path, config.font_folders)))
    clear_pages(root)
    held_out = max(1, round(config.composed_pages * config.val_share))
    for number in tracked(range(config.composed_pages), "Setting chords", config.composed_pages):
        sheet = chord_sheet(fonts, Random(f"{config.seed}-{number}"))
        labels = (Label(label.name, label.box.scaled(PIXELS_PER_SPACE)) for label in sheet.labels)
        split = "val" if number < held_out else "train"
        store_page(root, split, f"composed-{number:05}", sheet.image, labels, CHORD_CLASSES)
    recipe: dict[str, object] = {"seed": config.seed, "chord_sheets": config.composed_pages}
    store_description(root, PIXELS_PER_SPACE, recipe, CHORD_CLASSES)


def chord_sheet(fonts: Fonts, rng: Random) -> ChordSheet:
    shapes: list[Shape] = []
    chords: list[Label] = []
    top = 0.0
    while (baseline := top + 1.6 * (house := _any_house(fonts, rng)).height) < SHEET.bottom - 3:
        over_diagrams = rng.random() < 0.06
        shapes += _row(house, fonts, baseline, chords, over_diagrams)
        if rng.random() < CROSSED_CHANCE:
            shapes += clutter.volta_lines(rng, SHEET.width, baseline - rng.uniform(-0.4, 1.4) * house.height)
        top = baseline + (5 if over_diagrams else rng.uniform(1, 2))
        if not over_diagrams and rng.random() < 0.6:
            clearance, lines = rng.choice((rng.uniform(0, 1), *[rng.uniform(0.6, 2.8)] * 3)), rng.choice((2, 2, 3, 5))
            reach = clearance + (rng.uniform(0.1, 0.9) if rng.random() < COLLISION_CHANCE else -0.6)
            shapes += shifted(clutter.staff(rng, SHEET.width, lines, reach), 0, baseline + clearance)
            top = baseline + clearance + lines - 0.5
    labels = [Label(s.label, s.box.at_least(MIN_SIDE, MIN_SIDE)) for s in shapes if s.label and _is_on_sheet(s.box)]
    image = degrade(rasterize(shapes, SHEET, PIXELS_PER_SPACE), rng.getrandbits(32), rng.random() < PRESSED_SHARE)
    return ChordSheet(image, labels, [chord for chord in chords if _is_on_sheet(chord.box)])


def _any_house(fonts: Fonts, rng: Random) -> House:
    return (Hand if rng.random() < BY_HAND_SHARE else House)(fonts, rng)


def _is_on_sheet(box: Box) -> bool:
    return SHEET.holds(box.left, box.top) and SHEET.holds(box.right, box.bottom)


def _row(house: House, fonts: Fonts, baseline: Spaces, chords: list[Label], over_diagrams: bool) -> list[Shape]:
    """Mostly chords, which are also noted in ``chords``; or else mostly words."""
    rng, other = house.rng, House(fonts, house.rng)
    other.height = min(other.height, 1.2 * house.height)
    shares = (70, 12, 5, 7, 6) if rng.random() < 0.82 else (5, 60, 5, 10, 20)
    shapes: list[Shape] = []
    x = rng.uniform(0.3, 2)
    while True:
        [kind] = rng.choices(("chord", "words", "mark", "sign", "figures"), shares)
        if kind == "chord":
            item = house.chord(random_spelling(rng, house.minor, house.major))
        elif kind == "figures":
            stack, height = random_figures(rng), rng.uniform(0.9, 1.4)
            item = shifted(other.finish(other.stack(stack), height), 0, -height * (len(stack) - 1))
        elif kind == "sign":
            item = clutter.music_sign(rng)
        else:
            item = (clutter.words if kind == "words" else clutter.framed_letter)(rng, rng.choice((house, other)))
        if not item:
            continue
        box = box_of(shifted(item, x - box_of(item).left, baseline))
        if box.right > SHEET.right:
            return shapes
        shapes += item
        if kind == "chord":
            chords.append(Label(house.spelled(item), box))
            shapes += (
                shifted(clutter.diagram(rng), box.x - 2, baseline + rng.uniform(0.9, 1.5)) if over_diagrams else []
            )
        x = max(box.right, box.x + 4 * over_diagrams) + house.height * rng.choice((0.7, 1.2, 2)) * rng.uniform(0.8, 1.5)
