"""Which head an accidental stands before."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Head, height_of, of_family
from omrnet.notation.nearby import XIndex, pair_off
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_GAP: Spaces = 1.8  # to a head of its own
MAX_STACKED_GAP: Spaces = 5.0  # with a chord's other accidentals or heads in between
MAX_RISE: Spaces = 0.42  # just short of the next line or space
MAX_LOOSE_RISE: Spaces = 0.8  # a hand is less exact, but then writes the sign right before its head
HUGGING: Spaces = 0.5
OWN_BARLINE: Spaces = 1.5  # an upright line whose middle is further from a staff's is none of its bar lines
OWN_STACK: Spaces = 4.0  # a sign that is further up or down is another staff's
STACK_GAP: Spaces = 0.2  # between stacked accidentals
SIDE_BY_SIDE: Spaces = 0.35  # by which the two heads of a second may overlap, or stand apart
RISE_WEIGHT = 3  # in choosing a head, being level counts for much
GAP_WEIGHT = 0.4  # and being near for little
DOUBT_WEIGHT = 1.5  # of two signs before one head, the surer is its own


def with_accidentals(heads: Sequence[Head], signs: Sequence[Symbol]) -> list[Head]:
    """Give each head its accidental. The signs of a key are taken back when the key is read."""
    row, accidentals = XIndex(heads, lambda head: head.sign.box.left), of_family(signs, Family.ACCIDENTAL)
    fillers = XIndex([*accidentals, *(head.sign for head in heads)], lambda sign: sign.x)
    fences = XIndex(of_family(signs, Family.BARLINE), lambda sign: sign.x)

    def left_edge(head: Head) -> Spaces:
        """Of two heads that stand side by side as a second, the right one's accidental stands before both."""
        box = head.sign.box
        beside = row.between(box.left - box.width - SIDE_BY_SIDE, box.left - box.width + SIDE_BY_SIDE)
        seconds = (other for other in beside if other.staff == head.staff and abs(other.step - head.step) == 1)
        return min((other.sign.box.left for other in seconds), default=box.left)

    def offers(accidental: Symbol) -> Iterator[tuple[float, Symbol, Head]]:
        edge, y = accidental.box.right, height_of(accidental)
        for head in row.between(edge - 0.5, edge + MAX_STACKED_GAP):
            gap, rise = head.sign.box.left - edge, abs(head.sign.y - y) / head.staff.size
            max_rise = MAX_LOOSE_RISE if gap < HUGGING else MAX_RISE
            is_fenced = any(abs(line.y - head.staff.middle) < OWN_BARLINE for line in fences.between(edge, head.sign.x))
            if rise > max_rise or is_fenced:
                continue
            between = [sign for sign in fillers.between(edge, head.sign.box.left) if abs(sign.y - y) < OWN_STACK]
            if gap - sum(sign.box.width + STACK_GAP for sign in between) <= MAX_GAP:
                stack = sum(sign.box.width for sign in between if sign.family is accidental.family)
                room = (gap + left_edge(head) - edge - stack) / 2  # a stack, or a second, partly explains a gap
                yield RISE_WEIGHT * rise + GAP_WEIGHT * room - DOUBT_WEIGHT * accidental.confidence, accidental, head

    owned = {head: accidental for accidental, head in pair_off(offer for sign in accidentals for offer in offers(sign))}
    return [replace(head, accidental=owned[head]) if head in owned else head for head in heads]
