"""The true box of every symbol in a drawing."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from omrnet.datasets.boxes import END_SIDE, Label, barlines_of, end_box, grouping_ends, long_rest_ends
from omrnet.notation.geometry import Box, Spaces, overlaps
from omrnet.notation.vocabulary import MOST_FLAGS
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.rework import is_stem
from omrnet.synthesis.engrave.shapes import Shape, box_of, grouped

SMALL_HEAD = 0.85  # of its staff's full size
LONE_LINE_BARLINE: Spaces = 2.0  # the height of its box, on a staff of one line
VOLTA_SIDE: Spaces = 2.0  # of the box around a hook
THICK_LINE: Spaces = 0.32


def staff_boxes(shapes: list[Shape]) -> list[Box]:
    """Each staff, from its top line to its bottom line and across its whole system."""
    found = []
    for system in grouped(shapes, "system"):
        rows: dict[float, list[Box]] = {}
        for bar in grouped((shape for shape in system if shape.role == "staff"), "staff"):
            box = box_of(bar)
            rows.setdefault(round(box.y, 1), []).append(box)
        found += [Box.union(rows[y]) for y in sorted(rows)]
    return found


def label(shapes: list[Shape]) -> list[Label]:
    finders = (_glyphs, _stems, _barlines, _groupings, _curves, _hairpins, _brackets, _long_rests, _alternations)
    labels = [found.padded() for find in finders for found in find(shapes)]
    if not labels:
        return []
    # Two voices in unison draw one head twice.
    boxes, names = np.array([item.box.edges for item in labels]), np.array([item.name for item in labels])
    repeats = np.tril((overlaps(boxes, boxes) > 0.6) & (names[:, None] == names), -1).any(axis=1)
    return [item for item, repeated in zip(labels, repeats, strict=True) if not repeated]


def _glyphs(shapes: list[Shape]) -> Iterator[Label]:
    lines = grouped((shape for shape in shapes if shape.role == "staff"), "staff")
    staff_sizes = {bar[0].groups["staff"]: box_of(bar).height / 4 for bar in lines if len(bar) == 5}
    compound = {shape for word in grouped(shapes, "dynam") if len(word) > 1 for shape in word}
    for shape in shapes:
        name = shape.label or ("augmentationDot" if shape.role == "dots" else LABELS.get(shape.code))
        if name in ("noteheadBlack", "noteheadHalf") and "staff" in shape.groups:
            name += "Small" * (shape.size < SMALL_HEAD * staff_sizes.get(shape.groups["staff"], 1))
        if name and shape not in compound:
            yield Label(name, shape.box)
    for arpeggio in grouped(shapes, "arpeg"):
        if any(shape.code for shape in arpeggio):
            yield Label("arpeggiato", Box.union(shape.box for shape in arpeggio))


def flag_count(stem: Shape) -> int:
    """The flags or beams that a stem's value gives it."""
    owner = stem.groups.get("chord", stem.groups.get("note"))
    duration = "" if owner is None else owner.get("data-dur", "")
    return min(max(0, int(duration).bit_length() - 3), MOST_FLAGS) if duration.isdigit() else 0


def _stems(shapes: list[Shape]) -> Iterator[Label]:
    shakes = [shape.box for shape in shapes if shape.role == "fTrem"]
    for shape in shapes:
        if is_stem(shape):
            flags = flag_count(shape)
            if "fTrem" in shape.groups and shakes:
                flags = int((overlaps(np.array([shape.box.at_least(0.2, 0).edges]), _edges(shakes)) > 0).sum())
            yield Label(f"stem{min(flags, MOST_FLAGS)}", shape.box)
        elif shape.role == "stem" and not shape.code and shape.box.width > 0:
            yield Label("graceNoteSlash", shape.box)


def _alternations(shapes: list[Shape]) -> Iterator[Label]:
    """The strokes between two notes that touch neither stem. Those that do are counted as the stems' beams."""
    for pair in grouped(shapes, "fTrem"):
        stems = [shape.box.x for shape in pair if is_stem(shape)]
        strokes = [shape.box for shape in pair if shape.role == "fTrem"]
        if floating := [box for box in strokes if not any(box.left - 0.15 < x < box.right + 0.15 for x in stems)]:
            yield tremolo_label(floating)


def tremolo_label(strokes: list[Box]) -> Label:
    """Strokes that float between two notes are known by their middle."""
    box, count = Box.union(strokes), min(len(strokes), 3)
    return Label(f"tremoloFingered{count}", Box.centred(box.x, box.y, min(box.width, 2), 0.75 * count + 0.5))


def _edges(boxes: list[Box]) -> np.ndarray:
    return np.array([box.edges for box in boxes])


def _barlines(shapes: list[Shape]) -> Iterator[Label]:
    strokes = [
        (s.box.at_least(s.stroke, 0), s.stroke > THICK_LINE) for s in shapes if s.role == "barLine" and not s.code
    ]
    for staff in staff_boxes(shapes):
        yield from barlines_of(staff.at_least(0, LONE_LINE_BARLINE), strokes)


def _groupings(shapes: list[Shape]) -> Iterator[Label]:
    for group in grouped(shapes, "grpSym"):
        box = Box.union(shape.box for shape in group)
        is_bracket = any(shape.code in (0xE003, 0xE004) for shape in group)
        if is_bracket or (box.width > 0.9 and all(shape.code or len(shape.outline[0]) > 5 for shape in group)):
            yield from grouping_ends("bracket" if is_bracket else "brace", box)


def _curves(shapes: list[Shape]) -> Iterator[Label]:
    for shape in shapes:
        if shape.role in ("slur", "tie", "phrase", "lv") and len(points := shape.outline[0]) > 24:
            start, middle, end = points[0], points[12], points[24]
            side = "Over" if middle[1] < (start[1] + end[1]) / 2 else "Under"
            if end[0] - start[0] > 0.5:
                yield Label(f"curve{side}Start", end_box(*start))
                yield Label(f"curve{side}End", end_box(*end))


def _hairpins(shapes: list[Shape]) -> Iterator[Label]:
    for group in grouped(shapes, "hairpin"):
        points = np.concatenate([contour for shape in group for contour in shape.outline])
        box = Box.around(points)
        start, end = (Box.around(points[abs(points[:, 0] - x) < 0.1]) for x in (box.left, box.right))
        kind = "crescendo" if start.height < end.height else "diminuendo"
        for name, side in (("Start", start), ("End", end)):
            yield Label(kind + name, end_box(side.x, side.y, max(END_SIDE, side.height + 0.4)))


def _brackets(shapes: list[Shape]) -> Iterator[Label]:
    for group in grouped(shapes, "voltaBracket"):
        middle = Box.union(shape.box for shape in group).x
        for hook in (shape.box for shape in group if shape.box.width == 0):
            yield Label("voltaStart" if hook.x < middle else "voltaEnd", hook.at_least(VOLTA_SIDE, VOLTA_SIDE))
    for shape in shapes:
        if shape.role == "octave" and not shape.code and len(shape.outline[0]) == 3:
            yield Label("ottavaEnd", shape.box.at_least(END_SIDE, END_SIDE))
    for group in grouped(shapes, "tupletBracket"):
        points = np.concatenate([contour for shape in group for contour in shape.outline])
        for name, x in (("Start", points[:, 0].min()), ("End", points[:, 0].max())):
            hook = Box.around(points[abs(points[:, 0] - x) < 0.05])
            yield Label(f"tupletBracket{name}", end_box(hook.x, hook.y))


def _long_rests(shapes: list[Shape]) -> Iterator[Label]:
    for group in grouped(shapes, "multiRest"):
        if bars := [shape.box for shape in group if not shape.code]:
            yield from long_rest_ends(Box.union(bars))
