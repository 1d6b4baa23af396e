"""Ornaments and arpeggios, written out as the notes that are played."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import cycle, islice

from omrnet.notation.pitch import Pitch, key_alteration
from omrnet.notation.score import Event, Mark, Measure, Note

QUICK = 0.085  # seconds: about as short as an ornament's note can be and still be heard
ROLL = Fraction(1, 16)  # quarter notes from one note of an arpeggio to the next
_VALUES = [Fraction(1, 2**halvings) for halvings in range(6)]
# In steps from the main note, which then sounds for the rest of its time.
_FIGURES = {Mark.MORDENT: (0, -1), Mark.SHORT_TRILL: (0, 1), Mark.TURN: (1, 0, -1), Mark.INVERTED_TURN: (-1, 0, 1)}

Tone = tuple[int, Fraction, Fraction]  # semitones above the written note, start and end


def ornamented(note: Note, event: Event, measure: Measure, start: Fraction, end: Fraction, rate: float) -> list[Tone]:
    """An ornament belongs to its chord's highest note. ``rate`` is the tempo, in quarter notes a minute."""
    mark = next((mark for mark in event.marks if mark is Mark.TRILL or mark in _FIGURES), None)
    if mark is None or note.pitch != max(each.pitch for each in event.notes):
        return [(0, start, end)]
    quick = min(_VALUES, key=lambda value: abs(float(value) * 60 / rate / QUICK - 1))
    steps: Sequence[int] = _FIGURES.get(mark, ())
    if mark is Mark.TRILL:  # from the main note and back to it
        steps = list(islice(cycle((0, 1)), 2 * max(1, ((end - start) // quick - 1) // 2)))
    quick = min(quick, (end - start) / (len(steps) + 1))
    semitones = {step: _neighbour(note, step, event, measure).midi - note.pitch.midi for step in (-1, 1)} | {0: 0}
    figure = [(semitones[step], start + i * quick, start + (i + 1) * quick) for i, step in enumerate(steps)]
    return [*figure, (0, figure[-1][2], end)]


def _neighbour(note: Note, step: int, event: Event, measure: Measure) -> Pitch:
    """It follows the key, or an accidental earlier in the bar."""
    degree = note.pitch.degree + step
    earlier = [
        (other.onset, each.pitch)
        for other in measure.events
        for each in other.notes
        if other.onset <= event.onset and each.accidental and (each.staff, each.pitch.degree) == (note.staff, degree)
    ]
    return max(earlier)[1] if earlier else Pitch(degree, key_alteration(measure.key, degree))


def roll_delay(note: Note, event: Event, measure: Measure, length: Fraction) -> Fraction:
    """An arpeggio runs upward through all the chords that have its sign at that moment, within half of their time."""
    if Mark.ARPEGGIO not in event.marks:
        return Fraction(0)
    rolled = [other for other in measure.events if other.onset == event.onset and Mark.ARPEGGIO in other.marks]
    pitches = sorted(each.pitch for other in rolled for each in other.notes)
    return pitches.index(note.pitch) * min(ROLL, length / (2 * len(pitches)))
