"""A house style for chord symbols: its font, its signs, and what it raises, shrinks and stacks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

import numpy as np

from omrnet.notation.chord_signs import ACCIDENTALS, SPELLINGS
from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.chords.spelling import Spelling
from omrnet.synthesis.engrave.layout import FONTS
from omrnet.synthesis.engrave.outlines import Outline, bounds, font_glyph, lettering, moved, music_glyph
from omrnet.synthesis.engrave.shapes import Shape, box_of, ellipse, shifted
from omrnet.synthesis.engrave.typeface import find_fonts

CLASS_OF = {spelling: name for name, spelling in SPELLINGS.items()}
_MORE_FONTS = (
    "LiberationSansNarrow-Regular LiberationSansNarrow-Bold LiberationSerif-Bold LiberationSans-Italic URWGothic-Book "
    "URWGothic-Demi URWBookman-Light DejaVuSans-Bold DejaVuSansCondensed LiberationMono-Regular cmunss cmunsx cmunbmr "
    "RobotoSlab-Medium_2.001 FinaleMaestroText-Regular_1.6 FinaleMaestroText-Bold_1.6"
)
_STYLE_SHARES = {"regular": 25, "sans": 20, "jazz": 28, "bold": 8, "italic": 3, "bold italic": 2, "more": 14}
_SMUFL = {"♭": "\ue260", "♮": "\ue261", "♯": "\ue262", "°": "\ue870", "ø": "\ue871", "Δ": "\ue873"}
_EMMENTALER = {"♭": "accidentals.flat", "♮": "accidentals.natural", "♯": "accidentals.sharp"}
_TYPED = {"♭": "b", "♯": "#", "°": "o", "Δ": "∆"}  # what stands for a sign in plain text
_QUALITIES = ("m", "mi", "min", "-", "ma", "maj", "M", "dim", "aug", "+")


@dataclass(frozen=True)
class Fonts:
    text: dict[str, list[Path]]
    music: list[Path]
    emmentaler: list[Path]

    def any_text(self, rng: Random) -> Path:
        styles = [style for style in _STYLE_SHARES if self.text.get(style)]
        [style] = rng.choices(styles, [_STYLE_SHARES[style] for style in styles])
        return rng.choice(self.text[style])


@cache
def fonts_in(folders: tuple[Path, ...]) -> Fonts:
    found = find_fonts(folders)
    more = [f for folder in folders for f in sorted(folder.rglob("*.[ot]tf")) if f.stem in _MORE_FONTS.split()]
    return Fonts(
        found.text | {"more": list({f.stem: f for f in more}.values())}, [*found.music.values()], found.emmentaler
    )


class House:
    """Sets signs with the baseline at 0, and capitals one unit high; ``finish`` scales them to the page."""

    def __init__(self, fonts: Fonts, rng: Random) -> None:
        self.rng, self.font = rng, fonts.any_text(rng)
        self.height: Spaces = rng.choice((rng.uniform(1.05, 1.7), rng.uniform(1.3, 2.1), rng.uniform(1.6, 3.0)))
        self.minor, self.major = rng.choice(
            [("m", "maj"), ("m", "maj"), ("m", "M"), ("-", "M"), ("-", "Δ"), ("mi", "ma"), ("min", "maj"), ("m", "ma")]
        )
        self._em = 1 / bounds(font_glyph(self.font, "H").outline).height
        self._width, self._slant = rng.lognormvariate(-0.02, 0.1), rng.choice((0, 0, 0, rng.uniform(-0.05, 0.15)))
        self._weight = rng.choice((0, 0, 0, rng.uniform(0.02, 0.07)))
        self._gap = rng.choice((0.0, 0.0, rng.uniform(-0.03, 0.16)))
        self._small = rng.uniform(max(0.6, 0.8 / self.height), 0.95)
        self._rise = rng.uniform(0.25, 0.7) * (rng.random() < 0.55)
        self._raises_words, self._small_words = rng.random() < 0.35, rng.random() < 0.25
        self._case = rng.choice((str.lower, str.lower, str.lower, str.capitalize, str.upper))
        self._accidental = rng.uniform(0.75, 1.35), rng.choice((0, rng.uniform(-0.15, 0.1), rng.uniform(0.1, 0.5)))
        self._bass_drop = rng.choice((0, 0, rng.uniform(0.1, 0.6)))
        self._signs = self._choose_signs(fonts)

    def _choose_signs(self, fonts: Fonts) -> dict[str, Outline]:
        """The signs that are no letters, from the text font or from a music font. Each is one unit high."""
        rng, signs = self.rng, {}
        source, music = rng.choice(("typed", "text", "text", "music", "music", "file", "lily")), rng.choice(FONTS)
        for sign, code in _SMUFL.items():
            offers = {
                "typed": font_glyph(self.font, _TYPED.get(sign, sign)).outline,
                "text": font_glyph(self.font, sign).outline or font_glyph(self.font, code).outline,
                "file": font_glyph(rng.choice(fonts.music), code).outline if fonts.music else [],
                "lily": font_glyph(fonts.emmentaler[0], _EMMENTALER.get(sign, "")).outline if fonts.emmentaler else [],
            }
            outline = offers.get(source) or (
                music_glyph(music, ord(code)) if sign in ACCIDENTALS else self._drawn(sign)
            )
            box = bounds(outline)
            signs[sign] = moved(moved(outline, -box.left, -box.bottom), 0, 0, 1 / box.height)
        self._typed = source == "typed"
        return signs

    def _drawn(self, sign: str) -> Outline:
        hollow = self.rng.uniform(0.62, 0.85)
        if sign == "ø":
            return font_glyph(self.font, self.rng.choice("øØ")).outline or self._drawn("°")
        corners = np.array([(-0.9, 0.5), (0, -self.rng.uniform(0.9, 1.3)), (0.9, 0.5)])
        edge = corners if sign == "Δ" else ellipse(Box(-1, -1, 1, 1))
        return [edge, edge * hollow]

    def chord(self, spelling: Spelling) -> list[Shape]:
        line = _Line(self._gap)
        optional = self.rng.random() < 0.04
        line.add(self.sign("(") * optional)
        self._note(line, spelling.root)
        raised = False
        for sign in spelling.suffix:
            stays_down = sign in _QUALITIES and not raised and (sign == self.minor or not self._raises_words)
            raised = bool(self._rise) and not stays_down
            size = self._small if raised or (self._small_words and sign.isalpha() and sign != "M") else 1
            line.add(self.sign(sign, size), -self._rise * raised)
        self._alter(line, spelling.alterations)
        if spelling.bass:
            line.add(self.sign("/"), self._bass_drop / 2)
            self._note(line, spelling.bass, self._bass_drop)
        line.add(self.sign(")") * optional)
        return self.finish(line.shapes)

    def _note(self, line: _Line, signs: Sequence[str], drop: float = 0) -> None:
        size, rise = (1, 0) if self._typed else self._accidental
        line.add(self.sign(signs[0]), drop)
        for accidental in signs[1:]:
            line.add(self.sign(accidental, size), drop - rise)

    def _alter(self, line: _Line, alterations: Sequence[Sequence[str]]) -> None:
        stacked = len(alterations) > 1 and self.rng.random() < 0.6
        size = self._small if self._rise or stacked else 1
        bracketed = bool(alterations) and self.rng.random() < 0.5
        tall = 1.9 * size if stacked else size
        line.add(self.sign("(", tall, narrow=size / tall) * bracketed, -self._rise * (not stacked))
        if stacked:
            line.add(self.stack(alterations[::-1], size), -1.25 * size + self.rng.uniform(0, 0.4))
        for sign in () if stacked else (sign for alteration in alterations for sign in alteration):
            line.add(self.sign(sign, size), -self._rise)
        line.add(self.sign(")", tall, narrow=size / tall) * bracketed, -self._rise * (not stacked))

    def stack(self, rows: Sequence[Sequence[str]], size: float = 1) -> list[Shape]:
        """Rows of signs, from the baseline down."""
        shapes, leading = [], self.rng.uniform(1.15, 1.5) * size
        for number, row in enumerate(rows):
            line = _Line(self._gap)
            for sign in row:
                line.add(self.sign(sign, size), number * leading)
            shapes += line.shapes
        return shapes

    def sign(self, sign: str, size: float = 1, narrow: float = 1) -> list[Shape]:
        """One labelled shape, at the origin."""
        if sign in self._signs:
            height, lift = {"°": (0.55, 0.4), "ø": (0.75, 0.15), "Δ": (0.85, 0.02), "♭": (1.05, 0)}.get(
                sign, (1.15, -0.07)
            )
            outline = moved(self._signs[sign], 0, -lift, height)
        else:
            outline = moved([c for letter in lettering(self.font, self._printed(sign)) for c in letter], 0, 0, self._em)
        return [Shape("text", moved(outline, 0, 0, (size * narrow, size)), label=CLASS_OF[sign])]

    def _printed(self, sign: str) -> str:
        if sign == "-" and font_glyph(self.font, "\N{EN DASH}").outline and self._gap:
            return "\N{EN DASH}"
        if len(sign) > 1 and sign.isalpha():
            may_vary = sign in ("ma", "maj", "alt") or (self._case is str.upper and self._small_words)
            return self._case(sign) if may_vary else sign
        return sign

    @staticmethod
    def spelled(shapes: Sequence[Shape]) -> str:
        return "".join(SPELLINGS[shape.label] for shape in shapes if shape.label)

    def words(self, text: str) -> list[Shape]:
        return self.finish([Shape("text", moved(each, 0, 0, self._em)) for each in lettering(self.font, text)])

    def finish(self, shapes: list[Shape], height: Spaces | None = None) -> list[Shape]:
        linear = np.array([(self._width, 0), (-self._slant, 1)]) * (height or self.height)
        for shape in shapes:
            shape.outline = [contour @ linear for contour in shape.outline]
        bolder = [
            Shape("text", moved(shape.outline, self._weight * self.height, 0)) for shape in shapes if self._weight
        ]
        return shapes + bolder


class _Line:
    """Signs set from left to right."""

    def __init__(self, gap: float) -> None:
        self.shapes: list[Shape] = []
        self._x, self._gap = 0.0, 0.09 + gap

    def add(self, shapes: list[Shape], y: float = 0) -> None:
        if shapes:
            self.shapes += shifted(shapes, self._x - box_of(shapes).left, y)
            self._x = box_of(shapes).right + self._gap
