"""A speckled scan, on which no dot is beyond doubt."""

from __future__ import annotations

from collections.abc import Sequence

import cv2

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Sign, of_family
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered

MARGIN: tuple[Spaces, Spaces] = (3.0, 10.0)  # beyond the outer staves, where the specks are counted
SPECK: tuple[Spaces, Spaces] = (0.15, 0.6)  # the sides of one that could pass for a dot
SPECKLED = 0.03  # specks in a square staff space; the stops and dots of a heading are a third of that
AMONG_SPECKS = 0.9  # the most confidence that a dot keeps: enough to stay, unless its bar adds up only without it


def doubt_dots(page: FlatPage, signs: Sequence[Sign]) -> None:
    if page.staves and _is_speckled(page):
        for dot in of_family(signs, Family.DOT):
            dot.confidence = min(dot.confidence, AMONG_SPECKS)


@remembered
def _is_speckled(page: FlatPage) -> bool:
    first, last = page.staves[0], page.staves[-1]
    above = Box(first.left, first.top - MARGIN[1], first.right, first.top - MARGIN[0])
    below = Box(last.left, last.bottom + MARGIN[0], last.right, last.bottom + MARGIN[1])
    return all(_speck_density(page, margin) > SPECKLED for margin in (above, below))


def _speck_density(page: FlatPage, box: Box) -> float:
    ink = crop(page.ink, box)
    if not ink.size:
        return 0.0
    sides = cv2.connectedComponentsWithStats(ink)[2][1:, 2:4] / FINE
    return float(((sides > SPECK[0]) & (sides < SPECK[1])).all(axis=1).sum() * FINE**2 / ink.size)
