"""Volta brackets with their numbers, and bar numbers, in the manner of many engravers."""

from __future__ import annotations

from omrnet.notation.geometry import Box
from omrnet.synthesis.engrave.idioms.headings import framed
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.labels import VOLTA_SIDE
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, line, marker, shifted
from omrnet.synthesis.engrave.text import write
from omrnet.synthesis.genre import Genre

_ENDINGS = (
    *["1.", "2."] * 6,
    "1",
    "2",
    "3.",
    "4.",
    "1.-3.",
    "1.\N{EN DASH}4.",
    "1, 2",
    "1., 2.",
    "1.2.3.",
    "1,3",
    "2, 4",
)


def draw_voltas(page: Page) -> None:
    """Ours take the place of Verovio's, and stand over any bars. Chord symbols may run into them."""
    rng = page.rng
    page.remove(shape for shape in page.shapes if "voltaBracket" in shape.groups)
    chance = rng.choice((0, 0.15, 0.35) if page.style.genre is Genre.LEAD_SHEET else (0, 0, 0, 0.2))
    font, height = page.font("bold", "bold", "regular", "sans", "italic"), rng.uniform(1.0, 1.7)
    hook, weight, inset = height + rng.uniform(0, 1.2), rng.uniform(0.08, 0.2), rng.choice((0, 0.15, 0.4))
    indent, drop, room = rng.uniform(0.3, 1.2), rng.uniform(0.25, 0.6), Room(page.shapes)
    for row in (row for row in page.rows() if row[0].staff == 0):
        follows = False
        for bar in row:
            follows = rng.random() < (0.6 if follows else chance)
            if not follows:
                continue
            left, right = bar.box.left + inset + 4 * (bar is row[0]), bar.box.right - inset - 0.16
            top = bar.box.top - hook - rng.choice((0.5, 1, 2))
            text = rng.choice(
                (*_ENDINGS, *(f"{rng.randint(1, 5)}-{rng.randint(5, 10)}.", f"{rng.randint(3, 10)}.") * 2)
            )
            words = shifted(write(text, font, height, "voltaBracket"), left + indent, top + drop + height)
            ends = {"voltaStart": left} | ({"voltaEnd": right} if rng.random() < 0.6 else {})
            shapes = [line("volta", [(left, top), (right, top)], weight), *words]
            for name, x in ends.items():
                shapes.append(line("volta", [(x, top), (x, top + hook)], weight))
                shapes.append(marker(name, Box(x, top, x, top + hook).at_least(VOLTA_SIDE, VOLTA_SIDE)))
            if box_of(words).right < right and _fits(shapes, Box(left, top, right, top + hook), room):
                page.shapes += shapes


def _fits(shapes: list[Shape], box: Box, room: Room) -> bool:
    """Raise the shapes until their ink is clear. The boxes of two neighbouring hooks may overlap."""
    for rise in (0, 1, 2, 3):
        if room.claim(box.shifted(0, -rise), over_staff=False):
            shifted(shapes, 0, -rise)
            return True
    return False


def number_bars(page: Page) -> None:
    rng, room = page.rng, Room(page.shapes)
    font, height = page.font("regular", "regular", "italic", "italic", "sans", "bold"), rng.uniform(0.95, 1.6)
    frame = rng.choice((*["none"] * 8, "box", "ring", "brackets"))
    every_bar, offset, most = rng.random() < 0.15, rng.uniform(-1, 1.2), rng.choice((30, 99, 99, 400))
    for row in (row for row in page.rows() if row[0].staff == 0):
        for bar in row if every_bar else row[:1]:
            number = rng.randint(2, most)
            shapes = write(f"({number})" if frame == "brackets" else str(number), font, height, "mNum")
            shifted(shapes, bar.box.left + offset - box_of(shapes).x, bar.box.top - rng.uniform(0.6, 1.5))
            if frame in ("box", "ring"):
                shapes = framed(shapes, frame == "ring", 0.45, 0.12)
            page.place(shapes, room, -1, reach=2)
