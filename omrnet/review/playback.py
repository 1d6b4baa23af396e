"""The performance, in seconds, for the browser to sound."""

from __future__ import annotations

from omrnet.export.performance import GRACE_LENGTH, perform
from omrnet.export.playing_order import playing_order
from omrnet.notation.score import Score


def playback_of(score: Score) -> dict[str, object]:
    """``sounds`` are (start, end, key, velocity); ``lights`` (start, end, symbol); ``bars`` (start, index, page)."""
    performance = perform(score)
    at = performance.tempos.seconds_at
    played = list(zip(performance.bars, playing_order(score.bars), strict=True))
    lights = [
        (
            at(origin + event.onset),
            at(origin + event.onset + (event.length(bar.length) or GRACE_LENGTH)),
            note.symbols[0],
        )
        for (origin, bar), index in played
        for part in score.parts
        for event in part.measures[index].events
        for note in event.notes
        if note.symbols
    ]
    return {
        "tempo": performance.tempos.opening,
        "length": at(performance.length),
        "sounds": sorted((at(s.start), at(s.end), s.key, s.velocity) for part in performance.parts for s in part),
        "lights": sorted(lights),
        "bars": [(at(origin), index, bar.page) for (origin, bar), index in played],
    }
