"""Joining staves into systems. All that the page shows is weighed, but for the size of the gaps, which misleads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.uprights import has_upright, inked_rows
from omrnet.layout.systems.bar_numbers import OVER_OPENING
from omrnet.layout.tablature.pairing import stands_under
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import SystemStaff, of_family
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_TIP_GAP: Spaces = 3.0  # between the end of a brace or bracket and its staff's outer line
MAX_INDENT: Spaces = 3.0  # between the left ends of one system's staves
MAX_BRACED = 3  # staves: an organ's
BRACE_REACH: Spaces = 5.0  # left of the staves
START_SLACK: Spaces = 1.5  # by which a worn staff's traced start misses its opening line
OTHER_BARLINE: Spaces = 1.5  # across: bar lines that are further apart are two, even on a bent page
MIN_TELLING_BARLINES = 2
STAFF_END: Spaces = 2.0
MUCH_SHORTER: Spaces = 15.0
CLEAR_OF_LINE: Spaces = 0.3  # a staff line's own ink joins nothing

JOINED = 3.0  # the weight of evidence from which two staves are of one system
OPENING_LINE = 4.5
RUNNING_THROUGH = 3.0  # two bar lines that cross the gap
HELD = 3.5  # by a brace or a bracket
HELD_APART = -1.0  # one ends or begins between them
INKED_MARGIN = 1.0  # by a brace that the detector does not know; a bare one counts as much against
BARRED_ALIKE = 0.5  # for each inner bar line that they share: lines of four even bars do so by chance
MOST_TELLING = 4  # of those
TREBLE_OVER_BASS = 0.9
HABIT = 1.0  # staves with these clefs are joined elsewhere on the page
SAME_MUSIC = 4.0  # a tablature has its chords under those of the staff
NUMBERED = -1.0  # the lower one opens with a bar number, as may the strings of an orchestra
BARRED_APART = -4.0  # what runs between them is then a frame, a fold or the page's edge


def spans_of(kind: str, staves: Sequence[Staff], signs: Sequence[Symbol]) -> list[range]:
    """The staves that each brace, or each bracket, holds. A brace with one end unseen holds two."""

    def rows(end: str) -> list[int]:
        tips = [(s.x, s.box.top if end == "Top" else s.box.bottom) for s in signs if s.name == kind + end]
        corners = ((staff.left, staff.top if end == "Top" else staff.bottom) for staff in staves)
        near = ([x - left for x, y in tips if abs(y - edge) < MAX_TIP_GAP] for left, edge in corners)
        return [row for row, offsets in enumerate(near) if any(-BRACE_REACH < each < START_SLACK for each in offsets)]

    tops, bottoms = rows("Top"), rows("Bottom")
    spans = []
    for top, following in pairwise([*tops, len(staves)]):
        limit = min(following, top + MAX_BRACED) if kind == "brace" else following
        bottom = next((row for row in bottoms if top < row < limit), top + 1 if kind == "brace" else limit)
        if bottom < limit:
            spans.append(range(top, bottom + 1))
    for bottom in bottoms if kind == "brace" else ():
        if bottom and not any(row in span for span in spans for row in (bottom - 1, bottom)):
            spans.append(range(bottom - 1, bottom + 1))
    return sorted(spans, key=lambda span: span.start)


def group_staves(
    page: FlatPage,
    lines: Sequence[SystemStaff],
    spans: Sequence[range],
    signs: Sequence[Symbol],
    openings: Mapping[Staff, bool],
) -> list[range]:
    """Each gap between two staves is weighed. One that is in doubt follows the gaps like it that are not."""
    numbers = [
        sign for sign in of_family(signs, Family.BAR_NUMBER) if sign.confidence >= lines[0].profile.sure.bar_number
    ]
    weights, kinds = {}, {}
    for row, (upper, lower) in enumerate(pairwise(lines), 1):
        weights[row] = sum(_evidence(page, upper, lower, numbers))
        if any(row - 1 in span and row in span for span in spans):
            weights[row] += HELD
        elif any(row - 1 in span or row in span for span in spans):
            weights[row] += HELD_APART
        kinds[row] = _opening_clef(upper), _opening_clef(lower)

    def is_joined(row: int) -> bool:
        alike = [weights[other] >= JOINED for other in weights if other != row and kinds[other] == kinds[row]]
        is_the_habit = 2 * sum(alike) > len(alike) and len(set(kinds[row])) > 1
        return weights[row] + (HABIT if is_the_habit else 0) >= JOINED

    starts = [row for row in range(len(lines)) if row == 0 or openings.get(lines[row].staff, not is_joined(row))]
    return [range(start, stop) for start, stop in pairwise([*starts, len(lines)])]


def _evidence(page: FlatPage, upper: SystemStaff, lower: SystemStaff, numbers: Sequence[Symbol]) -> Iterator[float]:
    """For the two being of one system, or below zero against it."""
    left, other_left = sorted((upper.staff.left, lower.staff.left))
    gap = Box(left, upper.staff.bottom + CLEAR_OF_LINE, other_left, lower.staff.top - CLEAR_OF_LINE)
    if gap.width <= MAX_INDENT:
        if has_upright(page, replace(gap, left=left - START_SLACK, right=other_left + 1.0)):
            yield OPENING_LINE
        else:
            yield INKED_MARGIN * (2 * inked_rows(page, replace(gap, left=left - MAX_TIP_GAP, right=left + 1.0)) - 1)
    upper_xs, lower_xs = ([sign.x for sign in of_family(line.signs, Family.BARLINE)] for line in (upper, lower))
    shared = [x for x in upper_xs if any(abs(x - other) < upper.profile.barline_slack for other in lower_xs)]
    running = sum(has_upright(page, replace(gap, left=x - 0.5, right=x + 0.5)) for x in shared)
    yield RUNNING_THROUGH * min(1, running / min(2, max(1, len(upper_xs))))
    if _are_barred_apart(upper, lower) or _ends_sooner(lower, upper):
        yield BARRED_APART
    elif 2 * len(shared) >= len(upper_xs):
        yield BARRED_ALIKE * min(MOST_TELLING, max(1, len(shared) - 1))
    if (_opening_clef(upper), _opening_clef(lower)) == ("g", "f"):
        yield TREBLE_OVER_BASS
    if any(abs(sign.x - lower.staff.left) < OVER_OPENING and gap.y < sign.y < lower.staff.top for sign in numbers):
        yield NUMBERED
    if stands_under(lower, upper):
        yield SAME_MUSIC


def _opening_clef(line: SystemStaff) -> str:
    """Its letter, if there is one."""
    return next((sign.name[0] for sign in of_family(line.signs, Family.CLEF) if sign.x < line.start), "")


def inner_barlines(line: SystemStaff) -> list[Spaces]:
    staff = line.staff
    xs = (sign.x for sign in of_family(line.signs, Family.BARLINE) if staff.distance_to(sign.y) == 0)
    return [x for x in xs if staff.left + STAFF_END < x < staff.right - STAFF_END]


def _are_barred_apart(upper: SystemStaff, lower: SystemStaff) -> bool:
    """Both have bar lines, and hardly any in common. Every system ends at the margin, so the last tells nothing."""
    fewer, more = sorted((inner_barlines(upper), inner_barlines(lower)), key=len)
    shared = sum(any(abs(x - other) < OTHER_BARLINE for other in more) for x in fewer)
    return len(fewer) >= MIN_TELLING_BARLINES and 2 * shared <= len(fewer) and 3 * shared <= len(more)


def _ends_sooner(lower: SystemStaff, upper: SystemStaff) -> bool:
    """A piece's short last line closes with a bar line, while the one above goes on."""
    is_closed = any(sign.x > lower.staff.right - STAFF_END for sign in of_family(lower.signs, Family.BARLINE))
    return is_closed and upper.staff.right - lower.staff.right > MUCH_SHORTER
