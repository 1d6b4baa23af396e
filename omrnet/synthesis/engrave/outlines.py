"""Curves as polygons: SVG paths, Verovio's music fonts, and font files."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from fontTools.ttLib import TTFont
from lxml import etree

from omrnet.notation.geometry import Box, Floats
from omrnet.synthesis.engrave.layout import RESOURCES

Outline: TypeAlias = list[Floats]
"""Closed contours, each as rows of (x, y)."""

Point: TypeAlias = tuple[float, float]

SPACES_PER_EM = 4  # by SMuFL's rule, and LilyPond's


def bounds(outline: Outline) -> Box:
    return Box.around(np.concatenate(outline))


def moved(outline: Outline, x: float, y: float, scale: float | Point = 1.0) -> Outline:
    """Scale about the origin, then shift."""
    return [contour * scale + (x, y) for contour in outline]


def fitted(outline: Outline, box: Box) -> Outline:
    """Stretch an outline to fill a box."""
    own = bounds(outline)
    return moved(moved(outline, -own.x, -own.y), box.x, box.y, (box.width / own.width, box.height / own.height))


class _Flattener(BasePen):  # type: ignore[misc]
    def __init__(self, steps: int, glyphs: object = None) -> None:
        super().__init__(glyphs)
        t = np.linspace(0, 1, steps + 1)[1:, None]
        self.weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        self.contours: list[list[Point]] = []

    def _moveTo(self, point: Point) -> None:
        self.contours.append([point])

    def _lineTo(self, point: Point) -> None:
        self.contours[-1].append(point)

    def _curveToOne(self, *points: Point) -> None:
        self.contours[-1] += (self.weights @ np.array([self.contours[-1][-1], *points])).tolist()

    def outline(self, scale: Point = (1, 1)) -> Outline:
        return [np.array(contour, float) * scale for contour in self.contours if len(contour) > 1]


def path_outline(data: str, steps: int = 24, scale: Point = (1, 1)) -> Outline:
    pen = _Flattener(steps)
    parse_path(data, pen)
    return pen.outline(scale)


@cache
def music_glyph(font: str, code: int) -> Outline:
    """A SMuFL glyph in staff spaces. Where the font lacks it, Leipzig's or Bravura's."""
    unit = SPACES_PER_EM / 1000
    for name in (font, "Leipzig", "Bravura"):
        if (file := RESOURCES / name / f"{code:04X}.xml").exists():
            paths = etree.parse(file).iter("path")
            return [contour for path in paths for contour in path_outline(path.get("d", ""), 6, (unit, -unit))]
    return []


@dataclass(frozen=True)
class Letter:
    outline: Outline
    advance: float


@cache
def _open_font(file: Path) -> tuple[TTFont, dict[int, str], dict[str, Any]]:
    font = TTFont(file, lazy=True)
    return font, font.getBestCmap(), font.getGlyphSet()


@cache
def font_glyph(file: Path, name: str) -> Letter:
    """A glyph of a font file, one unit to the em, by its character or by its name."""
    font, characters, glyphs = _open_font(file)
    name = characters.get(ord(name), "") if len(name) == 1 else name
    if name not in glyphs:
        return Letter([], 0.3)
    unit = 1 / font["head"].unitsPerEm
    pen = _Flattener(4, glyphs)
    glyph = glyphs[name]
    glyph.draw(pen)
    return Letter(pen.outline((unit, -unit)), glyph.width * unit)


def lettering(file: Path, text: str, tracking: float = 0.0) -> list[Outline]:
    """The outline of each visible letter of a line of text that starts at the origin."""
    letters, x = [], 0.0
    for character in text:
        letter = font_glyph(file, character)
        letters.append(moved(letter.outline, x, 0))
        x += letter.advance + tracking
    return [outline for outline in letters if outline]
