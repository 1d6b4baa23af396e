"""The bar numbers that are printed over a system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Cell, Sign, System, of_family
from omrnet.notation.nearby import clusters
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop, remembered

MAX_HEIGHT: Spaces = 5.0  # above the top line
DIGIT_PITCH: Spaces = 1.6
OVER_BARLINE: Spaces = 2.5  # to either side
OVER_OPENING: Spaces = 4.5  # to either side of a line's start
SURE_DIGIT = 0.7
MAX_DIGITS = 4
LETTER: Spaces = 1.3  # the width that is looked at, left of a number
NEXT_LETTER: Spaces = 0.7  # and right of it, where a clef may stand a little further off


def number_cells(page: FlatPage, system: System, signs: Sequence[Sign]) -> None:
    """A number is that of the bar whose start it stands over. One with an unclear digit is left unread."""
    staff = system.lines[0].staff
    digits = [sign for sign in of_family(signs, Family.BAR_NUMBER) if -1 < staff.top - sign.y < MAX_HEIGHT]
    for number in clusters(digits, lambda sign: sign.x, DIGIT_PITCH):
        if len(number) > MAX_DIGITS or min(digit.confidence for digit in number) < SURE_DIGIT:
            continue
        if _is_in_word(page, Box.union(digit.box for digit in number)):
            continue
        x = (number[0].x + number[-1].x) / 2
        for index, cell in enumerate(system.cells):
            if _is_over_start(x, cell, None if index else staff.left):
                system.cells[index] = replace(cell, number=int("".join(digit.name[-1] for digit in number)))


@remembered
def _is_in_word(page: FlatPage, number: Box) -> bool:
    """As the 7 of "G7" is, or the B of "Bb" when taken for an 8. A frame or a bracket is much thinner than a letter."""
    sides = ((number.left - LETTER, number.left), (number.right, number.right + NEXT_LETTER))
    inks = (crop(page.ink, Box(left, number.top, right, number.bottom)) for left, right in sides)
    return any(ink.size and ink.any(axis=0).mean() > 0.5 for ink in inks)


def _is_over_start(x: Spaces, cell: Cell, line_start: Spaces | None) -> bool:
    return abs(x - cell.left) < OVER_BARLINE if line_start is None else abs(x - line_start) < OVER_OPENING
