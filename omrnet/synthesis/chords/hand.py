"""Chord symbols by hand: a house style whose every sign is written anew with the pen."""

from __future__ import annotations

from random import Random

from omrnet.synthesis.chords.house import CLASS_OF, Fonts, House
from omrnet.synthesis.engrave.outlines import moved
from omrnet.synthesis.engrave.shapes import Shape
from omrnet.synthesis.pen.words import LETTERS, spell
from omrnet.synthesis.pen.writer import Writer

WRITTEN_HEIGHT = 1.8  # of a capital, as ``spell`` writes it beside small letters of one space
LEAST_HEIGHT = 1.5  # staff spaces: nobody writes chords as small as they are printed


class Hand(House):
    def __init__(self, fonts: Fonts, rng: Random) -> None:
        super().__init__(fonts, rng)
        self.height, self._weight = max(self.height, rng.uniform(LEAST_HEIGHT, 2 * LEAST_HEIGHT)), 0
        self._writer = Writer(rng)
        self._writer.care *= 0.6  # whoever writes chords means them to be read from a music stand

    def sign(self, sign: str, size: float = 1, narrow: float = 1) -> list[Shape]:
        shape = self._written(sign)
        shape.outline, shape.label = moved(shape.outline, 0, 0, (size * narrow, size)), CLASS_OF[sign]
        return [shape]

    def words(self, text: str) -> list[Shape]:
        return self.finish([self._written("".join(each if each in LETTERS else "n" for each in text))])

    def _written(self, text: str) -> Shape:
        self._writer.strokes = []
        spell(text, 0, 0, 1, self._writer)
        paths = [stroke.path / WRITTEN_HEIGHT for stroke in self._writer.strokes]
        return Shape("text", paths, filled=False, stroke=self._writer.nib * self.height / WRITTEN_HEIGHT * 0.9)
