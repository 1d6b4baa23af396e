"""A hairpin that the end of a line cuts in two is one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.decode.parts.ensemble import Ensemble
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Placed, System, SystemStaff
from omrnet.notation.score import DirectionKind

LINE_END: Spaces = 1.5  # from the last bar line
COMES_IN: Spaces = 0.8  # before the first note


def with_hairpins_joined(systems: Sequence[System], ensemble: Ensemble) -> list[System]:
    changes: dict[tuple[SystemStaff, Placed], Placed] = {}
    tracks = [dict(zip(rows, system.lines, strict=True)) for system, rows in zip(systems, ensemble.rows, strict=True)]
    for system, (before, after) in zip(systems, pairwise(tracks), strict=False):
        for line, following in ((before[track], after[track]) for track in before.keys() & after.keys()):
            end = min(system.stacks[-1].right, line.staff.right) - LINE_END
            cut = [each for each in line.directions if each.until and each.until > end]
            rest = [each for each in following.directions if each.until and each.x < following.start - COMES_IN]
            if cut and rest and cut[-1].kind is rest[0].kind is not DirectionKind.WORDS:
                changes[line, cut[-1]] = replace(changes.get((line, cut[-1]), cut[-1]), until=None)
                changes[following, rest[0]] = replace(rest[0], goes_on=True)
    changed = {line for line, _ in changes}

    def joined(line: SystemStaff) -> SystemStaff:
        directions = (changes.get((line, placed), placed) for placed in line.directions)
        return replace(line, directions=tuple(directions)) if line in changed else line

    return [system.with_lines(joined) for system in systems]
