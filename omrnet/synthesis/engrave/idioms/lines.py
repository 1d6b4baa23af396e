"""Lines: of trills, glissandi and the pedal, and the strokes of a tremolo between two notes."""

from __future__ import annotations

from itertools import pairwise
from random import Random

import numpy as np

from omrnet.datasets.boxes import end_box
from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.synthesis.engrave.glyphs import LABELS, TRILL_LINE
from omrnet.synthesis.engrave.idioms.page import Page, StaffBar
from omrnet.synthesis.engrave.labels import tremolo_label
from omrnet.synthesis.engrave.outlines import Point, bounds, moved
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, chords_of, grouped, line, marker
from omrnet.synthesis.genre import StaffKind

MIN_GLISSANDO: Spaces = 1.2
MIN_TREMOLO: Spaces = 1.3
_OPEN_HEADS = ("noteheadHalf", "noteheadWhole")


def _ends(name: str, start: Point, end: Point) -> list[Shape]:
    return [marker(f"{name}Start", end_box(*start)), marker(f"{name}End", end_box(*end))]


def _wavy(start: Point, end: Point, page: Page, habit: Random) -> list[Shape]:
    """The font's wave over and over, or a zigzag."""
    along = np.subtract(end, start)
    length = float(np.linalg.norm(along))
    turn: Floats = np.array([along, (-along[1], along[0])]) / length
    if habit.random() < 0.6:
        wave = page.typeface.glyph(TRILL_LINE)
        wave = moved(moved(wave, -bounds(wave).left, -bounds(wave).y), 0, 0, habit.uniform(0.75, 1.2))
        step = 0.8 * bounds(wave).width
        xs = np.linspace(0, max(0, length - step), max(1, round(length / step)))
        return [Shape("wave", [contour @ turn + start for contour in moved(wave, x, 0)]) for x in xs]
    xs = np.linspace(0, length, max(3, round(length / habit.uniform(0.3, 0.5))))
    zigzag = np.c_[xs, habit.uniform(0.15, 0.28) * (-1) ** np.arange(len(xs))]
    return [Shape("wave", [zigzag @ turn + start], filled=False, stroke=habit.uniform(0.12, 0.24))]


def add_trill_lines(page: Page) -> None:
    """Verovio's own lines are replaced, since their ends have no labels."""
    page.remove(shape for shape in page.shapes if shape.code == TRILL_LINE)
    room, habit = Room(page.shapes), page.rng.random()
    trills = [shape.box for shape in page.shapes if LABELS.get(shape.code) == "ornamentTrill"]
    for bar in page.bars(StaffKind.PITCHED) if page.rng.random() < 0.2 else ():
        if bar.chords and page.rng.random() < 0.25:
            outline = moved(page.typeface.sign("ornamentTrill"), bar.chords[0].box.x, bar.box.top - 1.8)
            if page.place([sign := Shape("trill", outline, label="ornamentTrill")], room, -1):
                trills.append(sign.box)
    for trill in trills:
        start, end = (trill.right + 0.3, trill.y + 0.2), (trill.right + page.rng.uniform(2.5, 14), trill.y + 0.2)
        if page.rng.random() < 0.7 and room.claim(Box(start[0] + 1, start[1] - 0.3, end[0], end[1] + 0.3)):
            page.shapes += [*_wavy(start, end, page, Random(habit)), *_ends("trillLine", start, end)]


def add_glissandi(page: Page) -> None:
    """On tablature the same line is a slide, which leans although both frets are on one string."""
    rng, habit = page.rng, page.rng.random()
    wavy, weight = rng.random() < 0.5, rng.uniform(0.1, 0.2)
    for bar in page.bars():
        for first, second in pairwise(_top_notes(bar)):
            lean = rng.choice((-0.35, 0.35)) * (abs(first.y - second.y) < 0.3)
            start, end = (first.right + 0.3, first.y + lean), (second.left - 0.3, second.y - lean)
            between = (s for s in bar.with_role("accid", "rest", "dots") if first.right < s.box.x < second.left)
            length = end[0] - start[0]
            if length > MIN_GLISSANDO and rng.random() < 0.08 * length and not any(between):
                is_wavy = wavy and not lean and length > 2
                drawn = _wavy(start, end, page, Random(habit)) if is_wavy else [line("slide", [start, end], weight)]
                page.shapes += [*drawn, *_ends("glissando", start, end)]


def _top_notes(bar: StaffBar) -> list[Box]:
    chords = ([shape.box for shape in group if shape.role in ("notehead", "fret")] for group in chords_of(bar.shapes))
    return sorted((min(boxes, key=lambda box: box.y) for boxes in chords if boxes), key=lambda box: box.x)


def add_pedal_lines(page: Page) -> None:
    rng, room, rows = page.rng, Room(page.shapes), page.rows()
    hook, weight, with_sign = rng.uniform(0.8, 1.5), rng.uniform(0.09, 0.2), rng.random() < 0.3
    lowest = max(row[0].staff for row in rows)
    for bar in (bar for row in rows if row[0].staff == lowest for bar in row if rng.random() < 0.6):
        left, right, y = bar.box.left + rng.uniform(1.5, 4), bar.box.right - rng.uniform(0.8, 3), bar.box.bottom + 3
        if right - left < 6:
            continue
        points = [(left, y)] if with_sign else [(left, y - hook), (left, y)]
        shapes = [marker("pedalLineEnd", end_box(right, y - hook / 2))]
        if with_sign:
            sign = page.typeface.sign("keyboardPedalPed")
            points = [(left + bounds(sign).width, y)]
            place = (left + bounds(sign).width / 2, y - bounds(sign).height / 2)
            shapes.append(Shape("pedal", moved(sign, *place), label="keyboardPedalPed"))
        else:
            shapes.append(marker("pedalLineStart", end_box(left, y - hook / 2)))
        if right - left > 11 and rng.random() < 0.6:
            x, half = rng.uniform(left + 6, right - 3), rng.uniform(0.35, 0.7)
            points += [(x - half, y), (x, y - hook), (x + half, y)]
            shapes.append(marker("pedalLineChange", end_box(x, y - hook / 2)))
        page.place([line("pedalLine", [*points, (right, y), (right, y - hook)], weight), *shapes], room, 1)


def add_tremolos(page: Page) -> None:
    """Strokes between neighbouring open notes, which real works seldom have."""
    rng = page.rng
    weight, pitch = rng.uniform(0.35, 0.55), rng.uniform(0.72, 0.85)
    for bar in page.bars(StaffKind.PITCHED):
        if bar.with_role("fTrem", "accid", "rest"):
            continue
        for first, second in list(pairwise(bar.chords))[::2]:
            gap = rng.uniform(0.5, 1.3)
            left, right = first.box.right + gap, second.box.left - gap
            are_open = all(LABELS.get(chord.heads[0].code) in _OPEN_HEADS for chord in (first, second))
            if not are_open or right - left < MIN_TREMOLO:
                continue
            ys = np.array([(chord.stem or chord).box.y for chord in (first, second)])
            rise, count = np.clip((ys[1] - ys[0]) / 4, -0.7, 0.7), rng.choice((1, 2, 2, 3, 3))
            corners = np.array([(left, -rise), (right, rise), (right, rise + weight), (left, weight - rise)])
            top = ys.mean() - count * pitch / 2
            strokes = [Shape("strokes", moved([corners], 0, top + index * pitch)) for index in range(count)]
            label = tremolo_label([stroke.box for stroke in strokes])
            page.shapes += [*strokes, marker(label.name, label.box)]


def float_tremolos(page: Page) -> None:
    """Many engravers keep all the strokes clear of the stems."""
    gap = page.rng.uniform(0.4, 0.9)
    for pair in grouped(page.shapes, "fTrem"):
        strokes = [shape for shape in pair if shape.role == "fTrem" and len(shape.outline[0]) == 4]
        if strokes and (box := box_of(strokes)).width > 2 * gap + 0.8:
            for stroke in strokes:
                corners = stroke.outline[0]
                slope = (corners[1, 1] - corners[0, 1]) / max(corners[1, 0] - corners[0, 0], 0.1)
                moves = corners[:, 0].clip(box.left + gap, box.right - gap) - corners[:, 0]
                stroke.outline = [corners + np.outer(moves, (1, slope))]
