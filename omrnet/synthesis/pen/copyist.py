"""Going over an engraved sheet, symbol by symbol, and keeping the labels true."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

import numpy as np

from omrnet.datasets.boxes import Label
from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.vocabulary import Family, family_of
from omrnet.synthesis.engrave import Sheet
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.labels import THICK_LINE, label, staff_boxes
from omrnet.synthesis.engrave.shapes import Shape, braces_of, grouped
from omrnet.synthesis.pen.notes import write_notes
from omrnet.synthesis.pen.paper import put_on_paper
from omrnet.synthesis.pen.skeletons import BRACE, DIGITS, SIGNS
from omrnet.synthesis.pen.strokes import Stroke
from omrnet.synthesis.pen.writer import Writer

SPACING_STEP: Spaces = 5.0  # the hand hurries or dawdles for about this long
_LINES = ("barLine", "slur", "tie", "ledgerLines", "hairpin", "voltaBracket", "tupletBracket")
_PLAIN_CLEFS = {"gClef8vb": "gClef", "gClef8va": "gClef", "fClef8vb": "fClef", "fClef8va": "fClef", "cClef8vb": "cClef"}


@dataclass(frozen=True)
class Manuscript:
    """A page by hand. ``printed`` was on the paper before; ``stamped`` is written, but keeps its printed shape."""

    strokes: list[Stroke]
    printed: list[Shape]
    stamped: list[Shape]
    labels: list[Label]
    page: Box

    def draw(self, pixels_per_space: float, seed: int) -> Image:
        return put_on_paper(self.strokes, self.stamped, self.printed, self.page, pixels_per_space, seed)


def copy_out(sheet: Sheet, rng: Random) -> Manuscript:
    """The sheet's shapes are used up. Its words and rarer signs are mostly left out, as an exercise has few."""
    writer, shapes = Writer(rng), sheet.shapes
    page = _space_unevenly(shapes, sheet.page, rng)
    staves = [shape for shape in shapes if shape.role == "staff"]
    lines = [shape for shape in shapes if shape.role in _LINES and not shape.code]
    labels = [*write_notes(shapes, writer), *_write_signs(shapes, writer)]
    labels += label([*staves, *lines, *_write_groupings(shapes, writer)])
    for shape in lines:
        _write_line(shape, writer)
    extras = [shape for shape in shapes if _is_extra(shape)] if rng.random() < 0.25 else []
    labels += label(extras)
    if rng.random() < 0.25:
        _rule(staff_boxes(staves), writer)
        staves = []
    return Manuscript(writer.strokes, staves, extras, [found.padded() for found in labels], page)


def _space_unevenly(shapes: list[Shape], page: Box, rng: Random) -> Box:
    """Stretch the page by a rate that wanders. A sign or a double bar moves whole; a line follows its ends."""
    knots = np.arange(0, page.right + 2 * SPACING_STEP, SPACING_STEP)
    rate, unevenness = rng.uniform(1, 1.4), rng.uniform(0.05, 0.25)
    places = np.r_[0, np.cumsum([SPACING_STEP * max(0.85, rng.gauss(rate, unevenness)) for _ in knots[1:]])]

    def moved(contour: Floats) -> Floats:
        return np.column_stack([np.interp(contour[:, 0], knots, places), contour[:, 1]])

    middles = {shape: Box.union(s.box for s in bar).x for bar in grouped(shapes, "barLine") for shape in bar}
    middles |= {s: s.box.x for s in shapes if s not in middles and (s.code or s.role in ("text", "dots"))}
    for shape in shapes:
        if shape in middles:
            shape.shift(float(np.interp(middles[shape], knots, places)) - middles[shape], 0)
        else:
            shape.outline = [moved(contour) for contour in shape.outline]
    return Box(0, 0, round(float(np.interp(page.right, knots, places))), page.bottom)


def _name(shape: Shape) -> str:
    name = "augmentationDot" if shape.role == "dots" else LABELS.get(shape.code, "")
    return _PLAIN_CLEFS.get(name, name)


def _is_extra(shape: Shape) -> bool:
    extras = (Family.ARTICULATION, Family.ORNAMENT, Family.DYNAMIC, Family.SIGN)
    return shape.role == "text" or family_of(_name(shape)) in extras


def _write_signs(shapes: list[Shape], writer: Writer) -> Iterator[Label]:
    for shape in shapes:
        if (name := _name(shape)) and (box := _write_sign(name, shape, writer)):
            yield Label(name, box)


def _write_sign(name: str, shape: Shape, writer: Writer) -> Box | None:
    family, box = family_of(name), shape.box
    habit = writer.habit(family)
    x, y = box.x + writer.slip(0.1), shape.origin[1] + writer.slip(0.07)
    wide, high = habit.uniform(0.8, 1.35) * shape.size, habit.uniform(0.75, 1.15) * shape.size
    if family is Family.DOT:
        return writer.dot(x + habit.uniform(-0.2, 0.3) * (shape.role == "dots"), box.y + writer.slip(0.15))
    if family in (Family.METER, Family.TUPLET) and name[-1].isdigit():
        size = (box.height * 0.3 * wide, box.height * 0.42 * high)
        return writer.sign(DIGITS[name[-1]], name[-1], (x + writer.slip(0.15), box.y + writer.slip(0.12)), size, 0.1)
    if name in ("restWhole", "restHalf"):
        rows = np.linspace(box.top + 0.08, box.bottom - 0.08, writer.rng.randint(4, 7))
        ends = [(x + 0.55 * wide * (-1) ** (i + turn), row) for i, row in enumerate(rows) for turn in (0, 1)]
        return writer.trace([np.array(ends)], weight=1.4, steadiness=2)
    if name == "accidentalDoubleFlat":
        ways, apart = SIGNS["accidentalFlat"], 0.45 * wide
        return Box.union(writer.sign(ways, "accidentalFlat", (x + way, y), (wide, high)) for way in (-apart, apart))
    if family is Family.CLEF:
        return writer.sign(SIGNS[name], name, (x - 0.3, y), (wide * habit.uniform(1, 1.35), high * 1.12), 0.17)
    return writer.sign(SIGNS[name], name, (x, y), (wide, high)) if name in SIGNS else None


def _write_groupings(shapes: list[Shape], writer: Writer) -> Iterator[Shape]:
    """Braces are drawn, and given back to be labelled; brackets are left out."""
    for group in braces_of(shapes):
        box = Box.union(shape.box for shape in group)
        lean, writer.lean = writer.lean, 0.0
        writer.sign([BRACE], "", (box.x, box.y), (box.width * 0.6, box.height / 2), 0.02)
        writer.lean = lean
        yield from group


def _write_line(shape: Shape, writer: Writer) -> None:
    path, rng = shape.outline[0], writer.rng
    if shape.role == "barLine":
        beyond = [max(-0.2, writer.habit("bar").uniform(0, 1.2) + writer.slip(0.6)) for _ in range(2)]
        (x, top), bottom, lean = path.min(axis=0), path[:, 1].max(), 2 * writer.lean + writer.slip(0.15)
        weight = max(2, 0.35 / writer.nib) if shape.stroke > THICK_LINE else 1
        writer.line((x + lean, top - beyond[0]), (x - lean, bottom + beyond[1]), 0.13, weight)
    elif shape.role == "ledgerLines":
        ends = [(way * rng.uniform(-0.1, 0.7), writer.slip(0.06)) for way in (-1, 1)]
        writer.line(path[0] + ends[0], path[-1] + ends[1], 0.03)
    elif shape.role in ("slur", "tie"):
        writer.trace([path[: len(path) // 2 + 1]])
    else:
        writer.trace(shape.outline, steadiness=2)


def _rule(staves: list[Box], writer: Writer) -> None:
    """Staves drawn along a ruler, with the same pen."""
    for staff in staves:
        for y in np.linspace(staff.top, staff.bottom, 5):
            ends = [(x + writer.slip(0.3), y + writer.slip(0.04)) for x in (staff.left, staff.right)]
            writer.trace([np.array(ends)], steadiness=5)
