"""Which staff a head belongs to, and on which line or space it stands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.ledgers import OFF_STAFF, climb_to
from omrnet.layout.ink.ledgers_by_eye import FIRST_LEDGER, climb_by_eye
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Head
from omrnet.notation.nearby import XIndex
from omrnet.notation.profile import PRINT, Profile
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol

MAX_REACH: Spaces = 9.0  # from a staff to the furthest sign that is its own
MAX_OVERHANG: Spaces = 1.0  # past either end of a staff
MAX_OFF_STEP = 0.3  # from its line or space, before a head's pitch is in doubt
MAX_MISSING = 2  # a head that lacks so many ledger lines is a metronome mark or a letter
OUTSIDE = 5  # steps from the middle line to the first place off the staff
PASSAGE: Spaces = 20.0  # to either side of a head
SAME_HEIGHT: Spaces = 0.15
CLEAR_VOTE = 2  # of a head whose ledger lines are plain; any other has one
OWN_VOTE = 1  # more, for the step that a head has
BRACKETS_OF_ONE: Spaces = 2.6  # the tallest that are put around a single head


def nearest_staff(staves: Sequence[Staff], sign: Symbol) -> Staff | None:
    return min(_in_reach(staves, sign), key=lambda staff: staff.distance_to(sign.y), default=None)


def _in_reach(staves: Sequence[Staff], sign: Symbol) -> list[Staff]:
    near = (staff for staff in staves if staff.distance_to(sign.y) <= MAX_REACH)
    return [staff for staff in near if staff.left - MAX_OVERHANG <= sign.x <= staff.right + MAX_OVERHANG]


def place_heads(page: FlatPage, signs: Sequence[Symbol], profile: Profile = PRINT) -> list[Head]:
    """A head off the staff belongs to the staff that its ledger lines lead to."""
    reaches = {
        sign: sorted(_in_reach(page.staves, sign), key=lambda staff: staff.distance_to(sign.y))[:2] for sign in signs
    }
    outside = [sign for sign, staves in reaches.items() if staves and staves[0].distance_to(sign.y) >= OFF_STAFF]
    gaps = [
        gap for sign in outside[:: len(outside) // 40 + 1] for gap in climb_to(page, reaches[sign][0], sign, 1).gaps
    ]
    usual_gap = median(gaps) if len(gaps) > 2 else 1.0
    climb, off_staff = (climb_to, OFF_STAFF) if profile.ledgers_are_ruled else (climb_by_eye, FIRST_LEDGER)
    heads = []
    for sign, staves in reaches.items():
        if staves and staves[0].distance_to(sign.y) < off_staff:
            step = staves[0].step_at(sign.y)
            heads.append(Head(sign, staves[0], round(step), unclear=_is_unclear(step)))
        elif staves:
            climbs = [climb(page, staff, sign, usual_gap) for staff in staves]
            best = min(climbs, key=lambda each: each.staff.distance_to(sign.y) + each.penalty)
            if best.missing < max(MAX_MISSING, (abs(best.step) - 4) // 4):
                heads.append(Head(sign, best.staff, best.step, unclear=best.unclear))
    moved = _agree_by_height(heads) if Source.LEDGER_VOTES in profile.sources else {}
    return [moved.get(head, head) for head in heads]


def _agree_by_height(heads: Sequence[Head]) -> dict[Head, Head]:
    """An engraver rules the ledger lines of a passage alike, so heads at one height are on one step. They vote."""
    outside = XIndex((head for head in heads if abs(head.step) > OUTSIDE), lambda head: head.sign.x)
    elected = {}
    for head in (head for head in heads if abs(head.step) > OUTSIDE):
        votes = Counter({head.step: OWN_VOTE})
        for other in outside.between(head.sign.x - PASSAGE, head.sign.x + PASSAGE):
            if other.staff == head.staff and abs(other.sign.y - head.sign.y) < SAME_HEIGHT:
                votes[other.step] += 1 if other.unclear else CLEAR_VOTE
        [(step, count)] = votes.most_common(1)
        if step != head.step:
            elected[head] = replace(head, step=step, unclear=True, moved_by=Source.LEDGER_VOTES)
        elif head.unclear and count > OWN_VOTE + 2 * CLEAR_VOTE and len(votes) == 1:
            elected[head] = replace(head, unclear=False)
    return elected


def with_brackets(heads: Sequence[Head], brackets: Sequence[Symbol]) -> list[Head]:
    """A pair of brackets belongs to the head in its middle; a tall pair, to every head that it holds."""
    row, changed = XIndex(heads, lambda head: head.sign.x), dict[Head, Head]()
    for pair in brackets:
        held = [head for head in row.between(pair.box.left, pair.box.right) if pair.box.holds(head.sign.x, head.sign.y)]
        if pair.box.height <= BRACKETS_OF_ONE:
            held = sorted(held, key=lambda head: abs(head.sign.x - pair.x) + abs(head.sign.y - pair.y))[:1]
        changed |= {head: replace(head, brackets=pair) for head in held}
    return [changed.get(head, head) for head in heads]


def _is_unclear(step: float) -> bool:
    """A head just outside the staff hangs a little further out on old plates, and is no less clear for it."""
    return abs(step) < OUTSIDE and abs(step - round(step)) > MAX_OFF_STEP
