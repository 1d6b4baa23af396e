"""A standard MIDI file: a track for tempo and meter, then a track for each part."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import groupby
from typing import Any

import mido

from omrnet.export.formats import DEFAULT_TEMPO
from omrnet.export.performance import Sound, perform
from omrnet.notation.score import Score

TICKS = 960  # to a quarter note
VELOCITY = 80
_CHANNELS = [channel for channel in range(16) if channel != 9]  # the tenth is for drums


def to_midi(score: Score, tempo: float = DEFAULT_TEMPO) -> bytes:
    performance = perform(score)
    file = mido.MidiFile(ticks_per_beat=TICKS, charset="utf-8")
    conductor = [(Fraction(0), mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(tempo)))]
    for meter, bars in groupby(performance.bars, key=lambda played: played[1].meter):
        conductor.append(
            (next(bars)[0], mido.MetaMessage("time_signature", numerator=meter.beats, denominator=meter.unit))
        )
    file.tracks.append(_track(conductor))
    for number, (part, sounds) in enumerate(zip(score.parts, performance.parts, strict=True)):
        name = Fraction(0), mido.MetaMessage("track_name", name=part.name or f"Part {number + 1}")
        file.tracks.append(_track([name, *_notes(sounds, _CHANNELS[number % len(_CHANNELS)])]))
    buffer = io.BytesIO()
    file.save(file=buffer)
    return buffer.getvalue()


def _notes(sounds: Iterable[Sound], channel: int) -> Iterator[tuple[Fraction, Any]]:
    """A key cannot be down twice: where two voices meet on it, it is struck again and held for the longer."""
    for key, same in groupby(sorted(sounds, key=lambda s: (s.key, s.start)), key=lambda sound: sound.key):
        spans: list[list[Fraction]] = []
        for sound in same:
            end = max(sound.end, spans[-1][1]) if spans else sound.end
            if spans and spans[-1][0] == sound.start:
                spans.pop()
            elif spans:
                spans[-1][1] = min(spans[-1][1], sound.start)
            spans.append([sound.start, end])
        for start, end in spans:
            yield start, mido.Message("note_on", channel=channel, note=key, velocity=VELOCITY)
            yield end, mido.Message("note_off", channel=channel, note=key)


def _track(messages: Iterable[tuple[Fraction, Any]]) -> Any:
    track, now = mido.MidiTrack(), 0
    for time, message in sorted(messages, key=lambda timed: (timed[0], timed[1].type == "note_on")):
        tick = round(time * TICKS)
        track.append(message.copy(time=tick - now))
        now = tick
    return track
