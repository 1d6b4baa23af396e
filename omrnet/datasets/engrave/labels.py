"""The true box of every symbol in a drawing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from omrnet.datasets.engrave.glyphs import LABELS
from omrnet.datasets.engrave.rework import is_stem
from omrnet.datasets.engrave.shapes import Shape, grouped
from omrnet.notation.geometry import Box, Spaces, overlaps
from omrnet.notation.vocabulary import Family, family_of

MIN_SIDE: Spaces = 1.0  # thin things get a box that a cell of the detector's grid fits in
DOT_WIDTH: Spaces = 0.7  # narrower, or the boxes of a double dot would be taken for one
END_SIDE: Spaces = 1.4  # the box around the end of a long mark
SMALL_HEAD = 0.85  # of its staff's full size
THICK_LINE: Spaces = 0.32
MAX_BARLINE_GAP: Spaces = 1.3  # between the strokes of one double bar
_BARLINES = {"-": "Single", "--": "Double", "-#": "Final", "#-": "ReverseFinal", "#": "Final"}


@dataclass(frozen=True)
class Label:
    name: str
    box: Box


def staff_boxes(shapes: list[Shape]) -> list[Box]:
    """Each five-line staff, from its top line to its bottom line and across its whole system."""
    found = []
    for system in grouped(shapes, "system"):
        rows: dict[float, list[Box]] = {}
        for bar in grouped((shape for shape in system if shape.role == "staff"), "staff"):
            if len(bar) == 5:
                box = Box.union(line.box for line in bar)
                rows.setdefault(round(box.y, 1), []).append(box)
        found += [Box.union(rows[y]) for y in sorted(rows)]
    return found


def label(shapes: list[Shape]) -> list[Label]:
    finders = (_glyphs, _stems, _barlines, _groupings, _curves, _hairpins, _brackets, _long_rests)
    labels = [Label(name, _padded(name, box)) for find in finders for name, box in find(shapes)]
    if not labels:
        return []
    # Two voices in unison draw one head twice.
    boxes, names = np.array([item.box.edges for item in labels]), np.array([item.name for item in labels])
    repeats = np.tril((overlaps(boxes, boxes) > 0.6) & (names[:, None] == names), -1).any(axis=1)
    return [item for item, repeated in zip(labels, repeats, strict=True) if not repeated]


_Found = Iterator[tuple[str, Box]]


def _padded(name: str, box: Box) -> Box:
    return box.at_least(DOT_WIDTH if family_of(name) is Family.DOT else MIN_SIDE, MIN_SIDE)


def _end(x: float, y: float, height: Spaces = END_SIDE) -> Box:
    return Box.centred(x, y, END_SIDE, height)


def _glyphs(shapes: list[Shape]) -> _Found:
    lines = grouped((shape for shape in shapes if shape.role == "staff"), "staff")
    staff_sizes = {bar[0].groups["staff"]: Box.union(s.box for s in bar).height / 4 for bar in lines}
    compound = {shape for word in grouped(shapes, "dynam") if len(word) > 1 for shape in word}
    for shape in shapes:
        name = shape.label or ("augmentationDot" if shape.role == "dots" else LABELS.get(shape.code))
        if name == "noteheadBlack" and "staff" in shape.groups:
            name += "Small" * (shape.size < SMALL_HEAD * staff_sizes.get(shape.groups["staff"], 1))
        if name and shape not in compound:
            yield name, shape.box
    for arpeggio in grouped(shapes, "arpeg"):
        if any(shape.code for shape in arpeggio):
            yield "arpeggiato", Box.union(shape.box for shape in arpeggio)


def _stems(shapes: list[Shape]) -> _Found:
    shakes = [shape.box for shape in shapes if shape.role == "fTrem"]
    for shape in shapes:
        if is_stem(shape):
            owner = shape.groups.get("chord", shape.groups.get("note"))
            duration = "" if owner is None else owner.get("data-dur", "")
            flags = max(0, int(duration).bit_length() - 3) if duration.isdigit() else 0
            if "fTrem" in shape.groups and shakes:
                flags = int((overlaps(np.array([shape.box.at_least(0.2, 0).edges]), _edges(shakes)) > 0).sum())
            yield f"stem{min(flags, 5)}", shape.box
        elif shape.role == "stem" and not shape.code and shape.box.width > 0:
            yield "graceNoteSlash", shape.box


def _edges(boxes: list[Box]) -> np.ndarray:
    return np.array([box.edges for box in boxes])


def _barlines(shapes: list[Shape]) -> _Found:
    strokes = [(shape.box, shape.stroke) for shape in shapes if shape.role == "barLine" and not shape.code]
    strokes.sort(key=lambda stroke: stroke[0].x)
    for staff in staff_boxes(shapes):
        clusters: list[list[tuple[Box, float]]] = []
        for box, width in strokes:
            if box.top < staff.top + 0.5 and box.bottom > staff.bottom - 0.5:
                if not clusters or box.x - clusters[-1][-1][0].x > MAX_BARLINE_GAP:
                    clusters.append([])
                clusters[-1].append((Box.centred(box.x, staff.y, width, staff.height), width))
        for cluster in clusters:
            pattern = "".join("#" if width > THICK_LINE else "-" for _, width in cluster)
            yield "barline" + _BARLINES.get(pattern, "HeavyHeavy"), Box.union(box for box, _ in cluster)


def _groupings(shapes: list[Shape]) -> _Found:
    for group in grouped(shapes, "grpSym"):
        box = Box.union(shape.box for shape in group)
        is_bracket = any(shape.code in (0xE003, 0xE004) for shape in group)
        if is_bracket or box.width > 0.9 and all(shape.code or len(shape.outline[0]) > 5 for shape in group):
            kind, reach = ("bracket", 2.5) if is_bracket else ("brace", 4.0)
            yield f"{kind}Top", Box(box.left, box.top, box.right, box.top + reach)
            yield f"{kind}Bottom", Box(box.left, box.bottom - reach, box.right, box.bottom)


def _curves(shapes: list[Shape]) -> _Found:
    for shape in shapes:
        if shape.role in ("slur", "tie", "phrase", "lv") and len(points := shape.outline[0]) > 24:
            start, middle, end = points[0], points[12], points[24]
            side = "Over" if middle[1] < (start[1] + end[1]) / 2 else "Under"
            if end[0] - start[0] > 0.5:
                yield f"curve{side}Start", _end(*start)
                yield f"curve{side}End", _end(*end)


def _hairpins(shapes: list[Shape]) -> _Found:
    for group in grouped(shapes, "hairpin"):
        points = np.concatenate([contour for shape in group for contour in shape.outline])
        box = Box.around(points)
        start, end = (Box.around(points[abs(points[:, 0] - x) < 0.1]) for x in (box.left, box.right))
        kind = "crescendo" if start.height < end.height else "diminuendo"
        for name, side in (("Start", start), ("End", end)):
            yield kind + name, _end(side.x, side.y, max(END_SIDE, side.height + 0.4))


def _brackets(shapes: list[Shape]) -> _Found:
    for group in grouped(shapes, "voltaBracket"):
        middle = Box.union(shape.box for shape in group).x
        for hook in (shape.box for shape in group if shape.box.width == 0):
            yield "voltaStart" if hook.x < middle else "voltaEnd", hook.at_least(2, 2)
    for shape in shapes:
        if shape.role == "octave" and not shape.code and len(shape.outline[0]) == 3:
            yield "ottavaEnd", shape.box.at_least(END_SIDE, END_SIDE)


def _long_rests(shapes: list[Shape]) -> _Found:
    for group in grouped(shapes, "multiRest"):
        if bars := [shape.box for shape in group if not shape.code]:
            box = Box.union(bars)
            yield "restHBarLeft", _end(box.left + 0.3, box.y, box.height)
            yield "restHBarRight", _end(box.right - 0.3, box.y, box.height)
