"""A part's lyrics as MIDI's lyric events. Each time that a bar is played, it takes its next verse."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import mido

from omrnet.export.sound.performance import Performance
from omrnet.notation.score import Part, Syllabic


def lyric_events(part: Part, performance: Performance) -> Iterator[tuple[Fraction, Any]]:
    """A syllable that ends its word has a space after it, as the standard asks."""
    passes: Counter[int] = Counter()
    for (origin, _), index in zip(performance.bars, performance.order, strict=True):
        sung = [(event.onset, lyric) for event in part.measures[index].events for lyric in event.lyrics]
        verses = sorted({lyric.verse for _, lyric in sung})
        own = {onset: lyric for onset, lyric in reversed(sung) if lyric.verse == verses[passes[index] % len(verses)]}
        passes[index] += 1
        for onset, lyric in own.items():
            ends_word = lyric.syllabic in (Syllabic.SINGLE, Syllabic.END)
            text = lyric.text.encode(errors="replace").decode()
            yield origin + onset, mido.MetaMessage("lyrics", text=f"{text} " if ends_word else text)
