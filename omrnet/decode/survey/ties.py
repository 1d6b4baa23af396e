"""The ends of curves that sit where a tie's would. Pitch and time later decide whether they are ties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from omrnet.decode.layout import Head, Sign
from omrnet.decode.survey.nearby import Row, pair_off
from omrnet.notation.geometry import Spaces

MAX_TIE_GAP: Spaces = 2.6  # from the middle of a head; a dot or a flag may come between
TIE_RISE: tuple[Spaces, Spaces] = (-0.3, 1.35)  # from the middle of a head, toward the tie's own side


def attach_tie_ends(heads: Sequence[Head], ends: Sequence[Sign]) -> None:
    row = Row(heads, lambda head: head.sign.x)

    def offers(end: Sign, way: int) -> Iterator[tuple[float, Sign, Head]]:
        for head in row.between(*sorted((end.x + way * 0.5, end.x - way * MAX_TIE_GAP))):
            rise = (head.sign.y - end.y) * (1 if "Over" in end.name else -1)
            if TIE_RISE[0] <= rise <= TIE_RISE[1]:
                yield abs(rise - 0.5) + 0.4 * abs(way * (end.x - head.sign.x) - 0.5), end, head

    starts, stops = ([sign for sign in ends if sign.name.endswith(word)] for word in ("Start", "End"))
    for start, head in pair_off(offer for sign in starts for offer in offers(sign, 1)):
        head.tie_out = start.name.removesuffix("Start")
    for stop, head in pair_off(offer for sign in stops for offer in offers(sign, -1)):
        head.tie_in = stop.name.removesuffix("End")
