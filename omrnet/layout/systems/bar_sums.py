"""A melody's bars check its bar lines. A lone staff has no others to outvote a pale one or a pencil stroke."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.uprights import CLEAR_OF_LINES, has_upright, pale_stroke
from omrnet.layout.systems.bars import stacks_between
from omrnet.notation.evidence import Reason, Source
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Chord, MeasureStack, PageLayout, System, SystemBarline, SystemStaff, of_family
from omrnet.notation.vocabulary import Family

MIN_AGREEING = 4  # bars of one length, that make it the page's
USUAL_SHARE = 0.4  # of the bars
OVERFULL = Fraction(3, 2)  # of the usual length
WHERE_DUE = 0.5  # of a pale bar line's usual contrast, where the notes to either side make whole bars
CLEAR_OF_NOTES: Spaces = 0.6  # a stem, a flag or an accidental is nearer to its head
OVERSHOOT: Spaces = 1.0  # a stroke that runs this far past its staff, above and below, was not printed


def with_equal_bars(page: FlatPage, layout: PageLayout) -> PageLayout:
    """Cut a bar that is far too long at its pale bar lines, and join two that a pencil stroke parts."""
    melodies = [system for system in layout.systems if len(system.lines) == 1]
    sums = Counter(_sum(system.lines[0].chords_in(stack)) for system in melodies for stack in system.stacks)
    usual, count = max(sums.items(), key=lambda item: item[1], default=(Fraction(0), 0))
    if not usual or count < max(MIN_AGREEING, USUAL_SHARE * sums.total()):
        return layout
    return layout.with_systems(lambda system: _recut(page, system, usual) if system in melodies else system)


def _recut(page: FlatPage, system: System, usual: Fraction) -> System:
    line, stacks = system.lines[0], system.stacks
    pale = [barline for stack in stacks for barline in _pale_barlines(page, line, stack, usual)]
    cuts = (first.closing for first, second in pairwise(stacks) if _are_one_bar(line, first, second, usual))
    if not (false := [edge for edge in cuts if edge and _may_be_pencil(page, line, edge)]) and not pale:
        return system
    kept = {edge for stack in stacks for edge in (stack.opening, stack.closing) if edge and edge not in false}
    line = replace(line, reasons=(*line.reasons, *(Reason(Source.BAR_SUMS, edge.left) for edge in pale + false)))
    return replace(
        system, lines=(line,), stacks=stacks_between(page, [line], sorted([*kept, *pale], key=lambda e: e.left))
    )


def _sum(chords: Sequence[Chord]) -> Fraction:
    printed = (chord.durations[0] for chord in chords)
    return sum((duration.value.length for duration in printed if duration.value and not duration.grace), Fraction(0))


def _are_one_bar(line: SystemStaff, first: MeasureStack, second: MeasureStack, usual: Fraction) -> bool:
    edge, halves = first.closing, [_sum(line.chords_in(stack)) for stack in (first, second)]
    if edge is None or edge.ends_section or not all(halves) or sum(halves) != usual:
        return False
    return not any(first.left < sign.x < second.right for sign in of_family(line.signs, Family.METER))


def _may_be_pencil(page: FlatPage, line: SystemStaff, edge: SystemBarline) -> bool:
    staff = line.staff
    tops = (staff.top - CLEAR_OF_LINES - OVERSHOOT, staff.bottom + CLEAR_OF_LINES)
    overshoots = all(has_upright(page, Box(edge.left, top, edge.right, top + OVERSHOOT)) for top in tops)
    strokes = [sign for sign in of_family(line.signs, Family.BARLINE) if edge.left <= sign.x <= edge.right]
    return overshoots or all(sign.confidence < line.profile.sure.barline for sign in strokes)


def _pale_barlines(page: FlatPage, line: SystemStaff, stack: MeasureStack, usual: Fraction) -> list[SystemBarline]:
    """In bare staff between two notes, with at least half a bar to each side."""
    chords = line.chords_in(stack)
    if _sum(chords) < OVERFULL * usual:
        return []
    found, start = [], 0
    for index, (before, after) in enumerate(pairwise(chords), 1):
        if 2 * min(_sum(chords[start:index]), _sum(chords[index:])) > usual:
            accidentals = (head.accidental.box.left - CLEAR_OF_NOTES / 2 for head in after.heads if head.accidental)
            left = max(sign.box.right for sign in before.signs) + CLEAR_OF_NOTES
            right = min([after.body.left - CLEAR_OF_NOTES, *accidentals])
            is_due = _sum(chords[start:index]) == usual and not _sum(chords[index:]) % usual
            if (x := pale_stroke(page, line.staff, left, right, WHERE_DUE if is_due else 1)) is not None:
                found.append(SystemBarline(x, x))
                start = index
    return found
