"""Bar lines that are dashed, dotted, short, heavy or winged."""

from __future__ import annotations

import numpy as np

from omrnet.notation.geometry import Box
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.labels import THICK_LINE
from omrnet.synthesis.engrave.shapes import Shape, ellipse, grouped, line, marker
from omrnet.synthesis.genre import StaffKind

_NAMES = ("barlineDashed", "barlineDotted", "barlineShort", "barlineTick")


def vary_barlines(page: Page) -> None:
    rng = page.rng
    names, dash, dot = rng.sample(_NAMES, 2), rng.uniform(0.35, 0.7), rng.uniform(0.22, 0.42)
    dashes, dots = rng.choice((4, 5, 5, 6)), rng.choice((4, 4, 8))
    chosen = {
        strokes[0].groups["measure"]: rng.choice(names)
        for strokes in grouped(page.shapes, "barLine")
        if rng.random() < 0.45
    }
    for bar in page.bars(StaffKind.PITCHED):
        strokes, name = page.barline_shapes(bar), chosen.get(bar.shapes[0].groups["measure"])
        if name is None or len(strokes) != 1:
            continue
        x, weight, top, bottom = strokes[0].box.x, strokes[0].stroke, bar.box.top, bar.box.bottom
        page.remove(
            s for s in page.shapes if s.role == "barLine" and abs(s.box.x - x) < 0.1 and abs(s.box.top - bottom) < 0.5
        )
        page.remove(strokes)
        if name == "barlineDotted":
            ys = np.linspace(top, bottom, 2 * dots + 1)[1::2]
            page.shapes += [Shape("dotted", [ellipse(Box.centred(x, y, dot, dot))]) for y in ys]
        elif name == "barlineDashed":
            starts = np.linspace(top, bottom - dash, dashes) if dashes > 4 else top + np.arange(4) + (1 - dash) / 2
            page.shapes += [line("dashed", [(x, y), (x, y + min(dash, 3 / dashes))], weight) for y in starts]
        else:
            reach = rng.uniform(0.5, 0.8)
            top, bottom = (top + 1, bottom - 1) if name == "barlineShort" else (top - reach, top + reach)
            page.shapes.append(line("short", [(x, top), (x, bottom)], weight))
        page.shapes.append(marker(name, Box(x, top, x, bottom)))


def thicken_barlines(page: Page) -> None:
    """Some copyists draw a plain bar line nearly as heavy as a final one, which only its thin partner tells apart."""
    weight = page.rng.uniform(0.28, 0.45)
    for bar in page.bars():
        if len(strokes := page.barline_shapes(bar)) == 1:
            page.shapes.append(Shape("weight", strokes[0].outline, filled=False, stroke=weight))


def add_wings(page: Page) -> None:
    """Copyists flare the thick line of a repeat towards the music that is repeated."""
    run, rise = page.rng.uniform(1.2, 2), page.rng.uniform(0.8, 1.5)
    along = np.linspace(0, 1, 6)
    edge = np.c_[along * run, along ** page.rng.choice((1, 2)) * rise]
    wing = np.vstack([edge, (edge - np.c_[0 * along, 0.5 - 0.4 * along])[::-1]]) + np.array((-0.2, 0.35))
    for bar in page.bars():
        shapes = page.barline_shapes(bar)
        for thick in (shape for shape in shapes if shape.stroke > THICK_LINE):
            sides = {
                np.sign(dot.box.x - thick.box.x) for dot in shapes if dot.code and abs(dot.box.x - thick.box.x) < 2.5
            }
            for way, y in ((-1, thick.box.top), (1, thick.box.bottom)):
                page.shapes += [Shape("wing", [wing * (side, way) + (thick.box.x, y)]) for side in sorted(sides)]
