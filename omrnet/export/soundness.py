"""What a saved reading must be, beyond its types: whole, within the limits, and music that can be written."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from omrnet.corrections.kinds import (
    Correction,
    StatedEnding,
    StatedKey,
    StatedMark,
    StatedMeter,
    StatedOctaves,
    StatedRhythm,
    StatedTimes,
    StatedTrack,
    StatedTuplet,
    StatedVoice,
)
from omrnet.errors import DamagedError, LimitError
from omrnet.notation.duration import LONG
from omrnet.notation.score import Bar, Measure, Part, Score
from omrnet.notation.stated_rhythm import KeptChord
from omrnet.result import Result

MAX_TIMES = 100  # that a repeat is played
MAX_TEXT = 10_000  # characters of one syllable, direction, name or credit
MAX_BAR_LENGTH = 10_000  # quarter notes
MAX_STAVES = 100  # of one part
MAX_DIVISION = 10**12  # of a quarter note
_UNITS = tuple(2**power for power in range(11))
_FLAGS, _DOTS, _KEYS, _STRINGS = range(LONG, 6), range(9), range(-7, 8), range(1, 25)


def check_sound(result: Result, path: Path) -> None:
    if fault := next(_faults(result), None):
        raise DamagedError(f"{path}: damaged: {fault}")
    score = result.score
    amounts = (
        (
            "a repeat count of {:,}",
            max(max(bar.times or 0, *bar.passes, len(bar.passes)) for bar in score.bars),
            MAX_TIMES,
        ),
        ("a text of {:,} characters", max(map(len, _texts(score))), MAX_TEXT),
        (
            "a bar of {:,} quarter notes",
            int(max(max(bar.length, bar.meter.length) for bar in score.bars)),
            MAX_BAR_LENGTH,
        ),
    )
    for words, amount, limit in amounts:
        if amount > limit:
            raise LimitError(f"{path}: {words.format(amount)} is over the limit of {limit:,}")


def _texts(score: Score) -> Iterator[str]:
    yield from (score.title, score.composer, score.subtitle, score.lyricist, score.arranger, score.rights)
    yield from (text for bar in score.bars if bar.heading for text in (bar.heading.title, bar.heading.composer))
    yield from (verse for bar in score.bars for verse in bar.verses)
    for part in score.parts:
        yield part.name
        for measure in part.measures:
            yield from (direction.text for direction in measure.directions)
            yield from (lyric.text for event in measure.events for lyric in event.lyrics)
            yield from (finger for event in measure.events for finger in event.fingerings)


def _faults(result: Result) -> Iterator[str]:
    score = result.score
    if not (score.parts and score.bars):
        yield "it has no parts" if score.bars else "it has no bars"
    if not all(map(_is_possible, result.corrections)):
        yield "it has an impossible correction"
    for index, bar in enumerate(score.bars):
        if not (_is_time(bar.length) and bar.length and bar.meter.beats > 0 and bar.meter.unit in _UNITS):
            yield f"bar {bar.number} has no length or no meter"
        if not 0 <= bar.multi_rest <= len(score.bars) - index or min(bar.times or 1, *bar.passes, 1) < 1:
            yield f"bar {bar.number} has an impossible count"
    for part in score.parts:
        if len(part.measures) != len(score.bars):
            yield "its parts differ in length"
        if not 1 <= part.staves <= MAX_STAVES or any(setup.lines not in _STRINGS for setup in part.setups):
            yield "a part has an impossible number of staves or lines"
        if part.instrument.program not in range(128):
            yield "a part has an instrument that MIDI lacks"
        for bar, measure in zip(score.bars, part.measures, strict=True):
            yield from (f"bar {bar.number} has {fault}" for fault in _measure_faults(measure, bar, part, result))


def _is_possible(correction: Correction) -> bool:
    match correction:
        case StatedKey(_, fifths):
            return fifths in _KEYS
        case StatedMeter(_, meter):
            return 0 < meter.beats < 100 and meter.unit in _UNITS
        case StatedTuplet(_, tuplet):
            return 0 < min(tuplet.actual, tuplet.normal) <= max(tuplet.actual, tuplet.normal) < 1000
        case StatedVoice(_, number) | StatedTrack(_, number) | StatedTimes(_, number):
            return 0 <= number <= MAX_TIMES
        case StatedOctaves(_, _, octaves):
            return abs(octaves) in (1, 2)
        case StatedMark(_, _, onset):
            return _is_time(onset)
        case StatedRhythm(_, rhythm):
            return all(map(_is_possible_chord, rhythm.chords))
        case StatedEnding(_, passes):
            return all(0 < each <= MAX_TIMES for each in passes)
    return True


def _is_possible_chord(chord: KeptChord) -> bool:
    tuplets = chord.tuplet.levels if chord.tuplet else ()
    return (
        all(_is_time(time) and time <= MAX_BAR_LENGTH for time in (chord.onset, chord.length))
        and (not chord.value or (chord.value.flags in _FLAGS and chord.value.dots in _DOTS))
        and all(0 < number < 1000 for tuplet in tuplets for number in (tuplet.actual, tuplet.normal))
    )


def _is_time(time: Fraction) -> bool:
    return time >= 0 and time.denominator <= MAX_DIVISION


def _measure_faults(measure: Measure, bar: Bar, part: Part, result: Result) -> Iterator[str]:
    events, notes = measure.events, [note for event in measure.events for note in event.notes]
    placed = (*events, *notes, *measure.clefs, *measure.directions, *measure.checks)
    if any(each.staff not in range(part.staves) for each in placed):  # type: ignore[attr-defined]
        yield "a sign on a staff that its part lacks"
    if any(not 0 <= index < len(result.symbols) for each in (*events, *notes) for index in each.symbols):  # type: ignore[attr-defined]
        yield "a note whose symbol is missing"
    if any(len(check.outline) < 4 for check in measure.checks):
        yield "no outline"
    if measure.key not in _KEYS:
        yield "an impossible key"
    if any(not 0 <= note.pitch.octave <= 9 or abs(note.pitch.alteration) > 2 for note in notes):
        yield "an impossible pitch"
    if any(e.value and (e.value.flags not in _FLAGS or e.value.dots not in _DOTS) for e in events):
        yield "an impossible value"
    tuplets = (tuplet for event in events if event.tuplet for tuplet in event.tuplet.levels)
    if not all(0 < number < 1000 for tuplet in tuplets for number in (tuplet.actual, tuplet.normal)):
        yield "an impossible tuplet"
    onsets = [event.onset for event in events] + [each.onset for each in measure.directions]
    if any(not _is_time(onset) or onset > bar.length + MAX_BAR_LENGTH for onset in onsets):
        yield "a sign at an impossible time"
