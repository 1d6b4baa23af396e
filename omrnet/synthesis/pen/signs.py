"""Writing clefs, rests, accidentals, figures and the marks around the notes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from omrnet.datasets.boxes import Label
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import FLAT_BOWL
from omrnet.notation.vocabulary import DYNAMICS, Family, family_of
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.shapes import Shape
from omrnet.synthesis.pen.alphabet import DIGITS
from omrnet.synthesis.pen.heads import write_slash
from omrnet.synthesis.pen.skeletons import MARKS, SIGNS
from omrnet.synthesis.pen.strokes import curve_through
from omrnet.synthesis.pen.words import spell
from omrnet.synthesis.pen.writer import Writer

F_CLEF_EYE = 0.3  # how far down its box an F clef's line is, as in print
TALL_CLEF_CHANCES = (0.15, 0.5)  # that a G clef towers over its staff: in ink, and in a pupil's pencil
_PLAIN_CLEFS = {"gClef8vb": "gClef", "gClef8va": "gClef", "fClef8vb": "fClef", "fClef8va": "fClef", "cClef8vb": "cClef"}
_SLASH_COUNTS = {"noteheadSlashHorizontalEnds": 1, "repeat1Bar": 1, "repeat2Bars": 2, "repeatBeatDouble": 2}

_Write = Callable[[str, Shape, Writer], Box]


def name_of(shape: Shape) -> str:
    name = shape.label or ("augmentationDot" if shape.role == "dots" else LABELS.get(shape.code, ""))
    return _PLAIN_CLEFS.get(name, name)


def is_sign(shape: Shape) -> bool:
    return shape.role not in ("notehead", "marker") and _way_to_write(name_of(shape)) is not None


def write_signs(signs: Sequence[Shape], writer: Writer) -> Iterator[Label]:
    """Where a sign names a line or a space, its box is on that one, wherever the ink fell."""
    for shape in signs:
        if write := _way_to_write(name := name_of(shape)):
            yield Label(name, write(name, shape, writer))


def write_arpeggio(box: Box, writer: Writer) -> Label:
    habit = writer.habit("arpeggio")
    ys = np.linspace(box.top, box.bottom, max(4, round(box.height / habit.uniform(0.3, 0.7))))
    xs = box.x + habit.uniform(0.12, 0.3) * (-1) ** np.arange(len(ys))
    return Label("arpeggiato", writer.trace([curve_through(np.c_[xs, ys], 3)]))


def _way_to_write(name: str) -> _Write | None:
    family = family_of(name)
    if name in _SLASH_COUNTS:
        return _repeat
    if name in ("restWhole", "restHalf"):
        return _block_rest
    if name in MARKS:
        return _mark
    if family in (Family.METER, Family.TUPLET, Family.FINGERING, Family.ENDING, Family.BAR_NUMBER):
        return _digit if name[-1].isdigit() else _plain
    if name in SIGNS and family is not Family.ACCIDENTAL:
        return _clef if family is Family.CLEF else _plain
    return {Family.DOT: _dot, Family.ACCIDENTAL: _accidental, Family.DYNAMIC: _dynamic}.get(family)


def _dot(name: str, shape: Shape, writer: Writer) -> Box:
    x, y, habit = shape.box.x, shape.box.y, writer.habit("dot place")
    if name == "augmentationDot":
        return writer.dot(
            x + habit.uniform(-0.3, 0.5) + writer.slip(0.1), y + habit.uniform(0, 0.2) + writer.slip(0.13)
        )
    return writer.dot(x + writer.slip(0.12), y + writer.slip(0.12))


def _digit(name: str, shape: Shape, writer: Writer) -> Box:
    box, habit = shape.box, writer.habit(family_of(name))
    high = box.height * habit.uniform(0.3, 0.58)
    place = (box.x + writer.slip(0.14) * box.height, box.y + writer.slip(0.12) * box.height)
    return writer.sign(DIGITS[name[-1]], name[-1], place, (high * habit.uniform(0.5, 0.9), high), 0.09)


def _plain(name: str, shape: Shape, writer: Writer) -> Box:
    habit = writer.habit(f"size of {name}")
    high = habit.uniform(0.5 if name == "restQuarter" else 0.6, 1.15) * shape.size
    wide = habit.uniform(0.75, 1.5) * shape.size * high**0.5
    if writer.felt and name.startswith("rest"):
        wide, high = wide * habit.uniform(1.1, 1.8), high * habit.uniform(1.1, 1.5)
    place = (shape.box.x + writer.slip(0.15), shape.origin[1] + writer.slip(0.3 if name.startswith("rest") else 0.1))
    return writer.sign(SIGNS[name], name, place, (wide, high))


def _block_rest(name: str, shape: Shape, writer: Writer) -> Box:
    """Filled in, hatched, or one thick stroke; some draw the line that it hangs on again."""
    rng, habit, way = writer.rng, writer.habit("block rest"), 1 if name == "restWhole" else -1
    half, depth = habit.uniform(0.4, 1.2) * np.exp(writer.slip(0.15)), habit.uniform(0.35, 0.65) + writer.slip(0.05)
    x, line = shape.box.x + writer.slip(0.3), shape.origin[1]
    box = Box.centred(x, line + way * depth / 2, 2 * half, depth)
    if shape.box.width > 1.7 or habit.random() < 0.2:
        writer.line((box.left - 0.45, line), (box.right + 0.45, line), 0.02)
    if writer.pencil or habit.random() < 0.2:
        rows = np.linspace(box.top + 0.08, box.bottom - 0.08, rng.randint(3, 7))
        ends = [(x + half * (-1) ** (i + turn), row) for i, row in enumerate(rows) for turn in (0, 1)]
        writer.trace([np.array(ends)], weight=1.2, steadiness=2)
    else:
        writer.fill(box.corners + [(writer.slip(0.1), writer.slip(0.05)) for _ in range(4)])
    return box


def _clef(name: str, shape: Shape, writer: Writer) -> Box:
    habit, line = writer.habit(f"size of {name}"), shape.origin[1]
    size = shape.size * (0.8 if shape.box.height < {"gClef": 6, "fClef": 2.9, "cClef": 3.5}[name] else 1)
    wide, high = habit.uniform(0.55, 1.3) * size, habit.uniform(0.7, 1.15) * size
    if name == "gClef" and habit.random() < TALL_CLEF_CHANCES[writer.pencil]:
        wide, high = habit.uniform(1, 1.7) * size, habit.uniform(1.1, 1.5) * size
    x, y = shape.box.x + habit.uniform(-1.1, 0.3), line + float(np.clip(writer.slip(0.22), -0.4, 0.4))
    ink = writer.sign(SIGNS[name], name, (x, y), (wide, high * (1.1 if name == "fClef" else 1)), 0.11)
    if name == "gClef":
        return ink
    if name == "cClef" and habit.random() < 0.25:
        writer.line((ink.left, ink.top), (ink.left, ink.bottom), weight=habit.uniform(0.3, 0.5) / writer.nib)
    if name == "cClef" and habit.random() < 0.12:
        for way in (-1, 1):
            writer.dot(ink.right + 0.4, line + way * 0.5)
    top = line - ink.height * (F_CLEF_EYE if name == "fClef" else 0.5)
    return Box(ink.left, top, ink.right, top + ink.height)


def _accidental(name: str, shape: Shape, writer: Writer) -> Box:
    """It may touch its head, and be much smaller or taller than in print."""
    habit, line = writer.habit("accidentals"), shape.origin[1]
    wide, high = habit.uniform(0.7, 1.25) * shape.size, habit.uniform(0.55, 1.25) * shape.size
    x = shape.box.x + habit.uniform(*(-0.25, 0.55) if shape.role == "accid" else (-0.9, 0.1)) + writer.slip(0.12)
    y = line + float(np.clip(writer.slip(0.15), -0.35, 0.35))
    single = "accidentalFlat" if name == "accidentalDoubleFlat" else name
    places = [x] if single == name else [x - 0.45 * wide, x + 0.45 * wide]
    ink = Box.union(writer.sign(SIGNS[single], single, (place, y), (wide, high), 0.055, 0.85) for place in places)
    top = line - ink.height * (FLAT_BOWL if name.endswith("Flat") else 0.5)
    return Box(ink.left, top, ink.right, top + ink.height)


def _mark(name: str, shape: Shape, writer: Writer) -> Box:
    box, habit = shape.box, writer.habit(f"size of {name}")
    upside_down = shape.code and name in ("articMarcato", "articStaccatissimo") and shape.code % 2
    high = box.height * habit.uniform(0.35, 0.55) * (0.7 if name == "ornamentMordent" else 1)
    size = (box.width * habit.uniform(0.35, 0.55), -high if upside_down else high)
    return writer.sign(MARKS[name], name, (box.x + writer.slip(0.15), box.y + writer.slip(0.12)), size, 0.07)


def _dynamic(name: str, shape: Shape, writer: Writer) -> Box:
    height: Spaces = writer.habit("dynamics").uniform(0.65, 1.1)
    return spell(DYNAMICS[name], shape.box.left + 0.2, shape.box.y + height / 2, height, writer)


def _repeat(name: str, shape: Shape, writer: Writer) -> Box:
    count, x, y = _SLASH_COUNTS[name], shape.box.x + writer.slip(0.2), shape.box.y + writer.slip(0.12)
    pitch = writer.habit("slashes").uniform(0.7, 1)
    boxes = [write_slash(x + (index - (count - 1) / 2) * pitch, y, writer) for index in range(count)]
    if name in ("repeat1Bar", "repeat2Bars"):
        reach = Box.union(boxes).width / 2 + writer.slip(0.12)
        boxes += [writer.dot(x + way * reach, y + way * (0.5 + writer.slip(0.1))) for way in (-1, 1)]
    return Box.union(boxes)
