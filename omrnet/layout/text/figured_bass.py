"""Figured bass, told from fingerings, tuplets and bar numbers by its sixes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import UNTIMED, Chord, Placed, System, SystemStaff
from omrnet.notation.score import Direction, DirectionKind
from omrnet.notation.text import TextRow

MAX_DROP: Spaces = 8.0  # from the staff to a stack's first baseline
UNDER_NOTE: Spaces = 1.3
SAME_ROW: Spaces = 1.0  # between the first figures of two stacks
MIN_SIXES = 2  # stacks on a page; a finger is never numbered so, and only one bar is
MIN_SIXES_SHARE = 0.2  # of all its stacks
MIN_TUPLET = 4  # notes under a beam whose "6" counts them
HIGHEST_FIGURE = 13


def find_figures(systems: Sequence[System], rows: Sequence[TextRow]) -> Iterator[tuple[SystemStaff, Placed, Box]]:
    lines = [line for system in systems for line in system.lines]
    stacks: dict[SystemStaff, list[TextRow]] = {line: [] for line in lines}
    for row in rows:
        over = [line for line in lines if line.staff.bottom < row.words[0].box.top]
        if over and _may_be_figures(row, over[-1]):
            stacks[over[-1]].append(row)
    sixes = {line: [row for row in own if _has_telling_six(row, line)] for line, own in stacks.items()}
    places = {line: len(system.lines) - number for system in systems for number, line in enumerate(system.lines)}
    for place in {places[line] for line in lines if sixes[line]}:
        basses = [line for line in lines if places[line] == place]
        count, total = (sum(len(each[line]) for line in basses) for each in (sixes, stacks))
        for line in basses if count >= max(MIN_SIXES, MIN_SIXES_SHARE * total) else ():
            numbered = [row.baseline for row in stacks[line] if re.search(r"\d", row.words[0].text)]
            for row in (row for row in stacks[line] if any(abs(row.baseline - y) < SAME_ROW for y in numbered)):
                [word] = row.words
                direction = Direction(DirectionKind.FIGURES, UNTIMED, text=word.text, unsure=word.unsure)
                yield line, Placed(direction, word.box.x, word.box.y), word.box


def _note_over(row: TextRow, line: SystemStaff) -> Chord:
    return min(line.chords, key=lambda chord: abs(chord.body.x - row.words[0].box.x))


def _may_be_figures(row: TextRow, line: SystemStaff) -> bool:
    [word] = row.words
    if not line.chords or word.framed or row.baseline - line.staff.bottom > MAX_DROP:
        return False
    is_a_notes_own = any(
        h.accidental and word.box.holds(h.accidental.x, h.accidental.y) for c in line.chords for h in c.heads
    )
    is_in_range = all(int(number) <= HIGHEST_FIGURE for number in re.findall(r"\d+", word.text))
    return is_in_range and not is_a_notes_own and line.chords[0].body.left - UNDER_NOTE < word.box.x < line.staff.right


def _has_telling_six(row: TextRow, line: SystemStaff) -> bool:
    [word], note = row.words, _note_over(row, line)
    beamed = [chord for chord in line.chords if note.beam is not None and chord.beam == note.beam]
    counts_notes = word.text == "6" and len(beamed) >= MIN_TUPLET and note is not beamed[0]
    return "6" in word.text and abs(note.body.x - word.box.x) < UNDER_NOTE and not counts_notes
