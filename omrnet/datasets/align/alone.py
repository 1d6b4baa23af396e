"""Labels for a page with no score: what the reader is sure of, and sees again in a second look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from omrnet.datasets.align.labels import MARGIN, SHOWN
from omrnet.datasets.align.pages import HIDDEN, SHOWING, AlignedPage, Use
from omrnet.datasets.boxes import Label
from omrnet.decode import assemble
from omrnet.decode.doubts.causes import Cause
from omrnet.notation.geometry import Box, overlaps
from omrnet.notation.layout import Cell, Chord, Line, Sign
from omrnet.notation.score import Check
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop
from omrnet.survey import survey

SAME_BOX = 0.4  # the overlap from which two looks saw one symbol
_UNSOUND = (Cause.WRONG_SUM, Cause.REFITTED, Cause.DROPPED, Cause.EMPTY)  # the bar does not add up as it was seen
_SIGNATURE_FAMILIES = (Family.CLEF, Family.ACCIDENTAL, Family.BARLINE)


def label_alone(
    page: FlatPage, symbols: Sequence[Symbol], second_look: Sequence[Symbol], handwritten: bool = False
) -> AlignedPage:
    """A bar of a staff is labelled if it adds up, is not flagged, and both looks agree on all that is in it."""
    mask = np.full_like(page.gray, HIDDEN)
    if not (systems := survey(page, symbols, handwritten=handwritten)):
        return AlignedPage([], mask, Counter())
    score, _ = assemble(systems)
    sound = {check.outline for index in range(len(score.bars)) for check in score.checks(index) if _is_sound(check)}
    first, second = ([symbol for symbol in look if symbol.name in SHOWN] for look in (symbols, second_look))
    disputed = [*_without_twin(first, second), *_without_twin(second, first)]
    names: dict[Box, str] = {}
    uses: Counter[Use] = Counter()
    for system in systems:
        for cell in system.cells:
            for line, outline in zip(system.lines, cell.outlines, strict=True):
                chords = [chord for chord in line.chords if cell.holds(chord.x)]
                signs = _signs_of(chords, line, cell)
                area = _area_of(signs, line, cell)
                is_agreed = not any(area.holds(box.x, box.y) for box in disputed)
                is_used = outline in sound and is_agreed and all(map(_has_its_stems_value, chords))
                uses[Use.SELF_LABELLED if is_used else Use.MASKED] += 1
                if is_used:
                    names |= {sign.box: sign.name for sign in signs}
                    crop(mask, area)[:] = SHOWING
    for symbol in first:
        if symbol.box not in names:
            crop(mask, symbol.box)[:] = HIDDEN
    return AlignedPage([Label(name, box) for box, name in names.items()], mask, uses)


def _is_sound(check: Check) -> bool:
    return not check.doubts and not any(cause in _UNSOUND for cause, _ in check.causes)


def _without_twin(symbols: Sequence[Symbol], others: Sequence[Symbol]) -> list[Box]:
    if not (symbols and others):
        return [symbol.box for symbol in symbols]
    boxes, names = np.array([other.box.edges for other in others]), np.array([other.name for other in others])
    shares = overlaps(np.array([symbol.box.edges for symbol in symbols]), boxes)
    return [s.box for s, row in zip(symbols, shares, strict=True) if not (row[names == s.name] > SAME_BOX).any()]


def _signs_of(chords: Sequence[Chord], line: Line, cell: Cell) -> list[Sign]:
    """The notes' own signs, and what stands on the staff from one bar line to the next."""
    on_staff = (sign for sign in line.signs if line.staff.distance_to(sign.y) <= MARGIN)
    signs = [s for s in on_staff if s.family in _SIGNATURE_FAMILIES and cell.left < s.x <= cell.right + MARGIN / 2]
    signs += [head.accidental for chord in chords for head in chord.heads if head.accidental]
    return [sign for sign in (*signs, *(sign for chord in chords for sign in chord.signs)) if sign.name in SHOWN]


def _area_of(signs: Sequence[Sign], line: Line, cell: Cell) -> Box:
    box = Box.union([Box(cell.left, line.staff.top, cell.right, line.staff.bottom), *(sign.box for sign in signs)])
    return Box(cell.left, box.top - MARGIN, cell.right, box.bottom + MARGIN)


def _has_its_stems_value(chord: Chord) -> bool:
    """Where the ink or the neighbours overruled a stem's class, that class must not be taught."""
    value = chord.options[0].value if chord.options else None
    return chord.stem is None or (value is not None and chord.stem.name == f"stem{max(0, value.flags)}")
