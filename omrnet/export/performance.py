"""The notes of a score as they sound: ties joined, repeats played out, tremolos and grace notes timed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate

from omrnet.export.playing_order import playing_order
from omrnet.notation.duration import Value
from omrnet.notation.score import Bar, Event, Note, Score

GRACE_LENGTH = Fraction(1, 8)


@dataclass(frozen=True)
class Sound:
    """Times are in quarter notes from the start."""

    key: int
    start: Fraction
    end: Fraction


@dataclass(frozen=True)
class Performance:
    bars: tuple[tuple[Fraction, Bar], ...]  # each with its start
    parts: tuple[tuple[Sound, ...], ...]
    length: Fraction


def perform(score: Score) -> Performance:
    order = playing_order(score.bars)
    *starts, length = accumulate((score.bars[index].length for index in order), initial=Fraction(0))
    parts = []
    for part in score.parts:
        sounds: list[Sound] = []
        tied: dict[int, int] = {}  # from a key to its sound that a tie leaves open
        for index, origin in zip(order, starts, strict=True):
            for start, end, note in sorted(
                _strokes(part.measures[index].events, score.bars[index]), key=lambda s: s[0]
            ):
                key = min(127, note.pitch.midi)
                held = tied.get(key) if note.tie_stop else None
                if held is not None and sounds[held].end == origin + start:
                    sounds[held] = replace(sounds[held], end=origin + end)
                else:
                    held = len(sounds)
                    sounds.append(Sound(key, origin + start, origin + end))
                if note.tie_start:
                    tied[key] = held
        parts.append(tuple(sounds))
    return Performance(tuple(zip(starts, (score.bars[i] for i in order), strict=True)), tuple(parts), length)


def _strokes(events: Sequence[Event], bar: Bar) -> Iterator[tuple[Fraction, Fraction, Note]]:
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
            yield from ((start, start + step, note) for note in grace.notes)
            start += step
        if event.alternates and partner is None:
            partner = event
        else:
            chords = [partner, event] if partner and event.alternates else [event]
            yield from _shaken(chords, chords[0].onset if len(chords) > 1 else start, event.onset + length)
            partner = None
    for left, grace in enumerate(reversed(graces)):  # those after the last note go before the bar line
        end = max(GRACE_LENGTH, grace.onset - left * GRACE_LENGTH)
        yield from ((end - GRACE_LENGTH, end, note) for note in grace.notes)


def _shaken(chords: list[Event], start: Fraction, end: Fraction) -> Iterator[tuple[Fraction, Fraction, Note]]:
    """One stroke, or under a tremolo many, taking the chords in turn."""
    event = chords[0]
    count = 1
    if event.tremolo and event.value:
        count = max(1, round(event.value.length / Value(min(5, max(0, event.value.flags) + event.tremolo)).length))
    step = (end - start) / count
    for i in range(count):
        yield from ((start + i * step, start + (i + 1) * step, note) for note in chords[i % len(chords)].notes)
