"""Dynamics as editors print them: in brackets, before words and dashes, and with hairpins of any length."""

from __future__ import annotations

import numpy as np

from omrnet.datasets.boxes import END_SIDE, end_box
from omrnet.notation.geometry import Spaces
from omrnet.notation.vocabulary import DYNAMICS
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.outlines import moved
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, centred, line, marker, shifted
from omrnet.synthesis.engrave.text import write

_USUAL = ("dynamicPP", "dynamicPiano", "dynamicMP", "dynamicMF", "dynamicForte", "dynamicFF", "dynamicSforzando1")
_DASHED = ("cresc.", "dim.", "rit.", "accel.", "poco a poco", "decresc.", "cre", "scen", "soul,", "sore.", "son")


def _hairpin(
    kind: str, left: Spaces, right: Spaces, y: Spaces, half: Spaces, closed: Spaces, weight: Spaces
) -> list[Shape]:
    spreads = (closed, half) if kind == "crescendo" else (half, closed)
    shapes = [line("wedge", [(left, y + way * spreads[0]), (right, y + way * spreads[1])], weight) for way in (-1, 1)]
    for name, x, spread in zip(("Start", "End"), (left, right), spreads, strict=True):
        shapes.append(marker(kind + name, end_box(x, y, max(END_SIDE, 2 * spread + 0.4))))
    return shapes


def add_long_hairpins(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    for row in (row for row in page.rows() if rng.random() < 0.5):
        left, right = row[0].box.left + rng.uniform(6, 25), row[-1].box.right - rng.uniform(0.5, 25)
        if right - left < 15:
            continue
        kind, y, half = rng.choice(("crescendo", "diminuendo")), row[0].box.bottom + 2, rng.uniform(0.45, 0.9)
        closed = rng.choice((0, 0, half / 2))  # one that goes on from the line before is open at both ends
        page.place(_hairpin(kind, left, right, y, half, closed, rng.uniform(0.08, 0.16)), room, 1)


def add_swells(page: Page) -> None:
    """A short crescendo and diminuendo, mouth to mouth under one note."""
    rng, room = page.rng, Room(page.shapes)
    half, weight = rng.uniform(0.4, 0.75), rng.uniform(0.08, 0.16)
    for bar in (bar for bar in page.bars() if bar.chords and rng.random() < 0.3):
        x, y, length = rng.choice(bar.chords).box.left, bar.box.bottom + 2, rng.uniform(1.5, 4)
        second = x + length + rng.uniform(0.2, 1.2)
        shapes = _hairpin("crescendo", x, x + length, y, half, 0, weight)
        page.place(shapes + _hairpin("diminuendo", second, second + length, y, half, 0, weight), room, 1)


def add_bracketed_dynamics(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    font, height, (opening, closing) = (
        page.font("regular", "italic"),
        rng.uniform(1.4, 2.0),
        rng.choice(("[]", "[]", "()")),
    )
    for bar in (bar for bar in page.bars() if bar.chords and rng.random() < 0.35):
        name = rng.choice(_USUAL if rng.random() < 0.8 else list(DYNAMICS))
        sign = Shape(
            "dynam", moved(page.typeface.sign(name), rng.choice(bar.chords).box.x, bar.box.bottom + 2.5), label=name
        )
        box, gap = sign.box, rng.uniform(0, 0.4)
        before = centred(write(opening, font, height), box.left - gap, box.y)
        page.place([*before, sign, *centred(write(closing, font, height), box.right + gap, box.y)], room, 1)


def add_dashed_words(page: Page) -> None:
    """Their lines are neither hairpins nor octave lines."""
    rng, room = page.rng, Room(page.shapes)
    font, height, weight = page.font("italic", "regular"), rng.uniform(1.2, 1.7), rng.uniform(0.08, 0.17)
    dash, gap = rng.choice(((1, 0), *[(rng.uniform(0.4, 1), rng.uniform(0.2, 1.2))] * 3))
    for bar in (bar for bar in page.bars() if rng.random() < 0.15):
        way = rng.choice((-1, 1))
        shapes = shifted(write(rng.choice(_DASHED), font, height), bar.box.left + 1, bar.box.y + way * 4 + height / 2)
        box = box_of(shapes)
        left, y = (box.right + 0.4, box.y + rng.uniform(0, height / 2))
        dashes = [
            line("dash", [(x, y), (x + dash, y)], weight)
            for x in np.arange(left, left + rng.uniform(4, 25), dash + gap).tolist()
        ]
        page.place(dashes if rng.random() < 0.25 else shapes + dashes, room, way)
