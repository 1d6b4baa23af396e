"""A standard MIDI file: a track for tempo and meter, then a track for each part."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import Any

import mido

from omrnet.export.performance import Sound, perform
from omrnet.notation.score import Score

TICKS = 960  # to a quarter note
_CHANNELS = [channel for channel in range(16) if channel != 9]  # the tenth is for drums


def to_midi(score: Score, tempo: float | None = None) -> bytes:
    performance = perform(score, tempo)
    file = mido.MidiFile(ticks_per_beat=TICKS, charset="utf-8")
    tempos = zip(performance.tempos.times, performance.tempos.rates, strict=True)
    conductor = [(time, mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(rate))) for time, rate in tempos]
    for meter, bars in groupby(performance.bars, key=lambda played: played[1].meter):
        conductor.append(
            (next(bars)[0], mido.MetaMessage("time_signature", numerator=meter.beats, denominator=meter.unit))
        )
    file.tracks.append(_track(conductor))
    for number, (part, sounds) in enumerate(zip(score.parts, performance.parts, strict=True)):
        name = Fraction(0), mido.MetaMessage("track_name", name=part.name or f"Part {number + 1}")
        channel = _CHANNELS[number % len(_CHANNELS)]
        program = Fraction(0), mido.Message("program_change", channel=channel, program=part.instrument.program)
        file.tracks.append(_track([name, program, *_notes(sounds, channel)]))
    buffer = io.BytesIO()
    file.save(file=buffer)
    return buffer.getvalue()


def _notes(sounds: Iterable[Sound], channel: int) -> Iterator[tuple[Fraction, Any]]:
    """A key cannot be down twice: where two voices meet on it, it is struck again and held for the longer."""
    for key, same in groupby(sorted(sounds, key=lambda s: (s.key, s.start)), key=lambda sound: sound.key):
        struck: list[Sound] = []
        for sound in same:
            end = max(sound.end, struck[-1].end) if struck else sound.end
            if struck and struck[-1].start == sound.start:
                struck.pop()
            elif struck:
                struck[-1] = replace(struck[-1], end=min(struck[-1].end, sound.start))
            struck.append(replace(sound, end=end))
        for sound in struck:
            yield sound.start, mido.Message("note_on", channel=channel, note=key, velocity=sound.velocity)
            yield sound.end, mido.Message("note_off", channel=channel, note=key)


def _track(messages: Iterable[tuple[Fraction, Any]]) -> Any:
    track, now = mido.MidiTrack(), 0
    for time, message in sorted(messages, key=lambda timed: (timed[0], timed[1].type == "note_on")):
        tick = round(time * TICKS)
        track.append(message.copy(time=tick - now))
        now = tick
    return track
