"""The signs and words that send the player elsewhere."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.geometry import Spaces
from omrnet.notation.score import Jump
from omrnet.notation.symbol import Symbol


def _above(bar: TimedBar, name: str, left: Spaces, right: Spaces) -> list[Symbol]:
    top = bar.place.system.lines[0]
    return [sign for sign in top.signs if sign.name == name and left <= sign.x < right and sign.y < top.staff.top]


def read_jumps(timed: Sequence[TimedBar]) -> list[tuple[Jump, ...]]:
    """Two coda signs are the leap and its landing; unless words say so, the way back is before the landing."""

    def boundaries(name: str) -> list[int]:
        """Each sign stands at the bar line that it is nearer to: the one before the bar of this index."""
        found = set()
        for index, bar in enumerate(timed):
            stack = bar.place.stack
            first_note = min((t.chord.x for t in bar.rhythm.timed), default=stack.left)
            found |= {
                index + (sign.x > (first_note + stack.right) / 2) for sign in _above(bar, name, stack.left, stack.right)
            }
        return sorted(found)

    segnos, codas = boundaries("segno"), boundaries("coda")
    jumps = [(index, Jump.SEGNO) for index in segnos[:1]] + [(index, Jump.CODA) for index in codas[-1:]]
    places = enumerate(bar.place for bar in timed)
    words = ((i, place, each) for i, place in places for line in place.system.lines for each in line.directions)
    worded = [(index, each.jump) for index, place, each in words if each.jump and place.takes(each.x)]
    said = {jump for _, jump in worded}
    if len(codas) > 1 and Jump.TO_CODA not in said:
        jumps.append((codas[0] - 1, Jump.TO_CODA))
    if not said & {Jump.DAL_SEGNO, Jump.DA_CAPO}:
        if len(codas) > 1:
            jumps.append((codas[-1] - 1, Jump.DAL_SEGNO if segnos else Jump.DA_CAPO))
        elif len(segnos) > 1:  # old editions print the sign again in place of "D.S."
            jumps.append((segnos[-1] - 1, Jump.DAL_SEGNO))
    jumps = list(dict.fromkeys(jumps + worded))
    return [tuple(jump for at, jump in jumps if at == index) for index in range(len(timed))]
