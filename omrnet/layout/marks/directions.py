"""The signs that belong to a moment: dynamics, hairpins and the pedal."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from omrnet.layout.marks.hairpins import Hairpin
from omrnet.layout.marks.owners import BELOW_AS_A_RULE, MAX_REACH, Beside, owners_of
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import UNTIMED, PageLayout, Placed, SystemStaff, of_family
from omrnet.notation.score import Direction, DirectionKind
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import DYNAMICS, Family

PEDAL_INSET: Spaces = 0.6  # the sign begins under its note's left edge
HAIRPIN_INSET: Spaces = 0.3  # and a hairpin a little before its note's middle
_PEDALS = {"keyboardPedalPed": DirectionKind.PEDAL_DOWN, "keyboardPedalUp": DirectionKind.PEDAL_UP}


def find_directions(
    layout: PageLayout, signs: Sequence[Symbol], hairpins: Sequence[Hairpin], sure: Thresholds
) -> Iterator[tuple[SystemStaff, Placed]]:
    for sign in (sign for sign in signs if sign.name in _PEDALS and sign.confidence >= sure.direction):
        for over in [line for line in layout.lines if 0 < sign.y - line.staff.bottom < MAX_REACH][-1:]:
            yield over, Placed(Direction(_PEDALS[sign.name], UNTIMED), sign.box.left + PEDAL_INSET, sign.y)
    dynamics = [sign for sign in of_family(signs, Family.DYNAMIC) if sign.chance_of_family >= sure.direction]
    boxes = [*(sign.box for sign in dynamics), *(hairpin.box for hairpin in hairpins)]
    owners = owners_of(layout.systems, [Beside(box, "dynamic", BELOW_AS_A_RULE) for box in boxes])
    for sign, line in zip(dynamics, owners, strict=False):
        if line:
            is_unsure = sign.confidence < sure.direction
            dynamic = Direction(DirectionKind.DYNAMIC, UNTIMED, text=DYNAMICS[sign.name], unsure=is_unsure)
            yield line, Placed(dynamic, sign.x, sign.y)
    reached: dict[SystemStaff, Spaces] = defaultdict(float)
    for (box, kind), line in zip(hairpins, owners[len(dynamics) :], strict=True):
        if line and reached[line] < box.left + 1:  # a staff has one at a time
            reached[line] = max(reached[line], box.right)
            yield line, Placed(Direction(kind, UNTIMED), box.left + HAIRPIN_INSET, box.y, until=box.right)
