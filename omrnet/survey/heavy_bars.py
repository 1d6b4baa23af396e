"""A copyist's broad nib makes every bar line look like a final one."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Sign, of_family
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop, remembered

MIN_HEAVY = 6  # bar lines, that show a habit
WIDER: Spaces = 0.4  # than the usual one, that a double bar line is
UPRIGHT = 0.7  # of its height, that a stroke inks
SAME_STAFF: Spaces = 2.0


def lighten_barlines(page: FlatPage, signs: Sequence[Sign]) -> None:
    """Where most are one heavy stroke, that is the plain bar line. A wider one is double, but on the last staff."""
    barlines = of_family(signs, Family.BARLINE)
    heavy = [sign for sign in barlines if sign.name in ("barlineFinal", "barlineReverseFinal")]
    lone = [sign for sign in heavy if _count_strokes(page, sign.box) == 1]
    if len(lone) < MIN_HEAVY or 2 * len(lone) <= len(barlines):
        return
    usual, lowest = median(sign.box.width for sign in lone), max(sign.y for sign in barlines)
    for sign in heavy:
        if sign.box.width < usual + WIDER:
            sign.name = "barlineSingle"
        elif lowest - sign.y > SAME_STAFF:
            sign.name = "barlineDouble"


@remembered
def _count_strokes(page: FlatPage, box: Box) -> int:
    ink = crop(page.ink, box) > 0
    return int((np.diff(np.r_[0, ink.mean(axis=0) > UPRIGHT]) > 0).sum()) if ink.size else 0
