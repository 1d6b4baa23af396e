"""A change of clef is said twice: where it is made, and at the start of the next line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.decode.parts.ensemble import Ensemble
from omrnet.decode.signatures.clefs import MAX_OFF_STAFF, Clefs
from omrnet.notation.evidence import Source
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import INK, System, SystemStaff
from omrnet.notation.pitch import Clef, ClefSign

MIN_CLEF_INK: Spaces = 1.5  # the height of what is left of a clef that was not seen


def checked_clefs(
    systems: Sequence[System], ensemble: Ensemble, read: dict[SystemStaff, Clefs]
) -> dict[SystemStaff, Clefs]:
    tracks: dict[int, list[tuple[System, SystemStaff]]] = defaultdict(list)
    for system, rows in zip(systems, ensemble.rows, strict=True):
        for line, row in zip(system.lines, rows, strict=True):
            tracks[row].append((system, line))
    clefs = {}
    for track in tracks.values():
        current = read[track[0][1]].inherited
        for (_, line), following in zip(track, [*track[1:], None], strict=True):
            own = replace(read[line], inherited=current)
            if Source.CLEF_CHECKS in line.profile.sources and _is_pitched(line, own):
                runs_on = following and not following[0].opens_piece
                if following and runs_on and (goal := _opening(following[1], read[following[1]])):
                    own = next((each for each in _mendings(line, own, goal) if each.at(line.staff.right) == goal), own)
            clefs[line], current = own, own.at(float("inf"))
    return clefs


def _is_pitched(line: SystemStaff, clefs: Clefs) -> bool:
    signs = {clef.sign for _, clef in clefs.printed} | {clefs.inherited.sign}
    return bool(line.chords) and signs <= {ClefSign.G, ClefSign.F, ClefSign.C}


def _opening(line: SystemStaff, clefs: Clefs) -> Clef | None:
    return clefs.printed[0][1] if clefs.printed and clefs.printed[0][0] < line.start else None


def _mendings(line: SystemStaff, clefs: Clefs, goal: Clef) -> Iterator[Clefs]:
    """A line's clefs as read; then with a faint one added, an unsure one left out, and one for unread ink."""
    yield clefs
    last = clefs.printed[-1][0] if clefs.printed else line.staff.left
    since = max(last, line.chords[0].x)
    on_staff = [sign for sign in line.signs if line.staff.distance_to(sign.y) <= MAX_OFF_STAFF]
    for sign in on_staff:
        if sign.x > since and any(name.startswith(f"{goal.sign.value.lower()}Clef") for name in sign.odds):
            yield replace(clefs, printed=(*clefs.printed, (sign.x, goal)))
    if last > line.chords[0].x and any(
        sign.x == last and sign.confidence < line.profile.sure.clef for sign in on_staff
    ):
        yield replace(clefs, printed=clefs.printed[:-1])
    blots = [s for s in line.unexplained if s.name == INK and s.x > since and line.staff.distance_to(s.y) == 0]
    blot = max(blots, key=lambda sign: sign.box.height * sign.box.width, default=None)
    if blot and blot.box.height >= MIN_CLEF_INK and clefs.at(blot.x).sign is not goal.sign:
        yield replace(clefs, printed=(*clefs.printed, (blot.x, goal)))
