"""A standard MIDI file: a track for tempo, meter and key, then a track for each part."""

from __future__ import annotations

import io
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import mido

from omrnet.export.options import AS_READ, SaveOptions
from omrnet.export.sound.midi_lyrics import lyric_events
from omrnet.export.sound.midi_signatures import key_signatures, time_signatures
from omrnet.export.sound.pedal import Pedal
from omrnet.export.sound.performance import Performance, Sound
from omrnet.export.sound.practice import performed
from omrnet.notation.score import Part, Score

TICKS = 960  # to a quarter note
SUSTAIN = 64  # the controller of the pedal
BEND_PER_CENT = 8192 / 200  # at General MIDI's range of two semitones
DRUM_CHANNEL = 9  # the tenth
_CHANNELS = [channel for channel in range(16) if channel != DRUM_CHANNEL]


class _Outlet(NamedTuple):
    port: int
    channel: int


def to_midi(score: Score, options: SaveOptions = AS_READ) -> bytes:
    return midi_of(score, performed(score, options))


def midi_of(score: Score, performance: Performance) -> bytes:
    start = performance.start
    file = mido.MidiFile(ticks_per_beat=TICKS, charset="utf-8")
    rates = zip((start, *performance.tempos.times[1:]), performance.tempos.rates, strict=True)
    tempos = [(time, mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(rate))) for time, rate in rates]
    file.tracks.append(_track([*tempos, *time_signatures(performance), *key_signatures(score, performance)], start))
    outlets = _outlets([_program(*each) for each in zip(score.parts, performance.parts, strict=True)])
    strokes = [_by_outlet(sounds, outlet) for sounds, outlet in zip(performance.parts, outlets, strict=True)]
    for number, (part, outlet) in enumerate(zip(score.parts, outlets, strict=True)):
        setup = [mido.MetaMessage("track_name", name=part.name or f"Part {number + 1}")]
        if any(each.port for each in outlets):
            setup.append(mido.MetaMessage("midi_port", port=outlet.port))
        setup.append(mido.Message("program_change", channel=outlet.channel, program=part.instrument.program))
        notes: list[tuple[Fraction, Any]] = []
        for way, own in strokes[number].items():
            sharing = [sound for other in strokes if other is not strokes[number] for sound in other.get(way, ())]
            notes += _notes(_held_with(sharing, own), way.channel)
        bends, words = _bends(performance.parts[number], outlet.channel), lyric_events(part, performance)
        pedalling = _pedalling(performance.pedals[number], outlet.channel)
        file.tracks.append(_track([*((start, each) for each in setup), *notes, *pedalling, *bends, *words], start))
    if performance.clicks:
        name = start, mido.MetaMessage("track_name", name="Count-in")
        file.tracks.append(_track([name, *_notes(performance.clicks, DRUM_CHANNEL)], start))
    buffer = io.BytesIO()
    file.save(file=buffer)
    return buffer.getvalue()


def _program(part: Part, sounds: Sequence[Sound]) -> int | None:
    """A part that plays only drums has none."""
    return None if sounds and all(sound.is_drum for sound in sounds) else part.instrument.program


def _by_outlet(sounds: Sequence[Sound], outlet: _Outlet) -> dict[_Outlet, list[Sound]]:
    """A player of pitches may turn to drums as well."""
    own: dict[_Outlet, list[Sound]] = defaultdict(list)
    for sound in sounds:
        own[_Outlet(outlet.port, DRUM_CHANNEL) if sound.is_drum else outlet].append(sound)
    return {way: list(_strokes(each)) for way, each in own.items()}


def _outlets(programs: Sequence[int | None]) -> list[_Outlet]:
    """All the drums share their channel, and leave the others to the rest."""
    pitched = iter(_pitched_outlets([program for program in programs if program is not None]))
    return [_Outlet(0, DRUM_CHANNEL) if program is None else next(pitched) for program in programs]


def _pitched_outlets(programs: Sequence[int]) -> list[_Outlet]:
    """A channel for each part, or if there are too few, for each instrument.

    Further instruments go to further ports. Some players ignore ports, so each takes the channel of its nearest kin.
    """
    if len(programs) <= len(_CHANNELS):
        return [_Outlet(0, channel) for channel in _CHANNELS[: len(programs)]]
    instruments = list(dict.fromkeys(programs))
    first_port = dict(zip(instruments, _CHANNELS, strict=False))
    outlets = {program: _Outlet(0, channel) for program, channel in first_port.items()}
    for program in instruments[len(_CHANNELS) :]:
        _, channel = min((abs(other - program), channel) for other, channel in first_port.items())
        outlets[program] = _Outlet(sum(each.channel == channel for each in outlets.values()), channel)
    return [outlets[program] for program in programs]


def _strokes(sounds: Iterable[Sound]) -> Iterator[Sound]:
    """A key cannot be down twice: where two voices meet on it, it is struck again and held for the longer."""
    for same in _by_key(sounds).values():
        struck: list[Sound] = []
        for sound in same:
            end = max(sound.end, struck[-1].end) if struck else sound.end
            if struck and struck[-1].start == sound.start:
                sound = replace(sound, velocity=max(sound.velocity, struck.pop().velocity))
            elif struck:
                struck[-1] = replace(struck[-1], end=min(struck[-1].end, sound.start))
            struck.append(replace(sound, end=end))
        yield from struck


def _held_with(others: Iterable[Sound], own: Iterable[Sound]) -> Iterator[Sound]:
    """Letting a key go silences it for the whole channel, so it stays down while another part there holds it."""
    theirs = _by_key(others)
    for key, strokes in _by_key(own).items():
        starts = [sound.start for sound in theirs[key]]
        held_until = list(accumulate((sound.end for sound in theirs[key]), max, initial=Fraction(0)))
        for sound, following in zip(strokes, [*strokes[1:], None], strict=True):
            end = sound.end
            while (later := held_until[bisect_left(starts, end)]) > end:
                end = later
            yield replace(sound, end=min(end, following.start) if following else end)


def _by_key(sounds: Iterable[Sound]) -> defaultdict[int, list[Sound]]:
    keys = defaultdict(list)
    for sound in sorted(sounds, key=lambda sound: (sound.key, sound.start)):
        keys[sound.key].append(sound)
    return keys


def _notes(sounds: Iterable[Sound], channel: int) -> Iterator[tuple[Fraction, Any]]:
    for sound in sounds:
        yield sound.start, mido.Message("note_on", channel=channel, note=sound.key, velocity=sound.velocity)
        yield sound.end, mido.Message("note_off", channel=channel, note=sound.key)


def _bends(sounds: Sequence[Sound], channel: int) -> Iterator[tuple[Fraction, Any]]:
    """For quarter tones. A channel has one wheel, so a chord is bent as its highest note."""
    cents = 0
    for start, top in {sound.start: sound for sound in sorted(sounds, key=lambda s: (s.start, s.key))}.items():
        if top.cents != cents:
            cents = top.cents
            yield start, mido.Message("pitchwheel", channel=channel, pitch=round(cents * BEND_PER_CENT))


def _pedalling(pedal: Pedal, channel: int) -> Iterator[tuple[Fraction, Any]]:
    for span in pedal.spans:
        for time, value in zip(span, (127, 0), strict=True):
            yield time, mido.Message("control_change", channel=channel, control=SUSTAIN, value=value)


def _track(messages: Iterable[tuple[Fraction, Any]], start: Fraction) -> Any:
    track, now = mido.MidiTrack(), 0
    for time, message in sorted(messages, key=lambda timed: (timed[0], timed[1].type == "note_on")):
        tick = round((time - start) * TICKS)
        track.append(message.copy(time=tick - now))
        now = tick
    return track
