"""Adding and removing ties and slurs. One that was read goes with its two ends; a new one is a correction."""

from __future__ import annotations

from omrnet.corrections.kinds import StatedSlur, StatedTie
from omrnet.corrections.score.curves import tie_goal
from omrnet.corrections.score.editor import Spot
from omrnet.errors import EditError
from omrnet.review.commands.selection import Selection


def set_tie(selection: Selection, on: bool) -> None:
    editor, spot = selection.editor, selection.spot
    if not selection.score.event(spot).notes:
        raise EditError("a rest cannot be tied")
    body, goal = selection.body(spot), tie_goal(selection.score, spot)
    editor.withdraw(editor.on_note(body, StatedTie))
    if on and goal is None:
        raise EditError("a tie needs the same pitch next; join other notes by a slur")
    if on:
        editor.state(StatedTie(editor.note(body)))
    elif head := selection.head(spot):
        tied = (other for chord in editor.chords for other in chord.heads if other.sign is head.tied_to)
        second = next(tied, None) or (selection.head(goal) if goal else None)
        editor.remove(*(end.id for end in (head.tie_out, second and second.tie_in) if end and head.tie_out))


def set_slur(selection: Selection, on: bool, until: int | None) -> None:
    """It reaches to the next note, unless ``until`` names another."""
    spot = selection.spot
    if not on:
        _remove_slurs(selection, spot)
        return
    end = next(iter(selection.score.following(spot)), None) if until is None else selection.spot_of(until)
    if end is None or end[:3] == spot[:3] or not all(selection.score.event(each).notes for each in (spot, end)):
        raise EditError("a slur needs two notes")
    if end.part != spot.part:
        raise EditError("a slur stays within its part")
    ends = sorted((spot, end), key=lambda each: (each.bar, selection.score.event(each).onset))
    first, last = (selection.editor.note(selection.body(each)) for each in ends)
    selection.editor.state(StatedSlur(first, last))


def _remove_slurs(selection: Selection, spot: Spot) -> None:
    """Those that begin at the note."""
    editor, chord, event = selection.editor, selection.chord(spot), selection.score.event(spot)
    tied = [selection.head(spot._replace(note=place)) for place, note in enumerate(event.notes) if note.tie_start]
    for curve in selection.site.system.curves:
        if curve.first is chord.anchor and curve.start not in {head.tie_out for head in tied if head}:
            editor.remove(curve.start.id, curve.stop.id)
    editor.withdraw(each for body in chord.bodies for each in editor.on_note(body.id, StatedSlur))
