"""The performance, sounded by a plain struck-string tone."""

from __future__ import annotations

import io
from collections import deque
from functools import lru_cache

import numpy as np
import soundfile

from omrnet.export.formats import DEFAULT_TEMPO
from omrnet.export.performance import perform
from omrnet.notation.geometry import Floats
from omrnet.notation.score import Score

RATE = 22_050  # samples a second
BLOCK = 10 * RATE  # samples that are mixed at a time
OVERTONES = (1.0, 0.5, 0.3, 0.15, 0.08)
ATTACK, RELEASE, LONGEST = 0.005, 0.06, 8.0  # seconds
LOUDNESS = 0.13  # of one note; a chord of eight just begins to be squeezed


def to_audio(score: Score, kind: str, tempo: float = DEFAULT_TEMPO) -> bytes:
    """``kind`` is ``WAV`` or ``MP3``."""
    performance, per_quarter = perform(score), RATE * 60 / tempo
    sounds = (sound for part in performance.parts for sound in part)
    waiting = deque(
        sorted((round(s.start * per_quarter), s.key, round((s.end - s.start) * per_quarter)) for s in sounds)
    )
    total = round(performance.length * per_quarter + RELEASE * RATE)
    mix = np.zeros(BLOCK + round((LONGEST + RELEASE) * RATE) + 1, np.float32)
    buffer = io.BytesIO()
    with soundfile.SoundFile(buffer, "w", RATE, 1, format=kind) as file:
        for origin in range(0, total, BLOCK):
            while waiting and waiting[0][0] < origin + BLOCK:
                start, key, length = waiting.popleft()
                tone = _tone(key, min(length, round(LONGEST * RATE)))
                mix[start - origin :][: len(tone)] += tone
            file.write(np.tanh(mix[: min(BLOCK, total - origin)]))
            mix = np.concatenate([mix[BLOCK:], np.zeros(BLOCK, np.float32)])
    return buffer.getvalue()


@lru_cache(maxsize=256)
def _tone(key: int, length: int) -> Floats:
    seconds = np.arange(length + round(RELEASE * RATE)) / RATE
    frequency = 440 * 2 ** ((key - 69) / 12)
    wave = np.zeros(len(seconds))
    for number, strength in enumerate(OVERTONES, 1):
        if number * frequency < RATE / 2:
            wave += strength * np.sin(2 * np.pi * number * frequency * seconds) * np.exp(-0.7 * number * seconds)
    envelope = np.minimum(seconds / ATTACK, (seconds[-1] - seconds) / RELEASE).clip(0, 1)
    return np.asarray(LOUDNESS * wave * envelope, np.float32)
