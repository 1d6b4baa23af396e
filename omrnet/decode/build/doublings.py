"""Whether the parts agree in harmony as printed, or as their names transpose them. An orchestra doubles its notes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from omrnet.notation.score import Part, ScorePitch

CLEAR_LEAD = 2.0  # standard deviations


def pitch_by_doublings(parts: Sequence[Part]) -> ScorePitch | None:
    """Counts the notes of transposing parts that begin together with the same note in another kind of part."""
    as_printed = as_named = 0
    for chord in _chords(parts):
        for pitch, shift in chord:
            others = [(other, by) for other, by in chord if shift and by != shift]
            as_printed += any(other == pitch for other, _ in others)
            as_named += any((other + by - pitch - shift) % 12 == 0 for other, by in others)
    if abs(as_printed - as_named) <= CLEAR_LEAD * (as_printed + as_named) ** 0.5:
        return None
    return ScorePitch.CONCERT if as_printed > as_named else ScorePitch.TRANSPOSED


def _chords(parts: Sequence[Part]) -> Iterator[set[tuple[int, int]]]:
    """The pitch classes that are struck at each moment, each with its part's transposition."""
    for measures in zip(*(part.measures for part in parts), strict=True):
        struck: dict[Fraction, set[tuple[int, int]]] = defaultdict(set)
        for part, measure in zip(parts, measures, strict=True):
            for event in (event for event in measure.events if not event.grace):
                notes = (note for note in event.sounding if not (note.drum or note.tie_stop))
                struck[event.onset] |= {(note.pitch.midi % 12, part.instrument.semitones % 12) for note in notes}
        yield from struck.values()
