"""The pieces of a drawing, in staff spaces. Reworking changes them in place."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from omrnet.export.musicxml.elements import Element
from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.synthesis.engrave.outlines import Outline, Point, bounds, moved


@dataclass(eq=False)
class Shape:
    """Ink: a filled outline, a stroked line, or both.

    ``groups`` holds the SVG groups around it by class, and ``role`` is the innermost class. A glyph
    has a SMuFL ``code``, an ``origin`` and a ``size``. A shape that is a whole symbol has a ``label``.
    ``tone`` is its gray, from black at 0 to the white of paper.
    """

    role: str
    outline: Outline
    groups: dict[str, Element] = field(default_factory=dict)
    filled: bool = True
    stroke: Spaces = 0.0
    code: int = 0
    origin: Point = (0.0, 0.0)
    size: float = 1.0
    label: str | None = None
    tone: int = 0
    _measured: tuple[Outline, Box] | None = None

    @property
    def box(self) -> Box:
        if self._measured is None or self._measured[0] is not self.outline:
            self._measured = self.outline, bounds(self.outline)
        return self._measured[1]

    def shift(self, x: Spaces, y: Spaces) -> None:
        self.outline = moved(self.outline, x, y)
        self.origin = (self.origin[0] + x, self.origin[1] + y)

    def resize(self, factor: float) -> None:
        box = self.box
        self.outline = moved(moved(self.outline, -box.x, -box.y), box.x, box.y, factor)


@dataclass(frozen=True)
class Text:
    """A line of text that is not yet set: runs of (characters, size of the em)."""

    role: str
    runs: tuple[tuple[str, Spaces], ...]
    origin: Point
    anchor: str = "start"


def line(role: str, points: Iterable[Point], stroke: Spaces) -> Shape:
    return Shape(role, [np.array(list(points), float)], filled=False, stroke=stroke)


def marker(name: str, box: Box) -> Shape:
    """A label with no ink of its own: for a symbol of several shapes, or for the end of a line."""
    return Shape("marker", [box.corners], filled=False, label=name)


def ellipse(box: Box) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 25)
    return np.asarray(np.c_[np.cos(angles), np.sin(angles)] * (box.width / 2, box.height / 2) + (box.x, box.y))


def box_of(shapes: Iterable[Shape]) -> Box:
    return Box.union(shape.box for shape in shapes)


def shifted(shapes: list[Shape], x: Spaces, y: Spaces) -> list[Shape]:
    for shape in shapes:
        shape.shift(x, y)
    return shapes


def centred(shapes: list[Shape], x: Spaces, y: Spaces) -> list[Shape]:
    box = box_of(shapes)
    return shifted(shapes, x - box.x, y - box.y)


def grouped(shapes: Iterable[Shape], role: str) -> list[list[Shape]]:
    """The shapes inside each SVG group of one class."""
    groups = defaultdict(list)
    for shape in shapes:
        if role in shape.groups:
            groups[shape.groups[role]].append(shape)
    return list(groups.values())


def chords_of(shapes: Sequence[Shape]) -> list[list[Shape]]:
    """The shapes of each chord, and of each note that is in none."""
    return [*grouped(shapes, "chord"), *grouped((s for s in shapes if "chord" not in s.groups), "note")]


def braces_of(shapes: Iterable[Shape]) -> list[list[Shape]]:
    """A brace is drawn with curves alone; a bracket has straight lines and glyphs."""
    return [g for g in grouped(shapes, "grpSym") if all(len(s.outline[0]) > 5 and not s.code for s in g)]
