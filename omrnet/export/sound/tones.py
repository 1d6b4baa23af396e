"""The performance, sounded by a plain tone for each family of instruments."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

import numpy as np

from omrnet.export.sound.drum_tones import drum_tone
from omrnet.export.sound.expression import DEFAULT_LEVEL
from omrnet.export.sound.performance import Performance, Sound
from omrnet.notation.geometry import Floats
from omrnet.notation.score import Part, Score

RATE = 22_050  # samples a second
BLOCK = 10 * RATE  # samples that are mixed at a time
ATTACK, SWELL, RELEASE, LONGEST = 0.005, 0.03, 0.06, 8.0  # seconds
LOUDNESS = 0.13  # of one note; a chord of eight just begins to be squeezed
DRUMS = 128  # in place of a program

# By General MIDI program: the strengths of the overtones, and how fast a note dies away.
_TIMBRES = {
    range(16, 24): ((0.6, 0.4, 0.1, 0.3), 0.0),  # organs
    range(40, 46): ((0.6, 0.35, 0.25, 0.2, 0.15, 0.1), 0.0),  # bowed strings
    range(52, 55): ((0.8, 0.3, 0.15), 0.0),  # voices
    range(56, 64): ((0.55, 0.45, 0.35, 0.25, 0.1), 0.0),  # brass
    range(64, 72): ((0.7, 0.1, 0.4, 0.05, 0.2), 0.0),  # reeds
    range(72, 80): ((0.9, 0.15, 0.05), 0.0),  # flutes
    range(128): ((1.0, 0.5, 0.3, 0.15, 0.08), 0.7),  # anything struck or plucked
}


def play(score: Score, performance: Performance) -> Iterator[Floats]:
    """Blocks of mono samples."""

    def sample_at(time: Fraction) -> int:
        return round(performance.seconds_at(time) * RATE)

    sounds = [(sound, DRUMS) for sound in performance.clicks]
    sounds += [(s, _program(s, part)) for index, part in enumerate(score.parts) for s in performance.ringing(index)]
    waiting = deque(
        sorted((sample_at(s.start), sample_at(s.end), s.key + s.cents / 100, s.velocity, way) for s, way in sounds)
    )
    total = sample_at(performance.length) + round(RELEASE * RATE)
    mix = np.zeros(BLOCK + round((LONGEST + RELEASE) * RATE) + 1, np.float32)
    for origin in range(0, total, BLOCK):
        while waiting and waiting[0][0] < origin + BLOCK:
            start, end, key, velocity, program = waiting.popleft()
            tone = _tone(key, min(end - start, round(LONGEST * RATE)), program) * (velocity / DEFAULT_LEVEL) ** 2
            mix[start - origin :][: len(tone)] += tone
        yield np.tanh(mix[: min(BLOCK, total - origin)])
        mix = np.concatenate([mix[BLOCK:], np.zeros(BLOCK, np.float32)])


def _program(sound: Sound, part: Part) -> int:
    return DRUMS if sound.is_drum else part.instrument.program


@lru_cache(maxsize=256)
def _tone(key: float, length: int, program: int) -> Floats:
    if program == DRUMS:
        return drum_tone(round(key), RATE)
    overtones, decay = next(timbre for programs, timbre in _TIMBRES.items() if program in programs)
    seconds = np.arange(length + round(RELEASE * RATE)) / RATE
    frequency = 440 * 2 ** ((key - 69) / 12)
    wave = np.zeros(len(seconds))
    for number, strength in enumerate(overtones, 1):
        if number * frequency < RATE / 2:
            wave += strength * np.sin(2 * np.pi * number * frequency * seconds) * np.exp(-decay * number * seconds)
    envelope = np.minimum(seconds / (ATTACK if decay else SWELL), (seconds[-1] - seconds) / RELEASE).clip(0, 1)
    return np.asarray(LOUDNESS * wave * envelope, np.float32)
