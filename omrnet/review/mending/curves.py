"""Adding and removing ties and slurs. One that was read goes with its two ends; a new one is a remark."""

from __future__ import annotations

from omrnet.errors import EditError
from omrnet.notation.remarks import Topic, remark
from omrnet.review.amending.curves import tie_goal
from omrnet.review.amending.score_editor import Spot
from omrnet.review.mending.selection import Selection


def set_tie(selection: Selection, on: bool) -> None:
    editor, spot = selection.editor, selection.spot
    if not selection.score.event(spot).notes:
        raise EditError("a rest cannot be tied")
    body, goal = selection.body(spot), tie_goal(selection.score, spot)
    editor.remove(*editor.remarks_on(body, Topic.TIE))
    if on and goal is None:
        raise EditError("a tie needs the same pitch next; join other notes by a slur")
    if on:
        editor.remark_on(body, remark(Topic.TIE))
    elif head := selection.head(spot):
        second = head.tied_to or (selection.head(goal) if goal else None)
        editor.remove(*(end.index for end in (head.tie_out, second and second.tie_in) if end and head.tie_out))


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
    number = selection.draft.next_number(Topic.SLUR)
    ends = sorted((spot, end), key=lambda each: (each.bar, selection.score.event(each).onset))
    for body in list(map(selection.body, ends)):
        selection.editor.remark_on(body, remark(Topic.SLUR, number))


def _remove_slurs(selection: Selection, spot: Spot) -> None:
    """Those that begin at the note."""
    editor, chord, event = selection.editor, selection.chord(spot), selection.score.event(spot)
    tied = [selection.head(spot._replace(note=place)) for place, note in enumerate(event.notes) if note.tie_start]
    for curve in selection.site.system.curves:
        if curve.first is chord and curve.start not in {head.tie_out for head in tied if head}:
            editor.remove(curve.start.index, curve.stop.index)
    own = [index for body in chord.bodies for index in editor.remarks_on(body.index, Topic.SLUR)]
    for name in {editor.symbols[index].name for index in own}:
        ends = [index for index, symbol in editor.symbols.items() if symbol.name == name]
        if ends[0] in own:
            editor.remove(*ends)
