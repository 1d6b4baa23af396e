"""Cue notes: another player's music, in small notes over this one's rests."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from omrnet.notation.evidence import DurationCandidate, Source, objections, ranked
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, System, SystemStaff

OVER_A_REST: Spaces = 1.5  # by which a rest may stand before the cue that begins with it
IN_THE_BARS_MIDDLE = ("restWhole", "restDoubleWhole")
FULL_SIZE_REST = {"restQuarter": 2.5, "rest8th": 1.45, "rest16th": 2.3, "rest32nd": 3.1}  # the least height
FULL_SIZE_HEAD: Spaces = 1.1  # the least width; a cue is not played, so its class alone is not enough
MIN_LONE_CUES = 2  # in a bar that holds nothing else
MAX_OFF_CENTRE: Spaces = 1.4  # a rest that is further from the middle line gives way to another voice


def with_cues_aside(system: System) -> System:
    """A pianist's small notes are for playing, so a braced staff has no cues."""
    braced = [system.lines[row] for brace in system.braces for row in brace]

    def parted(line: SystemStaff) -> SystemStaff:
        found = (_cues(line.chords_in(stack), len(system.lines) == 1) for stack in system.stacks)
        if line in braced or not (cues := [chord for own in found for chord in own]):
            return line
        return replace(line, chords=tuple(c for c in line.chords if c not in cues), cues=tuple(map(_as_cue, cues)))

    return system.with_lines(parted)


def _as_cue(chord: Chord) -> Chord:
    seen = DurationCandidate(chord.durations[0].value, grace=chord.slashed)
    others = (
        duration for duration in ranked(chord.evidence) if (duration.value, duration.grace) != (seen.value, seen.grace)
    )
    return chord.weighed(Source.CUES, [seen], objections(others))


def _cues(chords: Sequence[Chord], in_part: bool) -> list[Chord]:
    """Grace notes lead to a note of their own staff. Cues stand where the player rests, or fill a bar of a part."""
    notes = [chord for chord in chords if chord.heads]
    small = [chord for chord in notes if _is_small(chord)]
    bar_rest = next((c for c in chords if c.rest and c.rest.name in IN_THE_BARS_MIDDLE), None)
    if bar_rest and 2 * len(small) > len(notes):
        return [chord for chord in chords if chord is not bar_rest]
    if in_part and len(small) == len(notes) >= MIN_LONE_CUES and all(map(_is_small, chords)):
        return list(chords)
    rests = [chord for chord in chords if chord.rest and not _is_small(chord)]
    cues = []
    for is_small, members in groupby((chord for chord in chords if chord not in rests), key=_is_small):
        run = list(members)
        covers_rest = any(run[0].x - OVER_A_REST < rest.x <= run[-1].x and _gives_way(rest, run) for rest in rests)
        if is_small and covers_rest and any(chord.heads for chord in run):
            cues += run
    return cues


def _is_small(chord: Chord) -> bool:
    if chord.rest:
        return chord.rest.box.height < FULL_SIZE_REST.get(chord.rest.name, 0) * chord.staff.size
    return all(head.kind.small and head.sign.box.width < FULL_SIZE_HEAD * chord.staff.size for head in chord.heads)


def _gives_way(rest: Chord, run: Sequence[Chord]) -> bool:
    """A rest in one column with a small note, or pushed off its place, is in another voice than the small notes."""
    pushed = abs(rest.body.y - rest.staff.middle) > MAX_OFF_CENTRE
    return pushed or any(abs(rest.x - chord.x) < OVER_A_REST / 2 for chord in run)
