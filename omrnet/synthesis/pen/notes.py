"""Writing notes: heads on their ledger lines, and the stems, flags and beams that hang on them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from omrnet.datasets.boxes import Label
from omrnet.notation.duration import QUARTER
from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.notation.heads import HEAD_KINDS, HEAD_NAMES, HeadKind, HeadShape
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.labels import SMALL_HEAD, flag_count
from omrnet.synthesis.engrave.rework import is_stem, stem_points_up
from omrnet.synthesis.engrave.shapes import Shape, chords_of, grouped
from omrnet.synthesis.pen.heads import can_write, write_head
from omrnet.synthesis.pen.skeletons import FLAGS
from omrnet.synthesis.pen.strokes import curve_through
from omrnet.synthesis.pen.writer import Writer

SHORTEST_STEM: Spaces = 1.4  # beyond its last head
SHORTEST_INK: Spaces = 0.9  # of a stem that does not touch its head
MAX_DRIFT: Spaces = 0.45  # of the ink of a note off the staff, from where print would have it
PRINTED_BEAM_PITCH: Spaces = 0.75
SECOND: Spaces = 0.7  # heads further apart than this stand on two sides of their stem


@dataclass(frozen=True)
class _Stem:
    """A stem that is yet to be drawn. ``way`` is -1 if it rises; ``heads`` run from its root to its tip."""

    printed: Shape
    heads: list[Box]
    way: int
    root: Floats
    size: float


def write_notes(shapes: list[Shape], staves: Sequence[Box], writer: Writer) -> Iterator[Label]:
    """A head's box is at the height that the writer meant, wherever the ink fell."""
    written: dict[tuple[int, int], Box] = {}  # voices may share a head
    stems: dict[Shape, _Stem] = {}
    for chord in chords_of(shapes):
        heads, size = [], 1.0
        for shape in chord:
            if shape.role == "notehead" and (kind := _kind_of(shape)):
                size = writer.habit("grace stem").uniform(0.5, 0.72) if kind.small else 1.0
                if (place := (round(shape.box.x), round(2 * shape.origin[1]))) not in written:
                    written[place] = ink = _write_head(shape, kind, staves, writer)
                    yield Label(HEAD_NAMES[kind], Box.centred(ink.x, shape.origin[1], ink.width, ink.height))
                heads.append(written[place])
        stems |= {stem: _rooted(stem, heads, size, writer) for stem in filter(is_stem, chord if heads else ())}
    for group in grouped(shapes, "beam"):
        beams = [shape.outline[0] for shape in group if shape.role == "beam" and len(shape.outline[0]) == 4]
        if beams and (members := [stems.pop(shape) for shape in group if shape in stems]):
            yield from _write_beamed(sorted(members, key=lambda stem: stem.printed.box.x), beams, writer)
    for stem in stems.values():
        yield _write_free_stem(stem, writer)
    for shape in shapes:
        if shape.role == "ledgerLines":
            _write_ledger_line(shape.box, staves, writer)


def _kind_of(head: Shape) -> HeadKind | None:
    """A shape that the pen does not know is written as an oval."""
    if (kind := HEAD_KINDS.get(head.label or LABELS.get(head.code, ""))) is None:
        return None
    if kind.flags == QUARTER and kind.shape is HeadShape.NORMAL and head.size < SMALL_HEAD:
        return HeadKind(QUARTER, small=True)
    return kind if can_write(kind) else kind.as_oval


def _drift(x: Spaces, y: Spaces, staves: Sequence[Box], writer: Writer) -> Spaces:
    """Ledger lines are spaced by eye, and mostly too closely."""
    beyond = min((y - min(max(y, staff.top), staff.bottom) for staff in staves), key=abs)
    habit = writer.habit("ledger spacing")
    stretch = habit.uniform(-0.32, 0.1) + 0.1 * np.sin(x * 0.45 + habit.uniform(0, 7))
    return float(np.clip(stretch * beyond, -MAX_DRIFT, MAX_DRIFT))


def _write_head(shape: Shape, kind: HeadKind, staves: Sequence[Box], writer: Writer) -> Box:
    x, y = shape.box.x, shape.origin[1]
    miss = float(np.clip(writer.habit("aim").gauss(0, 0.04) + writer.slip(0.07), -0.19, 0.19))
    return write_head(kind, x + writer.slip(0.07), y + miss + _drift(x, y, staves, writer), writer)


def _write_ledger_line(box: Box, staves: Sequence[Box], writer: Writer) -> None:
    y, longer = box.y + _drift(box.x, box.y, staves, writer), writer.habit("ledger").uniform(-0.35, 0.25)
    left, right = (max(0.45, box.width / 2 + longer + writer.slip(0.15)) for _ in range(2))
    tilt = writer.slip(0.06) - 0.02
    writer.line((box.x - left, y - tilt), (box.x + right, y + tilt), 0.02)


def _rooted(stem: Shape, heads: list[Box], size: float, writer: Writer) -> _Stem:
    """A stem may begin at either side of its head or in the middle, and need not touch it."""
    way = -1 if stem_points_up(stem) else 1
    heads = sorted(heads, key=lambda head: way * head.y)
    first, habit = heads[0], writer.habit(f"stem root {way}")
    side = -way * habit.choice((1, 1, 1, 1, 0.7, 0.4, 0, -1 if way > 0 else 1)) + writer.slip(0.2)
    x = first.x + float(np.clip(side, -1.2, 1.2)) * (first.width - writer.nib) / 2
    y = first.y + way * first.height * habit.uniform(0, 0.42)
    if np.ptp([head.x for head in heads]) > SECOND:
        x = stem.box.x
    elif len(heads) == 1 and writer.rng.random() < writer.habit("loose stems").choice((0, 0, 0.1, 0.5, 0.9)):
        x -= way * max(0, habit.gauss(0.1 if way < 0 else -0.05, 0.2) + writer.slip(0.1))
        y = first.y + way * (first.height / 2 + size * habit.uniform(0.15, 0.7) * writer.rng.uniform(0.4, 1.5))
    return _Stem(stem, heads, way, np.array([x, y]), size)


def _usual_length(stem: _Stem, writer: Writer) -> Spaces:
    lengths = (2.4, 4.2) if writer.pencil else (1.9, 3.5)
    return (writer.habit("stem length").uniform(*lengths) - 0.35 * (stem.way < 0)) * stem.size


def _write_free_stem(stem: _Stem, writer: Writer) -> Label:
    count, way = flag_count(stem.printed), stem.way
    length = _usual_length(stem, writer) * np.exp(writer.slip(0.15)) + 0.35 * max(0, count - 1) * stem.size
    tip_y = stem.heads[-1].y + way * max(length, (SHORTEST_STEM + 0.35 * count) * stem.size**0.5)
    lean = (writer.lean + writer.slip(0.05)) / len(stem.heads)
    tip = np.array([stem.root[0] - (tip_y - stem.root[1]) * lean, tip_y])
    label = _write_stem(stem, tip, writer)
    _write_flags(stem, tip, count, writer)
    return label


def _write_stem(stem: _Stem, tip: Floats, writer: Writer) -> Label:
    """Its box begins at its head and keeps beside it, so that the detector tells whose a loose stem is."""
    first, way = stem.heads[0], stem.way
    root = np.array([stem.root[0], way * min(way * stem.root[1], way * tip[1] - SHORTEST_INK)])
    ink = writer.line(root, tip, 0.06, writer.habit("stem weight").uniform(0.75, 1.05) * stem.size**0.4)
    reach = max(first.width, 1) / 2 + 0.1
    x = float(np.clip(ink.x, first.x - reach, first.x + reach))
    return Label(f"stem{flag_count(stem.printed)}", Box(x, min(first.y, tip[1]), x, max(first.y, tip[1])))


def _write_flags(stem: _Stem, tip: Floats, count: int, writer: Writer) -> None:
    if not count:
        return
    rng, habit = writer.rng, writer.habit(f"flag {stem.way}")
    way = [(rng if rng.random() < 0.3 else habit).choice(FLAGS)]
    room = abs(stem.heads[-1].y - tip[1])
    along = (stem.heads[0].y - tip[1]) / abs(stem.heads[0].y - tip[1])
    slant = (stem.root[0] - tip[0]) / max(abs(stem.root[1] - tip[1]), 1)
    wide, high = habit.uniform(0.65, 1.4) * stem.size, min(rng.uniform(0.65, 1.1), room / 2.6) - 0.08 * count
    pitch = min(habit.uniform(0.45, 0.85) * stem.size**0.5, (room - 0.5) / count)
    for number in range(count):
        down = number * pitch + abs(writer.slip(0.06))
        writer.sign(way, "", (tip[0] + slant * down, tip[1] + along * down), (wide, high * along), 0.04, stem.size**0.4)


def _write_beamed(stems: list[_Stem], beams: list[Floats], writer: Writer) -> Iterator[Label]:
    """The beams are drawn after the stems, which they may fall short of, cross, or never touch."""
    way, habit = stems[0].way, writer.habit("beam")
    spines = [((corners + corners[::-1]) / 2)[:2] for corners in beams]
    main = min(spines, key=lambda spine: (-round(np.ptp(spine[:, 0]), 1), -way * spine[:, 1].mean()))
    printed = np.polyfit(main[:, 0], main[:, 1], 1)
    xs = np.array([stem.printed.box.x for stem in stems])
    thickness = habit.choice((0, 0, 0, habit.uniform(0.2, 0.45))) * stems[0].size
    pitch = max(habit.uniform(0.35, 0.75) * stems[0].size, max(thickness, writer.nib) + 0.17)
    is_kneed = any(stem.way != way for stem in stems)
    ys = np.polyval(printed, xs) if is_kneed else _beam_heights(stems, xs, printed[0], pitch, writer)
    lean, looseness = writer.lean + writer.slip(0.03), habit.choice((0.3, 0.6, 1, 1.5, 2.5))
    afloat, ends_at_inner_beam = (
        habit.choice((0, 0, 0, 0, 0.35, 0.6)) * writer.rng.uniform(0.3, 1.5),
        habit.random() < 0.15,
    )
    tips = [stem.root[0] - (y - stem.root[1]) * (lean + writer.slip(0.03)) for stem, y in zip(stems, ys, strict=True)]
    for index, (stem, x, y) in enumerate(zip(stems, tips, ys, strict=True)):
        is_inner = 0 < index < len(stems) - 1
        short = looseness * (writer.slip(0.1) + (0.15 if is_inner else 0.05) * writer.rng.random() * 2)
        short = float(np.clip(short + afloat, -0.35, 0.9))
        if is_inner and ends_at_inner_beam:
            short = pitch * (min(flag_count(each.printed) for each in stems[index - 1 : index + 2]) - 1)
        yield _write_stem(stem, np.array([x, y - stem.way * short]), writer)
    for spine in spines:
        depth = (
            float((spine[:, 1] - np.polyval(printed, spine[:, 0])).mean()) / PRINTED_BEAM_PITCH / stems[0].size ** 0.6
        )
        left, right = sorted(spine[:, 0])
        along = np.linspace(left, right, 5)
        path = np.c_[along + np.interp(along, xs, tips - xs), np.interp(along, xs, ys) + depth * pitch]
        path[[0, -1], 0] += [min(0.3 * (right - left), 0.7) * np.tanh(writer.slip(0.3) * looseness) for _ in range(2)]
        path[:, 1] += np.linspace(writer.slip(0.06), writer.slip(0.06), 5)
        writer.trace([curve_through(path, 3)], max(writer.rng.uniform(0.9, 1.25), thickness / writer.nib), 1.5)


def _beam_heights(stems: list[_Stem], xs: Floats, printed_slope: float, pitch: Spaces, writer: Writer) -> Floats:
    """At each stem. A hand follows the notes more steeply than print does, and not in a straight line."""
    way, span = stems[0].way, max(xs[-1] - xs[0], 1.0)
    lasts = np.array([stem.heads[-1].y for stem in stems])
    following = writer.habit("beam slope").random() * writer.rng.uniform(0.5, 1.1)
    slope = printed_slope + following * ((lasts[-1] - lasts[0]) / span - printed_slope) + writer.slip(0.05)
    along = (xs - xs[0]) / span
    line = np.clip(slope, -0.65, 0.65) * span * along + writer.slip(0.07) * span**0.5 * np.sin(np.pi * along)
    stack = pitch * (max(flag_count(stem.printed) for stem in stems) - 1)
    shortest = max(_usual_length(stems[0], writer) - 0.3 + writer.slip(0.3), SHORTEST_STEM * stems[0].size ** 0.5)
    clearance = max(shortest + 0.4 * stack, stack + 1.0)
    return np.asarray(line + way * (np.max(way * (lasts - line)) + clearance))
