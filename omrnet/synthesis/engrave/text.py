"""Setting text, and adding the kinds that a real page has and a corpus lacks."""

from __future__ import annotations

import string
from collections.abc import Iterator
from random import Random

import numpy as np

from omrnet.notation.geometry import Box, Spaces, overlaps
from omrnet.synthesis.engrave.glyphs import LABELS, TRILL_LINE
from omrnet.synthesis.engrave.outlines import Outline, bounds, lettering, moved
from omrnet.synthesis.engrave.rework import is_stem, stem_points_up
from omrnet.synthesis.engrave.shapes import Shape, Text, chords_of
from omrnet.synthesis.engrave.typeface import Typeface

_STYLES = {"dir": "italic", "dynam": "italic", "mNum": "italic", "tempo": "bold", "reh": "bold", "fing": "bold"}
_SMUFL = range(0xE000, 0xF900)
_WORDS = (
    "Sonata Allegro moderato Op.74 No.3 Andante Violin Piano I. II. cresc. dolce Minuet Trio (20) (5) L.H. R.H. "
    "Fine D.C. a_tempo sempre_legato poco Bb7 F#m Copyright 1907 Adagio. con_brio of off step simile 128 "
    "=_88) =_108 18 süßer (15) (23) 8. cres. sf-o ped"
)


def set_text(text: Text, typeface: Typeface) -> Iterator[Shape]:
    """A shape for each letter. Fingerings and dynamics get their labels."""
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
            finger = text.role == "fing" and characters in tuple("012345")
            letters += [(moved(o, x, 0, size), f"fingering{characters}" if finger else None) for o in outlines]
            x = bounds(letters[-1][0]).right + 0.3
    start = text.origin[0] - x * {"middle": 0.5, "end": 1}.get(text.anchor, 0)
    for outline, label in letters:
        yield Shape("text", moved(outline, start, text.origin[1]), label=label)


def add_fingerings(shapes: list[Shape], typeface: Typeface, rng: Random) -> list[Shape]:
    """Put digits over and under notes, where there is room."""
    chance, height = rng.choice((0, 0, 0.08, 0.3)), rng.uniform(0.95, 1.35)
    font = rng.choice((typeface.text["bold"], typeface.text["regular"], typeface.emmentaler or typeface.text["bold"]))
    taken = _Room(shapes)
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
    taken = _Room(shapes)
    page = Box.union(shape.box for shape in shapes)
    added = []
    for _ in range(rng.choice((4, 12, 30))):
        nonsense = "".join(rng.choices(string.ascii_letters + ".,;", k=rng.randint(3, 12)))
        words = " ".join(rng.choice((*_WORDS.split(), *[nonsense] * 12)) for _ in range(rng.randint(1, 3)))
        size: Spaces = rng.choice((2, 2.2, 2.6, 3, rng.uniform(3, 6)))
        x, y = rng.uniform(page.left, page.right - 10), rng.uniform(page.top - 3, page.bottom)
        font = rng.choice(list(typeface.text.values()))
        letters = [moved(letter, x, y, size) for letter in lettering(font, words.replace("_", " "))]
        if taken.claim(Box.union(map(bounds, letters)), over_staff=False):
            added += [Shape("text", letter) for letter in letters]
    return added


def add_look_alikes(shapes: list[Shape], typeface: Typeface, rng: Random) -> list[Shape]:
    """Ink that is no symbol but sits where one might: a trill's wavy line, a bar number beside a clef."""
    taken = _Room(shapes)
    added = []
    for shape in shapes:
        box, outlines = shape.box, []
        if LABELS.get(shape.code) == "ornamentTrill" and rng.random() < 0.5:
            wave = typeface.glyph(TRILL_LINE)
            step, y = 0.85 * bounds(wave).width, box.y + 0.2 - bounds(wave).y
            outlines = [moved(wave, box.right + 0.3 + i * step, y) for i in range(rng.randint(2, 9))]
        elif shape.role == "clef" and rng.random() < 0.15:
            number = rng.choice(("{}", "({})")).format(rng.choice((10, 25, 5, rng.randint(11, 99))))
            y = rng.choice((box.top - rng.uniform(0.4, 1), box.bottom + rng.uniform(1.8, 2.4)))
            letters = lettering(rng.choice(list(typeface.text.values())), number)
            outlines = [moved(letter, box.x - 1, y, 2) for letter in letters] * (len(letters) > 1)
        if outlines and taken.claim(Box.union(map(bounds, outlines))):
            added += [Shape("text", outline) for outline in outlines]
    return added


class _Room:
    """The boxes that already hold ink."""

    def __init__(self, shapes: list[Shape]) -> None:
        self.on_staff = np.array([shape.role == "staff" for shape in shapes])
        self.boxes = np.array([shape.box.at_least(0.3, 0.3).edges for shape in shapes])
        self.is_curve = np.array([shape.role == "slur" for shape in shapes])
        self.added: list[tuple[float, ...]] = [(0, 0, 0, 0)]

    def claim(self, box: Box, over_staff: bool = True) -> bool:
        wanted = np.array([box.edges])
        solid = ~self.is_curve & ~(self.on_staff & over_staff)
        if overlaps(wanted, self.boxes[solid]).any() or overlaps(wanted, np.array(self.added)).any():
            return False
        self.added.append(box.edges)
        return True
