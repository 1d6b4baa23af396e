"""Octave lines that a person has drawn."""

from __future__ import annotations

from dataclasses import replace

from omrnet.corrections.score.editor import ScoreEditor, Spot
from omrnet.notation.score import Direction, DirectionKind

DEGREES = range(7 * 10)  # of the octaves that a score can hold


def draw(editor: ScoreEditor, first: Spot, last: Spot, octaves: int) -> None:
    """All that begins in the first note's staff, up to the last note, sounds so many octaves higher."""
    opening, closing = editor.event(first), editor.event(last)
    for spot in list(editor.in_order(first.part)):
        event = editor.event(spot)
        if event.staff == opening.staff and (first.bar, opening.onset) <= (spot.bar, event.onset) <= (
            last.bar,
            closing.onset,
        ):
            moved = [replace(n, pitch=replace(n.pitch, degree=n.pitch.degree + 7 * octaves)) for n in event.notes]
            if all(note.pitch.degree in DEGREES for note in moved):
                editor.set_event(spot, replace(event, notes=tuple(moved)))
    start = Direction(DirectionKind.OCTAVE_START, opening.onset, opening.staff, octaves=octaves, above=octaves > 0)
    end = closing.onset + closing.length(editor.score.bars[last.bar].length)
    for bar, sign in (
        (first.bar, start),
        (last.bar, Direction(DirectionKind.OCTAVE_STOP, end, opening.staff, octaves=octaves)),
    ):
        measure = editor.measures[first.part][bar]
        in_order = sorted((*measure.directions, sign), key=lambda each: each.onset)
        editor.measures[first.part][bar] = replace(measure, directions=tuple(in_order))
