"""Voices that move otherwise than a tune does: over drums, across strings, in runs, in slashes, and with words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from omrnet.notation.duration import EIGHTH, HALF, QUARTER, WHOLE, Meter
from omrnet.notation.pitch import Clef
from omrnet.notation.score import Event, Lyric, Mark, Syllabic
from omrnet.synthesis.compose.voice import Voice

_ONSETS = ("", "b", "br", "d", "f", "g", "gl", "h", "J", "l", "L", "m", "n", "O", "p", "r", "s", "st", "th", "v", "w")
_RHYMES = ("a", "e", "i", "o", "u", "ord", "ing", "ove", "ão", "é", "ight", "en,", "us", "y", "all;", "ü", "o!")


@dataclass
class Striker(Voice):
    """Plays at a few fixed places, and mostly stays where it is. A stroke is the steps that sound together."""

    strokes: Sequence[tuple[int, ...]] = ((0,),)
    staying_chance: float = 0.5
    _last: tuple[int, ...] = ()

    def next_steps(self) -> Sequence[int]:
        if not self._last or self.rng.random() > self.staying_chance:
            self._last = self.rng.choice(self.strokes)
        return self._last


@dataclass
class Runner(Voice):
    """Plays scales, arpeggios and shakes from one end of its range to the other, and tremolos between long notes."""

    _figure: Sequence[int] = (1,)
    _way: int = 1
    _count: int = 0

    def next_leap(self) -> int:
        if self.rng.random() < 0.08:
            self._figure = self.rng.choice(((1,), (1,), (2, 2, 3), (1, -1), (7, -7), (2, -1), (0,), (4, -3)))
        if self.step in (self.steps[0], self.steps[-1]):
            self._way = 1 if self.step == self.steps[0] else -1
        self._count += 1
        return self._way * self._figure[self._count % len(self._figure)]

    def play(self, meter: Meter, clef: Clef) -> list[Event]:
        events = super().play(meter, clef)
        for index, (first, second) in enumerate(pairwise(events)):
            if not events[index].alternates and _can_alternate(first, second) and self.rng.random() < 0.7:
                assert first.value
                value, strokes = replace(first.value, flags=first.value.flags - 1), self.rng.choice((1, 2, 2, 3, 3, 3))
                events[index : index + 2] = (
                    replace(e, value=value, alternates=True, tremolo=strokes, beam=None) for e in (first, second)
                )
        return events


def _can_alternate(first: Event, second: Event) -> bool:
    plain = all(event.notes and not event.grace and not event.tuplet for event in (first, second))
    tied = any(note.tie_start or note.tie_stop for event in (first, second) for note in event.notes)
    long = first.value is not None and WHOLE < first.value.flags <= QUARTER
    return plain and long and not tied and first.value == second.value


@dataclass
class Comper(Voice):
    """A tune that now and then gives only the rhythm of a bar, on the middle line, as slashes are written."""

    _comping: bool = False

    def play(self, meter: Meter, clef: Clef) -> list[Event]:
        self._comping = self.rng.random() < 0.3
        return super().play(meter, clef)

    def next_steps(self) -> Sequence[int]:
        return (0,) if self._comping else super().next_steps()


@dataclass
class Singer(Voice):
    """Sings nonsense, a syllable to a note."""

    verses: int = 1
    _in_word: dict[int, bool] = field(default_factory=dict)

    def play(self, meter: Meter, clef: Clef) -> list[Event]:
        return [self._sung(event) if event.notes and not event.grace else event for event in super().play(meter, clef)]

    def _sung(self, event: Event) -> Event:
        assert event.value
        held = (Mark.FERMATA,) if event.value.flags <= HALF and self.rng.random() < 0.15 else event.marks
        slurred_over = event.value.flags >= EIGHTH and self.rng.random() < 0.3
        lyrics = () if slurred_over else tuple(map(self._syllable, range(1, self.verses + 1)))
        return replace(event, lyrics=lyrics, marks=held)

    def _syllable(self, verse: int) -> Lyric:
        continues, self._in_word[verse] = self._in_word.get(verse, False), self.rng.random() < 0.4
        places = ((Syllabic.SINGLE, Syllabic.BEGIN), (Syllabic.END, Syllabic.MIDDLE))
        return Lyric(
            self.rng.choice(_ONSETS) + self.rng.choice(_RHYMES), verse, places[continues][self._in_word[verse]]
        )
