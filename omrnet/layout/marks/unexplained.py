"""What no note accounts for: heads and stems that found no chord, and ink that no symbol covers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.blots import find_blots
from omrnet.layout.notes.beams import BEAM_PITCH, beam_groups, flags_of
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import INK, NO_ID, Chord, PageLayout, SystemStaff
from omrnet.notation.nearby import XIndex
from omrnet.notation.score import Stem
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

FLAG_WIDTH: Spaces = 1.4  # and a beam's hook
BEAM_SLACK: Spaces = 0.6
ON_STAFF: Spaces = 0.6
BEFORE_HEAD: Spaces = 2.2  # where its accidental would be
AROUND_HEAD: Spaces = 1.2  # and another head of its chord
MIN_MARK: Spaces = 0.9  # each way
MAX_STRAY_REACH: Spaces = 4.0  # from the staff


def with_unexplained(page: FlatPage, layout: PageLayout, signs: Sequence[Symbol], words: Sequence[Box]) -> PageLayout:
    lines = [*layout.lines, *layout.left_out]
    chords = [chord for line in lines for chord in (*line.chords, *line.cues)]
    row, used = XIndex(chords, lambda chord: chord.x), {sign for chord in chords for sign in chord.signs}
    strays = [s for s in signs if s.family in (Family.HEAD, Family.STEM) and s not in used and not _repeats(s, row)]
    blots = _blots(page, chords, {*signs, *(chord.stem for chord in chords if chord.stem)}, words)
    found: dict[SystemStaff, list[Symbol]] = defaultdict(list)
    beside: dict[SystemStaff, list[tuple[Spaces, str]]] = defaultdict(list)
    for sign in strays + [Symbol(INK, box, id=NO_ID) for box in blots]:
        line = min(lines, key=lambda line: line.staff.distance_to(sign.y))
        is_near = _may_be_music(line, sign) if sign.name == INK else line.staff.distance_to(sign.y) < MAX_STRAY_REACH
        if is_near and line.staff.left < sign.x < line.staff.right:
            found[line].append(sign)
        elif sign.name == INK and _may_be_a_mark(line, sign):
            beside[line].append((sign.x, "some ink by the staff was not read"))
    return layout.with_lines(
        lambda line: replace(line, unexplained=tuple(found[line]), queries=(*line.queries, *beside[line]))
    )


def _may_be_a_mark(line: SystemStaff, blot: Symbol) -> bool:
    is_among_notes = line.start - BEFORE_HEAD < blot.x < line.staff.right
    is_near = line.staff.distance_to(blot.y) < MAX_STRAY_REACH
    return is_among_notes and is_near and min(blot.box.width, blot.box.height) >= MIN_MARK


def _repeats(sign: Symbol, chords: XIndex[Chord]) -> bool:
    """Whether it is a second sight of a chord's head or stem."""
    near = chords.between(sign.x - 2, sign.x + 2)
    return any(own.family is sign.family and own.box.holds(sign.x, sign.y) for chord in near for own in chord.signs)


def _may_be_music(line: SystemStaff, blot: Symbol) -> bool:
    """Off the staff there are words and fingerings, so there only the ink beside a head counts."""
    level = (c.body for c in line.chords if c.heads and c.body.top - AROUND_HEAD < blot.y < c.body.bottom + AROUND_HEAD)
    return line.staff.distance_to(blot.y) < ON_STAFF or any(b.left - BEFORE_HEAD < blot.x < b.right for b in level)


def _blots(page: FlatPage, chords: Sequence[Chord], signs: Iterable[Symbol], words: Sequence[Box]) -> list[Box]:
    flagged = [chord for chord in chords if chord.stem and (flags_of(chord) or chord.beam is not None or chord.tremolo)]
    flags = [c.anchor.box.at_least(2 * FLAG_WIDTH, 0) if c.beam is None else _hooks(c) for c in flagged]
    boxes = [Box(s.x, s.box.top, s.x, s.box.bottom) if s.family is Family.STEM else s.box for s in signs]
    groups = [*beam_groups(flagged), [chord for chord in chords if chord.alternates]]
    return find_blots(
        page, boxes, [*words, *flags], (pair for group in groups for pair in pairwise(map(_hooks, group)))
    )


def _hooks(chord: Chord) -> Box:
    """Where the beams meet a stem."""
    x, y = chord.tip
    depth = BEAM_PITCH * max(1, flags_of(chord), chord.tremolo) + BEAM_SLACK
    above, below = (BEAM_SLACK, depth) if chord.direction is Stem.UP else (depth, BEAM_SLACK)
    return Box(x - FLAG_WIDTH, y - above, x + FLAG_WIDTH, y + below)
