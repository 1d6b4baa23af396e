"""What a symbol means in the score."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import cv2
import numpy as np

from omrnet.notation.pitch import TREBLE, Clef
from omrnet.notation.score import Check, Event, Note, Part
from omrnet.result import Result


@dataclass(frozen=True)
class ScorePosition:
    """The index of its bar, its part and staff, and the event and note that it helps to spell."""

    bar: int
    part: Part
    staff: int
    event: Event | None = None
    note: Note | None = None


def position_of(result: Result, index: int) -> ScorePosition:
    symbol, score = result.symbols[index], result.score
    bars = [(bar, part) for bar, each in enumerate(score.bars) if each.page == symbol.page for part in score.parts]
    for bar, part in bars:
        for event in part.measures[bar].events:
            note = next((note for note in event.notes if index in note.symbols), None)
            if note or index in event.symbols:
                return ScorePosition(bar, part, (note or event).staff, event, note)

    def nearness(check: Check) -> float:
        return cv2.pointPolygonTest(np.array(check.outline, np.float32), (symbol.image_box.x, symbol.image_box.y), True)

    offers = [(nearness(c), ScorePosition(bar, part, c.staff)) for bar, part in bars for c in part.measures[bar].checks]
    return max(offers, key=lambda offer: offer[0])[1]


def clef_at(part: Part, staff: int, bar: int, onset: Fraction = Fraction(0)) -> Clef:
    changes = (
        change.clef
        for index in range(bar, -1, -1)
        for change in reversed(part.measures[index].clefs)
        if change.staff == staff and (index < bar or change.onset <= onset)
    )
    return next(changes, TREBLE)
