"""Ink that is no note, though it looks like one: chord symbols and diagrams, figured bass, titles, pencil, cursors."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.outlines import moved
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, centred, ellipse, line, marker, shifted
from omrnet.synthesis.engrave.text import write

_QUALITIES = ("", "", "", "m", "m", "-", "maj", "min", "M", "dim", "aug", "+", "o", "ø", "sus", "Ma", "mi", "add")
_EXTENSIONS = ("", "", "7", "7", "7", "6", "9", "11", "13", "4", "2", "7♭5", "7♯9", "7(♭9)", "6/9", "7sus4")
_FIGURES = ("6", "6", "7", "6 4", "6 5", "4 2", "7 ♯", "♯", "♭", "♮", "♯6", "♭7", "5 3", "4 3", "6 4 2", "9 7")
_TITLES = ("Blue Moonbeam", "BODY & SOUL FOOD", "Old Dog Polka", "Goodbye, Poppy", "No. 68 Adagio", "ODD BOP (Ballad)")
_NOTES = ("solo", "2x", "Bb7", "slow", "watch!", "tacet 1st x", "to Coda", "4 bars", "D", "V.S.", "out", "breathe")
_ACCIDENTALS = {"♭": "accidentalFlat", "♮": "accidentalNatural", "♯": "accidentalSharp"}


def _spelled(text: str, font: Path, height: Spaces, page: Page, left: Spaces = 0.0) -> list[Shape]:
    """Words with accidentals from the music font."""
    shapes: list[Shape] = []
    for character in text:
        if character in _ACCIDENTALS:
            sign = moved(page.typeface.sign(_ACCIDENTALS[character]), 0, -0.6 * height, 0.42 * height)
            letter = [Shape("text", sign)]
        elif not (letter := write(character, font, height)):
            continue
        shapes += shifted(letter, left - box_of(letter).left, 0)
        left = box_of(letter).right + 0.1 * height
    return shapes


def add_chord_symbols(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    font, height = page.font("regular", "sans", "sans", "bold", "jazz"), rng.uniform(1.1, 2.3)
    raised, rise, careless = rng.random() < 0.5, rng.uniform(0.8, 3), rng.random() < 0.35

    def note() -> str:
        return rng.choice("ABCDEFG") + rng.choice(("", "", "", "♭", "♭", "b", "♯", "#"))

    for bar in (bar for row in page.rows() if row[0].staff == 0 or rng.random() < 0.3 for bar in row):
        pitch = rng.uniform(7, 16)
        for x in np.arange(bar.box.left + 1.5, bar.box.right - 3, pitch).tolist():
            shapes = _spelled(note() + rng.choice(_QUALITIES), font, height, page)
            figures = _spelled(
                rng.choice(_EXTENSIONS), font, height * (0.7 if raised else 1), page, box_of(shapes).right + 0.1
            )
            shapes += shifted(figures, 0, -0.5 * height * raised)
            if rng.random() < 0.12:
                shapes += _spelled("/" + note(), font, height, page, box_of(shapes).right + 0.1)
            if x + box_of(shifted(shapes, x, bar.box.top - rise)).width > min(x + pitch, bar.box.right + 1):
                continue
            if careless:  # it runs into whatever is there
                page.shapes += shapes
            else:
                page.place(shapes, room, -1)


def add_chord_diagrams(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    strings, frets, gap = rng.choice((4, 6, 6, 6)), rng.choice((4, 5)), rng.uniform(0.55, 1)
    step, weight, font = gap * rng.uniform(1, 1.4), rng.uniform(0.06, 0.12), page.font("sans")
    xs, ys = (np.arange(strings) * gap).tolist(), (np.arange(frets + 1) * step).tolist()
    for bar in (bar for bar in page.bars() if bar.staff == 0 and rng.random() < 0.7):
        shapes = [line("grid", [(x, 0), (x, ys[-1])], weight) for x in xs]
        shapes += [line("grid", [(0, y), (xs[-1], y)], weight if y or rng.random() < 0.3 else 0.3) for y in ys]
        shapes.append(marker("fretboard", box_of(shapes)))
        for x in xs:
            if (fret := rng.randint(-2, frets - 1)) >= 0:
                shapes.append(Shape("grid", [ellipse(Box.centred(x, (fret + 0.5) * step, 0.8 * gap, 0.8 * gap))]))
            else:
                shapes += centred(write(rng.choice("ox"), font, gap), x, -0.7 * gap)
        shifted(shapes, rng.uniform(bar.box.left + 1, bar.box.x), bar.box.top - ys[-1] - rng.uniform(0.8, 2))
        page.place(shapes, room, -1)


def add_figured_bass(page: Page) -> None:
    rng, room, rows = page.rng, Room(page.shapes), page.rows()
    font, height, drop = page.font("regular", "bold"), rng.uniform(1.1, 1.5), rng.uniform(2.5, 4)
    lowest = max(row[0].staff for row in rows)
    for bar in (bar for row in rows if row[0].staff == lowest for bar in row):
        for chord in (chord for chord in bar.chords if rng.random() < 0.5):
            stack = [_spelled(figure, font, height, page) for figure in rng.choice(_FIGURES).split()]
            for place, figure in enumerate(stack):
                centred(figure, chord.box.x, bar.box.bottom + drop + place * height * 1.3)
            page.place([shape for figure in stack for shape in figure], room, 1, reach=1.5)


def add_title_staff(page: Page) -> None:
    """Copyists write the title across an empty staff."""
    ink, weight = box_of(page.shapes), page.bars()[0].with_role("staff")[0].stroke
    middle = ink.top - 6
    page.shapes += [line("ruling", [(ink.left, middle + i), (ink.right, middle + i)], weight) for i in range(-2, 3)]
    title = write(page.rng.choice(_TITLES), page.font("jazz", "jazz", "bold", "sans"), page.rng.uniform(2, 4.5))
    page.shapes += centred(title, ink.x, middle + page.rng.uniform(-1.5, 1))


def add_pencil(page: Page) -> None:
    """Notes to oneself, rings and strokes, in gray and under the print."""
    rng, marks = page.rng, []
    tone, bars = rng.randint(90, 185), page.bars()
    for bar in rng.choices(bars, k=rng.randint(3, 14)):
        x, y = rng.uniform(bar.box.left, bar.box.right), bar.box.y + rng.uniform(-6, 5)
        if rng.random() < 0.55:
            words = write(rng.choice(_NOTES), page.typeface.text["jazz"], rng.uniform(1.3, 2.6))
            lean = np.array([(1, rng.uniform(-0.15, 0.1)), (rng.uniform(-0.3, 0), 1)])
            marks += [Shape("pencil", [contour @ lean + (x, y) for contour in letter.outline]) for letter in words]
        elif rng.random() < 0.4:
            run, length = rng.uniform(-1, 1), rng.uniform(2, 7)
            stroke = np.array([(x + run, y - length / 2), (x + rng.uniform(-0.2, 0.2), y), (x - run, y + length / 2)])
            marks.append(Shape("pencil", [stroke], filled=False, stroke=rng.uniform(0.1, 0.25)))
        else:
            ring = ellipse(Box.centred(x, y, rng.uniform(3, 12), rng.uniform(2.5, 7)))[: rng.choice((6, 12, 24, 25))]
            marks.append(Shape("pencil", [ring], filled=False, stroke=rng.uniform(0.1, 0.25)))
    for mark in marks:
        mark.tone = tone
    page.shapes[:0] = marks


def add_cursors(page: Page) -> None:
    """A screenshot has the line, or the pale band, that shows where a program is playing."""
    rng = page.rng
    for bar in rng.choices(page.bars(), k=6):
        x, reach, is_band = rng.uniform(bar.box.left, bar.box.right), rng.uniform(3, 6), rng.random() < 0.5
        width = rng.uniform(1, 3) if is_band else rng.uniform(0.15, 0.5)
        cursor = line("cursor", [(x, bar.box.y - reach), (x, bar.box.y + reach + rng.choice((0, 10)))], width)
        cursor.tone = rng.randint(170, 225) if is_band else rng.randint(70, 170)
        page.shapes.insert(0 if is_band else len(page.shapes), cursor)
