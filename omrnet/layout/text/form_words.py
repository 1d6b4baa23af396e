"""Words that tell the form: the count of a repeat, and the title of a piece that begins in mid-page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.layout.text.phrases import Phrase, phrases_of
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import MAX_PASSES, Credits, MeasureStack, PageLayout, System
from omrnet.notation.lexicon import plain_words
from omrnet.notation.terms import names_section
from omrnet.notation.text import TextRow

COUNT_RISE: Spaces = 8.0  # above the staff
COUNT_OVERHANG: Spaces = 3.0  # by which a count's middle may lie past its repeat sign
TITLE_RISE: Spaces = 2.0  # at least, from the staff to the title's foot
SIDE_TITLE_RISE: Spaces = 4.5  # lower down, words at the left are a direction
CENTRED = 0.05  # of the staff's length, between its middle and a title's
FLUSH: Spaces = 3.0  # between words at the side and the staff's end
MAX_TITLE_ROW = 3  # phrases: a number, the title and a name. Lyrics and chords are more.
_TIMES = r"(?:[x\N{MULTIPLICATION SIGN}]'?s?|times|mal|fois|volte|veces)"
_COUNT = re.compile(rf"\(?(?:play|repeat)? ?(?:(\d\d?) ?{_TIMES}|{_TIMES} ?(\d\d?))\)?\.?", re.IGNORECASE)


def with_form_words(layout: PageLayout, rows: Sequence[TextRow]) -> tuple[PageLayout, list[TextRow]]:
    """And the rows without them."""
    phrases = [phrases_of(row, row.words) for row in rows]
    counts = {phrase: found for row in phrases for phrase in row if (found := _counted(layout.systems, phrase))}
    lone = [phrase for row in phrases if len(row) <= MAX_TITLE_ROW for phrase in row]
    headings = {system: _heading(before, system, lone) for before, system in pairwise(layout.systems)}
    used = {word for own in (counts, *headings.values()) for phrase in own for word in phrase.words}
    left = (replace(row, words=tuple(word for word in row.words if word not in used)) for row in rows)

    def told(system: System) -> System:
        credits = Credits(*(phrase.text for phrase in headings.get(system, ())))
        return replace(system.with_stacks(dict(counts.values())), credits=credits)

    return layout.with_systems(told), [row for row in left if row.words]


def repeat_count(text: str) -> int | None:
    """
    >>> [repeat_count(text) for text in ("4x", "(x 3)", "Play 8 times", "2x only", "1x")]
    [4, 3, 8, None, None]
    """
    match = _COUNT.fullmatch(text)
    count = int(match[1] or match[2]) if match else 0
    return count if 2 <= count <= MAX_PASSES else None


def _counted(systems: Sequence[System], phrase: Phrase) -> tuple[MeasureStack, MeasureStack] | None:
    """The bar that a count stands over: as it is, and with the count."""
    count, box = repeat_count(phrase.text), phrase.box
    system = next((each for each in systems if 0 < each.lines[0].staff.top - box.y < COUNT_RISE), None)
    for stack in system.stacks if count and system else ():
        if box.x < stack.right + (COUNT_OVERHANG if stack.closing and stack.closing.ends_repeat else 0):
            return stack, replace(stack, times=count)
    return None


def _heading(before: System, system: System, phrases: Sequence[Phrase]) -> list[Phrase]:
    """A title and any composer. It is centred under a line that is closed, or at the left after a final bar line."""
    closing, staff = before.stacks[-1].closing, system.lines[0].staff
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
    return [title, *names[:1]]


def _may_be_name(phrase: Phrase) -> bool:
    """ "Slow Air" is a title, though "Slow" is a tempo."""
    is_direction = phrase.is_term and (len(plain_words(phrase.text)) == 1 or not phrase.text.istitle())
    is_sentence = phrase.text.endswith(".") and phrase.words[-1].text.islower()
    return phrase.is_legible and not (is_direction or is_sentence or phrase.jump or names_section(phrase.text))
