"""Reading Verovio's SVG into shapes."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np
from lxml import etree

from omrnet.export.musicxml.elements import Element
from omrnet.notation.geometry import Floats
from omrnet.synthesis.engrave.outlines import Outline, moved, music_glyph, path_outline
from omrnet.synthesis.engrave.shapes import Shape, Text

UNITS_PER_SPACE = 180
_GLYPH_SCALE = 0.72  # of a full-size glyph
_NUMBER = re.compile(r"-?\d+\.?\d*")
_CIRCLE = np.array([(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 16, endpoint=False)])


@dataclass
class Drawing:
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)


def read_svg(svg: str, font: str) -> Drawing:
    """Every visible shape, with the origin at the corner of the page's margins."""
    drawing = Drawing()
    page = etree.fromstring(svg.encode()).find(".//{*}g[@class='page-margin']")
    if page is not None:
        _read_group(page, "", {}, font, drawing)
    return drawing


def _numbers(text: str | None) -> Floats:
    return np.asarray(np.array(_NUMBER.findall(text or "0"), float) / UNITS_PER_SPACE)


def _read_group(group: Element, role: str, groups: dict[str, Element], font: str, drawing: Drawing) -> None:
    for element in group:
        tag, classes = etree.QName(element).localname, element.get("class", "").split()
        if element.get("visibility") == "hidden" or "placeholder" in classes:
            continue
        if tag == "g":
            inner, first = classes[0] if classes else role, len(drawing.shapes)
            _read_group(element, inner, groups | {inner: element}, font, drawing)
            if element.get("transform", "").startswith("rotate"):  # an arpeggio: a wavy line on its side
                pivot = _numbers(element.get("transform"))[1:]
                for shape in drawing.shapes[first:]:
                    shape.outline = [(c - pivot)[:, ::-1] * (1, -1) + pivot for c in shape.outline]
        elif tag == "text":
            drawing.texts.append(_read_text(element, role))
        elif tag == "use":
            code = int(element.get("{http://www.w3.org/1999/xlink}href", "")[1:5], 16)
            x, y, *scale = _numbers(element.get("transform")).tolist()
            wide, high = (factor * UNITS_PER_SPACE / _GLYPH_SCALE for factor in scale)
            if outline := moved(music_glyph(font, code), x, y, (wide, high)):
                drawing.shapes.append(Shape(role, outline, groups, code=code, origin=(x, y), size=high))
        elif outline := _read_outline(tag, element):
            filled = element.get("fill") != "none" and element.get("fill-opacity") != "0" and len(outline[0]) > 2
            if element.get("stroke-dasharray") and len(outline[0]) == 2:
                outline = _dashes(outline[0], *_numbers(element.get("stroke-dasharray"))[:2])
            stroke = float(_numbers(element.get("stroke-width"))[0])
            drawing.shapes.append(Shape(role, outline, groups, filled, stroke))


def _read_outline(tag: str, element: Element) -> Outline:
    def lengths(*names: str) -> list[float]:
        return [float(_numbers(element.get(name))[0]) for name in names]

    if tag == "path" and "C" in element.get("d", ""):
        return path_outline(element.get("d", ""), scale=(1 / UNITS_PER_SPACE, 1 / UNITS_PER_SPACE))
    if tag in ("path", "polygon", "polyline"):
        return [_numbers(element.get("d") or element.get("points")).reshape(-1, 2)]
    if tag == "ellipse":
        return [_CIRCLE * lengths("rx", "ry") + lengths("cx", "cy")]
    if tag == "rect":
        return [np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * lengths("width", "height") + lengths("x", "y")]
    return []


def _dashes(ends: Floats, dash: float, gap: float) -> Outline:
    length = max(float(np.linalg.norm(ends[1] - ends[0])), dash)
    along = (ends[1] - ends[0]) / length
    return [ends[0] + np.outer((start, start + dash), along) for start in np.arange(0, length, dash + gap)]


def _read_text(element: Element, role: str) -> Text:
    spans = [span for span in element.iter("{*}tspan") if span.get("font-size") and (span.text or "").strip()]
    placed = next((e for e in element.iter() if e.get("x")), element)
    return Text(
        role,
        tuple((span.text or "", float(_numbers(span.get("font-size"))[0])) for span in spans),
        (float(_numbers(placed.get("x"))[0]), float(_numbers(placed.get("y"))[0])),
        placed.get("text-anchor", "start"),
    )
