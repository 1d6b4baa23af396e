"""One voice of random notes, chords and rests, with its beams, ties and marks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from random import Random

from omrnet.notation.duration import EIGHTH, HALF, QUARTER, SIXTEENTH, Meter, Value
from omrnet.notation.pitch import Clef, Pitch
from omrnet.notation.score import Event, Grace, Mark, Note, Slur, Stem
from omrnet.synthesis.compose.rhythm import SHORTEST, Rhythm, Slot

_MARKS = [mark for mark in Mark if mark not in (Mark.ARPEGGIO, Mark.BREATH, Mark.CAESURA)]
_CHORDS = ((0, 2), (0, 2, 4), (0, 7), (0, 5), (0, 3, 5), (0, 2, 4, 7), (0, 1), (0, 1, 3), (0, 2, 3, 5))


@dataclass
class Voice:
    """A voice with habits of its own. Its notes are white keys until ``spell`` alters them."""

    rng: Random
    rhythm: Rhythm
    staff: int
    number: int
    stem: Stem | None
    steps: range
    chord_chance: float
    rest_chance: float
    mark_chance: float
    beam_chance: float
    portato_chance: float = 0.0  # that the notes under a slur have dots
    longest_grace_run: int = 3
    step: int = 0

    def play(self, meter: Meter, clef: Clef) -> list[Event]:
        """One bar of music."""
        events = self._tie(self._beam([self._event(slot, clef) for slot in self.rhythm.fill(meter)], meter))
        return [played for event in self._slur(events) for played in (*self._graces(event), event)]

    def next_leap(self) -> int:
        return self.rng.choice((-1, 1, -1, 1, -2, 2, 0, self.rng.randint(-7, 7)))

    def next_steps(self) -> Sequence[int]:
        """Where the heads of the next chord stand, in steps above the middle line."""
        self.step = min(max(self.step + self.next_leap(), self.steps[0]), self.steps[-1])
        shape = self.rng.choice(_CHORDS) if self.rng.random() < self.chord_chance else (0,)
        way = -1 if self.stem is Stem.DOWN or (self.stem is None and self.step > 0) else 1
        return [self.step + way * offset for offset in shape]

    def _event(self, slot: Slot, clef: Clef) -> Event:
        rng = self.rng
        event = Event(slot.onset, slot.value, (), self.staff, self.number, slot.tuplet)
        if not slot.tuplet and slot.value.flags < SHORTEST and rng.random() < self.rest_chance:
            return event
        degrees = sorted(max(0, clef.degree_at(step)) for step in self.next_steps())
        marks = [rng.choice([*_MARKS, *[Mark.STACCATO] * 5])] * (rng.random() < self.mark_chance)
        marks += [Mark.ARPEGGIO] * (len(degrees) > 2 and rng.random() < self.mark_chance)
        shakes = slot.value.flags <= QUARTER and rng.random() < self.mark_chance * 0.6
        return replace(
            event,
            notes=tuple(Note(Pitch(degree), self.staff) for degree in degrees),
            stem=self.stem if slot.value.flags >= HALF else None,
            marks=tuple(marks),
            tremolo=rng.randint(1, 3) if shakes else 0,
        )

    def _beam(self, events: list[Event], meter: Meter) -> list[Event]:
        span = meter.pulse if meter.pulse >= 1 else Fraction(1)

        def group_of(event: Event) -> object:
            flagged = event.notes and event.value and event.value.flags >= EIGHTH
            return (event.tuplet or event.onset // span) if flagged else None

        beamed: list[Event] = []
        for key, members in groupby(events, group_of):
            group = list(members)
            joined = key is not None and len(group) > 1 and self.rng.random() < self.beam_chance
            number = len(beamed) if joined else None
            beamed += [replace(event, beam=number) for event in group]
        return beamed

    def _tie(self, events: list[Event]) -> list[Event]:
        for i in range(len(events) - 1):
            first, second = events[i : i + 2]
            if first.notes and second.notes and self.rng.random() < 0.05:
                events[i] = replace(first, notes=tuple(replace(n, tie_start=True) for n in first.notes))
                held = tuple(Note(note.pitch, note.staff, tie_stop=True) for note in first.notes)
                events[i + 1] = replace(second, notes=held)
        return events

    def _slur(self, events: list[Event]) -> list[Event]:
        sounding = [i for i, event in enumerate(events) if event.notes]
        if len(sounding) > 1 and self.rng.random() < 0.35:
            first, last = sorted(self.rng.sample(sounding, 2))
            if events[first].notes[0].pitch != events[last].notes[0].pitch:
                events[first] = replace(events[first], slurs=(Slur(self.number, starts=True),))
                events[last] = replace(events[last], slurs=(Slur(self.number, starts=False),))
                if self.portato_chance and self.rng.random() < self.portato_chance:
                    for index in (i for i in sounding if first <= i <= last):
                        events[index] = replace(events[index], marks=(Mark.STACCATO,))
        return events

    def _graces(self, main: Event) -> list[Event]:
        rng = self.rng
        if not main.notes or main.notes[0].tie_stop or rng.random() > self.mark_chance / 3:
            return []
        count = rng.choice((1, 1, 1, 2, self.longest_grace_run))
        slashed = count == 1 and rng.random() < 0.6
        value = Value(EIGHTH if slashed else rng.randint(QUARTER if count == 1 else SIXTEENTH, 3))
        grace = Event(main.onset, value, (), self.staff, self.number, stem=self.stem or Stem.UP)
        grace = replace(grace, grace=Grace.SLASHED if slashed else Grace.PLAIN)
        beam = -1 - int(main.onset * 64) if count > 1 else None
        degrees = (main.notes[-1].pitch.degree + count - i for i in range(count))
        return [replace(grace, notes=(Note(Pitch(degree), self.staff),), beam=beam) for degree in degrees]
