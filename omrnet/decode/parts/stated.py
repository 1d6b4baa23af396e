"""The staves that a person has given to another part."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.parts.ensemble import Ensemble, Track
from omrnet.notation.layout import System


def stated_rows(ensemble: Ensemble, systems: Sequence[System]) -> list[tuple[int, ...]]:
    rows = list(ensemble.rows)
    for number, system in enumerate(systems):
        for place, line in enumerate(system.lines):
            if line.stated_track is not None:
                rows[number] = moved(rows[number], place, line.stated_track, len(ensemble.tracks)) or rows[number]
    return rows


def moved(row: Sequence[int], place: int, track: int, track_count: int) -> tuple[int, ...] | None:
    """One line on another track. Its neighbours give way, to keep their order; None if they have no room."""
    new = [(min if line < place else max)(old, track + line - place) for line, old in enumerate(row)]
    new[place] = track
    return tuple(new) if new[0] >= 0 and new[-1] < track_count else None


def with_stated_parts(ensemble: Ensemble, systems: Sequence[System]) -> Ensemble:
    """A track that is left with no line is dropped."""
    lines = (((number, row), line) for number, system in enumerate(systems) for row, line in enumerate(system.lines))
    stated = {spot: line for spot, line in lines if line.stated_track is not None or line.stated_brace}
    if not stated:
        return ensemble
    rows = stated_rows(ensemble, systems)
    used = sorted({track for row in rows for track in row})
    rows = [tuple(map(used.index, row)) for row in rows]
    old = [ensemble.tracks[track] for track in used]
    joined = {row for row in range(1, len(old)) if old[row].part == old[row - 1].part}  # each to the one above
    braces = [(line.stated_brace, rows[system][place]) for (system, place), line in stated.items() if line.stated_brace]
    for brace, row in sorted(braces):
        (joined.add if brace.above else joined.discard)(row)
        (joined.add if brace.below else joined.discard)(row + 1)
    tracks: list[Track] = []
    for row, track in enumerate(old):
        if tracks and row in joined:
            tracks.append(replace(tracks[-1], staff=tracks[-1].staff + 1))
        else:
            tracks.append(replace(track, part=tracks[-1].part + 1 if tracks else 0, staff=0))
    return replace(ensemble, tracks=tuple(tracks), rows=tuple(rows), guessed=ensemble.guessed - stated.keys())
