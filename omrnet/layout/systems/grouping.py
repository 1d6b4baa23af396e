"""Joining staves into systems. Ink joins them; the gaps between them mislead."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.uprights import has_upright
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


def group_staves(page: FlatPage, lines: Sequence[SystemStaff], spans: Sequence[range]) -> list[range]:
    def joined(row: int) -> bool:
        upper, lower = lines[row - 1], lines[row]
        upper_xs, lower_xs = ([sign.x for sign in of_family(line.signs, Family.BARLINE)] for line in (upper, lower))
        shared = [x for x in upper_xs if any(abs(x - other) < upper.profile.barline_slack for other in lower_xs)]
        held = any(row - 1 in span and row in span for span in spans)
        if not held and (_are_barred_apart(upper, lower) or _ends_sooner(lower, upper)):
            return False  # what runs between them is a frame, a fold or the page's edge
        if abs(upper.staff.left - lower.staff.left) <= MAX_INDENT:
            left = min(upper.staff.left, lower.staff.left)
            if _inked(page, upper.staff, lower.staff, left - START_SLACK, left + 1.0):
                return True
        running = sum(_inked(page, upper.staff, lower.staff, x - 0.5, x + 0.5) for x in shared)
        held_alike = held and 2 * len(shared) >= len(upper_xs) and not _are_barred_apart(upper, lower)
        return running >= min(2, max(1, len(upper_xs))) or held_alike or stands_under(lower, upper)

    starts = [row for row in range(len(lines)) if row == 0 or not joined(row)]
    return [range(start, stop) for start, stop in pairwise([*starts, len(lines)])]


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


def _inked(page: FlatPage, upper: Staff, lower: Staff, left: Spaces, right: Spaces) -> bool:
    """Whether a nearly upright line runs from one staff to the next, somewhere in a band."""
    return has_upright(page, Box(left, upper.bottom + CLEAR_OF_LINE, right, lower.top - CLEAR_OF_LINE))
