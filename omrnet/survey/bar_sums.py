"""A melody's bars check its bar lines. A lone staff has no others to outvote a pale one or a pencil stroke."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Cell, Chord, Divider, Line, Sign, System, of_family
from omrnet.notation.staff import Staff
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered
from omrnet.survey.bars import SAME_BARLINE, cells_between
from omrnet.survey.systems import has_upright

MIN_AGREEING = 4  # bars of one length, that make it the page's
USUAL_SHARE = 0.4  # of the bars
OVERFULL = Fraction(3, 2)  # of the usual length
MIN_CONTRAST = 10  # gray levels by which a pale bar line is darker than the paper beside it
FAINTEST = 5  # in any one space
WHERE_DUE = 0.5  # of both, where the notes to either side make whole bars
BESIDE: Spaces = 0.5
CLEAR_OF_NOTES: Spaces = 0.6  # a stem, a flag or an accidental is nearer to its head
CLEAR_OF_LINES: Spaces = 0.25
SURE_BARLINE = 0.97
OVERSHOOT: Spaces = 1.0  # a stroke that runs this far past its staff, above and below, was not printed


def mend_barlines(page: FlatPage, systems: Sequence[System], removed: Sequence[Sign]) -> None:
    """Cut a bar that is far too long at its pale bar lines, and join two that a pencil stroke parts."""
    melodies = [system for system in systems if len(system.lines) == 1]
    sums = Counter(_sum(_chords_in(system.lines[0], cell)) for system in melodies for cell in system.cells)
    usual, count = max(sums.items(), key=lambda item: item[1], default=(Fraction(0), 0))
    if not usual or count < max(MIN_AGREEING, USUAL_SHARE * sums.total()):
        return
    for system in melodies:
        line, cells = system.lines[0], system.cells
        pale = [divider for cell in cells for divider in _pale_barlines(page, line, cell, usual)]
        denied = [sign.x for sign in removed if sign in line.signs]
        pale = [divider for divider in pale if all(abs(divider.left - x) > SAME_BARLINE for x in denied)]
        cuts = (first.closing for first, second in pairwise(cells) if _are_one_bar(line, first, second, usual))
        false = {edge for edge in cuts if edge and _may_be_pencil(page, line, edge)}
        if pale or false:
            kept = {edge for cell in cells for edge in (cell.opening, cell.closing) if edge} - false
            system.cells = cells_between(page, system.lines, sorted([*kept, *pale], key=lambda edge: edge.left))


def _chords_in(line: Line, cell: Cell) -> list[Chord]:
    return [chord for chord in line.chords if cell.holds(chord.x)]


def _sum(chords: Sequence[Chord]) -> Fraction:
    printed = (chord.options[0] for chord in chords)
    return sum((option.value.length for option in printed if option.value and not option.grace), Fraction(0))


def _are_one_bar(line: Line, first: Cell, second: Cell, usual: Fraction) -> bool:
    edge, halves = first.closing, [_sum(_chords_in(line, cell)) for cell in (first, second)]
    if edge is None or edge.ends_section or not all(halves) or sum(halves) != usual:
        return False
    return not any(first.left < sign.x < second.right for sign in of_family(line.signs, Family.METER))


def _may_be_pencil(page: FlatPage, line: Line, edge: Divider) -> bool:
    staff = line.staff
    tops = (staff.top - CLEAR_OF_LINES - OVERSHOOT, staff.bottom + CLEAR_OF_LINES)
    overshoots = all(has_upright(page, Box(edge.left, top, edge.right, top + OVERSHOOT)) for top in tops)
    strokes = [sign for sign in of_family(line.signs, Family.BARLINE) if edge.left <= sign.x <= edge.right]
    return overshoots or all(sign.confidence < SURE_BARLINE for sign in strokes)


def _pale_barlines(page: FlatPage, line: Line, cell: Cell, usual: Fraction) -> list[Divider]:
    """In bare staff between two notes, with at least half a bar to each side."""
    chords = _chords_in(line, cell)
    if _sum(chords) < OVERFULL * usual:
        return []
    found, start = [], 0
    for index, (before, after) in enumerate(pairwise(chords), 1):
        if 2 * min(_sum(chords[start:index]), _sum(chords[index:])) > usual:
            accidentals = (head.accidental.box.left - CLEAR_OF_NOTES / 2 for head in after.heads if head.accidental)
            left = max(sign.box.right for sign in before.signs) + CLEAR_OF_NOTES
            right = min([after.body.left - CLEAR_OF_NOTES, *accidentals])
            is_due = _sum(chords[start:index]) == usual and not _sum(chords[index:]) % usual
            if (x := _upright_stroke(page, line.staff, left, right, WHERE_DUE if is_due else 1)) is not None:
                found.append(Divider(x, x))
                start = index
    return found


@remembered
def _upright_stroke(page: FlatPage, staff: Staff, left: Spaces, right: Spaces, share: float) -> Spaces | None:
    """Where every space of a staff is darker than the paper to either side, by that share of the usual contrast."""
    reach = round(BESIDE * FINE)
    spaces = [
        crop(page.gray, Box(left - BESIDE, top + CLEAR_OF_LINES, right + BESIDE, bottom - CLEAR_OF_LINES))
        for top, bottom in pairwise(sorted(staff.line_heights))
    ]
    if not spaces or any(space.shape[0] == 0 or space.shape[1] <= 2 * reach for space in spaces):
        return None
    shades = np.array([space.mean(axis=0) for space in spaces])
    paper = np.maximum(shades[:, : -2 * reach], shades[:, 2 * reach :])
    darker = (paper - shades[:, reach:-reach]) / share
    contrast = np.where(darker.min(axis=0) >= FAINTEST, darker.mean(axis=0), 0)
    return left + int(contrast.argmax()) / FINE if contrast.max() >= MIN_CONTRAST else None
