"""Note heads: ovals, dots, scribbles and mere slanted strokes; rings, crosses and slashes."""

from __future__ import annotations

import numpy as np

from omrnet.notation.duration import BREVE, QUARTER, WHOLE
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.heads import HeadKind, HeadShape
from omrnet.synthesis.pen.strokes import blob, hatching, loop, turned
from omrnet.synthesis.pen.writer import Writer

# For each way to make a black head: the ranges of its length, its thickness, and its tilt in radians.
_FORMS = {
    "oval": ((0.85, 1.4), (0.6, 1.0), (-0.8, 0.0)),
    "seed": ((0.7, 1.3), (0.42, 0.65), (-0.95, -0.2)),
    "dot": ((0.42, 0.8), (0.36, 0.62), (-1.4, 0.0)),
    "bud": ((0.5, 0.95), (0.26, 0.45), (-1.45, -0.9)),  # little more than a thickening of the stem
    "stroke": ((0.85, 1.5), (0.18, 0.42), (-0.95, -0.4)),
    "scribble": ((0.7, 1.35), (0.65, 1.05), (-0.7, 0.1)),
}
_IN_INK = ("oval",) * 5 + ("seed",) * 5 + ("dot",) * 4 + ("bud",) * 2 + ("stroke",) * 5 + ("scribble",)
_IN_PENCIL = ("scribble",) * 8 + ("oval", "oval", "seed", "dot", "stroke")
_OUTLINES = {
    HeadShape.CROSS: "-1,-1 1,1 | 1,-1 -1,1",
    HeadShape.DIAMOND: "-1.1,0 0,-1.1 | 0,-1.1 1.1,0 | 1.1,0 0,1.1 | 0,1.1 -1.1,0",
    HeadShape.SLASH: "-1.7,1.6 .3,-1.6 | .3,-1.6 1.7,-1.6 | 1.7,-1.6 -.3,1.6 | -.3,1.6 -1.7,1.6",
}


def can_write(kind: HeadKind) -> bool:
    is_open = kind.flags != QUARTER
    return kind.shape in (HeadShape.NORMAL, HeadShape.SLASH) or kind.shape is (
        HeadShape.DIAMOND if is_open else HeadShape.CROSS
    )


def write_head(kind: HeadKind, x: Spaces, y: Spaces, writer: Writer) -> Box:
    """The box of its ink."""
    size = writer.habit("grace").uniform(0.5, 0.8) if kind.small else 1.0
    if kind == HeadKind(QUARTER, HeadShape.SLASH):
        return write_slash(x, y, writer)
    if kind.shape is not HeadShape.NORMAL:
        half = writer.habit("odd head").uniform(0.38, 0.6)
        return writer.sign([_OUTLINES[kind.shape]], "odd head", (x, y), (half, half), 0.08)
    if kind.flags == QUARTER:
        return _black(x, y, size, writer)
    box = _ring(x, y, size * (1.15 if kind.flags <= WHOLE else 1), writer)
    sides = (box.left - 0.1, box.right + 0.1) if kind.flags == BREVE else ()
    return Box.union([box, *(writer.line((side, box.top - 0.3), (side, box.bottom + 0.3)) for side in sides)])


def write_slash(x: Spaces, y: Spaces, writer: Writer) -> Box:
    habit = writer.habit("slash")
    run, rise = habit.uniform(0.55, 1) + writer.slip(0.08), habit.uniform(0.8, 1.2) + writer.slip(0.1)
    weight = max(1, habit.uniform(0, 0.45) / writer.nib)
    return writer.line((x - run, y + rise), (x + run, y - rise), weight=weight)


def _black(x: Spaces, y: Spaces, size: float, writer: Writer) -> Box:
    rng, habit = writer.rng, writer.habit("head")
    form = habit.choice(_IN_PENCIL if writer.pencil else _IN_INK)
    length, thickness, tilt = (habit.uniform(*limits) for limits in _FORMS[form])
    length = max(0.36, length * size * np.exp(writer.slip(0.13)))
    thickness = float(np.clip(thickness * size * np.exp(writer.slip(0.14)), writer.nib * 1.1, 1.15))
    radii, tilt = np.array([length, thickness]) / 2, tilt + writer.slip(0.14)
    if form == "stroke":
        ends = turned(np.array([(-1, 0), (1, 0)]) * max(0.15, (length - thickness) / 2), tilt) + np.array((x, y))
        box = writer.line(ends[0], ends[1], 0.03, thickness / writer.nib)
        return box.at_least(box.width + thickness, box.height + thickness)
    outline = turned(blob(rng, habit.uniform(0.02, 0.07)) * radii, tilt) + np.array((x, y))
    if form != "scribble" and rng.random() > habit.choice((0, 0, 0.05, 0.2)):
        return writer.fill(outline)
    # Going round or to and fro leaves specks of paper.
    to_cover, inside = thickness / writer.nib / 2, np.maximum(radii - writer.nib / 2, 0.1)
    if rng.random() < habit.random():
        paths = [loop(1.1, 0.9, rng), hatching(max(4, round(to_cover * rng.uniform(1.1, 2.4))), rng)]
    else:
        paths = [loop(max(1.7, to_cover * rng.uniform(0.5, 1)), rng.uniform(0.1, 0.5), rng)]
        paths.append(hatching(rng.randint(2, 5), rng) * 0.7)
    writer.trace([turned(path * inside, tilt) + np.array((x, y)) for path in paths], 1.15, steadiness=2.5)
    return Box.around(outline)


def _ring(x: Spaces, y: Spaces, size: float, writer: Writer) -> Box:
    """Closed, overlapping, or left a little open."""
    rng, habit = writer.rng, writer.habit("ring")
    high = max(habit.uniform(0.7, 1.15) * np.exp(writer.slip(0.09)) * size, 2.2 * writer.nib + 0.25)
    wide = high * habit.uniform(1, 1.6) * np.exp(writer.slip(0.1))
    radii = (np.array([wide, high]) - writer.nib) / 2
    ring = loop(rng.uniform(0.9, 1.25), rng.uniform(0.85, 1.15), rng) * radii
    writer.trace([turned(ring, habit.uniform(-0.7, 0.1) + writer.slip(0.15)) + np.array((x, y))], steadiness=2.5)
    return Box.centred(x, y, wide, high)
