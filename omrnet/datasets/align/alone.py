"""Labels for a page with no score: what the reader is sure of, and sees again in a second look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from omrnet.datasets.align.labels import MARGIN, SHOWN
from omrnet.datasets.align.pages import HIDDEN, SHOWING, AlignedPage, Use
from omrnet.datasets.boxes import Label
from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.notation.calibration import Cause
from omrnet.notation.geometry import Box, overlaps
from omrnet.notation.layout import Chord, MeasureStack, SystemStaff
from omrnet.notation.profile import PRINT, Profile
from omrnet.notation.score import Check
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage, crop

SAME_BOX = 0.4  # the overlap from which two looks saw one symbol
_UNSOUND = (Cause.WRONG_SUM, Cause.REFITTED, Cause.DROPPED, Cause.EMPTY)  # the bar does not add up as it was seen
_SIGNATURE_FAMILIES = (Family.CLEF, Family.ACCIDENTAL, Family.BARLINE)


def label_alone(
    page: FlatPage, symbols: Sequence[Symbol], second_look: Sequence[Symbol], profile: Profile = PRINT
) -> AlignedPage:
    """A bar of a staff is labelled if it adds up, is not flagged, and both looks agree on all that is in it."""
    mask = np.full_like(page.gray, HIDDEN)
    if not (systems := lay_out(page, symbols, profile=profile).systems):
        return AlignedPage([], mask, Counter())
    score, _ = assemble(systems)
    sound = {check.outline for index in range(len(score.bars)) for check in score.checks(index) if _is_sound(check)}
    first, second = ([symbol for symbol in look if symbol.name in SHOWN] for look in (symbols, second_look))
    disputed = [*_without_twin(first, second), *_without_twin(second, first)]
    names: dict[Box, str] = {}
    uses: Counter[Use] = Counter()
    for system in systems:
        for stack in system.stacks:
            for line, outline in zip(system.lines, stack.outlines, strict=True):
                chords = line.chords_in(stack)
                signs = _signs_of(chords, line, stack)
                area = _area_of(signs, line, stack)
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


def _signs_of(chords: Sequence[Chord], line: SystemStaff, stack: MeasureStack) -> list[Symbol]:
    """The notes' own signs, and what stands on the staff from one bar line to the next."""
    on_staff = (sign for sign in line.signs if line.staff.distance_to(sign.y) <= MARGIN)
    signs = [s for s in on_staff if s.family in _SIGNATURE_FAMILIES and stack.left < s.x <= stack.right + MARGIN / 2]
    signs += [head.accidental for chord in chords for head in chord.heads if head.accidental]
    return [sign for sign in (*signs, *(sign for chord in chords for sign in chord.signs)) if sign.name in SHOWN]


def _area_of(signs: Sequence[Symbol], line: SystemStaff, stack: MeasureStack) -> Box:
    box = Box.union([Box(stack.left, line.staff.top, stack.right, line.staff.bottom), *(sign.box for sign in signs)])
    return Box(stack.left, box.top - MARGIN, stack.right, box.bottom + MARGIN)


def _has_its_stems_value(chord: Chord) -> bool:
    """Where the ink or the neighbours overruled a stem's class, that class must not be taught."""
    value = chord.durations[0].value if chord.durations else None
    return chord.stem is None or (value is not None and chord.stem.name == f"stem{max(0, value.flags)}")
