"""Octave lines: from their figure, along the dashes, to their hook. Each is offered to the staves on both sides."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from statistics import median_high

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.blobs import is_in_word
from omrnet.layout.ink.dashes import DASH_REACH, MAX_DASH_GAP, dashes_after, line_end, opening_dashes, solid_line_after
from omrnet.notation.calibration import Thresholds
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import OctaveLine, OctaveOffer, SystemStaff, of_family, outside
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import Word
from omrnet.notation.vocabulary import Family

MAX_MEAN_GAP: Spaces = 1.5  # dirt and hyphens lie further apart
MAX_DASH_WIDTH: Spaces = 2.0  # a longer one is the extender of a syllable
SLOPES = (0, -0.2)  # some engravers let the line climb with its notes
MIN_DASHES = 4  # without a hook to end them
MIN_HOOK: Spaces = 0.3  # from the dashes to the middle of their hook
MIN_DASHED: Spaces = 5.0  # of ink in those dashes
MAX_REACH: Spaces = 10.0  # from the staff
MAX_OVERLAP: Spaces = 2.0  # of two lines that follow each other
FIGURE_LEAD: Spaces = 0.4  # the first note under an octave line may begin before the figure
FIRST_NOTE: Spaces = 3.0  # and begins no later than this after it
OVERHANG: Spaces = 0.5  # of the last note, past the hook
MAX_SHORT: Spaces = 4.0  # from a figure to its hook: the bracket of eight notes is longer
MAX_GRACES = 2  # more small notes may be a passage
MIN_LETTERS = 3
_OCTAVE_WORD = re.compile(r"\d|\b.?v[ab]\b|bassa|alta|ottav", re.IGNORECASE)
_FIGURES = {"ottava": 1, "quindicesima": 2, "timeSig8": 1, "tuplet8": 1}  # dashes make any 8 an octave sign

# An offer costs the spaces between the line and its notes, and these.
BELOW: Cost = 2.0  # between two staves, a line over the lower is likelier than one under the upper
WRONG_CLEF: Cost = 4.0  # under a treble clef one is hardly ever printed: the bass clef would serve
BEGINS_AT_NO_NOTE: Cost = 4.0
HOOK_POINTS_AWAY: Cost = 10.0


@dataclass(frozen=True)
class _Rule:
    """A printed line. ``drop`` leads from it to the middle of its hook, if it has one."""

    left: Spaces
    right: Spaces
    y: Spaces
    figure: Symbol | None = None
    drop: Spaces | None = None
    is_sure: bool = True

    def overlaps(self, other: _Rule) -> bool:
        shared = min(self.right, other.right) - max(self.left, other.left)
        return shared > MAX_OVERLAP and abs(self.y - other.y) < DASH_REACH


def with_octave_offers(
    page: FlatPage, lines: Sequence[SystemStaff], signs: Sequence[Symbol], words: Sequence[Word], sure: Thresholds
) -> list[SystemStaff]:
    hooks = sorted((sign for sign in signs if sign.name == "ottavaEnd"), key=lambda sign: sign.x)
    bare = [_bare_rule(page, dashes, hooks, sure) for line in lines for dashes in _openings(page, line)]
    figures = [s for s in signs if s.name in _FIGURES and all(staff.distance_to(s.y) for staff in page.staves)]
    figures.sort(key=lambda sign: -sign.confidence)
    prose = [word.box.grown(FIGURE_LEAD) for word in words if _is_prose(word)]
    rules = [rule for figure in outside(figures, prose) if (rule := _rule_after(page, figure, hooks, sure))] + bare
    offers = defaultdict(list)
    for rule in _each_once(rules):
        near = [line for line in lines if line.staff.distance_to(rule.y) <= MAX_REACH and _notes_under(line, rule)]
        above = [line for line in near if line.staff.middle < rule.y]
        for line in (*above[-1:], *near[len(above) : len(above) + 1]):
            offers[line].append(_offer(line, rule))
    return [replace(line, octave_offers=tuple(offers[line])) for line in lines]


def _is_prose(word: Word) -> bool:
    """Dashes follow "cresc." too, and a solid line a syllable."""
    return len(re.findall(r"[^\W\d]", word.text)) >= MIN_LETTERS and not (word.unsure or _OCTAVE_WORD.search(word.text))


def _openings(page: FlatPage, line: SystemStaff) -> Iterator[list[Box]]:
    """Rows of dashes that begin by the staff's first note, or before it."""
    staff = line.staff
    place = Box(staff.left, staff.top - MAX_REACH, line.start + FIRST_NOTE, staff.bottom + MAX_REACH)
    return (row for row in opening_dashes(page, place) if _is_dashed(row)) if line.chords else iter(())


def _is_dashed(dashes: Sequence[Box]) -> bool:
    gaps = [second.left - first.right for first, second in pairwise(dashes)]
    return len(dashes) >= MIN_DASHES and median_high(gaps) <= MAX_MEAN_GAP


def _bare_rule(page: FlatPage, dashes: Sequence[Box], hooks: Sequence[Symbol], sure: Thresholds) -> _Rule:
    return _to_its_end(page, _Rule(dashes[0].left - FIRST_NOTE, 0, dashes[0].y), dashes[-1], hooks, sure)


def _rule_after(page: FlatPage, figure: Symbol, hooks: Sequence[Symbol], sure: Thresholds) -> _Rule | None:
    is_sure = figure.family is Family.OCTAVE and figure.confidence >= sure.octave_figure
    is_plain = is_sure and figure.confidence >= sure.lone_octave_figure
    dashes = max((dashes_after(page, figure.box, slope, is_sure) for slope in (SLOPES if is_sure else (0,))), key=len)
    solid = solid_line_after(page, figure.box) if is_sure and not _is_dashed(dashes) else None
    last = solid or (dashes[-1] if dashes else figure.box)
    rule = _to_its_end(page, _Rule(figure.box.left - FIGURE_LEAD, 0, figure.y, figure), last, hooks, sure)
    is_inked = sum(dash.width for dash in dashes if dash.width < MAX_DASH_WIDTH) >= MIN_DASHED
    is_close = is_sure and bool(dashes) and dashes[0].left < figure.box.right + MAX_DASH_GAP
    is_hooked = is_sure and rule.drop is not None
    if not (is_hooked or (solid and is_plain) or (_is_dashed(dashes) and (is_inked or is_close))):
        return _short_rule(page, figure, sure) if figure.confidence >= sure.line_end else None
    if rule.drop is None:
        return replace(rule, is_sure=is_sure)
    return rule if solid or dashes else replace(rule, drop=0)  # a figure's middle is not the height of its line


def _short_rule(page: FlatPage, figure: Symbol, sure: Thresholds) -> _Rule | None:
    """Over a single note there is room for a hook at most, which the detector seldom sees."""
    box = figure.box
    rule = _Rule(box.left - FIGURE_LEAD, box.right + OVERHANG, figure.y, figure, drop=0, is_sure=False)
    if is_in_word(page, box):
        return None
    for y in (box.y, box.y - box.height / 3, box.y + box.height / 3):
        right, way = line_end(page, Box(box.right, y, box.right + OVERHANG / 2, y))
        if way and OVERHANG < right - box.right < MAX_SHORT:
            return replace(rule, right=right + OVERHANG, drop=way, is_sure=figure.family is Family.OCTAVE)
    return rule if figure.family is Family.OCTAVE and figure.confidence >= sure.lone_octave_figure else None


def _to_its_end(page: FlatPage, rule: _Rule, last: Box, hooks: Sequence[Symbol], sure: Thresholds) -> _Rule:
    """The first plain hook ends it, though the next line's dashes follow. A faint one counts only at the last dash."""
    start = rule.figure.x if rule.figure else rule.left + FIRST_NOTE
    for hook in (h for h in hooks if start < h.x < last.right + MAX_DASH_GAP and abs(h.y - last.y) < DASH_REACH):
        if hook.confidence >= sure.octave_hook or hook.x > last.right - MAX_DASH_GAP:
            return replace(rule, right=hook.x + OVERHANG, drop=hook.y - last.y)
    right, way = line_end(page, last) if last.height < DASH_REACH / 2 else (last.right, 0)
    return replace(rule, right=right + OVERHANG * (1 if way else 2), drop=way or None)


def _each_once(rules: Sequence[_Rule]) -> list[_Rule]:
    """One figure may be seen as two, and a dash as a figure. The first of those that overlap stands for them all."""
    kept: list[_Rule] = []
    for rule in rules:
        if (at := next((at for at, other in enumerate(kept) if other.overlaps(rule)), None)) is None:
            kept.append(rule)
        elif rule.figure and kept[at].figure:
            kept[at] = replace(kept[at], left=min(kept[at].left, rule.left), right=max(kept[at].right, rule.right))
        elif rule.figure and rule.left < kept[at].left:  # there is room for a figure before the bare dashes
            kept[at] = rule
    return kept


def _notes_under(line: SystemStaff, rule: _Rule) -> list[Symbol]:
    return [head.sign for chord in line.chords if rule.left - 1 <= chord.x <= rule.right for head in chord.heads]


def _with_grace_notes(line: SystemStaff, left: Spaces) -> Spaces:
    """A line that begins over a note holds for the grace notes that lead to it."""
    graces = list(takewhile(lambda chord: chord.durations[0].grace, (c for c in reversed(line.chords) if c.x < left)))
    return graces[-1].x if 0 < len(graces) <= MAX_GRACES else left


def _offer(line: SystemStaff, rule: _Rule) -> OctaveOffer:
    notes, is_below = _notes_under(line, rule), rule.y > line.staff.middle
    cost = min(*(abs(note.y - rule.y) for note in notes), line.staff.distance_to(rule.y) + 2)
    if is_below:
        clefs = [sign.name for sign in of_family(line.signs, Family.CLEF) if sign.x < rule.right]
        cost += BELOW + (WRONG_CLEF if clefs and clefs[-1].startswith("g") else 0)
    if rule.figure and min(note.x for note in notes) > rule.figure.box.right + FIRST_NOTE:
        cost += BEGINS_AT_NO_NOTE
    if rule.drop and abs(rule.drop) > MIN_HOOK and (rule.drop > 0) == is_below:
        cost += HOOK_POINTS_AWAY
    octaves = _FIGURES[rule.figure.name] if rule.figure else 1
    span = OctaveLine(
        _with_grace_notes(line, rule.left), rule.right, -octaves if is_below else octaves, guessed=not rule.is_sure
    )
    runs_on = rule.drop is None and rule.right > min(line.chords[-1].x, line.staff.right - MAX_DASH_GAP)
    return OctaveOffer(span, rule.y, cost, rule.figure is not None, runs_on)
