"""Setting text, and adding the kinds that a real page has and a corpus lacks."""

from __future__ import annotations

import string
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.glyphs import LABELS
from omrnet.synthesis.engrave.outlines import Outline, bounds, font_glyph, lettering, moved
from omrnet.synthesis.engrave.rework import is_stem, stem_points_up
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, Text, chords_of
from omrnet.synthesis.engrave.typeface import Typeface

_STYLES = {"dir": "italic", "dynam": "italic", "mNum": "italic", "tempo": "bold", "reh": "bold", "fing": "bold"}
_LETTER_LABELS = {
    "fing": {digit: f"fingering{digit}" for digit in "012345"},
    "mNum": {digit: f"barNumber{digit}" for digit in string.digits},
    "voltaBracket": {digit: f"ending{digit}" for digit in string.digits} | dict.fromkeys("-\N{EN DASH}", "endingRange"),
    "tuplet": {digit: f"tuplet{digit}" for digit in string.digits} | {":": "tupletColon"},
    "fret": {digit: f"fret{digit}" for digit in string.digits} | dict.fromkeys("xX", "fretMuted"),
}
_SMUFL = range(0xE000, 0xF900)
_WORDS = (
    "Sonata Allegro moderato Op.74 No.3 Andante Violin Piano I. II. cresc. dolce Minuet Trio x4 3x L.H. R.H. "
    "Fine D.C. a_tempo sempre_legato poco Bb7 F#m Copyright 1907 Adagio. con_brio of off step simile 128 "
    "=_88) =_108 18 süßer R L T H P sl. let_ring 8. cres. sf-o ped"
)


def set_text(text: Text, typeface: Typeface) -> Iterator[Shape]:
    """A shape for each letter. Digits that mean something, and dynamics, get their labels."""
    font = typeface.text[_STYLES.get(text.role, "regular")]
    letters: list[tuple[Outline, str | None]] = []
    x = 0.0
    for characters, size in text.runs:
        if ord(characters[0]) in _SMUFL:
            for code in map(ord, characters):
                if glyph := typeface.glyph(code):
                    letters.append((moved(glyph, x, 0, size / 4), LABELS.get(code)))
                    x = bounds(letters[-1][0]).right + 0.2
        elif outlines := lettering(font, characters):
            names = _names_in(characters, font, text.role)
            letters += [(moved(outline, x, 0, size), name) for outline, name in zip(outlines, names, strict=True)]
            x = bounds(letters[-1][0]).right + 0.3
    start = text.origin[0] - x * {"middle": 0.5, "end": 1}.get(text.anchor, 0)
    for outline, label in letters:
        yield Shape("text", moved(outline, start, text.origin[1]), label=label)


def _names_in(text: str, font: Path, role: str) -> list[str | None]:
    """The label of each visible letter of a text."""
    labels = _LETTER_LABELS.get(role, {}) if role != "fing" or len(text) == 1 else {}
    return [labels.get(character) for character in text if font_glyph(font, character).outline]


def write(text: str, font: Path, height: Spaces, role: str = "", tracking: float = 0.0) -> list[Shape]:
    """A line that begins at the origin, on its baseline, with digits of the given height. ``role`` gives labels."""
    scale = height / bounds(font_glyph(font, "8").outline).height
    letters = zip(lettering(font, text, tracking), _names_in(text, font, role), strict=True)
    return [Shape("text", moved(outline, 0, 0, scale), label=name) for outline, name in letters]


def add_fingerings(shapes: list[Shape], typeface: Typeface, rng: Random) -> list[Shape]:
    """Put digits over and under notes, where there is room."""
    chance, height = rng.choice((0, 0, 0.08, 0.3)), rng.uniform(0.95, 1.35)
    font = rng.choice((typeface.text["bold"], typeface.text["regular"], typeface.emmentaler or typeface.text["bold"]))
    taken = Room(shapes)
    added = []
    for group in chords_of(shapes):
        heads = [shape.box for shape in group if shape.role == "notehead"]
        if not heads or rng.random() >= chance:
            continue
        above = rng.random() < (0.35 if any(is_stem(s) and stem_points_up(s) for s in group) else 0.8)
        digit = rng.choice("0112233445")
        [outline] = lettering(font, digit)
        outline = moved(outline, 0, 0, height / bounds(outline).height)
        own, chord = bounds(outline), Box.union(heads)
        for gap in np.arange(rng.uniform(0.8, 1.8), 6, 0.6).tolist():
            y = chord.top - gap if above else chord.bottom + gap
            if taken.claim(Box.centred(chord.x, y, own.width, own.height)):
                added.append(Shape("text", moved(outline, chord.x - own.x, y - own.y), label=f"fingering{digit}"))
                break
    return added


def add_words(shapes: list[Shape], typeface: Typeface, rng: Random) -> list[Shape]:
    """Scatter titles, directions and nonsense over the free paper."""
    taken = Room(shapes)
    page = Box.union(shape.box for shape in shapes)
    added = []
    for _ in range(rng.choice((4, 12, 30))):
        nonsense = "".join(rng.choices(string.ascii_letters + ".,;", k=rng.randint(3, 12)))
        words = " ".join(rng.choice((*_WORDS.split(), *[nonsense] * 12)) for _ in range(rng.randint(1, 3)))
        size: Spaces = rng.choice((2, 2.2, 2.6, 3, rng.uniform(3, 6)))
        x, y = rng.uniform(page.left, page.right - 10), rng.uniform(page.top - 3, page.bottom)
        font = rng.choice(list(typeface.text.values()))
        letters = [moved(letter, x, y, size) for letter in lettering(font, words.replace("_", " "))]
        if letters and taken.claim(Box.union(map(bounds, letters)), over_staff=False):
            added += [Shape("text", letter) for letter in letters]
    return added
