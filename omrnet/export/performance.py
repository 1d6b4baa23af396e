"""The notes of a score as they sound: ties joined, repeats played out, tremolos and grace notes timed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate

from omrnet.export.expression import Loudness, Tempos
from omrnet.export.playing_order import playing_order
from omrnet.notation.duration import Value
from omrnet.notation.score import Bar, Event, Mark, Measure, Score

GRACE_LENGTH = Fraction(1, 8)


@dataclass(frozen=True)
class Sound:
    """Times are in quarter notes from the start."""

    key: int
    start: Fraction
    end: Fraction
    velocity: int


@dataclass(frozen=True)
class Performance:
    bars: tuple[tuple[Fraction, Bar], ...]  # each with its start
    parts: tuple[tuple[Sound, ...], ...]
    tempos: Tempos
    length: Fraction


def perform(score: Score, tempo: float | None = None) -> Performance:
    """``tempo`` takes the place of the opening one."""
    order = playing_order(score.bars)
    *starts, length = accumulate((score.bars[index].length for index in order), initial=Fraction(0))
    bars = tuple(zip(starts, (score.bars[index] for index in order), strict=True))
    parts, everyones = [], []
    for part in score.parts:
        played = [(origin, bar, part.measures[index]) for (origin, bar), index in zip(bars, order, strict=True)]
        directions = [(origin + each.onset, each) for origin, _, measure in played for each in measure.directions]
        parts.append(_sounds(played, Loudness(directions), part.instrument.semitones))
        everyones += directions
    return Performance(bars, tuple(parts), Tempos.of(everyones, tempo), length)


def _sounds(played: Sequence[tuple[Fraction, Bar, Measure]], loudness: Loudness, semitones: int) -> tuple[Sound, ...]:
    sounds: list[Sound] = []
    tied: dict[int, int] = {}  # from a key to its sound that a tie leaves open
    for origin, bar, measure in played:
        for start, end, event in sorted(_strokes(measure.events, bar), key=lambda stroke: stroke[0]):
            start, end = origin + start, origin + end
            for note in event.sounding:
                key = min(max(note.pitch.midi + semitones, 0), 127)
                held = tied.get(key) if note.tie_stop else None
                if held is not None and sounds[held].end == start:
                    sounds[held] = replace(sounds[held], end=end)
                else:
                    held = len(sounds)
                    detached = not note.tie_start and {Mark.STACCATO, Mark.STACCATISSIMO} & set(event.marks)
                    sounds.append(
                        Sound(key, start, (start + end) / 2 if detached else end, loudness.at(start, event.marks))
                    )
                if note.tie_start:
                    tied[key] = held
    return tuple(sounds)


def _strokes(events: Sequence[Event], bar: Bar) -> Iterator[tuple[Fraction, Fraction, Event]]:
    graces: list[Event] = []
    partner = None
    for event in events:
        if event.grace:
            graces.append(event)
            continue
        start, length = event.onset, event.length(bar.length)
        own = [grace for grace in graces if (grace.voice, grace.onset) == (event.voice, start)]
        graces = [grace for grace in graces if grace not in own]
        step = min(GRACE_LENGTH, length / (2 * len(own) or 1))
        for grace in own:  # on the beat, out of the main note's time
            yield start, start + step, grace
            start += step
        if event.alternates and partner is None:
            partner = event
        else:
            chords = [partner, event] if partner and event.alternates else [event]
            yield from _shaken(chords, chords[0].onset if len(chords) > 1 else start, event.onset + length)
            partner = None
    for left, grace in enumerate(reversed(graces)):  # those after the last note go before the bar line
        end = max(GRACE_LENGTH, grace.onset - left * GRACE_LENGTH)
        yield end - GRACE_LENGTH, end, grace


def _shaken(chords: list[Event], start: Fraction, end: Fraction) -> Iterator[tuple[Fraction, Fraction, Event]]:
    """One stroke, or under a tremolo many, taking the chords in turn."""
    event = chords[0]
    count = 1
    if event.tremolo and event.value:
        count = max(1, round(event.value.length / Value(min(5, max(0, event.value.flags) + event.tremolo)).length))
    step = (end - start) / count
    for i in range(count):
        yield start + i * step, start + (i + 1) * step, chords[i % len(chords)]
