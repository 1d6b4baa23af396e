"""The notes of a score as they sound: ties joined, repeats played out, ornaments and grace notes timed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate, chain
from typing import NamedTuple

from omrnet.export.sound.expression import Loudness, Tempos, dynamics_for
from omrnet.export.sound.ornaments import ornamented, roll_delay
from omrnet.export.sound.pedal import Pedal
from omrnet.export.sound.playing_order import playing_order
from omrnet.notation.duration import Value
from omrnet.notation.score import Bar, Event, Mark, Measure, Note, Score, piece_ranges

GRACE_LENGTH = Fraction(1, 8)
FLAM_LENGTH = Fraction(1, 20)
GHOST = 0.55  # of the velocity in force


class Played(NamedTuple):
    """One part's measure, each time that it is played. ``place`` is its index in the score."""

    origin: Fraction
    place: int
    bar: Bar
    measure: Measure


@dataclass(frozen=True)
class Sound:
    """Times are in quarter notes from the start. ``source`` is the index of its bar, and the note there."""

    key: int
    start: Fraction
    end: Fraction
    velocity: int
    source: tuple[int, Note] | None = None

    @property
    def cents(self) -> int:
        """Above its key."""
        return self.source[1].pitch.cents if self.source else 0

    @property
    def is_drum(self) -> bool:
        """Then its key names a drum, and no pitch."""
        return bool(self.source and self.source[1].drum)


@dataclass(frozen=True)
class Performance:
    bars: tuple[tuple[Fraction, Bar], ...]  # each with its start
    parts: tuple[tuple[Sound, ...], ...]
    pedals: tuple[Pedal, ...]  # of each part
    tempos: Tempos
    length: Fraction
    order: tuple[int, ...]  # the index of each of the bars in the score
    clicks: tuple[Sound, ...] = ()  # of a count-in, before the time 0; their keys are drums

    @property
    def start(self) -> Fraction:
        return self.clicks[0].start if self.clicks else Fraction(0)

    def seconds_at(self, time: Fraction) -> float:
        """From the first click."""
        return self.tempos.seconds_at(time) - self.tempos.seconds_at(self.start)

    def ringing(self, part: int) -> Iterator[Sound]:
        """A part's sounds for as long as they are heard, for a player that has no pedal."""
        return (replace(sound, end=self.pedals[part].rings_until(sound.end)) for sound in self.parts[part])


def perform(score: Score, tempo: float | None = None) -> Performance:
    """``tempo`` takes the place of the opening one."""
    order = playing_order(score.bars)
    times = list(accumulate((score.bars[index].length for index in order), initial=Fraction(0)))
    played = [
        [Played(origin, i, score.bars[i], part.measures[i]) for origin, i in zip(times, order, strict=False)]
        for part in score.parts
    ]
    directions = [[(p.origin + each.onset, each) for p in own for each in p.measure.directions] for own in played]
    pieces = [times[order.index(piece.start)] for piece in piece_ranges(score.bars) if piece.start in order]
    tempos = Tempos.of(chain(*directions), tempo, pieces, times[-1]).with_fermatas(_fermatas(chain(*played)))
    sounds = (
        _sounds(
            own,
            [Loudness(dynamics_for(staff, signs)) for staff in range(part.staves)],
            tempos,
            part.instrument.semitones,
        )
        for part, own, signs in zip(score.parts, played, directions, strict=True)
    )
    bars = tuple((origin, score.bars[index]) for origin, index in zip(times, order, strict=False))
    return Performance(
        bars, tuple(sounds), tuple(Pedal.of(own, times) for own in directions), tempos, times[-1], tuple(order)
    )


def _fermatas(played: Iterable[Played]) -> Iterator[tuple[Fraction, Fraction]]:
    for origin, _, bar, measure in played:
        for event in measure.events:
            if Mark.FERMATA in event.marks and not event.grace:
                yield origin + event.onset, origin + event.onset + event.length(bar.length)


def _sounds(
    played: Sequence[Played], loudness: Sequence[Loudness], tempos: Tempos, semitones: int
) -> tuple[Sound, ...]:
    sounds: list[Sound] = []
    tied: dict[int, int] = {}  # from a key to its sound that a tie leaves open
    for origin, place, bar, measure in played:
        for start, end, event in sorted(_strokes(measure.events, bar), key=lambda stroke: stroke[0]):
            start, end = origin + start, origin + end
            velocity = loudness[min(event.staff, len(loudness) - 1)].at(start, event.marks)
            for note in event.sounding:
                key = int(note.drum or note.pitch.midi + semitones)
                held = tied.get(key) if note.tie_stop else None
                detached = not note.tie_start and {Mark.STACCATO, Mark.STACCATISSIMO} & set(event.marks)
                struck = start + roll_delay(note, event, measure, end - start)
                tones = ornamented(note, event, measure, struck, end, tempos.rate_at(start))
                if held is not None and sounds[held].end == start and tones[0][0] == 0:
                    sounds[held] = replace(sounds[held], end=tones.pop(0)[2])
                elif detached:
                    tones[-1] = *tones[-1][:2], (tones[-1][1] + end) / 2
                for up, begins, ends in tones:
                    struck_key = key if note.drum else min(max(key + up, 0), 127)  # a trill on a drum is a roll
                    sounds.append(Sound(struck_key, begins, ends, _force(note, event, velocity), (place, note)))
                if note.tie_start:
                    tied[key] = len(sounds) - 1 if tones or held is None else held
    return tuple(sounds)


def _force(note: Note, event: Event, velocity: int) -> int:
    """A drum's ghost note is faint, and so is the first stroke of a flam."""
    return round(velocity * GHOST) if note.drum and (note.bracketed or event.grace) else velocity


def _strokes(events: Sequence[Event], bar: Bar) -> Iterator[tuple[Fraction, Fraction, Event]]:
    graces: list[Event] = []
    partner = None
    for event in events:
        if event.grace:
            graces.append(event)
            continue
        start, length = event.onset, event.length(bar.length)
        own = [grace for grace in graces if (grace.voice, grace.onset) == (event.voice, start)]
        graces = [grace for grace in graces if grace not in own]
        is_flam = any(note.drum for note in event.notes)
        step = min(FLAM_LENGTH if is_flam else GRACE_LENGTH, length / (2 * len(own) or 1))
        for grace in own:  # on the beat, out of the main note's time
            yield start, start + step, grace
            start += step
        if event.alternates and partner is None:
            partner = event
        else:
            chords = [partner, event] if partner and event.alternates else [event]
            yield from _shaken(chords, chords[0].onset if len(chords) > 1 else start, event.onset + length)
            partner = None
    for left, grace in enumerate(reversed(graces)):  # those after the last note go before the bar line
        end = max(GRACE_LENGTH, grace.onset - left * GRACE_LENGTH)
        yield end - GRACE_LENGTH, end, grace


def _shaken(chords: list[Event], start: Fraction, end: Fraction) -> Iterator[tuple[Fraction, Fraction, Event]]:
    """One stroke, or under a tremolo many, taking the chords in turn."""
    event = chords[0]
    count = 1
    if event.tremolo and event.value:
        count = max(1, round(event.value.length / Value(min(5, max(0, event.value.flags) + event.tremolo)).length))
    step = (end - start) / count
    for i in range(count):
        yield start + i * step, start + (i + 1) * step, chords[i % len(chords)]
