"""The clef in force at each place of each line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from omrnet.decode.layout import Line, Sign, System, of_family
from omrnet.decode.parts import Ensemble
from omrnet.notation.geometry import Spaces
from omrnet.notation.pitch import BASS, TREBLE, Clef, ClefSign
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import Staff

MAX_OFF_STAFF: Spaces = 0.6  # from the staff to the middle of a clef
F_CLEF_EYE = 0.3  # an F clef's line lies this far down its height
SURE_CHANGE = 0.6  # the confidence that a clef in mid-line needs


@dataclass(frozen=True)
class Clefs:
    """The clef that a line inherits, and those printed on it."""

    inherited: Clef
    printed: tuple[tuple[Spaces, Clef], ...]

    def at(self, x: Spaces) -> Clef:
        return next((clef for place, clef in reversed(self.printed) if place < x), self.inherited)


def read_clefs(systems: Sequence[System], ensemble: Ensemble) -> tuple[dict[Line, Clefs], list[str]]:
    """The clefs of every line, and a warning for each staff that begins with none."""
    current: dict[int, Clef] = {}
    clefs, warnings = {}, []
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for line, track in zip(system.lines, rows, strict=True):
            printed = tuple((sign.x, _clef(sign, line.staff)) for sign in clef_signs(line))
            first_note = next((chord.x for chord in line.chords if chord.heads), line.staff.right)
            if track not in current and printed and printed[0][0] < first_note:
                current[track] = printed[0][1]
            elif track not in current:
                current[track], name = (BASS, "bass") if ensemble.tracks[track].staff else (TREBLE, "treble")
                warnings.append(f"page {system.page}: a staff has no clef; {name} was assumed")
            clefs[line] = Clefs(current[track], printed)
            current[track] = clefs[line].at(float("inf"))
    return clefs, warnings


def clef_signs(line: Line) -> list[Sign]:
    start = line.chords[0].x if line.chords else line.staff.right
    return [
        sign
        for sign in of_family(line.signs, Family.CLEF)
        if line.staff.distance_to(sign.y) <= MAX_OFF_STAFF and (sign.x < start or sign.confidence >= SURE_CHANGE)
    ]


def _clef(sign: Sign, staff: Staff) -> Clef:
    octave = sign.name.endswith("8va") - sign.name.endswith("8vb")
    top, bottom = sign.box.top + 0.9 * (octave > 0), sign.box.bottom - 0.9 * (octave < 0)
    if sign.name.startswith("c"):
        return Clef(ClefSign.C, min(5, max(1, round(3 + staff.step_at((top + bottom) / 2) / 2))), octave)
    if sign.name.startswith("f"):
        line = 3 + staff.step_at(top + F_CLEF_EYE * (bottom - top)) / 2
        return Clef(ClefSign.F, 3 if line < 3.3 else 5 if line > 4.7 else 4, octave)
    return Clef(ClefSign.G, 1 if not octave and staff.step_at(sign.y) < -1.7 and sign.box.height > 6 else 2, octave)
