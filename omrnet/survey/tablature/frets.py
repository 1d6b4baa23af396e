"""From digits to frets: each is a head that stands on a string."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Head, Sign
from omrnet.notation.nearby import Row
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.tablature import HIGHEST_FRET, Fret
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage

MUTED = "fretMuted"
MAX_OFF_STRING = 0.6  # steps, of which two lead to the next string
UNCLEAR = 0.45
DIGIT_PITCH = 0.9  # of their height, between the middles of the two digits of one fret
SAME_DIGIT = 0.3  # likewise, within which two are one digit seen twice
STRADDLING = 0.5  # and within which a faint one is only the halves of two neighbours
FAINT = 0.7
OVER_A_FRET: Spaces = 0.65  # across, from a stem to the middle of a digit
SURE = 0.9
_LIKE_STEMS = ("barlineSingle", "barlineShort", "barlineTick", "barlineDashed")
# On a string, a digit is a fret whatever role the detector gave it.
_DIGITS = (Family.FRET, Family.FINGERING, Family.BAR_NUMBER, Family.ENDING, Family.STRING)


def string_step(staff: Staff, y: Spaces) -> int:
    """The step of the string that is nearest to a height."""
    top = staff.lines - 1
    return top - 2 * min(max(round((top - staff.step_at(y)) / 2), 0), top)


def is_on_a_string(sign: Sign, staff: Staff) -> bool:
    is_figure = (sign.family in _DIGITS and sign.name[-1].isdigit()) or sign.name in (MUTED, "noteheadXBlack")
    off = abs(staff.step_at(sign.y) - string_step(staff, sign.y))
    return is_figure and off < MAX_OFF_STRING and staff.left < sign.x < staff.right


def with_stems_restored(page: FlatPage, symbols: Sequence[Symbol]) -> Sequence[Symbol]:
    """A bare stem within a tablature looks like a bar line, but stands over or under a fret."""
    if not (staves := [staff for staff in page.staves if staff.has_strings]):
        return symbols
    frets = Row((symbol for symbol in symbols if symbol.family is Family.FRET), lambda symbol: symbol.box.x)

    def is_stem(box: Box) -> bool:
        staff = min(staves, key=lambda staff: staff.distance_to(box.y))
        column = frets.between(box.x - OVER_A_FRET * staff.size, box.x + OVER_A_FRET * staff.size)
        return staff.distance_to(box.y) < staff.size and any(staff.distance_to(f.box.y) < staff.size for f in column)

    return [
        replace(symbol, name="stem0", runners_up=()) if symbol.name in _LIKE_STEMS and is_stem(symbol.box) else symbol
        for symbol in symbols
    ]


def place_frets(staff: Staff, signs: Sequence[Sign]) -> list[Head]:
    """``signs`` run from left to right, and so do the frets."""
    strings: dict[int, list[Sign]] = defaultdict(list)
    for sign in signs:
        if staff.distance_to(sign.y) < staff.size and is_on_a_string(sign, staff):
            strings[string_step(staff, sign.y)].append(sign)
    heads = [_head(staff, step, digits) for step, own in strings.items() for digits in _numbers(_once_each(own))]
    return sorted(heads, key=lambda head: head.sign.x)


def _once_each(signs: list[Sign]) -> list[Sign]:
    """One digit may be seen in two roles."""
    kept: list[Sign] = []
    for sign in signs:
        if kept and _are_one_digit(kept[-1], sign):
            kept[-1] = max(kept[-1], sign, key=lambda each: (each.family is Family.FRET, each.confidence))
        else:
            kept.append(sign)
    return kept


def _are_one_digit(first: Sign, second: Sign) -> bool:
    reach = STRADDLING if min(first.confidence, second.confidence) < FAINT else SAME_DIGIT
    return second.x - first.x < reach * second.box.height


def _numbers(signs: list[Sign]) -> Iterator[list[Sign]]:
    index = 0
    while index < len(signs):
        count = 2 if index + 1 < len(signs) and _are_one_fret(*signs[index : index + 2]) else 1
        yield signs[index : index + count]
        index += count


def _are_one_fret(tens: Sign, units: Sign) -> bool:
    digits = tens.name[-1] + units.name[-1]
    is_close = units.x - tens.x < DIGIT_PITCH * max(tens.box.height, units.box.height)
    return is_close and digits.isdigit() and 10 <= int(digits) <= HIGHEST_FRET


def _head(staff: Staff, step: int, digits: list[Sign]) -> Head:
    text, first = "".join(sign.name[-1] for sign in digits), digits[0]
    box, confidence = Box.union(sign.box for sign in digits), min(sign.confidence for sign in digits)
    whole = Sign(first.index, Symbol(f"fret{text[0]}" if text.isdigit() else MUTED, box, confidence))
    string = (staff.lines - 1 - step) // 2 + 1
    fret = Fret(string, int(text), unsure=confidence < SURE) if text.isdigit() else Fret(string, 0, muted=True)
    unclear = abs(staff.step_at(box.y) - step) > UNCLEAR
    return Head(whole, staff, step, unclear=unclear, fret=fret, digits=digits[1:])
