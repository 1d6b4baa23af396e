"""Following each staff of the score through the systems, which may hide it or add to it.

The systems are aligned as sequences are, the fullest first: each line goes to a staff that is known so far, in
order, or else opens a new one.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from omrnet.decode.parts.staff_features import StaffFeatures, features_of, unlikeness
from omrnet.notation.evidence import Cost
from omrnet.notation.instruments import kind_of, names_several
from omrnet.notation.layout import System

NEW_STAFF: Cost = 4.0
OTHER_BRACKET: Cost = 0.7  # two lines under one bracket are given to staves that were not
LATE: Cost = 0.1  # for each staff passed over: of two like fits, the upper staff is taken
# By General MIDI program: the strings, timpani, brass and woodwind, which have one staff to a player.
_ORCHESTRA, _ORGAN = {*range(40, 44), 47, 56, 57, 58, 60, *range(64, 75)}, 19


@dataclass(frozen=True)
class Track:
    """A staff of the score: the ``staff``-th of its part."""

    part: int
    staff: int
    bracket: int | None


@dataclass(frozen=True)
class Ensemble:
    """``rows`` has, for each system, the track of each of its lines.

    ``guessed`` holds the (system, line) that would fit another track as well.
    """

    tracks: tuple[Track, ...]
    rows: tuple[tuple[int, ...], ...]
    guessed: frozenset[tuple[int, int]] = frozenset()


@dataclass(eq=False)
class _Staff:
    """A staff of the score, with every sight of it so far by the number of the system."""

    sights: dict[int, StaffFeatures] = field(default_factory=dict)
    names: dict[str, None] = field(default_factory=dict)

    def add(self, sight: StaffFeatures) -> None:
        self.sights[sight.system] = sight
        if sight.name:
            self.names[sight.name] = None

    def nearest(self, system: int) -> StaffFeatures:
        return self.sights.get(system - 1) or self.sights[min(self.sights, key=lambda other: abs(other - system))]

    @property
    def name(self) -> str:
        return next(iter(self.names), "")


def find_ensemble(systems: Sequence[System]) -> Ensemble:
    staves: list[_Staff] = []
    chosen: dict[int, list[_Staff]] = {}
    guessed: set[tuple[int, int]] = set()
    rulings = {(line.staff.lines, line.staff.gap) for system in systems for line in system.lines}
    is_solo = len(rulings) == 1 and all(len(system.lines) == 1 for system in systems)  # who may change instrument
    for number in sorted(range(len(systems)), key=lambda number: -len(systems[number].lines)):
        sights = features_of(systems[number], number)
        upper, lower = ([(0, False)],) * 2 if is_solo and staves else _fits(sights, staves)
        guessed |= {(number, line) for line in range(len(sights)) if upper[line] != lower[line]}
        chosen[number] = [_Staff() if is_new else staves[place] for place, is_new in upper]
        for sight, staff, (place, is_new) in reversed(list(zip(sights, chosen[number], upper, strict=True))):
            staff.add(sight)
            if is_new:
                staves.insert(place, staff)
    rows = tuple(tuple(map(staves.index, chosen[number])) for number in range(len(systems)))
    return Ensemble(_tracks(staves, systems, rows), rows, frozenset(guessed))


def ossia_warnings(systems: Sequence[System]) -> list[str]:
    return [f"page {s.page}: the staff of an ossia or a footnote was left out" for s in systems if s.has_ossia]


def _fits(sights: Sequence[StaffFeatures], staves: Sequence[_Staff]) -> tuple[list[tuple[int, bool]], ...]:
    """For each line, the place of its staff and whether it is new: with a leaning to upper staves, and to lower."""
    near = [staff.nearest(sights[0].system) for staff in staves]
    costs = [
        [unlikeness(sight, *seen) for seen in zip(near, (s.names for s in staves), strict=True)] for sight in sights
    ]

    def parts_bracket(line: int, before: int, place: int) -> bool:
        shares_one = line and sights[line].bracket and sights[line].bracket == sights[line - 1].bracket
        return bool(shares_one) and before >= 0 and _were_apart(staves[before], staves[place])

    @cache
    def best(line: int, start: int, lean: Cost) -> tuple[Cost, tuple[tuple[int, bool], ...]]:
        if line == len(sights):
            return 0.0, ()
        offers = []
        for place in range(start, len(staves) + 1):
            cost, rest = best(line + 1, place, lean)
            offers.append((cost + NEW_STAFF, ((place, True), *rest)))
            if place < len(staves):
                cost, rest = best(line + 1, place + 1, lean)
                cost += costs[line][place] + (OTHER_BRACKET if parts_bracket(line, start - 1, place) else 0)
                offers.append((cost + lean * (place - line) / len(staves), ((place, False), *rest)))
        return min(offers)

    is_plain = len(sights) == len(staves) and all(costs[line][line] < NEW_STAFF for line in range(len(sights)))
    if is_plain and not any(min(row) < min(0, row[line]) - 1 for line, row in enumerate(costs)):
        return ([(line, False) for line in range(len(sights))],) * 2
    return tuple(list(best(0, 0, lean)[1]) for lean in (LATE, -LATE))


def _were_apart(upper: _Staff, lower: _Staff) -> bool:
    """Whether they stood under different brackets, where they were first seen together."""
    system = next((system for system in upper.sights if system in lower.sights), None)
    return system is not None and upper.sights[system].bracket != lower.sights[system].bracket


def _tracks(staves: Sequence[_Staff], systems: Sequence[System], rows: Sequence[Sequence[int]]) -> tuple[Track, ...]:
    braced = _joined([system.braces for system in systems], rows)
    bracketed = _joined([system.brackets for system in systems], rows)
    clefs = [next(iter(staff.sights.values())).clefs[0][:1] for staff in staves]
    if clefs == ["g", "f"] and not braced and not bracketed:
        braced = {1}  # its brace is cut off
    tracks: list[Track] = []
    brackets = -1
    for row in range(len(staves)):
        brackets += row + 1 in bracketed and row not in bracketed
        is_under_manuals = row - 1 in braced and tracks[-1].staff == 1 and row + 1 not in braced | bracketed
        is_pedal = is_under_manuals and clefs[row] == "f" and _is_pedal(staves, row)
        if (row in braced and not _is_a_section(staves, row)) or is_pedal:
            tracks.append(Track(tracks[-1].part, tracks[-1].staff + 1, tracks[-1].bracket))
        else:
            bracket = brackets if {row, row + 1} & bracketed else None
            tracks.append(Track(tracks[-1].part + 1 if tracks else 0, 0, bracket))
    return tuple(tracks)


def _is_a_section(staves: Sequence[_Staff], row: int) -> bool:
    """Whether a brace joins a staff to the one above as it does horns. A reduction names all that it stands for."""
    is_a_reduction = any(names_several(staff.name) for staff in staves[row - 1 : row + 1])
    kind = kind_of(staves[row].name)
    return len(staves) > 2 and kind is not None and kind.program in _ORCHESTRA and not is_a_reduction


def _is_pedal(staves: Sequence[_Staff], row: int) -> bool:
    """Of a bass staff under a brace of two. Any other player stands above the keyboard, or has a name."""
    manuals = {kind.program for staff in staves[row - 2 : row] if (kind := kind_of(staff.name))}
    own = kind_of(name := staves[row].name)
    if name:
        return name.casefold().startswith("ped") or bool(own and own.program == _ORGAN)
    return manuals == {_ORGAN} or (not manuals and row == len(staves) - 1)


def _joined(spans: Sequence[Sequence[range]], rows: Sequence[Sequence[int]]) -> set[int]:
    """The tracks that a brace, or a bracket, joins to the one above in a good share of the systems with both."""
    shown: Counter[int] = Counter()
    held: Counter[int] = Counter()
    for own, tracks in zip(spans, rows, strict=True):
        for line in range(1, len(tracks)):
            if tracks[line] == tracks[line - 1] + 1:
                shown[tracks[line]] += 1
                held[tracks[line]] += any(line - 1 in span and line in span for span in own)
    return {track for track, count in held.items() if count and 3 * count >= shown[track]}
