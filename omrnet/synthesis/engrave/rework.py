"""Making Verovio's drawing look like other engravers' work."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from omrnet.notation.geometry import Spaces
from omrnet.synthesis.engrave.glyphs import FLAGS, LABELS
from omrnet.synthesis.engrave.outlines import moved
from omrnet.synthesis.engrave.shapes import Shape, braces_of, grouped
from omrnet.synthesis.engrave.typeface import Typeface

MIN_STEM: Spaces = 2.0  # a stem is never shortened below this, plus room for its beams


def rework(shapes: list[Shape], typeface: Typeface, rng: Random) -> None:
    for shape in shapes:
        if shape.code in LABELS or shape.code in FLAGS:
            shape.outline = moved(typeface.glyph(shape.code), *shape.origin, shape.size)
    _vary_dots(shapes, rng)
    _nudge_signs(shapes, rng)
    _vary_beams(shapes, rng)
    _vary_stems(shapes, rng)
    _vary_lines(shapes, rng)


def _vary_dots(shapes: list[Shape], rng: Random) -> None:
    size, gap = rng.uniform(0.8, 1.5), rng.choice((0, 0, rng.uniform(-0.15, 0.9)))
    closeness = rng.uniform(min(1, 0.65 * size), 1.15)  # of a second dot to the first
    for dots in grouped(shapes, "dots"):
        x, y, first = gap * rng.uniform(0.5, 1.2), rng.gauss(0, 0.04), min(dot.box.x for dot in dots)
        for dot in dots:
            dot.resize(size)
            dot.shift(x + (dot.box.x - first) * (closeness - 1), y)
    for shape in shapes:
        if LABELS.get(shape.code) in ("articStaccato", "repeatDot"):
            shape.resize(size * rng.uniform(0.9, 1.05))


def _nudge_signs(shapes: list[Shape], rng: Random) -> None:
    """Plates are punched by hand: nothing stands exactly where the rule puts it."""
    slack, accidental_gap = rng.choice((0, 0.5, 1)), rng.uniform(-0.15, 0.2)
    reach = {"notehead": (0.02, 0.035), "accid": (0.06, 0.04), "keyAccid": (0.04, 0.05), "rest": (0.1, 0.02)}
    reach |= {"artic": (0.08, 0.06), "slur": (0.15, 0.2), "tie": (0.1, 0.08), "clef": (0.05, 0.06)}
    for shape in shapes:
        if shape.role in reach:
            x, y = (rng.gauss(0, spread * slack) for spread in reach[shape.role])
            shape.shift(x + accidental_gap * (shape.role == "accid"), y)
    for digits in grouped(shapes, "tupletNum"):
        x, y = rng.gauss(0, 0.2 * slack), rng.gauss(0, 0.15 * slack)
        for digit in digits:
            digit.shift(x, y)


def _vary_beams(shapes: list[Shape], rng: Random) -> None:
    weight, spread = rng.uniform(0.72, 1.3), rng.choice((1, rng.uniform(0.78, 1.3)))
    stub = rng.choice((1, rng.uniform(0.6, 1.1)))  # the length of a partial beam
    for group in grouped(shapes, "beam"):
        beams = [shape for shape in group if shape.role == "beam" and len(shape.outline[0]) == 4]
        stems = [shape for shape in group if is_stem(shape)]
        if not beams or len({stem_points_up(stem) for stem in stems}) != 1:
            continue
        main = max(beams, key=lambda beam: beam.box.width).outline[0]
        if not np.ptp(main[:, 0]):  # two stems in one column
            continue
        line = np.polyfit(main[:, 0], main[:, 1], 1)
        for beam in beams:
            spine = (beam.outline[0] + beam.outline[0][::-1]) / 2
            corners = spine + (beam.outline[0] - spine) * weight * spread**0.5
            corners[:, 1] += (spine[:, 1] - np.polyval(line, spine[:, 0])) * (spread - 1)
            roots = [x for x in spine[:2, 0] if any(abs(stem.box.x - x) < 0.2 for stem in stems)]
            if len(roots) == 1 and beam.box.width < 1.6:
                shortening = (corners[:, 0] - roots[0]) * (stub - 1)
                corners += np.c_[shortening, shortening * line[0]]
            beam.outline = [corners]
        _lengthen(stems, beams, (spread - 1) * 0.5 * min(len(beams) - 1, 3))


def _lengthen(stems: list[Shape], beams: list[Shape], growth: Spaces) -> None:
    rise = -growth if stem_points_up(stems[0]) else growth
    for stem in stems:
        stem.outline = [stem.outline[0] + np.array([(0, 0), (0, rise)])]
    for beam in beams:
        beam.shift(0, rise)


def stem_points_up(stem: Shape) -> bool:
    """Verovio draws a stem from its head to its tip."""
    return bool(stem.outline[0][1, 1] < stem.outline[0][0, 1])


def is_stem(shape: Shape) -> bool:
    return shape.role == "stem" and not shape.code and shape.box.width == 0 and shape.box.height > 1


def stem_groups(shapes: Sequence[Shape]) -> list[list[Shape]]:
    """The shapes under each beam, and those of each stem that stands alone. Tremolo pairs are left out."""
    single = grouped((s for s in shapes if "beam" not in s.groups and "fTrem" not in s.groups), "stem")
    return [*grouped(shapes, "beam"), *single]


def _vary_stems(shapes: list[Shape], rng: Random) -> None:
    """Lengthen or shorten stems, taking their flags and beams along."""
    habit = rng.choice((0, 0, rng.uniform(-0.7, 0.5), rng.uniform(-1.3, 0.5)))
    for group in stem_groups(shapes):
        stems = [shape for shape in group if is_stem(shape)]
        if len({stem_points_up(stem) for stem in stems}) != 1:
            continue
        beams = [shape for shape in group if shape.role in ("beam", "flag")]
        spare = min(stem.box.height for stem in stems) - MIN_STEM - 0.4 * min(len(beams), 3)
        _lengthen(stems, beams, max(habit + rng.uniform(-0.25, 0.25), min(0, -spare)))


def _vary_lines(shapes: list[Shape], rng: Random) -> None:
    staff_weight, unevenness = rng.choice((1, 1, 1, 1.35)), rng.choice((0, 0.1, 0.2))
    for shape in shapes:
        if shape.role in ("staff", "stem", "ledgerLines"):
            shape.stroke *= rng.uniform(1 - unevenness, 1 + unevenness)
        if shape.role == "staff":
            shape.stroke *= staff_weight
    dash, weight = rng.uniform(1, 2.4), rng.uniform(1, 2.2)
    solid = rng.random() < 0.2
    for shape in shapes:
        if shape.role == "octave" and not shape.code:
            shape.stroke *= weight
            if len(shape.outline) > 1 and solid:
                shape.outline = [np.array([shape.outline[0][0], shape.outline[-1][-1]])]
            elif len(shape.outline) > 1:
                shape.outline = [ends[0] + (ends - ends[0]) * dash for ends in shape.outline]
    brace_width, inset = rng.uniform(0.7, 1.2), rng.uniform(0.3, 1.0)
    for group in braces_of(shapes):
        edge = max(shape.box.right for shape in group)
        for shape in group:
            shape.outline = moved(moved(shape.outline, -edge, 0), edge + inset, 0, (brace_width, 1))
