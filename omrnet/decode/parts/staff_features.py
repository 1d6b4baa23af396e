"""What tells one staff of a system from another, and the cost of taking it for a staff seen elsewhere."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean

from omrnet.decode.parts.staff_names import Likeness, likeness, names_beside
from omrnet.notation.evidence import Cost
from omrnet.notation.layout import System, SystemStaff, of_family
from omrnet.notation.vocabulary import ALTERATIONS, Family

OTHER_ROLE: Cost = 1.5  # a braced staff taken for a lone one, or an upper for a lower
OTHER_CLEF: Cost = 1.0
OTHER_CLEF_OCTAVE: Cost = 0.5  # its little 8 is easily missed
OTHER_KEY: Cost = 0.5
OTHER_SIZE: Cost = 1.0
OTHER_LYRICS: Cost = 0.4  # one is sung, and the other is played
OTHER_RANGE: Cost = 0.03  # for each step between the middles of their notes
MOST_UNLIKE: Cost = 3.0  # whatever else differs, only a name can show that a staff is a new part's
OTHER_RULING: Cost = 10.0  # a tablature or a single line is never the same staff as five lines
SMALL = 0.9
_NAME_COSTS = {
    Likeness.SAME: -2.0,
    Likeness.OTHER_NUMBER: -1.0,  # a stroke of "II" is easily lost
    Likeness.UNRELATED: 0.0,
    Likeness.OTHER_INSTRUMENT: 5.0,
}


@dataclass(frozen=True)
class StaffFeatures:
    """One line of the ``system``-th system. ``clefs`` are its first and last, and ``place`` is within its brace."""

    system: int
    name: str
    place: int | None
    bracket: range | None
    clefs: tuple[str, str]
    key: int
    small: bool
    sung: bool
    ruling: tuple[int, float]  # the number of its lines, and their gap
    height: float | None  # the mean step of its notes


def features_of(system: System, number: int) -> list[StaffFeatures]:
    places = {row: row - brace.start for brace in system.braces for row in brace}
    sights = []
    for row, (line, name) in enumerate(zip(system.lines, names_beside(system), strict=True)):
        clefs = [sign.name for sign in of_family(line.signs, Family.CLEF)] or [""]
        steps = [head.step for chord in line.chords for head in chord.heads]
        sights.append(
            StaffFeatures(
                number,
                name,
                places.get(row),
                next((span for span in system.brackets if row in span), None),
                (clefs[0], clefs[-1]),
                _rough_key(line),
                line.staff.size < SMALL,
                any(chord.syllables for chord in line.chords),
                (line.staff.lines, line.staff.gap),
                fmean(steps) if steps else None,
            )
        )
    return sights


def _rough_key(line: SystemStaff) -> int:
    """The keys are read once the parts are known. Here it is enough that two staves differ."""
    of_notes = {head.accidental for chord in line.chords[:1] for head in chord.heads}
    signs = (sign for sign in of_family(line.signs, Family.ACCIDENTAL) if sign.x < line.start and sign not in of_notes)
    return sum(ALTERATIONS.get(sign.name, 0) for sign in signs)


def unlikeness(sight: StaffFeatures, other: StaffFeatures, names: Iterable[str]) -> Cost:
    """``other`` is the nearest sight of a staff of the score, and ``names`` are all that it has gone by."""
    if sight.ruling != other.ruling:
        return OTHER_RULING
    earlier, later = sorted((sight, other), key=lambda each: each.system)
    cost = _clef_cost(earlier.clefs[1], later.clefs[0])
    cost += OTHER_ROLE if sight.place != other.place else 0
    cost += OTHER_KEY if sight.key != other.key else 0
    cost += OTHER_SIZE if sight.small != other.small else 0
    if sight.height is not None and other.height is not None:
        cost += OTHER_RANGE * abs(sight.height - other.height) + (OTHER_LYRICS if sight.sung != other.sung else 0)
    by_name = (_NAME_COSTS[likeness(sight.name, name)] for name in names if sight.name)
    return min(cost, MOST_UNLIKE) + min(by_name, default=0)


def _clef_cost(first: str, second: str) -> Cost:
    if first == second:
        return 0
    return OTHER_CLEF_OCTAVE if first[:1] == second[:1] else OTHER_CLEF
