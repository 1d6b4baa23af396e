"""Writing heads, and the stems, flags and beams that hang on them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from omrnet.datasets.boxes import Label
from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.labels import SMALL_HEAD, flag_count
from omrnet.synthesis.engrave.rework import is_stem, stem_points_up
from omrnet.synthesis.engrave.shapes import Shape, chords_of, grouped
from omrnet.synthesis.pen.writer import Writer

SHORTEST_STEM: Spaces = 2.2  # beyond its last head


def write_notes(shapes: list[Shape], writer: Writer) -> Iterator[Label]:
    leans = {group[0].groups["beam"]: writer.lean + writer.slip(0.03) for group in grouped(shapes, "beam")}
    written = set()
    for chord in chords_of(shapes):
        heads = []
        for shape in chord:
            if shape.role == "notehead" and shape.code in LABELS:
                heads.append(head := _write_head(shape, writer))
                if (place := (round(shape.box.x), round(2 * shape.box.y))) not in written:  # voices may share a head
                    written.add(place)
                    yield head
        for stem in filter(is_stem, chord if heads else ()):
            lean = leans.get(stem.groups["beam"]) if "beam" in stem.groups else None
            yield _write_stem(stem, [head.box for head in heads], lean, writer)
    for group in grouped(shapes, "beam"):
        _write_beams(group, leans[group[0].groups["beam"]], writer)


def _write_head(shape: Shape, writer: Writer) -> Label:
    name, x = LABELS[shape.code], shape.box.x + writer.slip(0.06)
    filled = name == "noteheadBlack"
    box = writer.head(x, shape.origin[1], filled, shape.size * (1 if filled or name == "noteheadHalf" else 1.15))
    if name == "noteheadDoubleWhole":
        box = Box.union([box, *(writer.line((e, box.top - 0.2), (e, box.bottom + 0.2)) for e in (box.left, box.right))])
    return Label(name + "Small" * (filled and shape.size < SMALL_HEAD), box)


def _write_stem(stem: Shape, heads: list[Box], beam_lean: float | None, writer: Writer) -> Label:
    """A stem under a beam must reach it; a free one is as long as the hand likes."""
    up, count = stem_points_up(stem), flag_count(stem)
    way, (printed_root, printed_tip) = -1 if up else 1, stem.outline[0]
    first, last = (pick(heads, key=lambda head: way * head.y) for pick in (min, max))
    side = writer.stem_sides[up] + writer.slip(0.2)
    has_second = max(head.x for head in heads) - min(head.x for head in heads) > 0.7
    x = printed_root[0] if has_second else first.x + float(np.clip(side, -1.2, 1.2)) * (first.width - writer.nib) / 2
    gap = writer.stem_gap * writer.rng.uniform(0.3, 1.3) + first.height / 2 * (abs(side) < 0.7 or writer.stem_gap > 0)
    root = np.array([x, first.y + way * gap * (len(heads) == 1)])
    if beam_lean is None:
        length = max(abs(printed_tip[1] - last.y) + writer.slip(0.45), SHORTEST_STEM + 0.3 * count)
        tip = np.array([x - way * length * (writer.lean + writer.slip(0.04)) / len(heads), last.y + way * length])
    else:
        tip = _under_beam(printed_tip, way, beam_lean) + np.array([writer.slip(0.08), writer.slip(0.12) - way * 0.15])
        tip[0] += (x - printed_root[0]) * (writer.stem_sides[up] * way > -0.5)
    ink = writer.line(root, tip, 0.07)
    if count and beam_lean is None:
        writer.flags(tip, root, count)
    return Label(f"stem{count}", Box(ink.left, min(first.y, ink.top), ink.right, max(first.y, ink.bottom)))


def _under_beam(point: Floats, way: int, lean: float) -> Floats:
    """Where a point at the height of a beam goes when the stems lean."""
    return np.asarray(point - (way * lean * 3, 0))


def _write_beams(group: list[Shape], lean: float, writer: Writer) -> None:
    beams = [shape.outline[0] for shape in group if shape.role == "beam" and len(shape.outline[0]) == 4]
    stems = [shape for shape in group if is_stem(shape)]
    if not (beams and stems):
        return
    up = stem_points_up(stems[0])
    way = -1 if up else 1
    spines = [((corners + corners[::-1]) / 2)[:2] for corners in beams]
    main = min(spines, key=lambda spine: (-round(np.ptp(spine[:, 0]), 1), -way * spine[:, 1].mean()))
    line = np.polyfit(main[:, 0], main[:, 1], 1)
    # Stems that this writer puts on the wrong side of the head take their beams along.
    aside = (writer.stem_sides[up] + way) * 0.55 * (writer.stem_sides[up] * way > -0.5)
    for spine in spines:
        level = np.polyval(line, spine[:, 0])
        ends = np.c_[spine[:, 0] + aside, level + (spine[:, 1] - level) * writer.beam_pitch]
        writer.beam(*(_under_beam(end, way, lean) for end in ends))
