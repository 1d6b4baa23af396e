"""Octave lines and tuplet brackets, in the manner of many engravers."""

from __future__ import annotations

import numpy as np

from omrnet.datasets.boxes import END_SIDE, end_box
from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, centred, line, marker, shifted
from omrnet.synthesis.engrave.text import write
from omrnet.synthesis.genre import StaffKind

# The figure, the small letters after it, and the words that follow, over a staff (-1) and under it (1).
_OCTAVE_SIGNS = {
    -1: (*[("8", "", ""), ("8", "va", "")] * 2, ("8", "a", ""), ("(8)", "", ""), ("(8", "va)", ""), ("15", "ma", "")),
    1: (("8", "", ""), ("8", "vb", ""), ("8", "va", "bassa"), ("8", "ba", ""), ("(8)", "", ""), ("15", "mb", "")),
}
_TUPLETS = (*["3"] * 6, "2", "4", "5", "5", "6", "7", "9", "10", "11", "3:2", "5:4", "7:4", "4:3", "7:8")


def add_octave_lines(page: Page) -> None:
    """Dashed, dotted or solid, and as short as one note. One that goes on in the next system has no hook."""
    rng, room = page.rng, Room(page.shapes)
    font, height = page.font("italic", "bold italic", "bold italic", "regular"), rng.uniform(1.1, 1.7)
    weight, hook, raised = rng.uniform(0.09, 0.2), rng.uniform(0.6, 1.9), rng.random() < 0.6
    dash, gap = rng.choice(
        ((1, 0), (weight, rng.uniform(0.3, 0.6)), *[(rng.uniform(0.3, 1), rng.uniform(0.3, 0.9))] * 2)
    )
    is_hook_dashed = rng.random() < 0.4
    for row in (row for row in page.rows() if row[0].plan.kind is StaffKind.PITCHED):
        chords = [chord.box for bar in row for chord in bar.chords]
        for first in rng.sample(range(len(chords)), min(2, len(chords))):
            way = rng.choice((-1, -1, 1))
            figure, letters, words = rng.choice(_OCTAVE_SIGNS[way])
            sign = write(figure, font, height)
            if letters:
                rise = 0.35 * height if raised and way < 0 else 0
                sign += shifted(write(letters, font, 0.8 * height), box_of(sign).right, -rise)
            sign.append(marker("quindicesima" if figure == "15" else "ottava", box_of(sign)))
            sign += shifted(write(words, font, 0.9 * height), box_of(sign).right + 0.5, 0)
            last = first + rng.choice((0, 1, 3, 6, 12, 40))
            is_hooked = last < len(chords)
            shifted(sign, chords[first].left - rng.uniform(0, 1.5), row[0].box.y + way * 4 + height / 2)
            box = box_of(sign)
            left, y = box.right + 0.3, box.y + way * rng.choice((0, 0.35 * height))
            right = max(left + 0.6, chords[last].right + 0.5 if is_hooked else row[-1].box.right)
            starts = np.arange(left, right, dash + gap).tolist()
            sign += [line("dash", [(x, y), (min(x + dash, right), y)], weight) for x in starts]
            if is_hooked:
                end = line("dash", [(right - 0.4, y), (right, y), (right, y - way * hook)], weight)
                down = np.arange(0, hook, dash + gap).tolist()
                dashed = [
                    line("dash", [(right, y - way * d), (right, y - way * min(d + dash, hook))], weight) for d in down
                ]
                sign += [
                    *(dashed if is_hook_dashed else [end]),
                    marker("ottavaEnd", end.box.at_least(END_SIDE, END_SIDE)),
                ]
            page.place(sign, room, way, reach=6)


def add_tuplet_brackets(page: Page) -> None:
    """Over any notes; some lie within others, and some give a ratio."""
    rng, room = page.rng, Room(page.shapes)
    font, height = page.font("italic", "bold italic", "regular"), rng.uniform(1.0, 1.5)
    weight, hook, is_broken = rng.uniform(0.08, 0.17), rng.uniform(0.5, 1.1), rng.random() < 0.8

    def bracket(first: Box, last: Box, y: Spaces, way: int) -> list[Shape]:
        left, right, slope = first.left - 0.1, last.right + 0.1, rng.choice((0, 0, rng.uniform(-0.2, 0.2)))
        middle, lift = (left + right) / 2, 0 if is_broken else -way * 0.75 * height
        shapes = centred(write(rng.choice(_TUPLETS), font, height, "tuplet"), middle, y + lift)
        gap = box_of(shapes).width / 2 + 0.3 if is_broken else 0
        if right - left < 2 * gap + 1:
            return shapes
        for name, outer, inner in (("Start", left, middle - gap), ("End", right, middle + gap)):
            outer_y, inner_y = (y + slope * (x - middle) for x in (outer, inner))
            shapes.append(line("bracket", [(outer, outer_y - way * hook), (outer, outer_y), (inner, inner_y)], weight))
            shapes.append(marker(f"tupletBracket{name}", end_box(outer, outer_y - way * hook / 2)))
        return shapes

    for bar in page.bars(StaffKind.PITCHED):
        if len(chords := [chord.box for chord in bar.chords]) < 3 or rng.random() > 0.4:
            continue
        way, first = rng.choice((-1, -1, 1)), rng.randrange(len(chords) - 2)
        outer = chords[first : first + rng.randint(3, 7)]
        inner = [rng.choice((outer[:3], outer[-3:]))] if len(outer) > 3 and rng.random() < 0.6 else []
        for run in (*inner, outer):
            page.place(bracket(run[0], run[-1], bar.box.y + way * 3.2, way), room, way, reach=6)
