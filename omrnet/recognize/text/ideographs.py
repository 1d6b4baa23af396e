"""Rows of Chinese and Japanese characters, whose strokes lie at all heights and so share no baseline."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.recognize.text.blots import Blot
from omrnet.recognize.text.rows import BlotRow

STROKE_GAP: Spaces = 0.45  # between the strokes of one character
MAX_OVERREACH: Spaces = 1.6  # of a character, above or below one of its strokes
SLACK = 0.12  # of the band's height
FOOT = 0.15  # of it, that lies below the baseline of Latin letters


def as_ideographs(row: BlotRow, blots: Sequence[Blot]) -> BlotRow:
    """The row widened to the band that its characters fill, with all the ink in that band."""
    characters = [_character_around(blot.box, blots) for blot in row.blots if blot.is_letter]
    top, bottom = np.percentile([box.top for box in characters], 30), np.percentile([b.bottom for b in characters], 70)
    height = float(bottom - top)
    inside = [b for b in blots if top - SLACK * height < b.box.top and b.box.bottom < bottom + SLACK * height]
    return BlotRow(float(bottom) - FOOT * height, height / 2, inside or row.blots)


def _character_around(stroke: Box, blots: Sequence[Blot]) -> Box:
    reach = stroke.grown(MAX_OVERREACH)
    near = [
        b.box
        for b in blots
        if reach.top < b.box.top and b.box.bottom < reach.bottom and reach.left < b.box.x < reach.right
    ]
    for _ in range(2):
        grown = stroke.grown(STROKE_GAP)
        stroke = Box.union([stroke, *(box for box in near if box.meets(grown))])
    return stroke
