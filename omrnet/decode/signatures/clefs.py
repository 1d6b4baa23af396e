"""The clef in force at each place of each line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf

from omrnet.decode.parts.ensemble import Ensemble
from omrnet.decode.signatures.drum_clefs import PrintedClefs, with_drum_clefs
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import System, SystemStaff, of_family
from omrnet.notation.pitch import BASS, TAB, TREBLE, Clef, ClefSign
from omrnet.notation.profile import Profile
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import PERCUSSION_CLEF, TAB_CLEF, Family, clef_octave

MAX_OFF_STAFF: Spaces = 0.6  # from the staff to the middle of a clef
F_CLEF_EYE = 0.3  # an F clef's line lies this far down its height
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
    printed: PrintedClefs

    def at(self, x: Spaces) -> Clef:
        return next((clef for place, clef in reversed(self.printed) if place < x), self.inherited)


def read_clefs(systems: Sequence[System], ensemble: Ensemble) -> tuple[dict[SystemStaff, Clefs], list[str]]:
    """The clefs of every line, and a warning for each staff that begins with none."""
    current: dict[int, Clef] = {}
    clefs, warnings = {}, []
    usual = _usual_names(systems, ensemble)
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for line, track in zip(system.lines, rows, strict=True):
            printed = _pitched_clefs(line, partial(_name_of, line, usual, track), current.get(track))
            printed = ((-inf, TAB),) if line.staff.has_strings else with_drum_clefs(line, printed, current.get(track))
            first_note = next((chord.x for chord in line.chords if chord.heads), line.staff.right)
            if track not in current and printed and printed[0][0] < first_note:
                current[track] = printed[0][1]
            elif track not in current:
                current[track], name = (BASS, "bass") if ensemble.tracks[track].staff else (TREBLE, "treble")
                warnings.append(f"page {system.page}: a staff has no clef; {name} was assumed")
            clefs[line] = Clefs(current[track], printed)
            current[track] = clefs[line].at(float("inf"))
    return clefs, warnings


def _name_of(line: SystemStaff, usual: Mapping[tuple[int, str], str], track: int, sign: Symbol) -> str:
    """A pen's flourish is easily taken for a clef's little 8, and a hand repeats it from line to line."""
    if sign.confidence >= line.profile.sure.clef_octave:
        return sign.name
    return usual[track, sign.name[0]] if line.profile.clefs_are_exact else f"{sign.name[0]}Clef"


def _pitched_clefs(line: SystemStaff, name_of: Callable[[Symbol], str], in_force: Clef | None) -> PrintedClefs:
    """A hand's clefs take forms that the detector is unsure of, so there the one in force is slow to yield."""
    clefs, is_steady = [], Source.STEADY_CLEFS in line.profile.sources
    for sign in clef_signs(line):
        if in_force is None or not is_steady or sign.confidence >= line.profile.sure.other_clef:
            in_force = _clef(sign, name_of(sign), line.staff, line.profile)
        clefs.append((sign.x, in_force))
    return tuple(clefs)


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


def clef_signs(line: SystemStaff, drums: bool = False) -> list[Symbol]:
    """The clefs that give a pitch, and with ``drums`` the percussion clefs too."""
    unwanted = (TAB_CLEF,) if drums else (TAB_CLEF, PERCUSSION_CLEF)
    on_staff = (sign for sign in of_family(line.signs, Family.CLEF) if line.staff.distance_to(sign.y) <= MAX_OFF_STAFF)
    believed = (sign for sign in on_staff if sign.x < line.start or sign.confidence >= line.profile.sure.clef_change)
    return [sign for sign in believed if sign.name not in unwanted]


def _clef(sign: Symbol, name: str, staff: Staff, profile: Profile) -> Clef:
    octave = clef_octave(name)
    top, bottom = sign.box.top + OCTAVE_FIGURE * (octave > 0), sign.box.bottom - OCTAVE_FIGURE * (octave < 0)
    if sign.name.startswith("c"):
        height = 3 + staff.step_at((top + bottom) / 2) / 2
        misfits = {line: abs(line - height) + (profile.odd_c_clef if line in (2, 5) else 0) for line in range(1, 6)}
        return Clef(ClefSign.C, min(misfits, key=misfits.__getitem__), octave)
    if sign.name.startswith("f"):
        height = 3 + staff.step_at(top + F_CLEF_EYE * (bottom - top)) / 2 if profile.clefs_are_exact else 4
        return Clef(ClefSign.F, 3 if height < BARITONE_LINE else 5 if height > SUBBASS_LINE else 4, octave)
    is_french = not octave and staff.step_at(sign.y) < FRENCH_STEP and sign.box.height > FULL_G_CLEF
    return Clef(ClefSign.G, 1 if is_french and profile.clefs_are_exact else 2, octave)
