"""Which staff a head belongs to, and on which line or space it stands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from statistics import median

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Head, Sign
from omrnet.notation.nearby import Row
from omrnet.notation.staff import Staff
from omrnet.preprocess.page import FlatPage
from omrnet.survey.hand_ledgers import FIRST_LEDGER, climb_by_hand
from omrnet.survey.ledgers import OFF_STAFF, climb_to

MAX_REACH: Spaces = 9.0  # from a staff to the furthest sign that is its own
MAX_OVERHANG: Spaces = 1.0  # past either end of a staff
MAX_OFF_STEP = 0.3  # from its line or space, before a head's pitch is in doubt
MAX_MISSING = 2  # a head that lacks so many ledger lines is a metronome mark or a letter
OUTSIDE = 5  # steps from the middle line to the first place off the staff
SAME_COLUMN: Spaces = 0.4  # heads so near stand over each other
HEAD_HEIGHTS: tuple[Spaces, Spaces] = (0.5, 1.1)
SAME_HEAD = 0.25  # of a head's height: two that are nearer are one head that two voices share
UNDER_A_THIRD = 0.62  # and up to here they are a second apart
A_CLOSE_THIRD = 0.55  # if both are sure
SURE_HEAD = 0.97
A_THIRD = (1.25, 2.7)  # steps between the middles of two stacked heads
PASSAGE: Spaces = 20.0  # to either side of a head
SAME_HEIGHT: Spaces = 0.15
CLEAR_VOTE = 2  # of a head whose ledger lines are plain; any other has one
OWN_VOTE = 1  # more, for the step that a head has
BRACKETS_OF_ONE: Spaces = 2.6  # the tallest that are put around a single head


def nearest_staff(staves: Sequence[Staff], sign: Sign) -> Staff | None:
    return min(_in_reach(staves, sign), key=lambda staff: staff.distance_to(sign.y), default=None)


def _in_reach(staves: Sequence[Staff], sign: Sign) -> list[Staff]:
    return [
        staff
        for staff in staves
        if staff.distance_to(sign.y) <= MAX_REACH and staff.left - MAX_OVERHANG <= sign.x <= staff.right + MAX_OVERHANG
    ]


def place_heads(page: FlatPage, signs: Sequence[Sign], by_hand: bool = False) -> list[Head]:
    """A head off the staff belongs to the staff that its ledger lines lead to."""
    signs = _without_ghosts(signs)
    reaches = {
        sign: sorted(_in_reach(page.staves, sign), key=lambda staff: staff.distance_to(sign.y))[:2] for sign in signs
    }
    outside = [sign for sign, staves in reaches.items() if staves and staves[0].distance_to(sign.y) >= OFF_STAFF]
    gaps = [
        gap for sign in outside[:: len(outside) // 40 + 1] for gap in climb_to(page, reaches[sign][0], sign, 1).gaps
    ]
    usual_gap = median(gaps) if len(gaps) > 2 else 1.0
    climb, off_staff = (climb_by_hand, FIRST_LEDGER) if by_hand else (climb_to, OFF_STAFF)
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
    _close_thirds(heads)
    if not by_hand:
        _agree_by_height(heads)
    return heads


def _agree_by_height(heads: Sequence[Head]) -> None:
    """An engraver rules the ledger lines of a passage alike, so heads at one height are on one step. They vote."""
    outside = Row((head for head in heads if abs(head.step) > OUTSIDE), lambda head: head.sign.x)
    elected = {}
    for head in (head for head in heads if abs(head.step) > OUTSIDE):
        votes = Counter({head.step: OWN_VOTE})
        for other in outside.between(head.sign.x - PASSAGE, head.sign.x + PASSAGE):
            if other.staff == head.staff and abs(other.sign.y - head.sign.y) < SAME_HEIGHT:
                votes[other.step] += 1 if other.unclear else CLEAR_VOTE
        [(step, count)] = votes.most_common(1)
        if step != head.step or (count > OWN_VOTE + 2 * CLEAR_VOTE and len(votes) == 1):
            elected[head] = step
    for head, step in elected.items():
        head.step, head.unclear = step, step != head.step


def _close_thirds(heads: Sequence[Head]) -> None:
    """Stacked heads that all but touch are a third apart. Old, large punches push the outer one off its line."""
    row = Row((head for head in heads if not head.unclear), lambda head: head.sign.x)
    for head in (head for head in heads if head.unclear and abs(head.step) <= OUTSIDE):
        for other in row.between(head.sign.x - SAME_COLUMN, head.sign.x + SAME_COLUMN):
            steps = head.staff.step_at(head.sign.y) - head.staff.step_at(other.sign.y)
            if other.staff == head.staff and A_THIRD[0] < abs(steps) < A_THIRD[1]:
                head.step = other.step + (2 if steps > 0 else -2)


def attach_brackets(heads: Sequence[Head], brackets: Sequence[Sign]) -> None:
    """A pair of brackets belongs to the head in its middle; a tall pair, to every head that it holds."""
    row = Row(heads, lambda head: head.sign.x)
    for pair in brackets:
        held = [head for head in row.between(pair.box.left, pair.box.right) if pair.box.holds(head.sign.x, head.sign.y)]
        if pair.box.height <= BRACKETS_OF_ONE:
            held = sorted(held, key=lambda head: abs(head.sign.x - pair.x) + abs(head.sign.y - pair.y))[:1]
        for head in held:
            head.brackets = pair


def _is_unclear(step: float) -> bool:
    """A head just outside the staff hangs a little further out on old plates, and is no less clear for it."""
    return abs(step) < OUTSIDE and abs(step - round(step)) > MAX_OFF_STEP


def _height(head: Sign) -> Spaces:
    """A head fills a space of its staff, however far its ink has spread."""
    return min(max(head.box.height, HEAD_HEIGHTS[0]), HEAD_HEIGHTS[1])


def _without_ghosts(signs: Sequence[Sign]) -> list[Sign]:
    """Heads a second apart cannot stand over each other: between stacked open heads, the gap is seen as one."""
    row = Row(signs, lambda sign: sign.x)
    kept: set[Sign] = set()
    for sign in sorted(signs, key=lambda sign: -sign.confidence):
        rivals = (other for other in row.between(sign.x - SAME_COLUMN, sign.x + SAME_COLUMN) if other in kept)
        least = A_CLOSE_THIRD if sign.confidence >= SURE_HEAD else UNDER_A_THIRD
        if sign.confidence == 1 or not any(SAME_HEAD < abs(o.y - sign.y) / _height(o) < least for o in rivals):
            kept.add(sign)
    return [sign for sign in signs if sign in kept]
