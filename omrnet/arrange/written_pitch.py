"""A part from a score in C, as its player reads it."""

from __future__ import annotations

from dataclasses import replace

from omrnet.arrange.accidentals import with_needed_accidentals
from omrnet.arrange.intervals import Interval
from omrnet.arrange.transposing import transposed_part
from omrnet.notation.instruments import instrument_of
from omrnet.notation.pitch import TREBLE, key_alteration
from omrnet.notation.score import Measure, Part


def as_written(part: Part) -> Part:
    """Every transposing wind reads the treble clef. With no key in the score, it gets one only if that spares signs."""
    semitones = instrument_of(part.name).semitones
    if part.instrument.semitones or semitones % 12 == 0:
        return part
    interval = Interval(-round(semitones * 7 / 12), -semitones)
    measures = transposed_part(part, [interval] * len(part.measures)).measures
    keyless = tuple(replace(measure, key=0) for measure in measures)
    if not any(measure.key for measure in part.measures) and _foreign_notes(keyless) <= 1.5 * _foreign_notes(measures):
        measures = tuple(map(with_needed_accidentals, keyless))
    opening = tuple(replace(change, clef=TREBLE) for change in measures[0].clefs if not change.onset)
    measures = (replace(measures[0], clefs=opening), *(replace(measure, clefs=()) for measure in measures[1:]))
    return replace(part, measures=measures, instrument=replace(part.instrument, semitones=semitones))


def _foreign_notes(measures: tuple[Measure, ...]) -> int:
    notes = ((measure.key, note.pitch) for measure in measures for event in measure.events for note in event.notes)
    return sum(pitch.alter != key_alteration(key, pitch.degree) for key, pitch in notes)
