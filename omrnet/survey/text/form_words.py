"""Words that tell the form: the count of a repeat, and the title of a piece that begins in mid-page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import System
from omrnet.notation.statements import MAX_PASSES
from omrnet.notation.terms import names_section, plain_words
from omrnet.notation.text import TextRow, Word
from omrnet.survey.text.phrases import Phrase, phrases_of

COUNT_RISE: Spaces = 8.0  # above the staff
COUNT_OVERHANG: Spaces = 3.0  # by which a count's middle may lie past its repeat sign
TITLE_RISE: Spaces = 2.0  # at least, from the staff to the title's foot
SIDE_TITLE_RISE: Spaces = 4.5  # lower down, words at the left are a direction
CENTRED = 0.05  # of the staff's length, between its middle and a title's
FLUSH: Spaces = 3.0  # between words at the side and the staff's end
MAX_TITLE_ROW = 3  # phrases: a number, the title and a name. Lyrics and chords are more.
_TIMES = r"(?:[x\N{MULTIPLICATION SIGN}]'?s?|times|mal|fois|volte|veces)"
_COUNT = re.compile(rf"\(?(?:play|repeat)? ?(?:(\d\d?) ?{_TIMES}|{_TIMES} ?(\d\d?))\)?\.?", re.IGNORECASE)


def take_form_words(systems: Sequence[System], rows: Sequence[TextRow]) -> list[TextRow]:
    """Hand them to their systems. Gives the rows without them."""
    phrases = [phrases_of(row, row.words) for row in rows]
    taken = [phrase for row in phrases for phrase in row if _take_count(systems, phrase)]
    lone = [phrase for row in phrases if len(row) <= MAX_TITLE_ROW for phrase in row]
    for before, system in pairwise(systems):
        taken += _take_heading(before, system, lone)
    used: set[Word] = {word for phrase in taken for word in phrase.words}
    left = (replace(row, words=tuple(word for word in row.words if word not in used)) for row in rows)
    return [row for row in left if row.words]


def repeat_count(text: str) -> int | None:
    """
    >>> [repeat_count(text) for text in ("4x", "(x 3)", "Play 8 times", "2x only", "1x")]
    [4, 3, 8, None, None]
    """
    match = _COUNT.fullmatch(text)
    count = int(match[1] or match[2]) if match else 0
    return count if 2 <= count <= MAX_PASSES else None


def _take_count(systems: Sequence[System], phrase: Phrase) -> bool:
    count, box = repeat_count(phrase.text), phrase.box
    system = next((each for each in systems if 0 < each.lines[0].staff.top - box.y < COUNT_RISE), None)
    if not (count and system):
        return False
    for index, cell in enumerate(system.cells):
        closes_repeat = bool(cell.closing and cell.closing.ends_repeat)
        if box.x < cell.right + (COUNT_OVERHANG if closes_repeat else 0):
            system.cells[index] = replace(cell, times=count)
            return True
    return False


def _take_heading(before: System, system: System, phrases: Sequence[Phrase]) -> list[Phrase]:
    """A title is centred under a line that is closed, or at the left after a final bar line."""
    closing, staff = before.cells[-1].closing, system.lines[0].staff
    if not (closing and closing.ends_section):
        return []
    ceiling = staff.top - 2 * (staff.top - before.lines[-1].staff.bottom) / 3
    over = [p for p in phrases if ceiling < p.box.y and p.box.bottom < staff.top - TITLE_RISE and _may_be_name(p)]
    left, right = min(staff.left, before.lines[0].staff.left), max(staff.right, before.lines[0].staff.right)
    centred = [phrase for phrase in over if abs(phrase.box.x - (left + right) / 2) < CENTRED * (right - left)]
    high = (p for p in over if p.box.bottom < staff.top - SIDE_TITLE_RISE and not p.words[0].framed)
    at_the_side = [p for p in high if abs(p.box.left - left) < FLUSH and closing.ends_piece and not p.is_term]
    if not (centred or at_the_side):
        return []
    title = max(centred or at_the_side, key=lambda phrase: phrase.size)
    names = [phrase for phrase in over if abs(phrase.box.right - right) < FLUSH and phrase.text[0].isupper()]
    system.title, system.composer = title.text, names[0].text if names else ""
    return [title, *names[:1]]


def _may_be_name(phrase: Phrase) -> bool:
    """ "Slow Air" is a title, though "Slow" is a tempo."""
    is_direction = phrase.is_term and (len(plain_words(phrase.text)) == 1 or not phrase.text.istitle())
    is_sentence = phrase.text.endswith(".") and phrase.words[-1].text.islower()
    return phrase.is_legible and not (is_direction or is_sentence or phrase.jump or names_section(phrase.text))
