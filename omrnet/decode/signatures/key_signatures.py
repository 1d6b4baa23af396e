"""The accidentals that open one bar of one staff, and how well they spell each key."""

from __future__ import annotations

from dataclasses import dataclass

from omrnet.decode.signatures.clefs import Clefs
from omrnet.notation.calibration import Thresholds
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import HUG, MeasureStack, SystemStaff, height_of, of_family
from omrnet.notation.pitch import LETTERS, SHARP_ORDER
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_MISPLACEMENT = 0.9  # steps between a sign and its place in a signature
MISSING: Cost = 1.0  # a sign of the key that is not there
STRAY: Cost = 1.2  # a sign that is neither of the key nor before a note
LOOSE: Cost = 0.5  # an accidental that stands far from its note
STOLEN: Cost = 0.4  # a sign taken for the key, though it hugs a note
MAX_KEY_STEP = 5 + MAX_MISPLACEMENT  # from the middle line: the G sharp of the treble clef is 5


@dataclass(frozen=True)
class Signature:
    """The accidentals before a bar's first note, with the white key that each stands on."""

    signs: tuple[tuple[Symbol, float], ...]
    gaps: dict[Symbol, Spaces]  # to the head that a sign could belong to
    stated: int | None  # a key that holds whatever the signs spell
    sure: Thresholds

    def match(self, key: int) -> list[Symbol]:
        """The signs that spell a key, in its order."""
        name = "accidentalSharp" if key > 0 else "accidentalFlat"
        matched, start = [], 0
        for letter in _letters(key):
            for index, (sign, degree) in enumerate(self.signs[start:], start):
                if sign.odds.get(name, 0) > self.sure.key_sign and _names(degree, letter):
                    matched.append(sign)
                    start = index + 1
                    break
        return matched

    def cost(self, key: int) -> Cost:
        matched = self.match(key)
        cost = MISSING * (abs(key) - len(matched))
        for sign, _ in self.signs:
            if sign in matched:
                cost += STOLEN * (self.gaps.get(sign, HUG) < HUG)
            elif sign.name != "accidentalNatural":
                cost += self._as_accidental(sign)
        return cost

    def cost_of_no_key(self) -> Cost:
        return sum(self._as_accidental(sign) for sign, _ in self.signs)

    def _as_accidental(self, sign: Symbol) -> Cost:
        return LOOSE * (self.gaps[sign] >= HUG) if sign in self.gaps else STRAY * sign.confidence

    @property
    def naturals(self) -> list[float]:
        """The white keys of those that are no note's."""
        loose = ((sign, degree) for sign, degree in self.signs if self.gaps.get(sign, HUG) >= HUG)
        return [degree for sign, degree in loose if sign.name == "accidentalNatural"]

    def cancels(self, key: int) -> bool:
        """Whether naturals stand in the places of most of a key's signs."""
        cancelled = sum(any(_names(degree, letter) for degree in self.naturals) for letter in _letters(key))
        return 2 * cancelled > abs(key)


def _letters(key: int) -> str:
    return (SHARP_ORDER if key > 0 else SHARP_ORDER[::-1])[: abs(key)]


def _names(degree: float, letter: str) -> bool:
    return abs((degree - LETTERS.index(letter) + 3.5) % 7 - 3.5) < MAX_MISPLACEMENT


def courtesy_signature(line: SystemStaff, last: MeasureStack, clefs: Clefs) -> Signature:
    """The one after a line's last bar, which warns of the next line's key."""
    return signature_in(line, MeasureStack(last.right, line.staff.right + 1, last.closing, None, ()), clefs)


def signature_in(line: SystemStaff, stack: MeasureStack, clefs: Clefs) -> Signature:
    chords = sorted((chord for chord in (*line.chords, *line.cues) if stack.holds(chord.x)), key=lambda chord: chord.x)
    end = min((chord.body.left for chord in chords), default=stack.right)
    meters = [
        s.x for s in of_family(line.signs, Family.METER) if stack.left < s.x < end and line.staff.distance_to(s.y) == 0
    ]
    opening = (s for s in of_family(line.signs, Family.ACCIDENTAL) if stack.left < s.x < min([end, *meters]))
    steps = {sign: line.staff.step_at(height_of(sign)) for sign in opening if sign not in line.note_accidentals}
    signs = tuple(
        (sign, clefs.at(sign.x).degree_at(0) + step) for sign, step in steps.items() if abs(step) < MAX_KEY_STEP
    )
    gaps: dict[Symbol, Spaces] = {}
    for chord in chords[:3] if not meters else ():
        gaps |= chord.accidental_gaps()
    return Signature(signs, gaps, next((key for x, key in line.stated_keys if stack.holds(x)), None), line.profile.sure)
