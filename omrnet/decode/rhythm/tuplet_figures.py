"""What is printed over a tuplet: a number or a ratio, and perhaps a bracket."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from omrnet.decode.rhythm.model import Item
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.nearby import clusters
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_MEMBERS = 32
DIGIT_PITCH: Spaces = 1.6  # between the digits of one figure
SAME_ROW: Spaces = 0.4  # between their heights
MAX_FIGURE_GAP: Spaces = 3.5  # above or below the notes
MID_BRACKET: Spaces = 1.0  # by which a figure misses the middle of its bracket's ends
FIGURE: Cost = -2.4  # the reward for explaining a printed figure
OFF_CENTRE: Cost = 0.5  # for each space between a figure and the middle of its notes
FAR_OUT: Cost = 0.15  # for each space between a figure and its notes
OFF_BRACKET: Cost = 1.0  # for notes that are not those under the bracket
BRACKET_SLACK: Spaces = 0.75  # by which the middle of a note may lie beyond its bracket's end
_COLON = "tupletColon"


@dataclass(frozen=True)
class Figure:
    """``normal`` is the second number of a ratio, and ``bracket`` holds the two ends of one."""

    number: int
    normal: int | None
    box: Box
    chance: float
    bracket: Box | None

    def brackets(self, run: Sequence[Item], neighbours: Sequence[Item]) -> bool:
        """Whether its bracket takes in a run, and neither of the notes next to that in their voice."""
        if not (bracket := self.bracket):
            return False
        held = [
            bracket.left - BRACKET_SLACK < item.chord.x < bracket.right + BRACKET_SLACK for item in (*run, *neighbours)
        ]
        return all(held[: len(run)]) and not any(held[len(run) :])

    def cost_over(self, run: Sequence[Item], is_bracketed: bool) -> Cost:
        """Below zero if it stands by the middle of the run, or its bracket holds just that."""
        box = Box.union(sign.box for item in run for sign in item.chord.signs)
        gap = max(box.top - self.box.y, self.box.y - box.bottom, 0)
        if is_bracketed:
            return FIGURE + FAR_OUT * gap if gap < 2 * MAX_FIGURE_GAP else 0
        if gap > MAX_FIGURE_GAP or not box.left < self.box.x < box.right:
            return 0
        centres = (run[0].chord.x + run[-1].chord.x) / 2, (run[0].chord.tip[0] + run[-1].chord.tip[0]) / 2
        off_centre = OFF_CENTRE * min(abs(self.box.x - x) for x in centres)
        return FIGURE * self.chance**2 + off_centre + FAR_OUT * gap + (OFF_BRACKET if self.bracket else 0)


def figures_among(signs: Sequence[Symbol]) -> Iterator[Figure]:
    digits = [s for s in signs if s.family in (Family.TUPLET, Family.FINGERING) and f"tuplet{s.name[-1]}" in s.odds]
    colons = [sign for sign in signs if sign.name == _COLON]
    for row in clusters(digits, lambda sign: sign.y, SAME_ROW):
        level = [colon for colon in colons if abs(colon.y - row[0].y) < 2 * SAME_ROW]
        for word in clusters([*row, *level], lambda sign: sign.x, DIGIT_PITCH):
            actual, _, normal = (
                "".join(":" if sign in level else sign.name[-1] for sign in word).strip(":").partition(":")
            )
            if actual and 2 <= int(actual[:3]) <= MAX_MEMBERS:
                chance = min(sign.odds[f"tuplet{sign.name[-1]}"] for sign in word if sign not in level)
                box = Box.union(sign.box for sign in word)
                is_a_ratio = normal.isdigit() and 0 < int(normal) <= MAX_MEMBERS
                yield Figure(int(actual), int(normal) if is_a_ratio else None, box, chance, _bracket_around(box, signs))


def _bracket_around(figure: Box, signs: Sequence[Symbol]) -> Box | None:
    starts = [sign for sign in signs if sign.name == "tupletBracketStart" and sign.x < figure.x]
    ends = [sign for sign in signs if sign.name == "tupletBracketEnd" and sign.x > figure.x]
    pairs = (Box(start.x, min(start.y, end.y), end.x, max(start.y, end.y)) for start, end in product(starts, ends))
    centred = (box for box in pairs if abs(box.x - figure.x) < MID_BRACKET and abs(box.y - figure.y) < MID_BRACKET)
    whole = (box for box in centred if box.height < box.width and not any(_breaks(box, end) for end in starts + ends))
    return min(whole, key=lambda box: box.width, default=None)


def _breaks(bracket: Box, end: Symbol) -> bool:
    """An end on its way shows that it is a row of brackets. One that is nested in it lies lower or higher."""
    is_within = bracket.left + MID_BRACKET < end.x < bracket.right - MID_BRACKET
    return is_within and bracket.top - SAME_ROW < end.y < bracket.bottom + SAME_ROW
