"""Ties and slurs that a person has added."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.corrections.score.editor import ScoreEditor, Spot
from omrnet.notation.score import Slur


def tie_goal(editor: ScoreEditor, spot: Spot) -> Spot | None:
    """The next note on the same line or space, unless an accidental gives it another pitch."""
    if not editor.event(spot).notes:
        return None
    pitch = editor.note(spot).pitch
    goals = (
        later._replace(note=place)
        for later in editor.following(spot)
        for place, note in enumerate(editor.event(later).notes)
        if note.pitch == pitch or (note.pitch.degree == pitch.degree and not note.accidental)
    )
    return next(goals, None)


def tie(editor: ScoreEditor, spot: Spot) -> None:
    """It carries the pitch on, through any ties that follow."""
    while goal := tie_goal(editor, spot):
        editor.set_note(spot, first := replace(editor.note(spot), tie_start=True))
        editor.set_note(goal, second := replace(editor.note(goal), pitch=first.pitch, tie_stop=True))
        if not second.tie_start:
            return
        spot = goal


def slur(editor: ScoreEditor, ends: Sequence[Spot]) -> None:
    if ends[0].part != ends[1].part or ends[0][:3] == ends[1][:3]:
        return
    events = (event for measure in editor.measures[ends[0].part] for event in measure.events)
    number = 1 + max((each.number for event in events for each in event.slurs), default=-1)
    first, last = sorted(ends, key=lambda end: (end.bar, editor.event(end).onset, not editor.event(end).grace))
    for end in (first, last):
        event = editor.event(end)
        editor.set_event(end, replace(event, slurs=(*event.slurs, Slur(number, starts=end is first))))
