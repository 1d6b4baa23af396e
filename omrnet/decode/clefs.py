"""The clef in force at each place of each line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from omrnet.decode.hand_clefs import written_clefs
from omrnet.decode.kinds import clefs_of_all_kinds
from omrnet.decode.parts import Ensemble
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Line, Sign, System, of_family
from omrnet.notation.pitch import BASS, TREBLE, Clef, ClefSign
from omrnet.notation.staff import Staff
from omrnet.notation.vocabulary import PERCUSSION_CLEF, TAB_CLEF, Family, clef_octave

MAX_OFF_STAFF: Spaces = 0.6  # from the staff to the middle of a clef
F_CLEF_EYE = 0.3  # an F clef's line lies this far down its height
SURE_CHANGE = 0.6  # the confidence that a clef in mid-line needs
SURE_OCTAVE = 0.97  # the confidence at which a clef may differ by an octave from its staff's others
RARE_OCTAVE = 0.15
OCTAVE_FIGURE: Spaces = 0.9  # that a clef's little 8 adds to its height
BARITONE_LINE = 3.3  # an F clef is on the fourth line, unless it is plainly on the third
SUBBASS_LINE = 4.7  # or on the fifth
FRENCH_STEP = -1.7  # the middle of a G clef on the lowest line; on the second it is about 0
FULL_G_CLEF: Spaces = 6.0  # a smaller one is a change of clef, which sits lower anyway
_COMMONNESS = {"gClef": 1.0, "fClef": 1.0, "cClef": 1.0, "gClef8vb": 0.8}  # the last is every tenor's clef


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
    usual = _usual_names(systems, ensemble)
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for line, track in zip(system.lines, rows, strict=True):
            signs = clef_signs(line)
            if line.handwritten:
                printed = written_clefs(line, signs, current.get(track))
            else:
                names = {s: s.name if s.confidence >= SURE_OCTAVE else usual[track, s.name[0]] for s in signs}
                printed = tuple((sign.x, _clef(sign, name, line.staff)) for sign, name in names.items())
            printed = clefs_of_all_kinds(line, printed, current.get(track))
            first_note = next((chord.x for chord in line.chords if chord.heads), line.staff.right)
            if track not in current and printed and printed[0][0] < first_note:
                current[track] = printed[0][1]
            elif track not in current:
                current[track], name = (BASS, "bass") if ensemble.tracks[track].staff else (TREBLE, "treble")
                warnings.append(f"page {system.page}: a staff has no clef; {name} was assumed")
            clefs[line] = Clefs(current[track], printed)
            current[track] = clefs[line].at(float("inf"))
    return clefs, warnings


def _usual_names(systems: Sequence[System], ensemble: Ensemble) -> dict[tuple[int, str], str]:
    """For each track, the form of its G, F and C clefs: a tiny 8 is easily missed, and as easily imagined."""
    votes: dict[tuple[int, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for line, track in zip(system.lines, rows, strict=True):
            for sign in clef_signs(line):
                for name, chance in sign.odds.items():
                    if name.startswith(f"{sign.name[0]}Clef"):
                        votes[track, name[0]][name] += chance * _COMMONNESS.get(name, RARE_OCTAVE)
    return {key: max(tally, key=tally.__getitem__) for key, tally in votes.items()}


def clef_signs(line: Line, drums: bool = False) -> list[Sign]:
    """The clefs that give a pitch, and with ``drums`` the percussion clefs too."""
    start = line.chords[0].x if line.chords else line.staff.right
    return [
        sign
        for sign in of_family(line.signs, Family.CLEF)
        if sign.name != TAB_CLEF
        and (drums or sign.name != PERCUSSION_CLEF)
        and line.staff.distance_to(sign.y) <= MAX_OFF_STAFF
        and (sign.x < start or sign.confidence >= SURE_CHANGE)
    ]


def _clef(sign: Sign, name: str, staff: Staff) -> Clef:
    octave = clef_octave(name)
    top, bottom = sign.box.top + OCTAVE_FIGURE * (octave > 0), sign.box.bottom - OCTAVE_FIGURE * (octave < 0)
    if sign.name.startswith("c"):
        return Clef(ClefSign.C, min(5, max(1, round(3 + staff.step_at((top + bottom) / 2) / 2))), octave)
    if sign.name.startswith("f"):
        line = 3 + staff.step_at(top + F_CLEF_EYE * (bottom - top)) / 2
        return Clef(ClefSign.F, 3 if line < BARITONE_LINE else 5 if line > SUBBASS_LINE else 4, octave)
    return Clef(
        ClefSign.G,
        1 if not octave and staff.step_at(sign.y) < FRENCH_STEP and sign.box.height > FULL_G_CLEF else 2,
        octave,
    )
