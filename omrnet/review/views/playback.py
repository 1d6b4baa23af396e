"""The performance, in seconds, for the browser to sound."""

from __future__ import annotations

import io
from collections import defaultdict
from fractions import Fraction

import soundfile

from omrnet.arrange.choices import choices_of
from omrnet.arrange.voices import share_of
from omrnet.export.sound.drum_tones import drum_tone
from omrnet.export.sound.expression import Tempos
from omrnet.export.sound.performance import GRACE_LENGTH, perform
from omrnet.export.sound.tones import RATE
from omrnet.notation.drum_kit import Drum
from omrnet.notation.score import Bar, Note, Score


def playback_of(score: Score) -> dict[str, object]:
    """``sounds`` are (start, end, key, velocity, is a drum, channel), and ``lights`` (start, end, symbol).

    Each of ``channels`` lists the parts or voices that its sounds belong to. ``bars`` are (start, index, page),
    and each has its count-in among ``counts``: (length of a beat, beats in a bar, whole length).
    ``parts`` has the part of each symbol, and ``tops`` the one to follow in each bar.
    """
    performance = perform(score)
    at = performance.tempos.seconds_at
    played = list(zip(performance.bars, performance.order, strict=True))
    lights = [
        (
            at(origin + event.onset),
            at(origin + event.onset + (event.length(bar.length) or GRACE_LENGTH)),
            note.symbols[0],
            number,
        )
        for (origin, bar), index in played
        for number, part in enumerate(score.parts, 1)
        for event in part.measures[index].events
        for note in event.notes
        if note.symbols
    ]
    voices, tops, sounds = _voices_of_notes(score), _top_parts(score), []
    channels: dict[tuple[str, ...], int] = {}
    for part in range(len(score.parts)):
        for sound in performance.ringing(part):
            own = tuple(voices.get((part, sound.source)) or [str(part + 1)])
            channel = channels.setdefault(own, len(channels))
            sounds.append(
                (
                    at(sound.start),
                    at(sound.end),
                    sound.key + sound.cents / 100 if sound.cents else sound.key,
                    sound.velocity,
                    sound.is_drum,
                    channel,
                )
            )
    return {
        "tempo": performance.tempos.opening,
        "length": at(performance.length),
        "sounds": sorted(sounds),
        "channels": list(channels),
        "lights": [light[:3] for light in sorted(lights)],
        "parts": {symbol: part for _, _, symbol, part in lights},
        "bars": [(at(origin), index, bar.page) for (origin, bar), index in played],
        "tops": [tops.get(bar.system, 1) for (_, bar), _ in played],
        "counts": [_count_in(bar, origin, performance.tempos, not index) for (origin, bar), index in played],
    }


def _top_parts(score: Score) -> dict[int, int]:
    """The first that is heard in each system, so that the eye need not leap from bar to bar."""
    return {
        bar.system: number
        for number, part in reversed(list(enumerate(score.parts, 1)))
        for bar, measure in zip(score.bars, part.measures, strict=True)
        if any(event.notes for event in measure.events)
    }


def _voices_of_notes(score: Score) -> dict[tuple[int, tuple[int, Note] | None], list[str]]:
    voices: dict[tuple[int, tuple[int, Note] | None], list[str]] = defaultdict(list)
    for choice in choices_of(score):
        for index, (bar, measure) in enumerate(zip(score.bars, score.parts[choice.part].measures, strict=True)):
            shares = share_of(choice.voice, measure, bar.length) if choice.voice else ()
            for note in {note for _, notes in shares for note in notes}:
                voices[choice.part, (index, note)].append(choice.number)
    return voices


def _count_in(bar: Bar, origin: Fraction, tempos: Tempos, opens: bool) -> tuple[float, int, float]:
    """One bar, and then what a pickup lacks."""
    quarter = 60 / (tempos.opening if opens else tempos.rate_at(origin))
    lacking = max(bar.meter.length - bar.length, Fraction(0)) if opens or bar.heading else 0
    beats = int(bar.meter.length / bar.meter.pulse)
    return float(bar.meter.pulse) * quarter, beats, float(bar.meter.length + lacking) * quarter


def drum_sample(drum: Drum) -> bytes:
    """A WAV file of one stroke."""
    soundfile.write(buffer := io.BytesIO(), drum_tone(drum, RATE), RATE, format="WAV")
    return buffer.getvalue()
