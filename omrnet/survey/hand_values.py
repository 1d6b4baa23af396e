"""The values that a handwritten chord may have. Its size says little, so more is left for the bar's sum to decide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.notation.duration import EIGHTH, HALF, QUARTER, WHOLE, Value
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Cost, Option
from omrnet.notation.nearby import Row
from omrnet.notation.score import Stem
from omrnet.survey.beams import beam_groups
from omrnet.survey.values import options_of, smallness

TRUST = 0.75  # in the detector's first reading, against print
FULL_SIZE: Cost = 0.8  # a small head that takes time
GRACE: Cost = 1.2  # a lone flagged note of full size that takes none
ODD_GRACE: Cost = 0.8  # a small head under a beam or on a falling stem that takes none
BARE_GRACE: Cost = 1.5  # more, if it has no flag
TO_ITS_NOTE: tuple[Spaces, Spaces] = (0.7, 4.5)  # from a grace note to the next
LEAP: Spaces = 4.5  # at most, between the two
LARGE = 0.2  # the most chance of being small that a plainly large head has
FAINT_DOT: Cost = 2.0  # a mere touch of the pen
OTHER_REST: Cost = 1.8  # one hand's quarter rest is much like another's eighth
ONE_FLAG_OFF: Cost = 2.2  # a pen's beam is no thicker than a staff line, and need not touch its stems
FORGOTTEN_STEM: Cost = 1.5  # of a half note


def give_hand_options(chords: Sequence[Chord]) -> None:
    """A small head is a grace note only if it leads to another note, and shares its beam with no large one."""
    notes = Row((chord for chord in chords if chord.heads), lambda chord: chord.x)
    for group in beam_groups(chords):
        last = group[-1]
        ahead = notes.between(last.x + TO_ITS_NOTE[0], last.x + TO_ITS_NOTE[1])
        leads_on = any(other.staff == last.staff and abs(other.body.y - last.body.y) <= LEAP for other in ahead)
        has_large = len(group) > 1 and min(map(smallness, group)) < LARGE
        for chord in group:
            chord.options = _options(chord, may_be_grace=(leads_on and not has_large) or chord.slashed)


def _options(chord: Chord, may_be_grace: bool) -> list[Option]:
    """As ``options_of``, with the likeliest first."""
    seen = [replace(option, cost=option.cost * TRUST) for option in options_of(chord, full_size=not may_be_grace)]
    if seen[0].grace and not _is_written_as_grace(chord, seen[0]):
        seen[:1] = [replace(seen[0], grace=False), replace(seen[0], cost=ODD_GRACE)]
    cheapest: dict[tuple[Value | None, bool], Option] = {}
    for option in sorted([*map(_dearer_if_bare, seen), *_slips(chord, seen[0])], key=lambda option: option.cost):
        if may_be_grace or not option.grace:
            cheapest.setdefault((option.value, option.grace), option)
    return list(cheapest.values())


def _dearer_if_bare(option: Option) -> Option:
    is_bare_grace = option.grace and option.value is not None and option.value.flags < EIGHTH
    return replace(option, cost=option.cost + BARE_GRACE) if is_bare_grace else option


def _is_written_as_grace(chord: Chord, option: Option) -> bool:
    """Its stem rises and has a flag of its own, or a stroke through it."""
    is_flagged = option.value is not None and option.value.flags >= EIGHTH
    return chord.slashed or (is_flagged and chord.beam is None and chord.direction is Stem.UP)


def _slips(chord: Chord, first: Option) -> Iterator[Option]:
    """What the writer may have meant, though the detector gave no hint of it."""
    if (value := first.value) is None or chord.repeat:
        return
    if chord.heads and not (value.dots or first.grace):
        yield Option(Value(value.flags, 1), FAINT_DOT)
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
