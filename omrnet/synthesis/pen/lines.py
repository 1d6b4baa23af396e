"""Writing the long strokes: bar lines, braces and brackets, slurs, hairpins and ruled staves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from omrnet.datasets.boxes import Label, barlines_of, grouping_ends
from omrnet.notation.geometry import Box
from omrnet.synthesis.engrave.labels import THICK_LINE, label
from omrnet.synthesis.engrave.shapes import Shape, box_of, braces_of, grouped
from omrnet.synthesis.pen.skeletons import BRACES, strokes_of
from omrnet.synthesis.pen.strokes import curve_through
from omrnet.synthesis.pen.writer import Writer

THROUGH_CHANCE = 0.65  # that a writer draws each bar line down the whole system
CURVES = ("slur", "tie", "phrase", "lv")


def write_barlines(shapes: list[Shape], staves: Sequence[Box], writer: Writer) -> Iterator[Label]:
    """Those of one system. A line through all its staves bends to meet the bar's end on each."""
    habit = writer.habit("bar lines")
    through, fills_thick = habit.random() < THROUGH_CHANCE, habit.random() < 0.75
    weight = habit.choice((1, 1, 1, 1, 0.7, 1.3, habit.uniform(1, 2.2))) * (habit.uniform(1, 2) if writer.felt else 1)
    for group in grouped(shapes, "barLine"):
        columns: dict[int, list[tuple[Box, bool]]] = defaultdict(list)
        for staff in staves:
            own = sorted((s for s in group if not s.code and s.box.top < staff.y < s.box.bottom), key=lambda s: s.box.x)
            strokes = [
                (Box(s.box.x, staff.top, s.box.x, staff.bottom), s.stroke > THICK_LINE and fills_thick) for s in own
            ]
            yield from barlines_of(staff, strokes)
            for index, stroke in enumerate(strokes):
                columns[index].append(stroke)
        lean = writer.lean * habit.random() + writer.slip(0.05)
        for column in columns.values():
            heavy = max(2, writer.rng.uniform(0.35, 0.6) / writer.nib) if column[0][1] else weight
            for run in [column] if through else [[stroke] for stroke in column]:
                _write_upright([box for box, _ in run], lean, heavy if len(columns) == 1 or column[0][1] else 1, writer)
    if habit.random() < (0.7 if len(staves) > 1 else 0.2):
        _write_upright([Box(s.left, s.top, s.left, s.bottom) for s in staves], 0, weight, writer)


def _write_upright(crossings: list[Box], lean: float, weight: float, writer: Writer) -> None:
    overshoot = writer.habit("overshoot").choice((0, 0, 0.2, 0.5, 1.3))
    above, below = (max(-0.35, overshoot + writer.slip(0.2 + 0.4 * overshoot)) for _ in range(2))
    first, last = crossings[0], crossings[-1]
    points = [
        (first.x + lean * (2 + above), first.top - above),
        *((box.x + writer.slip(0.06), box.y) for box in crossings),
        (last.x - lean * (2 + below), last.bottom + below),
    ]
    writer.trace([curve_through(np.array(points))], weight)


def write_groupings(shapes: list[Shape], writer: Writer) -> Iterator[Label]:
    braces = braces_of(shapes)
    for group in grouped(shapes, "grpSym"):
        box, habit = box_of(group), writer.habit("groupings")
        if group in braces:
            wide = habit.uniform(0.5, 1.2)
            halves = (
                half * (wide, box.height / 2) + (box.right - wide, box.y) for half in strokes_of(habit.choice(BRACES))
            )
            yield from grouping_ends("brace", writer.trace([curve_through(half) for half in halves]))
        else:
            x, run, rise = box.left + 0.3, habit.uniform(0.7, 1.8), habit.uniform(0.2, 1.4)
            top, bottom = box.top + 0.8, box.bottom - 0.8
            boxes = [writer.line((x, top), (x, bottom), 0.15, habit.choice((1, 1, 2.5)))]
            boxes += [writer.line((x, y), (x + run, y + way * rise)) for way, y in ((-1, top), (1, bottom))]
            yield from grouping_ends("bracket", Box.union(boxes))


def write_curves(shapes: list[Shape], writer: Writer) -> list[Label]:
    """Slurs and ties, more or less arched than in print, and ending where the hand stops."""
    curves = [shape for shape in shapes if shape.role in CURVES and len(shape.outline[0]) > 24]
    for shape in curves:
        points, along = shape.outline[0].copy(), np.linspace(0, 1, 25)[:, None]
        chord = points[0] + along * (points[24] - points[0])
        arch = writer.habit("arch").uniform(0.8, 1.6) * np.exp(writer.slip(0.15))
        ends = np.array([(writer.slip(0.15), writer.slip(0.15)) for _ in range(2)])
        points[:25] = chord + (points[:25] - chord) * (1, arch) + ends[0] + along * (ends[1] - ends[0])
        shape.outline = [points]
        writer.trace([points[:25]])
    return label(curves)


def rule(staves: Sequence[Box], writer: Writer) -> None:
    """Staves drawn along a ruler, with the same pen."""
    for staff in staves:
        for y in np.linspace(staff.top, staff.bottom, 5):
            ends = [(x + writer.slip(0.3), y + writer.slip(0.04)) for x in (staff.left, staff.right)]
            writer.trace([np.array(ends)], min(1, 0.12 / writer.nib), steadiness=5)
