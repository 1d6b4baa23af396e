"""A performance to practise with: some lines louder than others, and a bar of clicks before it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from omrnet.arrange.choices import choices_of, choices_of_notes, chosen_by
from omrnet.errors import OutputError
from omrnet.export.options import SaveOptions
from omrnet.export.sound.performance import Performance, Sound, perform
from omrnet.notation.drum_kit import Drum
from omrnet.notation.score import Bar, Score

FEATURED, BACKING = 1.25, 0.6  # of the velocity, which puts them about 13 dB apart
CLICK_VELOCITY, MAX_VELOCITY = 100, 127


def performed(score: Score, options: SaveOptions) -> Performance:
    performance = perform(score, options.tempo)
    if levels := levels_of(score, options):
        performance = _mixed(performance, score, levels)
    return replace(performance, clicks=tuple(_clicks(performance.bars[0][1]))) if options.count_in else performance


def levels_of(score: Score, options: SaveOptions) -> dict[str, float]:
    """By the number of a part or a voice. A voice that has none takes its part's."""
    if not (options.feature or options.levels):
        return {}
    choices = choices_of(score)
    levels = {choice.number: BACKING for choice in choices if choice.voice is None and options.feature}
    for wish, level in (*options.levels, *((wish, FEATURED) for wish in options.feature)):
        if not 0 <= level <= FEATURED:
            raise OutputError(f"the level of {wish!r} must be from 0 to 1")
        levels |= {choice.number: level for choice in chosen_by(wish, choices)}
    return levels


def _mixed(performance: Performance, score: Score, levels: Mapping[str, float]) -> Performance:
    """A note that two voices share is as loud as the louder."""
    voices = choices_of_notes(score)

    def heard(part: int) -> Iterator[Sound]:
        whole = levels.get(str(part + 1), 1.0)
        for sound in performance.parts[part]:
            level = max((levels.get(voice, whole) for voice in voices.get((part, sound.source), ())), default=whole)
            if velocity := min(MAX_VELOCITY, round(sound.velocity * level)):
                yield replace(sound, velocity=velocity)

    return replace(performance, parts=tuple(tuple(heard(part)) for part in range(len(score.parts))))


def count_in_length(bar: Bar, opens_piece: bool) -> Fraction:
    """One bar, and then what a pickup lacks."""
    return bar.meter.length + (max(bar.meter.length - bar.length, Fraction(0)) if opens_piece else 0)


def _clicks(bar: Bar) -> Iterator[Sound]:
    length, time = count_in_length(bar, True), Fraction(0)
    while time < length:
        block = Drum.LOW_WOOD_BLOCK if time % bar.meter.length else Drum.HIGH_WOOD_BLOCK
        yield Sound(block, time - length, min(time + bar.meter.pulse, length) - length, CLICK_VELOCITY)
        time += bar.meter.pulse
