"""What manuscripts are full of and our engraved pages seldom have. It looks right, and need not add up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random

import numpy as np

from omrnet.notation.geometry import Box
from omrnet.synthesis.engrave.glyphs import EIGHTH_REST, QUARTER_REST
from omrnet.synthesis.engrave.labels import SMALL_HEAD, staff_boxes
from omrnet.synthesis.engrave.rework import is_stem, stem_points_up
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, chords_of, grouped
from omrnet.synthesis.pen.spacing import nearest_row

GRACE_SLUR_CHANCE = 0.6
OPENING_REST_CHANCE = 0.7
C_CLEF_CHANCE = 0.25  # that one takes another clef's place


def more_c_clefs(shapes: Sequence[Shape], rng: Random) -> Iterator[Shape]:
    """The shapes, with some clefs exchanged: no sign is written in more ways, and few pieces have it."""
    staves = staff_boxes(list(shapes))
    for shape in shapes:
        if shape.role == "clef" and shape.code and rng.random() < C_CLEF_CHANCE:
            line = staves[nearest_row(staves, shape.origin[1])].bottom - rng.choice((0, 0, 1, 2, 2, 3, 3))
            yield replace(shape, label="cClef", origin=(shape.origin[0], line))
        else:
            yield shape


def rests_for_clefs(shapes: Sequence[Shape], rng: Random) -> Iterator[Shape]:
    """The shapes, with some clefs left out, as on a lead sheet's later lines. A rest may open the line instead."""
    staves, chance = staff_boxes(list(shapes)), rng.choice((0, 0, 0.5))
    for shape in shapes:
        if shape.role != "clef" or rng.random() >= chance:
            yield shape
        elif shape.code and rng.random() < OPENING_REST_CHANCE:
            x, y = shape.box.x, staves[nearest_row(staves, shape.origin[1])].y
            yield Shape("rest", [Box.centred(x, y, 1, 2.8).corners], shape.groups, code=QUARTER_REST, origin=(x, y))


def rests_of_other_voices(shapes: list[Shape], rng: Random) -> Iterator[Shape]:
    """Over or under a note, or squeezed in before its stem: off the staff, where a rest looks like a figure."""
    chance, room = rng.choice((0, 0.1, 0.2, 0.4)), Room(shapes)
    for chord in chords_of(shapes):
        heads, stem = [shape for shape in chord if shape.role == "notehead"], next(filter(is_stem, chord), None)
        if not (heads and stem) or "beam" in stem.groups or rng.random() >= chance:
            continue
        box, gap = box_of(heads), rng.uniform(1.1, 2.4)
        if not stem_points_up(stem):
            x, y = box.x + rng.uniform(-0.3, 0.3), box.top - gap
        else:
            x, y = rng.choice(
                ((box.x, box.bottom + gap), (box.x - rng.uniform(0.2, 0.6), box.top - rng.uniform(1, 1.5)))
            )
        if room.claim(place := Box.centred(x, y, 0.8, 1.8)):
            code = rng.choice((QUARTER_REST, QUARTER_REST, EIGHTH_REST))
            yield Shape("rest", [place.corners], code=code, origin=(x, y), size=rng.uniform(0.7, 1))


def slurs_from_grace_notes(shapes: Sequence[Shape], rng: Random) -> Iterator[Shape]:
    for voice in grouped(shapes, "layer"):
        heads = sorted((shape for shape in voice if shape.role == "notehead"), key=lambda head: head.box.x)
        for grace, main in pairwise(heads):
            if grace.size < SMALL_HEAD <= main.size and rng.random() < GRACE_SLUR_CHANCE:
                start, end = np.array([grace.box.x, grace.box.y + 0.6]), np.array([main.box.left, main.box.y + 0.6])
                along = np.linspace(0, 1, 25)[:, None]
                points = start + along * (end - start) + np.sin(np.pi * along) * (0, rng.uniform(0.2, 0.45))
                yield Shape("slur", [points], filled=False)
