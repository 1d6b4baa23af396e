"""What stands around chord symbols and is none: the staff with its notes, words, framed letters and diagrams."""

from __future__ import annotations

import string
from itertools import pairwise
from random import Random

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.chords.house import House
from omrnet.synthesis.engrave.layout import FONTS
from omrnet.synthesis.engrave.outlines import moved, music_glyph
from omrnet.synthesis.engrave.shapes import Shape, box_of, ellipse, line

_WORDS = """
Allegro Andante Adagio Fine Coda D.C. D.S. al Da Capo Chorus CHORUS Verse Bridge BRIDGE Fill Head Bass Drums End Alto
Cello Flute Ballad Blues Easy Fast Grave Guitar Horn Break Can Do Go Be He And All But For Come Day God Dein Der Die Ein
Auf Ach Ah Her Bei Du Er Em- Solo Intro Swing Ped. rit. cresc. dim. dolce a tempo poco pizz. arco the and of in my
me do so sing mine major sustain address also not Op. No. II. III IV 8va 2x ad lib. div. sim. E.F. Bsn. Cl. Fl. Hn.
"""
_HEADS = (0xE0A4, 0xE0A4, 0xE0A4, 0xE0A3, 0xE0A2)
_IN_STAFF = (0xE050, 0xE062, 0xE05C, 0xE08A, 0xE08B, 0xE084, 0xE083, 0xE4E5, 0xE4E6, 0xE4E7, 0xE260, 0xE262, 0xE500)
_OVER_STAFF = (
    *(0xE047, 0xE048, 0xE4C0, 0xE4A0, 0xE4AC, 0xE4A4, 0xE4A2, 0xE566, 0xE567, 0xE56C, 0xE610, 0xE612, 0xE650, 0xE655),
    *(0xE520, 0xE522, 0xE52D, 0xE52F, 0xE539, 0xE511, 0xE4CE, 0xE050, 0xE062, 0xE4E5, 0xE4E6, 0xECA5),
)


def _glyph(font: str, code: int, x: Spaces, y: Spaces, size: float = 1) -> list[Shape]:
    outline = music_glyph(font, code)
    return [Shape("glyph", moved(outline, x, y, size))] if outline else []


def staff(rng: Random, width: Spaces, lines: int, reach: Spaces) -> list[Shape]:
    """The upper lines of a staff, from height 0 down, with music that stands out above it by about ``reach``."""
    font, thin = rng.choice(FONTS), rng.uniform(0.07, 0.16)
    shapes = [line("staff", [(0, y), (width, y)], thin) for y in range(lines)]
    x = rng.uniform(0, 3)
    while x < width:
        kind, y = rng.random(), round(2 * rng.uniform(0.5 - reach, lines - 1.5)) / 2
        if kind < 0.1:
            shapes.append(line("barline", [(x, -rng.choice((0, 0, 0, 6))), (x, lines - 1)], 1.4 * thin))
        elif kind < 0.17 and lines > 3:
            shapes += _glyph(font, rng.choice(_IN_STAFF), x, rng.choice((1, 2, 3)))
        else:
            shapes += _note(rng, font, x, y, thin, y - 3 > -reach - 0.5, lines - 1)
        x += rng.uniform(2.4, 6.5)
    return shapes


def _note(rng: Random, font: str, x: Spaces, y: Spaces, thin: Spaces, may_point_up: bool, floor: Spaces) -> list[Shape]:
    shapes = _glyph(font, rng.choice(_HEADS), x, y)
    shapes += [line("ledger", [(x - 0.35, -n), (x + 1.55, -n)], 1.4 * thin) for n in range(1, int(-y) + 1)]
    stem, tip = (x + 1.15, y - 3.3) if may_point_up else (x + 0.05, min(y + 3.3, floor))
    shapes.append(line("stem", [(stem, y), (stem, tip)], 1.2 * thin))
    if (extra := rng.random()) < 0.2:
        shapes.append(line("beam", [(stem, tip), (stem + rng.uniform(2, 6), tip + rng.uniform(-0.6, 0.6))], 0.5))
    elif extra < 0.35 and may_point_up:
        shapes += _glyph(font, 0xE240, stem, tip)
    if rng.random() < 0.2:
        shapes += _glyph(font, rng.choice((0xE260, 0xE261, 0xE262)), x - rng.uniform(1.15, 1.5), y)
    if rng.random() < 0.2:
        shapes.append(_slur(x + 0.7, y - 0.8, rng.uniform(2.5, 10), rng.uniform(0.5, 1.5)))
    if rng.random() < 0.15:
        shapes += _glyph(font, rng.choice((0xE4A0, 0xE4A2, 0xE4A4, 0xE4AC)), x + 0.1, min(y, 0) - 1)
    return shapes


def _slur(x: Spaces, y: Spaces, length: Spaces, rise: Spaces) -> Shape:
    along = np.linspace(0, 1, 14)
    outer, inner = (np.c_[x + along * length, y - 4 * height * along * (1 - along)] for height in (rise, rise - 0.18))
    return Shape("slur", [np.vstack([outer, inner[::-1]])])


def words(rng: Random, house: House) -> list[Shape]:
    """Many begin with a letter that could be a root."""
    tail = "".join(rng.choices(string.ascii_lowercase + "aeiou" * 3, k=rng.randint(3, 7)))
    made_up = rng.choice(("ABCDEFGH", string.ascii_letters, string.ascii_lowercase))
    invented = rng.choice(made_up) + (tail.upper() if rng.random() < 0.15 else tail)
    return house.words(rng.choice((invented, rng.choice(_WORDS.split()), rng.choice(_WORDS.split()))))


def framed_letter(rng: Random, house: House) -> list[Shape]:
    """A rehearsal mark."""
    letter = house.words(rng.choice("ABCDEFGH") + rng.choice(("", "", "", "1", "2")))
    box, room = box_of(letter), rng.uniform(0.5, 1.3)
    frame = Box.centred(box.x, box.y, box.width + room, box.height + room)
    around = Box.centred(box.x, box.y, *[1.2 * max(frame.width, frame.height)] * 2)
    edge = ellipse(around) if rng.random() < 0.25 else np.vstack([frame.corners, frame.corners[:1]])
    return [*letter, line("frame", edge.tolist(), rng.uniform(0.08, 0.22))]


def music_sign(rng: Random) -> list[Shape]:
    if rng.random() < 0.2:  # a volta or a tuplet's bracket
        top = -rng.uniform(1, 2.5)
        return [line("bracket", [(0, 0), (0, top), (rng.uniform(2, 6), top)], rng.uniform(0.08, 0.18))]
    return _glyph(rng.choice(FONTS), rng.choice(_OVER_STAFF), 0, 0, rng.uniform(0.7, 1.1))


def volta_lines(rng: Random, width: Spaces, y: Spaces) -> list[Shape]:
    ends = sorted(rng.uniform(0, width) for _ in range(3))
    return [line("bracket", [(a, y + 2), (a, y), (b - 0.5, y)], rng.uniform(0.08, 0.16)) for a, b in pairwise(ends)]


def diagram(rng: Random) -> list[Shape]:
    """The top of a chord diagram, with its noughts and crosses at height 0."""
    pitch, strings = rng.uniform(0.6, 1.1), rng.choice((4, 6, 6))
    shapes = [line("fret", [(0, 0.5 + n * pitch), ((strings - 1) * pitch, 0.5 + n * pitch)], 0.1) for n in range(4)]
    for x in (pitch * np.arange(strings)).tolist():
        shapes.append(line("string", [(x, 0.5), (x, 0.5 + 3 * pitch)], 0.08))
        mark = Box.centred(x, 0, 0.7 * pitch, 0.7 * pitch)
        if (kind := rng.random()) < 0.3:
            shapes.append(line("open", ellipse(mark).tolist(), 0.08))
        elif kind < 0.5:
            shapes += [line("muted", mark.corners[first::2].tolist(), 0.08) for first in (0, 1)]
        else:
            shapes.append(Shape("finger", [ellipse(mark.shifted(0, 0.5 + pitch * rng.choice((0.5, 1.5, 2.5))))]))
    return shapes
