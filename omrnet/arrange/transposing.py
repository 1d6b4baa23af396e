"""A score in another key: its notes, key signatures and chord symbols."""

from __future__ import annotations

from dataclasses import replace
from statistics import mode

from omrnet.arrange.accidentals import with_needed_accidentals
from omrnet.arrange.harmony import is_german, transposed_chord, transposed_figures
from omrnet.arrange.intervals import Interval, TargetKey
from omrnet.arrange.refretting import refretted
from omrnet.errors import OutputError
from omrnet.notation.heads import HeadShape
from omrnet.notation.pitch import PERCUSSION, Pitch, key_alteration, transposed_key
from omrnet.notation.score import Direction, DirectionKind, Event, Measure, Note, Part, Score, piece_ranges

OCTAVES = range(10)  # that MusicXML can write


def transposed(score: Score, goal: Interval | TargetKey) -> Score:
    """Each piece of the score opens in a target key. Its later keys keep their distance from the first."""
    intervals = [
        goal if isinstance(goal, Interval) else goal.interval_from(concert_key(score, piece.start))
        for piece in piece_ranges(score.bars)
        for _ in piece
    ]
    return replace(score, parts=tuple(transposed_part(part, intervals) for part in score.parts))


def concert_key(score: Score, index: int) -> int:
    """The key in which most parts sound in a bar. Of equals, one that does not transpose is believed."""
    pitched = [part for part in score.parts if not _is_unpitched(part)] or score.parts
    parts = sorted(pitched, key=lambda part: part.instrument.semitones % 12 != 0)
    return mode(transposed_key(part.measures[index].key, part.instrument.semitones) for part in parts)


def transposed_part(part: Part, intervals: list[Interval]) -> Part:
    if _is_unpitched(part):
        return part
    german = is_german(part)
    measures = tuple(_measure(*each, german) for each in zip(part.measures, intervals, strict=True))
    return refretted(replace(part, measures=measures))


def _is_unpitched(part: Part) -> bool:
    return {change.clef for measure in part.measures for change in measure.clefs} == {PERCUSSION}


def _measure(measure: Measure, interval: Interval, german: bool) -> Measure:
    interval = interval.respelled_for(measure.key)
    key = measure.key + interval.fifths
    events = tuple(_event(event, interval, key) for event in measure.events)
    directions = tuple(_direction(each, measure, interval, german) for each in measure.directions)
    moved = replace(measure, events=events, directions=directions, key=key)
    return with_needed_accidentals(moved)


def _event(event: Event, interval: Interval, key: int) -> Event:
    notes = tuple(_note(note, interval, key) for note in event.notes)
    return replace(event, notes=notes)


def _note(note: Note, interval: Interval, key: int) -> Note:
    if note.drum:
        return note
    if note.shape is HeadShape.SLASH:  # it keeps its place, and must need no accidental there
        return replace(note, pitch=Pitch(note.pitch.degree, key_alteration(key, note.pitch.degree)))
    pitch = interval.above(note.pitch)
    if pitch.octave not in OCTAVES:
        raise OutputError(f"that would take {note.pitch} out of the range that can be written")
    return replace(note, pitch=pitch)


def _direction(direction: Direction, measure: Measure, interval: Interval, german: bool) -> Direction:
    if direction.kind is DirectionKind.CHORD:
        return replace(direction, text=transposed_chord(direction.text, interval, german))
    if direction.kind is DirectionKind.FIGURES:
        sounding = [event for event in measure.events if event.staff == direction.staff and event.notes]
        if begun := [event for event in sounding if event.onset <= direction.onset]:
            bass = min(max(begun, key=lambda event: (event.onset, event.voice)).notes, key=lambda note: note.pitch)
            return replace(direction, text=transposed_figures(direction.text, bass.pitch, measure.key, interval))
    return direction
