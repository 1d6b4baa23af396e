"""Pitched staves, drum staves and tablature. The shared rules ask here, and never which kind they have."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.decode.kinds.drums import Drums
from omrnet.decode.kinds.kind import Kind, PrintedClefs
from omrnet.decode.kinds.tablature import Tablature
from omrnet.decode.parts import Ensemble
from omrnet.notation.layout import Line, System
from omrnet.notation.pitch import Clef
from omrnet.notation.score import Part

KINDS = (Kind(), Drums(), Tablature())  # one that joins parts comes last
_BY_SIGN = {sign: kind for kind in KINDS for sign in kind.signs}


def kind_under(clef: Clef) -> Kind:
    return _BY_SIGN[clef.sign]


def clefs_of_all_kinds(line: Line, printed: PrintedClefs, inherited: Clef | None) -> PrintedClefs:
    for kind in KINDS:
        printed = kind.clefs(line, printed, inherited)
    return printed


def finish_parts(
    parts: Sequence[Part], systems: Sequence[System], ensemble: Ensemble
) -> tuple[tuple[Part, ...], list[str]]:
    lines: list[list[Line]] = [[] for _ in parts]
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for line, row in zip(system.lines, rows, strict=True):
            lines[ensemble.tracks[row].part].append(line)
    warnings = []
    for kind in KINDS:
        parts, own = kind.finish(parts, lines)
        warnings += own
    return tuple(parts), warnings
