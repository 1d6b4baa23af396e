"""The habits of plates that were punched by hand: crowded signs, large accents, steep beams and worn lines."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.outlines import moved
from omrnet.synthesis.engrave.rework import is_stem, stem_points_up
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, chords_of, grouped, line, shifted
from omrnet.synthesis.genre import StaffKind

STEEPEST_BEAM = 0.75  # rise over run
ARTICULATION_REACH: Spaces = 1.5  # from its head
VOICES_APART: Spaces = 0.7  # heads that are further apart follow one another


def _labelled(page: Page, *names: str) -> list[Shape]:
    return [shape for shape in page.shapes if LABELS.get(shape.code) in names]


def thicken_tremolos(page: Page) -> None:
    """Strokes as heavy as beams, which are easily taken for heads."""
    rng = page.rng
    weight, width, rise = rng.uniform(0.3, 0.68), rng.uniform(1.0, 1.9), rng.uniform(0.15, 0.8)
    pitch = weight + rng.uniform(0.12, 0.4)
    stroke = np.array([(0, 0), (width, -rise), (width, weight - rise), (0, weight)])
    for sign in _labelled(page, "tremolo1", "tremolo2", "tremolo3"):
        count = int(LABELS[sign.code][-1])
        strokes = [stroke + np.array((0, index * pitch)) for index in range(count)]
        own = Box.around(np.concatenate(strokes))
        sign.outline = moved(strokes, sign.box.x - own.x, sign.box.y - own.y)


def enlarge_accents(page: Page) -> None:
    """Thin wedges, up to the size of a short hairpin. More notes get one."""
    rng, room = page.rng, Room(page.shapes)
    width, height, weight = rng.uniform(1.6, 2.9), rng.uniform(0.8, 1.5), rng.uniform(0.09, 0.2)

    def accent(x: Spaces, y: Spaces) -> Shape:
        reach = width * rng.uniform(0.9, 1.1) / 2
        wedge = line("artic", [(x - reach, y - height / 2), (x + reach, y), (x - reach, y + height / 2)], weight)
        wedge.label = "articAccent"
        return wedge

    printed = _labelled(page, "articAccent")
    page.remove(printed)
    page.shapes += [accent(sign.box.x + 0.2, sign.box.y) for sign in printed]
    for bar in page.bars(StaffKind.PITCHED):
        for chord in (chord for chord in bar.chords if rng.random() < 0.12):
            way = rng.choice((-1, 1))
            y = min(bar.box.top, chord.box.top) if way < 0 else max(bar.box.bottom, chord.box.bottom)
            page.place([accent(chord.box.x + rng.uniform(0, 0.8), y + way * height)], room, way)


def crowd_signs(page: Page) -> None:
    """Dots, wedges and accidentals that touch their heads."""
    rng = page.rng
    for group in chords_of(page.shapes):
        if not (heads := _heads(group)):
            continue
        chord = box_of(heads)
        for sign in (s for s in group if LABELS.get(s.code) in ("articStaccato", "articStaccatissimo")):
            way = 1 if sign.box.y < chord.y else -1
            gap = chord.top - sign.box.bottom if way > 0 else sign.box.top - chord.bottom
            if gap < ARTICULATION_REACH and rng.random() < 0.6:
                sign.shift(0, way * (gap - rng.uniform(-0.03, 0.2)))
        if accidentals := [shape for shape in group if shape.role == "accid"]:
            edge, squeeze, gap = box_of(accidentals).right, rng.uniform(0.05, 0.25), rng.uniform(-0.08, 0.12)
            for sign in accidentals:
                sign.shift(max(0, chord.left - edge - gap) + squeeze * (edge - sign.box.right), 0)
        for dot in (shape for shape in group if shape.role == "dots"):
            dot.shift(-0.2, 0)


def press_voices_together(page: Page) -> None:
    """Where two voices stand side by side, their heads touch or overlap."""
    for bar in page.bars(StaffKind.PITCHED):
        chords = [(box_of(heads), group) for group in chords_of(bar.shapes) if (heads := _heads(group))]
        for (left, first), (right, second) in pairwise(sorted(chords, key=lambda chord: chord[0].x)):
            are_level = left.top < right.bottom and right.top < left.bottom
            are_two_voices = first[0].groups.get("layer") is not second[0].groups.get("layer")
            if are_level and are_two_voices and -0.1 < (gap := right.left - left.right) < VOICES_APART:
                move = gap + page.rng.uniform(0, 0.25)
                if "beam" not in second[0].groups:
                    shifted(second, -move, 0)
                elif "beam" not in first[0].groups:
                    shifted(first, move, 0)


def _heads(shapes: list[Shape]) -> list[Shape]:
    return [shape for shape in shapes if shape.role == "notehead"]


def tilt_beams(page: Page) -> None:
    """A beam follows its heads however they leap, on stems that are no longer than they must be."""
    shortest = page.rng.uniform(1.5, 2.6)
    for group in grouped(page.shapes, "beam"):
        beams = [shape for shape in group if shape.role == "beam" and len(shape.outline[0]) == 4]
        stemmed = [chord for chord in chords_of(group) if any(map(is_stem, chord))]
        stems = [next(filter(is_stem, chord)) for chord in stemmed]
        has_rests = any(shape.role == "rest" for shape in group)
        if has_rests or not beams or len({stem_points_up(stem) for stem in stems}) != 1:
            continue
        way = -1 if stem_points_up(stems[0]) else 1
        xs, tips = np.array([stem.outline[0][1] for stem in stems]).T
        heads = [[shape.box.y for shape in chord if shape.role == "notehead"] for chord in stemmed]
        if np.ptp(xs) < 1 or not all(heads):
            continue
        nearest = np.array([way * max(way * y for y in ys) for ys in heads])
        slope = np.clip(np.polyfit(xs, nearest, 1)[0], -STEEPEST_BEAM, STEEPEST_BEAM)
        old_slope, old_height = np.polyfit(xs, tips, 1)
        thickness = max(way * (old_slope * x + old_height - y) for beam in beams for x, y in beam.outline[0])
        height = way * (max(way * (nearest - slope * xs)) + shortest + thickness - 0.5)
        change = np.poly1d((slope - old_slope, height - old_height))
        for beam in beams:
            beam.outline = [beam.outline[0] + np.outer(change(beam.outline[0][:, 0]), (0, 1))]
        for stem, x in zip(stems, xs, strict=True):
            stem.outline = [stem.outline[0] + np.array([(0, 0), (0, change(x))])]


def move_stems_right(page: Page) -> None:
    """Until about 1850, the stem of a half note hung from the right side of its head."""
    for bar in page.bars(StaffKind.PITCHED):
        for chord in bar.chords:
            is_half = all(LABELS.get(head.code) == "noteheadHalf" for head in chord.heads)
            if is_half and chord.stem and not stem_points_up(chord.stem) and chord.box.width < 1.7:
                chord.stem.shift(chord.box.right - chord.stem.stroke / 2 - chord.stem.box.x, 0)


def sink_stems(page: Page) -> None:
    """The stem cuts into its heads, and may run through their middle."""
    depth = page.rng.uniform(0.1, 0.5)
    for bar in page.bars(StaffKind.PITCHED):
        for chord in (chord for chord in bar.chords if chord.stem):
            for head in (head for head in chord.heads if LABELS.get(head.code) == "noteheadBlack"):
                side = 1 if chord.stem and chord.stem.box.x > head.box.x else -1
                head.shift(side * depth * page.rng.uniform(0.5, 1), 0)


def add_custodes(page: Page) -> None:
    """The staff runs on past its last bar line, to a squiggle that foretells the next note. It is no symbol."""
    rng, tail = page.rng, page.rng.uniform(1.5, 3.5)
    squiggle = np.array([(0, 0), (0.25, 0.45), (0.45, -0.1), (0.7, 0.4), (1.5, -0.9)])
    for bar in (row[-1] for row in page.rows()):
        for ruled in bar.with_role("staff"):
            right, y = ruled.box.right, ruled.box.y
            page.shapes.append(line("ruling", [(right, y), (right + tail, y)], ruled.stroke))
        if rng.random() < 0.7:
            place = bar.box.right + 0.5, bar.box.y + rng.randint(-4, 4) / 2
            page.shapes.append(Shape("custos", moved([squiggle], *place), filled=False, stroke=rng.uniform(0.15, 0.28)))


def fade_staff_lines(page: Page) -> None:
    tone = page.rng.randint(90, 205)
    lines = [shape for shape in page.shapes if shape.role == "staff"]
    for shape in lines:
        shape.tone = tone
    page.remove(lines)
    page.shapes[:0] = lines
