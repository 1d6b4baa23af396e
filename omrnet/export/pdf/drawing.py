"""A page of Verovio's SVG, taken apart into plain shapes and lines of text.

MuPDF reads no style sheets, and Verovio leaves it to a browser to set the words and the music's signs among them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from lxml import etree

from omrnet.export.glyphs import EM, glyph
from omrnet.export.musicxml.elements import Element, parse_xml

SVG = "{http://www.w3.org/2000/svg}"
TITLE_SCALE = 1.7  # Verovio sets all of the heading in one size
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
    in_heading: bool
    runs: list[Run] = field(default_factory=list)


class Drawing:
    def __init__(self, svg: str, title: str = "") -> None:
        root = parse_xml(svg.encode())
        self._page = next(root.iterfind(f"{SVG}svg"))
        self._page.extend(root.findall(f"{SVG}defs"))
        self._size = [float(side) for side in self._page.get("viewBox", "").split()[2:]]
        self.lines = [line for text in self._page.iter(f"{SVG}text") for line in _lines(text)]
        for line in self.lines:
            if line.in_heading and "".join(run.text for run in line.runs) == title:
                line.runs = [replace(run, size=run.size * TITLE_SCALE) for run in line.runs]
        hidden = [each for each in self._page.iter(f"{SVG}g") if _is_hidden(each)]
        for element in [*hidden, *self._page.iter(f"{SVG}text")]:
            element.clear()
            element.tag = f"{SVG}g"
        for shape in self._page.iter(*_SHAPES):
            shape.set("stroke", "black")

    def set_line(self, line: TextLine, width_of: Callable[[Run], float]) -> Iterator[Run]:
        """Gives the line's words their places, and adds its musical signs to the shapes."""
        signs = [glyph(ord(run.text)) if _SIGN.fullmatch(run.text) else None for run in line.runs]
        widths = [
            sign.advance / EM * run.size if sign else width_of(run) for run, sign in zip(line.runs, signs, strict=True)
        ]
        x = line.x - line.anchor * sum(widths)
        for run, sign, width in zip(line.runs, signs, widths, strict=True):
            if sign:
                scale = run.size / EM
                place = f"translate({x}, {line.y}) scale({scale}, {-scale})"
                etree.SubElement(self._page, f"{SVG}path", d=sign.outline, transform=place)
            elif run.text.strip():
                yield replace(run, x=x, y=line.y)
            x += width

    def scale_to(self, width: float, height: float) -> float:
        return min(width / self._size[0], height / self._size[1])

    def shapes(self, width: float, height: float) -> bytes:
        """An SVG of that size."""
        root = etree.Element(f"{SVG}svg", width=str(width), height=str(height), nsmap=self._page.nsmap)  # type: ignore[arg-type]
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
            lines.append(
                TextLine(left + x, top + y, _ANCHORS.get(_inherited(span, "text-anchor"), 0), "pgHead" in classes)
            )
        if lines and span.text and not len(span):
            bold = (_inherited(span, "font-weight") or ("bold" if classes & _BOLD else "")) == "bold"
            italic = (_inherited(span, "font-style") or ("italic" if classes & _ITALIC else "")) == "italic"
            size = float(_inherited(span, "font-size").removesuffix("px") or 0)
            lines[-1].runs += [Run(piece, size, bold, italic) for piece in _SIGN.split(span.text) if piece and size]
    return lines


def _inherited(span: Element, name: str) -> str:
    return next((value for each in (span, *span.iterancestors()) if (value := each.get(name))), "")
