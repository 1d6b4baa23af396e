"""A page of Verovio's SVG, taken apart into plain shapes and lines of text.

MuPDF reads no style sheets, and Verovio leaves it to a browser to set the words and the music's signs among them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree

from omrnet.export.engraver import MUSIC_FONT
from omrnet.export.musicxml.elements import Element, parse_xml

SVG = "{http://www.w3.org/2000/svg}"
GLYPH_EM = 1000  # the units of a music font
_SHAPES = tuple(SVG + name for name in ("path", "polygon", "polyline", "rect", "ellipse"))
_BOLD, _ITALIC = {"ending", "fing", "reh", "tempo"}, {"dir", "dynam", "mNum"}  # by Verovio's style sheet
_ANCHORS = {"middle": 0.5, "end": 1.0}
_SIGN = re.compile("([\ue000-\uf8ff])")  # SMuFL's code points


@dataclass(frozen=True)
class Run:
    """Text in one style, which begins at ``x`` on the baseline ``y``."""

    text: str
    size: float
    bold: bool
    italic: bool
    x: float = 0
    y: float = 0


@dataclass
class TextLine:
    """``anchor`` is the share of its width that lies left of ``x``."""

    x: float
    y: float
    anchor: float
    runs: list[Run] = field(default_factory=list)


class Drawing:
    def __init__(self, svg: str) -> None:
        root = parse_xml(svg.encode())
        self._page = next(root.iterfind(f"{SVG}svg"))
        self._page.extend(root.findall(f"{SVG}defs"))
        self._size = [float(side) for side in self._page.get("viewBox", "").split()[2:]]
        self.lines = [line for text in self._page.iter(f"{SVG}text") for line in _lines(text)]
        hidden = [each for each in self._page.iter(f"{SVG}g") if _is_hidden(each)]
        for element in [*hidden, *self._page.iter(f"{SVG}text")]:
            element.clear()
            element.tag = f"{SVG}g"
        for shape in self._page.iter(*_SHAPES):
            shape.set("stroke", "black")

    def set_line(self, line: TextLine, width_of: Callable[[Run], float]) -> Iterator[Run]:
        """Gives the line's words their places, and adds its musical signs to the shapes."""
        signs = [_glyph(ord(run.text)) if _SIGN.fullmatch(run.text) else None for run in line.runs]
        widths = [sign[1] * run.size if sign else width_of(run) for run, sign in zip(line.runs, signs, strict=True)]
        x = line.x - line.anchor * sum(widths)
        for run, sign, width in zip(line.runs, signs, widths, strict=True):
            if sign:
                scale = run.size / GLYPH_EM
                place = f"translate({x}, {line.y}) scale({scale}, {-scale})"
                etree.SubElement(self._page, f"{SVG}path", d=sign[0], transform=place)
            elif run.text.strip():
                yield replace(run, x=x, y=line.y)
            x += width

    def scale_to(self, width: float, height: float) -> float:
        return min(width / self._size[0], height / self._size[1])

    def shapes(self, width: float, height: float) -> bytes:
        """An SVG of that size."""
        root = etree.Element(f"{SVG}svg", width=str(width), height=str(height), nsmap=self._page.nsmap)
        etree.SubElement(root, f"{SVG}g", transform=f"scale({self.scale_to(width, height)})").extend(self._page)
        return etree.tostring(root)


def _is_hidden(element: Element) -> bool:
    return "placeholder" in element.get("class", "").split() or element.get("visibility") == "hidden"


def _lines(text: Element) -> list[TextLine]:
    """A span with a place of its own begins a line."""
    groups = list(text.iterancestors(f"{SVG}g"))
    if any(map(_is_hidden, groups)):
        return []
    shifts = [re.match(r"translate\(([-\d.]+),? *([-\d.]+)\)", group.get("transform", "")) for group in groups]
    left, top = (sum(float(shift[axis]) for shift in shifts if shift) for axis in (1, 2))
    classes = {name for group in groups for name in group.get("class", "").split()}
    lines: list[TextLine] = []
    for span in text.iter(f"{SVG}text", f"{SVG}tspan"):
        if span.get("x") or span.get("y"):
            x, y = (float(_inherited(span, axis) or 0) for axis in "xy")
            lines.append(TextLine(left + x, top + y, _ANCHORS.get(_inherited(span, "text-anchor"), 0)))
        if lines and span.text and not len(span):
            bold = (_inherited(span, "font-weight") or ("bold" if classes & _BOLD else "")) == "bold"
            italic = (_inherited(span, "font-style") or ("italic" if classes & _ITALIC else "")) == "italic"
            size = float(_inherited(span, "font-size").removesuffix("px") or 0)
            lines[-1].runs += [Run(piece, size, bold, italic) for piece in _SIGN.split(span.text) if piece and size]
    return lines


def _inherited(span: Element, name: str) -> str:
    return next((value for each in (span, *span.iterancestors()) if (value := each.get(name))), "")


@cache
def _glyph(code: int) -> tuple[str, float] | None:
    """A sign's outline and its advance in ems, from Verovio's own files."""
    spec = find_spec("verovio")
    data = Path(spec.origin if spec and spec.origin else "").with_name("data")
    for font in (MUSIC_FONT, "Leipzig", "Bravura"):
        if (file := data / font / f"{code:04X}.xml").exists():
            advance = parse_xml((data / f"{font}.xml").read_bytes()).find(f"g[@c='{code:04X}']")
            outline = " ".join(path.get("d", "") for path in parse_xml(file.read_bytes()).iter("path"))
            return outline, (0.0 if advance is None else float(advance.get("h-a-x", 0)) / GLYPH_EM)
    return None
