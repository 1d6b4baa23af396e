"""Each kind of staff makes its chords in its own way. Drums have heads and stems, as pitched staves do."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Line, Sign
from omrnet.notation.staff import Staff
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage
from omrnet.survey.corrections import Corrections
from omrnet.survey.tablature import fret_chords
from omrnet.survey.tablature.staves import with_staves

ChordFinder: TypeAlias = Callable[[FlatPage, list[Line], list[Sign], Corrections], list[Chord]]
"""It is given a page with only the staves of its kind, their lines, and the signs that no other has taken."""

ON_THE_STAFF: Spaces = 0.8  # a head so near to a staff of another kind is a misread sign of that one

_FINDERS: tuple[tuple[Callable[[Staff], bool], ChordFinder], ...] = ((lambda staff: staff.has_strings, fret_chords),)


def chords_by_kind(
    page: FlatPage, lines: list[Line], signs: list[Sign], corrections: Corrections, of_heads: ChordFinder
) -> list[Chord]:
    """From left to right. ``of_heads`` is for every staff that has no finder of its own, and goes first."""
    groups: dict[ChordFinder, list[Line]] = {of_heads: []}
    for line in lines:
        groups.setdefault(next((find for suits, find in _FINDERS if suits(line.staff)), of_heads), []).append(line)
    chords: list[Chord] = []
    for find, own in groups.items():
        if not own:
            continue
        others = [line.staff for line in lines if line not in own]
        taken = {sign for chord in chords for sign in chord.signs}
        free = [sign for sign in signs if sign not in taken and not _is_stray_head(sign, others)] if others else signs
        chords += find(with_staves(page, tuple(line.staff for line in own)), own, free, corrections)
    return sorted(chords, key=lambda chord: chord.x)


def _is_stray_head(sign: Sign, staves: list[Staff]) -> bool:
    return sign.family is Family.HEAD and any(staff.distance_to(sign.y) < ON_THE_STAFF for staff in staves)
