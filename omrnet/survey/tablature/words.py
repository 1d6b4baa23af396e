"""The words of a page that may tell its tablature's instrument, tuning or capo."""

from __future__ import annotations

import re
from collections.abc import Sequence

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import System
from omrnet.notation.staff import Staff
from omrnet.notation.tablature import NOTE_NAME
from omrnet.notation.text import TextRow
from omrnet.notation.tunings import ABOUT_TUNING

NAME_REACH: Spaces = 3.0  # from the start of a string to its name


def note_tuning_words(systems: Sequence[System], rows: Sequence[TextRow]) -> None:
    """Those above the music count, and the strings' own names. Further down, a row of letters is one of chords."""
    top = systems[0].lines[0].staff.top
    for line in (line for system in systems for line in system.lines if line.staff.has_strings):
        texts = [(" ".join(word.text for word in row.words), row) for row in rows]
        telling = [
            text
            for text, row in texts
            if ABOUT_TUNING.search(text) and (re.search("(?i)tuning|capo", text) or _is_heading(text, row, top))
        ]
        line.tuning_words = (*_string_names(line.staff, rows), *telling)


def _is_heading(text: str, row: TextRow, top: Spaces) -> bool:
    """Chord symbols stand far apart, and the letters of a tuning close together."""
    span = row.words[-1].box.right - row.words[0].box.left
    are_chords = all(len(word.text) < 4 for word in row.words) and span > 2 * row.size * len(text)
    return row.baseline < top and not are_chords


def _string_names(staff: Staff, rows: Sequence[TextRow]) -> list[str]:
    words = [
        word
        for row in rows
        for word in row.words
        if abs(word.box.x - staff.left) < NAME_REACH and re.fullmatch(NOTE_NAME, word.text)
    ]
    names = [
        next((word.text for word in words if abs(word.box.y - y) < staff.size * staff.gap / 2), None)
        for y in reversed(staff.line_heights)
    ]
    return ["-".join(filter(None, names))] if all(names) else []
