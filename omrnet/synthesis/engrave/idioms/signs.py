"""Small signs by the notes: breaths, open and closed, fingerings and string numbers."""

from __future__ import annotations

import numpy as np

from omrnet.notation.geometry import Box, overlaps
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.outlines import moved
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, centred, ellipse, marker
from omrnet.synthesis.engrave.text import write
from omrnet.synthesis.genre import StaffKind


def add_breaths(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    forms = {name: page.typeface.sign(name) for name in ("breathMarkComma", "caesura")}
    for bar in (bar for bar in page.bars() if bar.chords and rng.random() < 0.35):
        name = rng.choice(("breathMarkComma", "breathMarkComma", "caesura"))
        x = rng.choice((bar.box.right - rng.uniform(1, 2), rng.choice(bar.chords).box.right + rng.uniform(1, 2)))
        y = bar.box.top - (rng.uniform(-0.1, 0.5) if name == "caesura" else rng.uniform(0.7, 1.6))
        if room.claim((sign := Shape("breath", moved(forms[name], x, y), label=name)).box):
            page.shapes.append(sign)


def add_open_and_closed(page: Page) -> None:
    """Of a hi-hat, a mute or a string."""
    rng, room, size = page.rng, Room(page.shapes), page.rng.uniform(0.75, 1.1)
    forms = {name: page.typeface.sign(name) for name in ("brassMuteOpen", "brassMuteClosed")}
    for bar in page.bars():
        for chord in (chord for chord in bar.chords if rng.random() < 0.15):
            name, y = rng.choice(list(forms)), min(bar.box.top, chord.box.top) - 1
            page.place([Shape("mute", moved(forms[name], chord.box.x, y, size), label=name)], room, -1, reach=5)


def add_side_fingerings(page: Page) -> None:
    """Guitar and piano editions put a finger's number where an accidental would stand."""
    rng, font, height = page.rng, page.font("regular", "bold", "sans", "italic"), page.rng.uniform(0.8, 1.2)
    for bar in page.bars(StaffKind.PITCHED):
        ink = [shape.box for shape in bar.shapes if shape.role not in ("staff", "ledgerLines")]
        for head in (head for head in bar.with_role("notehead") if rng.random() < 0.35):
            x, y = head.box.left - rng.uniform(0.6, 0.9), head.box.y + rng.choice((0, 0, -0.5))
            digit = centred(write(rng.choice("012345"), font, height, "fing"), x, y)
            if not overlaps(np.array([box_of(digit).edges]), np.array([box.edges for box in ink])).any():
                page.shapes += digit
                ink.append(box_of(digit))


def add_string_numbers(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    font, side, weight = page.font("regular", "sans", "bold"), rng.uniform(1.6, 2.3), rng.uniform(0.08, 0.15)
    for bar in page.bars():
        for chord in (chord for chord in bar.chords if rng.random() < 0.25):
            way, number = rng.choice((-1, -1, 1)), rng.randint(1, 6)
            y = min(bar.box.top, chord.box.top) if way < 0 else max(bar.box.bottom, chord.box.bottom)
            box = Box.centred(chord.box.x, y + way * side * 0.7, side, side)
            ring = Shape("ring", [ellipse(box)], filled=False, stroke=weight)
            digit = centred(write(str(number), font, side * 0.58), box.x, box.y)
            page.place([ring, *digit, marker(f"guitarString{number}", box)], room, way)
