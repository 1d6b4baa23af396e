"""The performance, in seconds, for the browser to sound."""

from __future__ import annotations

import io
from collections.abc import Sequence
from fractions import Fraction

import soundfile

from omrnet.arrange.choices import choices_of_notes
from omrnet.export.sound.drum_tones import drum_tone
from omrnet.export.sound.expression import Tempos
from omrnet.export.sound.performance import GRACE_LENGTH, perform
from omrnet.export.sound.practice import count_in_length
from omrnet.export.sound.tones import RATE
from omrnet.notation.drum_kit import Drum
from omrnet.notation.score import Bar, Score
from omrnet.review.session.work import Work


def playback_for(work: Work, transpose: str | None, page: int | None) -> dict[str, object]:
    """Where the players have pages of their own, the bars and pages are those of the one whose ``page`` is in view."""
    score, draft = work.shown.arranged(transpose=transpose).score, work.draft
    if len(draft.players) < 2 or [len(own) for own in draft.combination.origins[:1]] != [len(score.bars)]:
        return playback_of(score)
    player = next((n for n, own in enumerate(draft.scores) if any(bar.page == page for bar in own.bars)), 0)
    before, own = draft.scores[:player], draft.scores[player]
    first_bar, part = sum(len(each.bars) for each in before), 1 + sum(len(each.parts) for each in before)
    return playback_of(score, [(first_bar + i, own.bars[i].page, part) for i in draft.combination.origins[player]])


def playback_of(score: Score, views: Sequence[tuple[int, int, int]] = ()) -> dict[str, object]:
    """``sounds`` are (start, end, key, velocity, is a drum, channel), and ``lights`` (start, end, symbol).

    Each of ``channels`` lists the parts or voices that its sounds belong to. ``bars`` are (start, index, page),
    and each has its count-in among ``counts``: (length of a beat, beats in a bar, whole length).
    ``parts`` has the part of each symbol, and ``tops`` the one to follow in each bar.
    ``views`` can give each bar another index, page and part to follow.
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
    voices, tops, sounds = choices_of_notes(score), _top_parts(score), []
    views = views or [(index, bar.page, tops.get(bar.system, 1)) for index, bar in enumerate(score.bars)]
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
        "bars": [(at(origin), *views[index][:2]) for (origin, _), index in played],
        "tops": [views[index][2] for _, index in played],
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


def _count_in(bar: Bar, origin: Fraction, tempos: Tempos, opens: bool) -> tuple[float, int, float]:
    quarter = 60 / (tempos.opening if opens else tempos.rate_at(origin))
    beats = int(bar.meter.length / bar.meter.pulse)
    return float(bar.meter.pulse) * quarter, beats, float(count_in_length(bar, opens or bool(bar.heading))) * quarter


def drum_sample(drum: Drum) -> bytes:
    """A WAV file of one stroke."""
    soundfile.write(buffer := io.BytesIO(), drum_tone(drum, RATE), RATE, format="WAV")
    return buffer.getvalue()
