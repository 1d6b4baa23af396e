"""The values that a handwritten chord may have. Its size says little, so more is left for the bar's sum to decide."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from omrnet.notation.duration import EIGHTH, HALF, QUARTER, WHOLE, Value
from omrnet.notation.layout import Chord, Cost, Option
from omrnet.notation.score import Stem
from omrnet.survey.values import options_of

TRUST = 0.75  # in the detector's first reading, against print
FULL_SIZE: Cost = 0.8  # a small head that takes time
GRACE: Cost = 1.2  # a lone flagged note of full size that takes none
ODD_GRACE: Cost = 0.8  # a small head on a bare or falling stem that takes none
OTHER_REST: Cost = 1.8  # one hand's quarter rest is much like another's eighth
ONE_FLAG_OFF: Cost = 2.2  # a pen's beam is no thicker than a staff line, and need not touch its stems
FORGOTTEN_STEM: Cost = 1.5  # of a half note


def hand_options_of(chord: Chord) -> list[Option]:
    """As ``options_of``, with the likeliest first."""
    seen = [replace(option, cost=option.cost * TRUST) for option in options_of(chord)]
    if seen[0].grace and not _is_written_as_grace(chord, seen[0]):
        seen[:1] = [replace(seen[0], grace=False), replace(seen[0], cost=ODD_GRACE)]
    cheapest: dict[tuple[Value | None, bool], Option] = {}
    for option in sorted([*seen, *_slips(chord, seen[0])], key=lambda option: option.cost):
        cheapest.setdefault((option.value, option.grace), option)
    return list(cheapest.values())


def _is_written_as_grace(chord: Chord, option: Option) -> bool:
    """Its stem rises and has a flag of its own, or a stroke through it."""
    is_flagged = option.value is not None and option.value.flags >= EIGHTH
    return chord.slashed or (is_flagged and chord.beam is None and chord.direction is Stem.UP)


def _slips(chord: Chord, first: Option) -> Iterator[Option]:
    """What the writer may have meant, though the detector gave no hint of it."""
    if (value := first.value) is None or chord.repeat:
        return
    if chord.rest:
        if value.flags in (QUARTER, EIGHTH):
            yield Option(Value(QUARTER + EIGHTH - value.flags, value.dots), OTHER_REST)
    elif first.grace:
        yield Option(value, FULL_SIZE)
    elif value.flags == WHOLE:
        yield Option(Value(HALF, value.dots), FORGOTTEN_STEM)
    elif value.flags >= QUARTER and chord.stem:
        fewest = QUARTER if chord.beam is None else EIGHTH
        yield from (
            Option(Value(near, value.dots), ONE_FLAG_OFF)
            for near in (value.flags - 1, value.flags + 1)
            if near >= fewest
        )
        if _is_written_as_grace(chord, first):
            yield Option(value, GRACE, grace=True)
