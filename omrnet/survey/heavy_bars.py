"""A copyist's broad nib makes plain bar lines look like final ones."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Sign, of_family
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered

MIN_PLAIN = 6  # bar lines of one stroke, that show the page's usual width
MIN_MISTAKEN = 2  # plain ones that were taken for final, before the others are doubted too
WIDER: Spaces = 0.25  # than the usual one, that any other bar line is
UPRIGHT = 0.7  # of its height, that a stroke inks
SAME_STAFF: Spaces = 2.0


def lighten_barlines(page: FlatPage, signs: Sequence[Sign]) -> None:
    """One stroke of the page's usual width is a plain bar line. A wider one is then double, but on the last staff."""
    barlines = of_family(signs, Family.BARLINE)
    heavy = [sign for sign in barlines if sign.name in ("barlineFinal", "barlineReverseFinal")]
    if len(heavy) < MIN_MISTAKEN:
        return
    widths = {sign: width for sign in barlines if (width := _lone_stroke(page, sign.box))}
    if len(widths) < max(MIN_PLAIN, len(barlines) / 2):
        return
    usual, lowest = median(widths.values()), max(sign.y for sign in barlines)
    plain = [sign for sign in heavy if sign in widths and widths[sign] < usual + WIDER]
    for sign in heavy if len(plain) >= MIN_MISTAKEN else ():
        if sign in plain:
            sign.name = "barlineSingle"
        elif lowest - sign.y > SAME_STAFF:
            sign.name = "barlineDouble"


@remembered
def _lone_stroke(page: FlatPage, box: Box) -> Spaces | None:
    """The width of the upright ink in a box, if that is one stroke."""
    ink = crop(page.ink, box) > 0
    columns = (ink.mean(axis=0) > UPRIGHT).nonzero()[0] if ink.size else []
    return len(columns) / FINE if len(columns) and columns[-1] - columns[0] < len(columns) else None
