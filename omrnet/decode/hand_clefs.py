"""Clefs by hand, which stand only roughly on their lines and take forms that the detector is unsure of."""

from __future__ import annotations

from omrnet.notation.layout import Line, Sign
from omrnet.notation.pitch import BASS, TREBLE, Clef, ClefSign
from omrnet.notation.vocabulary import clef_octave

SURE_CHANGE = 0.75  # the confidence that a clef needs to differ from the one in force
SURE_OCTAVE = 0.97  # and to have a little 8, for which a flourish is easily taken
_RARITY = {1: 0.0, 2: 0.75, 3: 0.0, 4: 0.0, 5: 0.75}  # of a C clef on each line, as a distance from it


def written_clefs(line: Line, signs: list[Sign], in_force: Clef | None) -> tuple[tuple[float, Clef], ...]:
    """Each with its place. A G or F clef is on its usual line wherever it was drawn."""
    clefs = []
    for sign in signs:
        if in_force is None or sign.confidence >= SURE_CHANGE:
            in_force = _clef(sign, line)
        clefs.append((sign.x, in_force))
    return tuple(clefs)


def _clef(sign: Sign, line: Line) -> Clef:
    octave = clef_octave(sign.name) if sign.confidence >= SURE_OCTAVE else 0
    if sign.name.startswith("c"):
        height = 3 + line.staff.step_at(sign.y) / 2
        return Clef(ClefSign.C, min(_RARITY, key=lambda number: abs(number - height) + _RARITY[number]), octave)
    usual = BASS if sign.name.startswith("f") else TREBLE
    return Clef(usual.sign, usual.line, octave)
