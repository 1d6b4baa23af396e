"""Tablature: a line for each string, frets in place of heads, and rhythm through the staff, beside it or not at all."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.idioms.heads import bracket
from omrnet.synthesis.engrave.idioms.page import Chord, Page, StaffBar
from omrnet.synthesis.engrave.outlines import moved
from omrnet.synthesis.engrave.rework import is_stem, stem_groups, stem_points_up
from omrnet.synthesis.engrave.shapes import Shape, box_of, centred, marker
from omrnet.synthesis.engrave.text import write
from omrnet.synthesis.genre import STRING_STEPS, StaffKind

STRING_GAP: Spaces = STRING_STEPS / 2
_RHYTHM_ROLES = ("beam", "flag", "stem", "dots", "rest", "mRest", "tupletNum", "tupletBracket", "bTrem")


@dataclass(frozen=True)
class _House:
    """How one page prints tablature."""

    font: Path
    digit_height: Spaces
    clears_line: bool  # behind a fret
    highest_fret: int
    rhythm: str
    stem_gap: Spaces  # between the staff and a stem beside it; below zero, the stem runs on to its fret
    stem_length: Spaces
    marks_legato: bool
    seed: float


def dress_tablature(page: Page) -> None:
    bars, rng = page.bars(StaffKind.TABLATURE), page.rng
    if not bars:
        return
    one_way = len({stem_points_up(shape) for bar in bars for shape in bar.shapes if is_stem(shape)}) == 1
    house = _House(
        page.font("sans", "sans", "regular", "regular", "bold"),
        rng.uniform(0.95, 1.45),
        rng.random() < 0.8,
        rng.choice((5, 9, 12, 19, 24)),
        "none" if rng.random() < 0.2 else "beside" if one_way and rng.random() < 0.7 else "through",
        rng.choice((-1, rng.uniform(0.5, 1.2), rng.uniform(0.5, 1.2))),
        rng.uniform(2, 3.2),
        rng.random() < 0.4,
        rng.random(),
    )
    for bar in bars:
        strings = [bar.box.y - step / 2 for step in bar.plan.string_steps]
        box = Box(bar.box.left, min(strings), bar.box.right, max(strings))
        _redraw_staff(page, bar, strings, box)
        _replace_clef(page, bar, box, Random(house.seed))
        _centre_stems(bar)
        for chord in bar.chords:
            _write_frets(page, chord, strings, house)
        if house.marks_legato:
            _write_legato_letters(page, bar, box, house)
        if house.rhythm == "beside":
            _move_rhythm_beside(bar, box, house)
        elif house.rhythm == "none":
            page.remove(bar.with_role(*_RHYTHM_ROLES, "meterSig"))


def _redraw_staff(page: Page, bar: StaffBar, strings: list[Spaces], box: Box) -> None:
    for shape in page.barline_shapes(bar):
        if shape.code:  # a repeat's dot keeps to the middle of a space
            spaces = (STRING_GAP if len(strings) % 2 == 0 else STRING_GAP / 2) * np.sign(shape.box.y - bar.box.y)
            shape.shift(0, box.y + spaces - shape.box.y)
        else:
            shape.outline = [np.array([(shape.box.x, box.top), (shape.box.x, box.bottom)])]
    lines = bar.with_role("staff")
    page.remove([*lines, *bar.with_role("ledgerLines", "keyAccid", "accid")])
    page.shapes[:0] = [replace(lines[0], outline=[np.array([(box.left, y), (box.right, y)])]) for y in strings]


def _replace_clef(page: Page, bar: StaffBar, box: Box, habit: Random) -> None:
    font = page.typeface.text["jazz" if page.typeface.jazz else habit.choice(("sans", "bold", "regular"))]
    height, style = min(box.height * habit.uniform(0.7, 1), 6.5), habit.choice(("letters", "glyph", "glyph", "none"))
    for clef in bar.with_role("clef"):
        page.remove([clef])
        if style == "glyph":
            sign = [Shape("tabClef", page.typeface.sign("tabClef"))]
            sign[0].resize(height / sign[0].box.height)
        else:
            sign = [
                s
                for i, letter in enumerate("TAB")
                for s in centred(write(letter, font, height * 0.29), 0, i * height * 0.35)
            ]
        if style != "none":
            page.shapes += [*centred(sign, clef.box.x, box.y), marker("tabClef", box_of(sign))]


def _centre_stems(bar: StaffBar) -> None:
    """A stem stands over the middle of its fret, not at the side."""
    for group in stem_groups(bar.shapes):
        stems = [shape for shape in group if is_stem(shape)]
        if len({stem_points_up(stem) for stem in stems}) == 1:
            for shape in group:
                if shape.role in ("stem", "beam", "flag"):
                    shape.shift(-0.55 if stem_points_up(stems[0]) else 0.55, 0)


def _write_frets(page: Page, chord: Chord, strings: list[Spaces], house: _House) -> None:
    rng, frets = page.rng, []
    muted, tied = rng.random() < 0.05, rng.random() < 0.05
    page.remove(chord.heads)
    for head in chord.heads:
        text = Random(house.seed).choice("xX") if muted else str(rng.randint(0, house.highest_fret))
        x, y = chord.stem.box.x if chord.stem else head.box.x, min(strings, key=lambda y: abs(y - head.box.y))
        digits = centred(write(text, house.font, house.digit_height * min(1, head.size + 0.1), "fret"), x, y)
        frets.append(box := box_of(digits))
        if house.clears_line:
            page.shapes.append(Shape("paper", [Box.centred(x, y, box.width + 0.3, 0.5).corners], tone=255))
        page.shapes += [*digits, Shape("fret", [box.corners], head.groups, filled=False)]
        if tied:
            bracket(page, box, Random(house.seed))
    if stem := chord.stem:
        (x, _), (_, tip) = stem.outline[0]
        root = frets[0].top - 0.2 if stem_points_up(stem) else frets[-1].bottom + 0.2
        tip = min(tip, root - 1.2) if stem_points_up(stem) else max(tip, root + 1.2)
        stem.outline = [np.array([(x, root), (x, tip)])]


def _write_legato_letters(page: Page, bar: StaffBar, box: Box, house: _House) -> None:
    """Hammer-ons, pull-offs and slides are named over the staff, in letters that are no frets."""
    for chord in (chord for chord in bar.chords if page.rng.random() < 0.15):
        letters = write(page.rng.choice(("H", "P", "H", "P", "h", "p", "sl.")), house.font, house.digit_height)
        page.shapes += centred(letters, chord.box.right + 0.8, box.top - page.rng.uniform(1.3, 2.5))


def _move_rhythm_beside(bar: StaffBar, box: Box, house: _House) -> None:
    """All stems end at one level outside the staff, under flat beams."""
    start = None
    for group in stem_groups(bar.shapes):
        if not (stems := sorted(filter(is_stem, group), key=lambda stem: stem.box.x)):
            continue
        way, edge = (-1, box.top) if stem_points_up(stems[0]) else (1, box.bottom)
        start = edge + way * abs(house.stem_gap)
        level, tips = start + way * house.stem_length, np.array([stem.outline[0][1] for stem in stems])
        slope = (tips[-1, 1] - tips[0, 1]) / max(tips[-1, 0] - tips[0, 0], 0.1)
        for shape in group:
            if is_stem(shape):
                x, root = shape.outline[0][0]
                shape.outline = [np.array([(x, root if house.stem_gap < 0 else start), (x, level)])]
            elif shape.role in ("beam", "flag", "stem"):
                shape.outline = [
                    c + np.outer(level - tips[0, 1] - slope * (c[:, 0] - tips[0, 0]), (0, 1)) for c in shape.outline
                ]
    if start is not None:
        for dot in bar.with_role("dots"):
            if "rest" not in dot.groups:
                dot.shift(-0.3, start + np.sign(start - box.y) * 0.8 - dot.box.y)


def shrink_to_staff_size(page: Page) -> None:
    """Tablature that stands alone may be scaled as if its lines were those of a staff."""
    if all(plan.kind is StaffKind.TABLATURE for plan in page.style.staves):
        factor = page.rng.uniform(1 / STRING_GAP, 0.85)
        for shape in page.shapes:
            shape.outline, shape.stroke = moved(shape.outline, 0, 0, factor), shape.stroke * factor
