"""Breath marks and caesuras. They stand over the staff, after the note that they follow."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Line, Sign, of_family
from omrnet.notation.score import Mark
from omrnet.notation.vocabulary import Family
from omrnet.survey.marks import SURE_MARK

HEIGHTS: tuple[Spaces, Spaces] = (-1.0, 3.5)  # above the top line; further up, a comma is the lyrics' of another staff
_MARKS = {"breathMarkComma": Mark.BREATH, "caesura": Mark.CAESURA}


def attach_breaths(lines: Sequence[Line], signs: Sequence[Sign]) -> None:
    for sign in of_family(signs, Family.BREATH):
        for line in lines:
            if sign.confidence >= SURE_MARK and HEIGHTS[0] < line.staff.top - sign.y < HEIGHTS[1]:
                before = [chord for chord in line.chords if chord.x < sign.x and not chord.repeat]
                if before:
                    before[-1].marks.setdefault(_MARKS[sign.name], sign)
