"""From digits to frets: each is a head that stands on a string."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.lines import slants
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Head
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import HIGHEST_FRET, Fret, Technique
from omrnet.notation.vocabulary import Family

MUTED = "fretMuted"
MAX_OFF_STRING = 0.6  # steps, of which two lead to the next string
UNCLEAR = 0.45
DIGIT_PITCH = 0.9  # of their height, between the middles of the two digits of one fret
SAME_DIGIT = 0.3  # likewise, within which two are one digit seen twice
STRADDLING = 0.5  # and within which a faint one is only the halves of two neighbours
SLIDE_REACH: Spaces = 0.62  # above and below the string; a slur keeps further off
SLIDE_LENGTHS: tuple[Spaces, Spaces] = (0.5, 12.0)
# On a string, a digit is a fret whatever role the detector gave it.
_DIGITS = (Family.FRET, Family.FINGERING, Family.BAR_NUMBER, Family.ENDING, Family.STRING)


def string_step(staff: Staff, y: Spaces) -> int:
    """The step of the string that is nearest to a height."""
    top = staff.lines - 1
    return top - 2 * min(max(round((top - staff.step_at(y)) / 2), 0), top)


def is_on_a_string(sign: Symbol, staff: Staff) -> bool:
    is_figure = (sign.family in _DIGITS and sign.name[-1].isdigit()) or sign.name in (MUTED, "noteheadXBlack")
    off = abs(staff.step_at(sign.y) - string_step(staff, sign.y))
    return is_figure and off < MAX_OFF_STRING and staff.left < sign.x < staff.right


def place_frets(staff: Staff, signs: Sequence[Symbol], sure: Thresholds) -> list[Head]:
    """``signs`` run from left to right, and so do the frets."""
    strings: dict[int, list[Symbol]] = defaultdict(list)
    for sign in signs:
        if staff.distance_to(sign.y) < staff.size and is_on_a_string(sign, staff):
            strings[string_step(staff, sign.y)].append(sign)
    numbers = ((step, digits) for step, own in strings.items() for digits in _numbers(_once_each(own, sure)))
    return sorted((_head(staff, *number, sure) for number in numbers), key=lambda head: head.sign.x)


def _once_each(signs: list[Symbol], sure: Thresholds) -> list[Symbol]:
    """One digit may be seen in two roles."""
    kept: list[Symbol] = []
    for sign in signs:
        if kept and _are_one_digit(kept[-1], sign, sure):
            kept[-1] = max(kept[-1], sign, key=lambda each: (each.family is Family.FRET, each.confidence))
        else:
            kept.append(sign)
    return kept


def _are_one_digit(first: Symbol, second: Symbol, sure: Thresholds) -> bool:
    reach = STRADDLING if min(first.confidence, second.confidence) < sure.whole_fret else SAME_DIGIT
    return second.x - first.x < reach * second.box.height


def _numbers(signs: list[Symbol]) -> Iterator[list[Symbol]]:
    index = 0
    while index < len(signs):
        count = 2 if index + 1 < len(signs) and _are_one_fret(*signs[index : index + 2]) else 1
        yield signs[index : index + count]
        index += count


def _are_one_fret(tens: Symbol, units: Symbol) -> bool:
    digits = tens.name[-1] + units.name[-1]
    is_close = units.x - tens.x < DIGIT_PITCH * max(tens.box.height, units.box.height)
    return is_close and digits.isdigit() and 10 <= int(digits) <= HIGHEST_FRET


def _head(staff: Staff, step: int, digits: list[Symbol], sure: Thresholds) -> Head:
    text, first = "".join(sign.name[-1] for sign in digits), digits[0]
    box, confidence = Box.union(sign.box for sign in digits), min(sign.confidence for sign in digits)
    whole = first.implied(f"fret{text[0]}" if text.isdigit() else MUTED, box, confidence)
    string = (staff.lines - 1 - step) // 2 + 1
    fret = Fret(string, int(text), unsure=confidence < sure.fret) if text.isdigit() else Fret(string, 0, muted=True)
    unclear = abs(staff.step_at(box.y) - step) > UNCLEAR
    return Head(whole, staff, step, unclear=unclear, fret=fret, digits=tuple(digits[1:]))


def with_slides(page: FlatPage, heads: Sequence[Head]) -> list[Head]:
    """A slide is a short slanting stroke across the string, from one fret to the next."""
    frets = {head: head.fret for head in heads if head.fret}
    for first, second in pairwise(sorted(frets, key=lambda head: (head.step, head.sign.x))):
        start, stop, staff = frets[first], frets[second], first.staff
        y, reach = staff.line_heights[start.string - 1], SLIDE_REACH * staff.size
        gap = Box(first.sign.box.right, y - reach, second.sign.box.left, y + reach)
        has_room = SLIDE_LENGTHS[0] < gap.width / staff.size < SLIDE_LENGTHS[1]
        may_slide = start.string == stop.string and start.number != stop.number and has_room
        if may_slide and slants(page, gap, stop.number > start.number):
            frets[first] = replace(start, leads_on=Technique.SLIDE)
            frets[second] = replace(stop, reached_by=Technique.SLIDE)
    return [replace(head, fret=fret) for head, fret in frets.items()]
