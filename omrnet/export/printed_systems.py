"""Where the systems stand on their sheets, by the outlines of their bars."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median

import numpy as np

from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.notation.page import Page
from omrnet.notation.score import Score
from omrnet.notation.symbol import Symbol
from omrnet.result import Result

STAFF_HEIGHT: Spaces = 4.0
OUTLINE_MARGIN: Spaces = 1.0  # by which a bar's outline is above and below its staff


@dataclass(frozen=True)
class PrintedSystem:
    """``box`` is around its staves, on an upright ``sheet`` of that width and height. ``gaps`` lie between the staves.

    ``leaf`` is the page's number and its side, for a picture may show two.
    """

    bars: range
    leaf: tuple[int, int]
    sheet: tuple[Spaces, Spaces]
    box: Box
    gaps: tuple[Spaces, ...]


def printed_systems(result: Result) -> list[PrintedSystem]:
    """All of the score's, or none if some have no place on a page."""
    score, pages = result.score, {page.number: page for page in result.pages if page.width and page.height}
    systems: list[PrintedSystem] = []
    spaces = _pixels_per_space(result.symbols)
    for number, on_page in groupby(range(len(score.bars)), key=lambda index: score.bars[index].page):
        lines = [list(line) for _, line in groupby(on_page, key=lambda index: score.bars[index].system)]
        outlines = [_outlines(score, line) for line in lines]
        if number not in pages or not all(outlines) or not (space := spaces.get(number)):
            return []
        systems += _in_columns(
            [_system(pages[number], line, own, space) for line, own in zip(lines, outlines, strict=True)]
        )
    return systems


def _outlines(score: Score, bars: list[int]) -> list[list[Floats]]:
    """For each printed bar, that of each staff."""
    return [[np.array(check.outline) for check in checks] for index in bars if (checks := score.checks(index))]


def _pixels_per_space(symbols: Iterable[Symbol]) -> dict[int, float]:
    """On each page. By areas, which stay the same when a page is turned."""
    ratios = defaultdict(list)
    for symbol in symbols:
        if (area := symbol.box.width * symbol.box.height) > 0:
            ratios[symbol.page].append(symbol.image_box.width * symbol.image_box.height / area)
    return {page: float(median(own) ** 0.5) for page, own in ratios.items()}


def _system(page: Page, bars: list[int], outlines: list[list[Floats]], space: float) -> PrintedSystem:
    across = outlines[0][0][1] - outlines[0][0][0]
    turn = round(float(np.arctan2(across[1], across[0])) / (np.pi / 2)) * np.pi / 2
    rotation = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]]) / space
    sheet = Box.around(Box(0, 0, page.width, page.height).corners @ rotation)

    def upright(outline: Floats) -> Box:
        return Box.around(outline @ rotation).shifted(-sheet.left, -sheet.top)

    def edges(outline: Floats) -> tuple[Spaces, Spaces]:
        """At its left end, so that a slanting staff is no higher than a level one."""
        return upright(outline[:1]).y + OUTLINE_MARGIN, upright(outline[-1:]).y - OUTLINE_MARGIN

    staves = sorted(map(edges, outlines[0]))
    box = Box(upright(outlines[0][0]).left, staves[0][0], upright(outlines[-1][0]).right, staves[-1][1])
    gaps = tuple(below[0] - above[1] for above, below in pairwise(staves))
    return PrintedSystem(range(bars[0], bars[-1] + 1), (page.number, 0), (sheet.width, sheet.height), box, gaps)


def _in_columns(systems: list[PrintedSystem]) -> list[PrintedSystem]:
    """On a spread, the right page begins with a system that lies wholly right of the middle."""
    width, height = systems[0].sheet
    sides = [int(system.box.x > width / 2) for system in systems]
    lefts, rights = ([s.box for s, own in zip(systems, sides, strict=True) if own == side] for side in (0, 1))
    if not lefts or not rights or sides != sorted(sides) or max(b.right for b in lefts) > min(b.left for b in rights):
        return systems
    return [
        replace(s, leaf=(s.leaf[0], side), sheet=(width / 2, height), box=s.box.shifted(-side * width / 2, 0))
        for s, side in zip(systems, sides, strict=True)
    ]
