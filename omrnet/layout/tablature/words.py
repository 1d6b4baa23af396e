"""The words of a page that may tell its tablature's instrument, tuning or capo."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import PageLayout, SystemStaff
from omrnet.notation.staff import Staff
from omrnet.notation.tablature import NOTE_NAME
from omrnet.notation.text import TextRow
from omrnet.notation.tunings import ABOUT_TUNING

NAME_REACH: Spaces = 3.0  # from the start of a string to its name


def with_tuning_words(layout: PageLayout, rows: Sequence[TextRow]) -> PageLayout:
    """Those above the music count, and the strings' own names. Further down, a row of letters is one of chords."""
    top, texts = layout.lines[0].staff.top, ((" ".join(word.text for word in row.words), row) for row in rows)
    about = ((text, row) for text, row in texts if ABOUT_TUNING.search(text))
    telling = [text for text, row in about if re.search("(?i)tuning|capo", text) or _is_heading(text, row, top)]

    def told(line: SystemStaff) -> SystemStaff:
        return replace(line, tuning_words=(*_string_names(line.staff, rows), *telling))

    return layout.with_lines(lambda line: told(line) if line.staff.has_strings else line)


def _is_heading(text: str, row: TextRow, top: Spaces) -> bool:
    """Chord symbols stand far apart, and the letters of a tuning close together."""
    span = row.words[-1].box.right - row.words[0].box.left
    are_chords = all(len(word.text) < 4 for word in row.words) and span > 2 * row.size * len(text)
    return row.baseline < top and not are_chords


def _string_names(staff: Staff, rows: Sequence[TextRow]) -> list[str]:
    near = (word for row in rows for word in row.words if abs(word.box.x - staff.left) < NAME_REACH)
    words = [word for word in near if re.fullmatch(NOTE_NAME, word.text)]
    names = [
        next((word.text for word in words if abs(word.box.y - y) < staff.size * staff.gap / 2), None)
        for y in reversed(staff.line_heights)
    ]
    return ["-".join(filter(None, names))] if all(names) else []
