"""The bar numbers that are printed over a system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.blobs import is_in_word
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import MeasureStack, System, of_family
from omrnet.notation.nearby import clusters
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_HEIGHT: Spaces = 5.0  # above the top line
DIGIT_PITCH: Spaces = 1.6
OVER_BARLINE: Spaces = 2.5  # to either side
OVER_OPENING: Spaces = 4.5  # to either side of a line's start
MAX_DIGITS = 4


def with_bar_numbers(page: FlatPage, system: System, signs: Sequence[Symbol]) -> System:
    """A number is that of the bar whose start it stands over. One with an unclear digit is left unread."""
    staff, numbered = system.lines[0].staff, {}
    digits = [sign for sign in of_family(signs, Family.BAR_NUMBER) if -1 < staff.top - sign.y < MAX_HEIGHT]
    for number in clusters(digits, lambda sign: sign.x, DIGIT_PITCH):
        if len(number) > MAX_DIGITS or min(digit.confidence for digit in number) < system.profile.sure.bar_number:
            continue
        if is_in_word(page, Box.union(digit.box for digit in number)):
            continue
        x = (number[0].x + number[-1].x) / 2
        for index, stack in enumerate(system.stacks):
            if _is_over_start(x, stack, None if index else staff.left):
                numbered[stack] = replace(stack, number=int("".join(digit.name[-1] for digit in number)))
    return system.with_stacks(numbered)


def _is_over_start(x: Spaces, stack: MeasureStack, line_start: Spaces | None) -> bool:
    return abs(x - stack.left) < OVER_BARLINE if line_start is None else abs(x - line_start) < OVER_OPENING
