"""Moving a note to another voice, and a staff to another part."""

from __future__ import annotations

from omrnet.corrections.kinds import StatedBrace, StatedOctaves, StatedSystem, StatedTrack, StatedVoice
from omrnet.decode.form.pieces import with_pieces
from omrnet.decode.parts.ensemble import find_ensemble
from omrnet.decode.parts.stated import moved, stated_rows
from omrnet.errors import EditError
from omrnet.notation.layout import Bracing
from omrnet.review.commands.selection import Selection


def set_voice(selection: Selection, rank: int) -> None:
    editor, body = selection.editor, selection.body(selection.spot)
    editor.state(StatedVoice(editor.note(body), rank), editor.on_note(body, StatedVoice))


def move_staff(selection: Selection, part: int | None) -> None:
    """On a line that hides staves, it becomes one of that part's, on this line alone.

    Otherwise it joins the part beside it, or with no ``part`` makes one of its own, through the whole score.
    """
    parts = selection.score.score.parts
    if part is not None and part >= len(parts):
        raise EditError("there is no such part")
    if part == selection.part:
        return
    if len(selection.draft.players) > 1:
        raise EditError("where each player has pages of their own, a staff stays in its part")
    editor, line, staff = selection.editor, selection.line, selection.position.staff
    if part is not None and (tracks := _tracks_with(selection, part)):
        for each, track in zip(selection.site.system.lines, tracks, strict=True):
            editor.restate(StatedTrack(editor.bar(each, selection.site.stack), track), each)
        return
    above = part == selection.part - 1 and staff == 0
    below = part == selection.part + 1 and staff == parts[selection.part].staves - 1
    if part is not None and not (above or below):
        raise EditError("staves keep their order, so this one can only join a part that is next to it")
    turns = (each.bracing.turn for each in selection.draft.music.corrections if isinstance(each, StatedBrace))
    bracing = Bracing(1 + max(turns, default=0), above, below)
    editor.restate(StatedBrace(editor.bar(line, selection.site.stack), bracing), line)


def _tracks_with(selection: Selection, part: int) -> tuple[int, ...] | None:
    """The tracks of the system's lines, with the selected one on the part's nearest staff; None if there is no room."""
    systems = [system for side in selection.draft.sides for system in side.systems]
    ensemble = find_ensemble(with_pieces(systems))
    rows = stated_rows(ensemble, systems)
    used = sorted({track for row in rows for track in row})  # one for each staff of the score
    parts = selection.score.score.parts
    first = sum(each.staves for each in parts[:part])
    row, place = rows[systems.index(selection.site.system)], selection.site.system.lines.index(selection.line)
    tracks = sorted(used[first : first + parts[part].staves], key=lambda track: abs(track - row[place]))
    offers = (moved(row, place, track, len(ensemble.tracks)) for track in tracks if len(row) < len(used))
    return next(filter(None, offers), None)


def set_system(selection: Selection, begins: bool) -> None:
    editor, line = selection.editor, selection.line
    if line is editor.side.systems[0].lines[0]:
        raise EditError("the first staff of a page always begins a system")
    editor.restate(StatedSystem(editor.bar(line, selection.site.stack), begins), line)


def set_octaves(selection: Selection, octaves: int, until: int | None) -> None:
    editor, first, score = selection.editor, selection.spot, selection.score
    staff, id = score.event(first).staff, selection.body(first)
    old = editor.on_note(id, StatedOctaves)
    if not octaves:
        if not old:
            raise EditError("no octave line was set here; to remove a printed one, delete its sign")
        editor.withdraw(old)
        return
    in_staff = [spot for spot in score.in_order(first.part) if score.event(spot).staff == staff]
    last = [spot for spot in in_staff if spot.bar == first.bar][-1] if until is None else selection.spot_of(until)
    if last._replace(note=0) not in in_staff[in_staff.index(first._replace(note=0)) :]:
        raise EditError("an octave line ends on a later note of its staff")
    editor.state(StatedOctaves(editor.note(id), editor.note(selection.body(last)), octaves), old)
