"""Octave lines: from their figure, along the dashes, to their hook."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Line, OctaveLine, Sign, of_family
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered
from omrnet.preprocess.staff_removal import remove_staff_lines

MAX_DASH_GAP: Spaces = 3.2  # a fingering or a slur may interrupt the dashes
MAX_MEAN_GAP: Spaces = 1.5  # dirt and hyphens lie further apart
MAX_DASH_HEIGHT: Spaces = 0.45
MAX_DASH_WIDTH: Spaces = 2.0  # a longer one is the extender of a syllable
MAX_DRIFT: Spaces = 0.25  # in height, from one dash to the next
SLOPES = (0, -0.2)  # some engravers let the line climb with its notes
MAX_SLOPED: Spaces = 25.0  # and then it is short
MIN_DASHES = 4  # without a hook to end them
MIN_HOOK: Spaces = 0.3  # from the dashes to the middle of their hook
HOOK_REACH: Spaces = 1.5  # and at most
SURE_HOOK = 0.8
SURE_FIGURE = 0.5  # a figure that is less sure needs its dashes, whatever hook there is
MIN_DASHED: Spaces = 5.0  # of ink in those dashes
EIGHT_HEIGHT: tuple[Spaces, Spaces] = (0.9, 2.2)
MAX_EIGHT_ASPECT = 3.0  # with the dash or two that may run into it
MAX_HOLES = 8  # an 8 has two, and worn type some pinholes
MAX_REACH: Spaces = 10.0  # from the staff
BELOW_PENALTY: Spaces = 2.0  # between two staves, a line over the lower is likelier than one under the upper
UNDER_TREBLE: Spaces = 6.0  # and under a treble clef one is hardly ever printed: the bass clef would serve
MAX_OVERLAP: Spaces = 2.0  # of two lines that follow each other
FIGURE_LEAD: Spaces = 0.4  # the first note under an octave line may begin before the figure
WORD_GAP: Spaces = 0.6  # a mark with ink so near before it is a letter
SPECK = 0.04  # square spaces of ink, that are no letter
CLEAR: Spaces = 0.1  # of the mark's own edge
DASH_OVERLAP: Spaces = 0.2  # of the first dash and the figure's box
DASH_RISE: Spaces = 0.4  # by which the dashes may run above or below the figure
MIN_DASH_HEIGHT: Spaces = 0.1  # less is what is left of a staff line
_FIGURES = {"ottava": 1, "quindicesima": 2, "timeSig8": 1, "tuplet8": 1}  # dashes make any 8 an octave sign


def find_octave_lines(page: FlatPage, lines: Sequence[Line], signs: Sequence[Sign]) -> None:
    hooks = [sign for sign in signs if sign.name == "ottavaEnd"]
    figures = [s for s in signs if s.name in _FIGURES and all(staff.distance_to(s.y) for staff in page.staves)]
    figures += [
        eight for eight in _inked_eights(page) if all(abs(eight.x - s.x) + abs(eight.y - s.y) > 2 for s in figures)
    ]
    figures += [figure for hook in hooks if (figure := _lost_figure(page, hook, figures))]
    for figure in figures:
        slopes = SLOPES if figure.name == "ottava" and figure.confidence >= SURE_FIGURE else SLOPES[:1]
        dashes = max((_dashes(page, figure.box, slope) for slope in slopes), key=len)
        last = dashes[-1] if dashes else figure.box
        ends = [
            hook
            for hook in hooks
            if figure.x < hook.x < last.right + MAX_DASH_GAP and abs(hook.y - last.y) < HOOK_REACH
        ]
        gaps = sorted(second.left - first.right for first, second in pairwise(dashes))
        if not (ends and figure.confidence >= SURE_FIGURE) and (
            len(dashes) < MIN_DASHES or gaps[len(gaps) // 2] > MAX_MEAN_GAP
        ):
            continue
        if figure.confidence < SURE_FIGURE and sum(d.width for d in dashes if d.width < MAX_DASH_WIDTH) < MIN_DASHED:
            continue
        left, right = figure.box.left - FIGURE_LEAD, (ends[0].x if ends else last.right + 0.5) + 0.5
        near = [line for line in lines if line.staff.distance_to(figure.y) <= MAX_REACH]
        if ends and dashes and abs(drop := ends[0].y - last.y) > MIN_HOOK:  # the hook points to its staff
            near = [line for line in near if (line.staff.middle - figure.y) * drop > 0] or near
        if line := min(near, key=lambda line: _distance(line, figure, right), default=None):
            octaves = _FIGURES[figure.name] * (1 if figure.y < line.staff.middle else -1)
            _add_once(line, OctaveLine(left, right, octaves, guessed=figure.confidence < SURE_FIGURE and not ends))


def _add_once(line: Line, span: OctaveLine) -> None:
    """One figure may be seen as two, and a dash as a figure. A line that follows on another begins where that ends."""
    for index, other in enumerate(line.octave_lines):
        if min(span.right, other.right) - max(span.left, other.left) > MAX_OVERLAP:
            line.octave_lines[index] = OctaveLine(
                min(span.left, other.left), max(span.right, other.right), other.octaves
            )
            return
    line.octave_lines.append(span)


def _lost_figure(page: FlatPage, hook: Sign, figures: Sequence[Sign]) -> Sign | None:
    """Where the figure would be, if a sure hook ends a row of dashes that no known figure begins."""
    if hook.confidence < SURE_HOOK or any(s.x < hook.x and abs(s.y - hook.y) < 2 * HOOK_REACH for s in figures):
        return None
    marks = _flat_marks(page, Box(0, max(0, hook.y - HOOK_REACH), hook.x, hook.y + HOOK_REACH))
    mirrored = [Box(-mark.right, mark.top, -mark.left, mark.bottom) for mark in reversed(marks)]
    row = _longest_row([mark for mark in mirrored if mark.left + hook.x < MAX_DASH_GAP], mirrored)
    if len(row) < MIN_DASHES:
        return None
    place = Box.centred(-row[-1].right - EIGHT_HEIGHT[0], row[-1].y, EIGHT_HEIGHT[0], EIGHT_HEIGHT[1])
    return Sign(-1, Symbol("ottava", place, confidence=0))


@remembered
def _inked_eights(page: FlatPage) -> list[Sign]:
    """Any small mark with holes in it that ends no word. The detector knows few of the 8s of old plates."""
    tops = [max(0, page.staves[0].top - MAX_REACH - EIGHT_HEIGHT[1]), *(staff.bottom for staff in page.staves)]
    bottoms = [*(staff.top for staff in page.staves), page.staves[-1].bottom + MAX_REACH + EIGHT_HEIGHT[1]]
    eights = []
    for box in (box for top, bottom in zip(tops, bottoms, strict=True) for box in _holed_marks(page, top, bottom)):
        sized = EIGHT_HEIGHT[0] < box.height < EIGHT_HEIGHT[1] and box.width < MAX_EIGHT_ASPECT * box.height
        before = crop(page.ink, Box(box.left - WORD_GAP, box.top, box.left - CLEAR, box.bottom))
        alone = sized and np.count_nonzero(before) <= SPECK * FINE**2
        if alone and all(staff.distance_to(box.y) > 1 for staff in page.staves):
            figure = Box(box.left, box.top, box.left + min(box.width, box.height), box.bottom)  # a dash may touch it
            eights.append(Sign(-1, Symbol("ottava", figure, confidence=0)))
    return eights


def _holed_marks(page: FlatPage, top: Spaces, bottom: Spaces) -> Iterator[Box]:
    """The marks with a few holes that lie wholly between two heights."""
    first = round(top * FINE)
    band = page.ink[first : round(bottom * FINE)]
    contours, tree = cv2.findContours(band, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE) if band.size else ((), None)
    for index, holes in Counter(tree[0, :, 3].tolist() if tree is not None else ()).items():
        x, y, width, height = cv2.boundingRect(contours[index])
        if index >= 0 and holes <= MAX_HOLES and 0 < y < len(band) - height:
            yield Box(x, first + y, x + width, first + y + height).scaled(1 / FINE)


def _distance(line: Line, figure: Sign, right: Spaces) -> Spaces:
    covered = [chord for chord in line.chords if figure.box.left - 1 <= chord.x <= right and chord.heads]
    to_notes = min((abs(sign.y - figure.y) for chord in covered for sign in chord.bodies), default=MAX_REACH * 2)
    distance = min(to_notes, line.staff.distance_to(figure.y) + 2)
    if figure.y < line.staff.middle:
        return distance
    clefs = [sign.name for sign in of_family(line.signs, Family.CLEF) if sign.x < right]
    return distance + BELOW_PENALTY + (UNDER_TREBLE if clefs and clefs[-1].startswith("g") else 0)


@remembered
def _dashes(page: FlatPage, figure: Box, slope: float) -> list[Box]:
    """The longest straight row of flat marks that starts beside a figure."""
    left = figure.right - DASH_OVERLAP
    right = left + MAX_SLOPED if slope else page.ink.shape[1] / FINE
    top = figure.top - HOOK_REACH + slope * MAX_SLOPED
    marks = _flat_marks(page, Box(left, max(0, top), right, figure.bottom + HOOK_REACH))
    level = (mark for mark in marks if abs(mark.y - figure.y) < figure.height / 2 + DASH_RISE)
    return _longest_row([mark for mark in level if mark.left - left < MAX_DASH_GAP], marks, slope)


def _longest_row(firsts: Sequence[Box], marks: Sequence[Box], slope: float = 0) -> list[Box]:
    rows = [[first] for first in firsts]
    for row in rows:
        for mark in marks:
            drift = mark.y - row[-1].y - slope * (mark.x - row[-1].x)
            if 0 < mark.left - row[-1].right < MAX_DASH_GAP and abs(drift) <= MAX_DRIFT:
                row.append(mark)
    return max(rows, key=len, default=[])


def _flat_marks(page: FlatPage, place: Box) -> list[Box]:
    """Whatever could be a dash, from left to right."""
    band = crop(remove_staff_lines(page), place)
    outlines = cv2.findContours(band, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0] if band.size else ()
    blobs = np.array([cv2.boundingRect(outline) for outline in outlines]) / FINE
    return [
        Box(x, y, x + w, y + h).shifted(place.left, place.top)
        for x, y, w, h in sorted(blobs.tolist())
        if MIN_DASH_HEIGHT <= h <= min(MAX_DASH_HEIGHT, w + MIN_DASH_HEIGHT)
    ]
