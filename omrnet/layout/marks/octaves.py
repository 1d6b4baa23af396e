"""Octave lines: from their figure, along the dashes, to their hook."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median_high

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.dashes import DASH_REACH, EIGHT_HEIGHT, MAX_DASH_GAP, dashes_after, dashes_before, inked_eights
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import NO_ID, OctaveLine, SystemStaff, of_family
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_MEAN_GAP: Spaces = 1.5  # dirt and hyphens lie further apart
MAX_DASH_WIDTH: Spaces = 2.0  # a longer one is the extender of a syllable
SLOPES = (0, -0.2)  # some engravers let the line climb with its notes
MIN_DASHES = 4  # without a hook to end them
MIN_HOOK: Spaces = 0.3  # from the dashes to the middle of their hook
MIN_DASHED: Spaces = 5.0  # of ink in those dashes
MAX_REACH: Spaces = 10.0  # from the staff
BELOW_PENALTY: Spaces = 2.0  # between two staves, a line over the lower is likelier than one under the upper
UNDER_TREBLE: Spaces = 6.0  # and under a treble clef one is hardly ever printed: the bass clef would serve
MAX_OVERLAP: Spaces = 2.0  # of two lines that follow each other
FIGURE_LEAD: Spaces = 0.4  # the first note under an octave line may begin before the figure
_FIGURES = {"ottava": 1, "quindicesima": 2, "timeSig8": 1, "tuplet8": 1}  # dashes make any 8 an octave sign


def with_octave_lines(
    page: FlatPage, lines: Sequence[SystemStaff], signs: Sequence[Symbol], sure: Thresholds
) -> list[SystemStaff]:
    hooks = [sign for sign in signs if sign.name == "ottavaEnd"]
    figures = [s for s in signs if s.name in _FIGURES and all(staff.distance_to(s.y) for staff in page.staves)]
    eights = [
        box for box in inked_eights(page, MAX_REACH) if all(abs(box.x - s.x) + abs(box.y - s.y) > 2 for s in figures)
    ]
    figures += map(_unseen_figure, eights)
    figures += [
        lost for hook in hooks if hook.confidence >= sure.octave_hook and (lost := _lost_figure(page, hook, figures))
    ]
    found: dict[SystemStaff, tuple[OctaveLine, ...]] = defaultdict(tuple)
    for figure in figures:
        for line, span in _octave_line(page, lines, figure, hooks, is_sure=figure.confidence >= sure.octave_figure):
            found[line] = _with_once(found[line], span)
    return [replace(line, octave_lines=found[line]) for line in lines]


def _octave_line(
    page: FlatPage, lines: Sequence[SystemStaff], figure: Symbol, hooks: Sequence[Symbol], is_sure: bool
) -> Iterator[tuple[SystemStaff, OctaveLine]]:
    slopes = SLOPES if figure.name == "ottava" and is_sure else SLOPES[:1]
    dashes = max((dashes_after(page, figure.box, slope) for slope in slopes), key=len)
    last = dashes[-1] if dashes else figure.box
    ends = [h for h in hooks if figure.x < h.x < last.right + MAX_DASH_GAP and abs(h.y - last.y) < DASH_REACH]
    gaps = [second.left - first.right for first, second in pairwise(dashes)]
    is_dashed = len(dashes) >= MIN_DASHES and median_high(gaps) <= MAX_MEAN_GAP
    is_inked = sum(dash.width for dash in dashes if dash.width < MAX_DASH_WIDTH) >= MIN_DASHED
    if not ((ends or is_dashed) if is_sure else (is_dashed and is_inked)):
        return
    left, right = figure.box.left - FIGURE_LEAD, (ends[0].x if ends else last.right + 0.5) + 0.5
    near = [line for line in lines if line.staff.distance_to(figure.y) <= MAX_REACH]
    if ends and dashes and abs(drop := ends[0].y - last.y) > MIN_HOOK:  # the hook points to its staff
        near = [line for line in near if (line.staff.middle - figure.y) * drop > 0] or near
    if line := min(near, key=lambda line: _distance(line, figure, right), default=None):
        octaves = _FIGURES[figure.name] * (1 if figure.y < line.staff.middle else -1)
        yield line, OctaveLine(left, right, octaves, guessed=not (is_sure or ends))


def _with_once(spans: tuple[OctaveLine, ...], span: OctaveLine) -> tuple[OctaveLine, ...]:
    """One figure may be seen as two, and a dash as a figure. A line that follows on another begins where that ends."""
    for index, other in enumerate(spans):
        if min(span.right, other.right) - max(span.left, other.left) > MAX_OVERLAP:
            both = OctaveLine(min(span.left, other.left), max(span.right, other.right), other.octaves)
            return *spans[:index], both, *spans[index + 1 :]
    return *spans, span


def _lost_figure(page: FlatPage, hook: Symbol, figures: Sequence[Symbol]) -> Symbol | None:
    """Where the figure would be, if a hook ends a row of dashes that no known figure begins."""
    has_figure = any(s.x < hook.x and abs(s.y - hook.y) < 2 * DASH_REACH for s in figures)
    if has_figure or len(row := dashes_before(page, hook.box)) < MIN_DASHES:
        return None
    return _unseen_figure(Box.centred(-row[-1].right - EIGHT_HEIGHT[0], row[-1].y, *EIGHT_HEIGHT))


def _unseen_figure(box: Box) -> Symbol:
    return Symbol("ottava", box, confidence=0, id=NO_ID)


def _distance(line: SystemStaff, figure: Symbol, right: Spaces) -> Spaces:
    covered = [chord for chord in line.chords if figure.box.left - 1 <= chord.x <= right and chord.heads]
    to_notes = min((abs(sign.y - figure.y) for chord in covered for sign in chord.bodies), default=MAX_REACH * 2)
    distance = min(to_notes, line.staff.distance_to(figure.y) + 2)
    if figure.y < line.staff.middle:
        return distance
    clefs = [sign.name for sign in of_family(line.signs, Family.CLEF) if sign.x < right]
    return distance + BELOW_PENALTY + (UNDER_TREBLE if clefs and clefs[-1].startswith("g") else 0)
