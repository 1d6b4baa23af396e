"""The steps from MusicXML to a labelled sheet."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from random import Random

from omrnet.datasets.boxes import Label
from omrnet.errors import DatasetError
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.synthesis.engrave.idioms import JAZZ_CHANCES, REWRITTEN_TEXTS, dress, layout_options
from omrnet.synthesis.engrave.labels import label, staff_boxes
from omrnet.synthesis.engrave.layout import lay_out, random_options
from omrnet.synthesis.engrave.raster import rasterize
from omrnet.synthesis.engrave.rework import rework
from omrnet.synthesis.engrave.shapes import Shape
from omrnet.synthesis.engrave.svg import read_svg
from omrnet.synthesis.engrave.text import add_fingerings, add_words, set_text
from omrnet.synthesis.engrave.typeface import Typeface, find_fonts
from omrnet.synthesis.genre import Genre, PageStyle

MARGIN: Spaces = 4.0
MAX_SIDE: Spaces = 400.0  # a bar that fits no line makes Verovio's page run away


@dataclass(frozen=True)
class Sheet:
    """An engraved page. Every length is in staff spaces from its top left corner."""

    shapes: list[Shape]
    labels: list[Label]
    staves: list[Box]
    page: Box

    def draw(self, pixels_per_space: float) -> Image:
        return rasterize(self.shapes, self.page, pixels_per_space)


def engrave(
    musicxml: bytes,
    rng: Random,
    font_folders: tuple[Path, ...] = (),
    plain: bool = False,
    style: PageStyle | None = None,
) -> Sheet:
    """Engrave in a random house style; with ``plain``, as Verovio draws it.

    A ``style`` also dresses the page in the idioms of its genre. The labels stay true, but the music changes.
    """
    options = random_options(rng)
    if plain:
        options |= {"spacingLinear": 0.25, "spacingNonLinear": 0.6, "spacingStaff": 12, "spacingSystem": 8}
    if style:
        options |= layout_options(style, rng)
    font = str(options["font"])
    drawing = read_svg(lay_out(musicxml, options), font)
    jazz = style is not None and rng.random() < JAZZ_CHANCES.get(style.genre, 0.02)
    antique = style is not None and style.genre is Genre.ANTIQUE
    shapes, typeface = drawing.shapes, Typeface(rng, font, find_fonts(font_folders), jazz and not antique, antique)
    if not staff_boxes(shapes):
        raise DatasetError("it has no staff")
    texts = [text for text in drawing.texts if not style or text.role not in REWRITTEN_TEXTS]
    shapes = [shape for shape in shapes if not style or "reh" not in shape.groups]  # the frames of those texts
    shapes += [shape for text in texts for shape in set_text(text, typeface)]
    if not plain:
        rework(shapes, typeface, rng)
        if style:
            shapes = dress(shapes, style, typeface, rng)
        shapes += add_fingerings(shapes, typeface, rng)
        shapes += add_words(shapes, typeface, rng)
    ink = Box.union(shape.box for shape in shapes)
    if max(ink.width, ink.height) > MAX_SIDE:
        raise DatasetError("it does not fit on a page")
    for shape in shapes:
        shape.shift(MARGIN - ink.left, MARGIN - ink.top)
    page = Box(0, 0, round(ink.width + 2 * MARGIN), round(ink.height + 2 * MARGIN))
    return Sheet(shapes, label(shapes), staff_boxes(shapes), page)
