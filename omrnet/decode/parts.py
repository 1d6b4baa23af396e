"""Following each staff of the score through the systems, some of which hide it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from omrnet.notation.layout import Cost, Line, System, of_family
from omrnet.notation.vocabulary import Family

OTHER_ROLE: Cost = 2.0  # a braced staff taken for a lone one, or an upper for a lower
OTHER_CLEF: Cost = 1.0
OTHER_SIZE: Cost = 1.0
LATE: Cost = 0.01  # of two equal fits, the upper staff is taken


@dataclass(frozen=True)
class Track:
    """A staff of the score: the ``staff``-th of its part."""

    part: int
    staff: int
    bracket: int | None


@dataclass(frozen=True)
class Ensemble:
    """``rows`` has, for each system, the track of each of its lines."""

    tracks: tuple[Track, ...]
    rows: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class _Look:
    place: int | None  # within its brace
    clef: str
    small: bool


def find_ensemble(systems: Sequence[System]) -> Ensemble:
    """The fullest systems show every staff; the others are fitted to them."""
    size = max(len(system.lines) for system in systems)
    full = [system for system in systems if len(system.lines) == size]
    braces, brackets = _agreed([system.braces for system in full]), _agreed([system.brackets for system in full])
    if size == 2 and not braces and not brackets:
        braces = [range(2)] * ([_clef_of(line) for line in full[0].lines] == ["g", "f"])  # its brace is cut off
    tracks = _tracks(size, braces, brackets)
    looks = _looks(full[0].lines, braces)
    rows = []
    for system in systems:
        own = _looks(system.lines, system.braces)
        rows.append(_fit(own, looks))
        for look, track in zip(own, rows[-1], strict=True):
            looks[track] = _Look(looks[track].place, look.clef, look.small)
    return Ensemble(tracks, tuple(rows))


def _agreed(votes: list[list[range]]) -> list[range]:
    """The spans that a good share of the systems show, the commonest first where they overlap."""
    agreed: list[range] = []
    for span, count in Counter(span for spans in votes for span in spans).most_common():
        if 3 * count >= len(votes) and not any(set(span) & set(other) for other in agreed):
            agreed.append(span)
    return agreed


def _tracks(size: int, braces: list[range], brackets: list[range]) -> tuple[Track, ...]:
    tracks: list[Track] = []
    for row in range(size):
        if any(row in brace and row > brace.start for brace in braces):
            tracks.append(Track(tracks[-1].part, tracks[-1].staff + 1, tracks[-1].bracket))
        else:
            bracket = next((number for number, span in enumerate(brackets) if row in span), None)
            tracks.append(Track(tracks[-1].part + 1 if tracks else 0, 0, bracket))
    return tuple(tracks)


def _clef_of(line: Line) -> str:
    return next((sign.name[0] for sign in of_family(line.signs, Family.CLEF)), "")


def _looks(lines: Sequence[Line], braces: list[range]) -> list[_Look]:
    places = {row: row - brace.start for brace in braces for row in brace}
    return [_Look(places.get(row), _clef_of(line), line.staff.size < 1) for row, line in enumerate(lines)]


def _fit(lines: list[_Look], tracks: list[_Look]) -> tuple[int, ...]:
    """The cheapest way to give each line a track, keeping their order."""
    if len(lines) == len(tracks):
        return tuple(range(len(tracks)))

    @cache
    def best(line: int, track: int) -> tuple[Cost, tuple[int, ...]]:
        if line == len(lines):
            return 0.0, ()
        a, b = lines[line], tracks[track]
        cost, rest = best(line + 1, track + 1)
        cost += OTHER_ROLE * (a.place != b.place) + OTHER_CLEF * (a.clef != b.clef) + OTHER_SIZE * (a.small != b.small)
        taken = cost + LATE * track, (track, *rest)
        return min(taken, best(line, track + 1)) if len(tracks) - track > len(lines) - line else taken

    return best(0, 0)[1]
