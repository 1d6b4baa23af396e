"""The values that a handwritten chord may have. Its size says little, so more is left for the bar's sum to decide."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from omrnet.layout.notes.beams import beam_groups
from omrnet.layout.notes.durations import as_seen, smallness
from omrnet.notation.duration import EIGHTH, HALF, QUARTER, WHOLE, Value
from omrnet.notation.evidence import Cost, DurationCandidate, Source, cheapest, objections
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord
from omrnet.notation.nearby import XIndex
from omrnet.notation.profile import Profile
from omrnet.notation.score import Stem

FULL_SIZE: Cost = 0.8  # a small head that takes time
GRACE: Cost = 1.2  # a lone flagged note of full size that takes none
ODD_GRACE: Cost = 0.8  # a small head under a beam or on a falling stem that takes none
BARE_GRACE: Cost = 1.5  # more, if it has no flag
TO_ITS_NOTE: tuple[Spaces, Spaces] = (0.7, 4.5)  # from a grace note to the next
LEAP: Spaces = 4.5  # at most, between the two
FAINT_DOT: Cost = 2.0  # a mere touch of the pen
OTHER_REST: Cost = 1.8  # one hand's quarter rest is much like another's eighth
ONE_FLAG_OFF: Cost = 2.2  # a pen's beam is no thicker than a staff line, and need not touch its stems
FORGOTTEN_STEM: Cost = 1.5  # of a half note


def with_pen_slips(chords: Sequence[Chord], profile: Profile) -> list[Chord]:
    """A small head is a grace note only if it leads to another note, and shares its beam with no large one."""
    notes, changed = XIndex((chord for chord in chords if chord.heads), lambda chord: chord.x), {}
    for group in beam_groups(chords):
        last = group[-1]
        ahead = notes.between(last.x + TO_ITS_NOTE[0], last.x + TO_ITS_NOTE[1])
        leads_on = any(other.staff == last.staff and abs(other.body.y - last.body.y) <= LEAP for other in ahead)
        has_large = len(group) > 1 and min(map(smallness, group)) < profile.sure.large_head
        for chord in group:
            changed[chord] = _weighed(chord, (leads_on and not has_large) or chord.slashed, profile.trust)
    return [changed[chord] for chord in chords]


def _weighed(chord: Chord, may_be_grace: bool, trust: float) -> Chord:
    first, *offers = as_seen(chord, trust, full_size=not may_be_grace)
    against = []
    if first.grace and not _is_written_as_grace(chord, first):
        first, against = replace(first, grace=False), [replace(first, cost=ODD_GRACE)]
    offers = [first, *offers, *_slips(chord, first)]
    graces = [duration for duration in cheapest((*chord.durations, *offers)) if duration.grace]
    bare = (duration for duration in graces if duration.value and duration.value.flags < EIGHTH)
    against += objections(bare, BARE_GRACE) if may_be_grace else objections(graces)
    return chord.weighed(Source.PEN_SLIPS, offers, against)


def _is_written_as_grace(chord: Chord, duration: DurationCandidate) -> bool:
    """Its stem rises and has a flag of its own, or a stroke through it."""
    is_flagged = duration.value is not None and duration.value.flags >= EIGHTH
    return chord.slashed or (is_flagged and chord.beam is None and chord.direction is Stem.UP)


def _slips(chord: Chord, first: DurationCandidate) -> Iterator[DurationCandidate]:
    """What the writer may have meant, though the detector gave no hint of it."""
    if (value := first.value) is None or chord.repeat:
        return
    if chord.heads and not (value.dots or first.grace):
        yield DurationCandidate(Value(value.flags, 1), FAINT_DOT)
    if chord.rest:
        if value.flags in (QUARTER, EIGHTH):
            yield DurationCandidate(Value(QUARTER + EIGHTH - value.flags, value.dots), OTHER_REST)
    elif first.grace:
        yield DurationCandidate(value, FULL_SIZE)
    elif value.flags == WHOLE:
        yield DurationCandidate(Value(HALF, value.dots), FORGOTTEN_STEM)
    elif value.flags >= QUARTER and chord.stem:
        fewest = QUARTER if chord.beam is None else EIGHTH
        for near in range(max(fewest, value.flags - 1), value.flags + 2):
            yield DurationCandidate(Value(near, value.dots), ONE_FLAG_OFF)
        if _is_written_as_grace(chord, first):
            yield DurationCandidate(value, GRACE, grace=True)
