"""One staff of random music: its voices, clef changes, accidentals and directions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from omrnet.notation.pitch import ALTO, BASS, TREBLE, Clef, ClefSign, Pitch, key_alteration
from omrnet.notation.score import Bar, ClefChange, Direction, DirectionKind, Event, Measure, Stem
from omrnet.notation.vocabulary import DYNAMICS
from omrnet.synthesis.compose.rhythm import Rhythm
from omrnet.synthesis.compose.voice import Voice

_CLEFS = (
    *(TREBLE, BASS, ALTO) * 2,
    *(Clef(ClefSign.C, line) for line in (1, 2, 4)),
    *(replace(clef, octave=octave) for clef in (TREBLE, BASS) for octave in (-1, 1)),
    Clef(ClefSign.C, 3, -1),
    Clef(ClefSign.F, 3),
)
_WORDS = "dolce cresc. dim. rit. Allegro Andante pizz. arco legato sempre espress. Fine poco rall. ten."
VOICES_PER_STAFF = 4


@dataclass
class StaffWriter:
    """Writes one staff, bar after bar. The chances of a new clef and of an octave line are for each bar."""

    rng: Random
    staff: int
    clef: Clef
    voices: list[Voice]
    accidental_chance: float
    clef_chance: float = 0.1
    octave_chance: float = 0.15
    sign_rate: float = 1.0  # of dynamics, words, hairpins and pedal marks
    has_key: bool = True

    @classmethod
    def at_random(cls, rng: Random, staff: int, pace: Fraction, tame: bool) -> StaffWriter:
        clef = rng.choice(_CLEFS) if rng.random() < 0.5 else BASS if staff else TREBLE
        accidental_chance = rng.choice((0.03, 0.1, 0.3))
        layouts: list[tuple[Stem | None, range]] = [(None, range(-rng.randint(6, 12), rng.randint(7, 14)))]
        if rng.random() < 0.25:
            layouts = [(Stem.UP, range(1, 8)), (Stem.DOWN, range(-8, 0))]
        voices = [
            Voice(
                rng,
                Rhythm(rng, pace * rng.choice((1, 1, 2)), rng.choice((0, 0.1, 0.3)) * (not tame or len(layouts) == 1)),
                staff,
                staff * VOICES_PER_STAFF + number,
                stem,
                steps,
                chord_chance=rng.choice((0, 0, 0.2, 0.7)),
                rest_chance=rng.choice((0.05, 0.15, 0.35)),
                mark_chance=rng.choice((0.03, 0.15, 0.3)),
                beam_chance=rng.choice((0.2, 0.9, 1, 1)),
            )
            for number, (stem, steps) in enumerate(layouts)
        ]
        return cls(rng, staff, clef, voices, accidental_chance)

    def write(self, bar: Bar, key: int, silent: bool) -> Measure:
        key = key if self.has_key else 0
        changes = not silent and bar.number > 1 and self.rng.random() < self.clef_chance
        if changes:
            self.clef = self.rng.choice([clef for clef in _CLEFS if clef != self.clef])
        clefs = (ClefChange(self.clef, self.staff),) if changes or bar.number == 1 else ()
        if silent or self.rng.random() < 0.04:
            rest = Event(Fraction(0), None, staff=self.staff, voice=self.voices[0].number)
            return Measure((rest,), key, clefs)
        events = self._spell([e for voice in self.voices for e in voice.play(bar.meter, self.clef)], key)
        measure = Measure(tuple(events), key, clefs, tuple(self._directions(events)))
        return self._under_octave_line(measure, bar) if self.rng.random() < self.octave_chance else measure

    def _spell(self, events: list[Event], key: int) -> list[Event]:
        """Print accidentals here and there, and let each hold to the end of the bar."""
        held: dict[int, int] = {}
        # Voices that meet on a line would contradict each other, so those notes stay in the key.
        lines = [{n.pitch.degree for e in events if e.voice == v.number for n in e.notes} for v in self.voices]
        shared = set.intersection(*lines) if len(lines) > 1 else set()
        spelled = []
        for event in events:
            notes = []
            for note in event.notes:
                degree = note.pitch.degree
                free = not note.tie_stop and degree not in shared
                printed = free and self.rng.random() < self.accidental_chance
                if printed:
                    held[degree] = self.rng.choice((-2, -1, -1, 0, 0, 1, 1, 2))
                alter = held.get(degree, key_alteration(key, degree))
                notes.append(replace(note, pitch=Pitch(degree, alter), accidental=printed))
            spelled.append(replace(event, notes=tuple(notes)))
        return spelled

    def _directions(self, events: list[Event]) -> list[Direction]:
        rng, staff = self.rng, self.staff
        onsets = sorted({event.onset for event in events})
        found = []
        if rng.random() < 0.4 * self.sign_rate:
            text = rng.choice(list(DYNAMICS.values()))
            found.append(Direction(DirectionKind.DYNAMIC, rng.choice(onsets), staff, text))
        if rng.random() < 0.1 * self.sign_rate:
            found.append(
                Direction(DirectionKind.WORDS, rng.choice(onsets), staff, rng.choice(_WORDS.split()), above=True)
            )
        hairpin = rng.choice((DirectionKind.CRESCENDO, DirectionKind.DIMINUENDO)), DirectionKind.HAIRPIN_STOP
        for chance, kinds in ((0.15, hairpin), (0.07, (DirectionKind.PEDAL_DOWN, DirectionKind.PEDAL_UP))):
            if len(onsets) > 2 and rng.random() < chance * self.sign_rate:
                found += [Direction(kinds[0], onsets[0], staff), Direction(kinds[1], onsets[-1], staff)]
        return found

    def _under_octave_line(self, measure: Measure, bar: Bar) -> Measure:
        octaves = self.rng.choice((1, 1, 1, -1, 2))
        degrees = [note.pitch.degree + 7 * octaves for event in measure.events for note in event.notes]
        ends = measure.events[0], measure.events[-1]
        if len(self.voices) > 1 or len(measure.events) < 3 or not all(event.notes for event in ends):
            return measure
        if min(degrees) < 0 or max(degrees) >= 63:
            return measure

        def moved(event: Event) -> Event:
            pitches = (Pitch(note.pitch.degree + 7 * octaves, note.pitch.alter) for note in event.notes)
            notes = tuple(replace(note, pitch=pitch) for note, pitch in zip(event.notes, pitches, strict=True))
            return replace(event, notes=notes)

        line = (
            Direction(DirectionKind.OCTAVE_START, Fraction(0), self.staff, octaves=octaves, above=octaves > 0),
            Direction(DirectionKind.OCTAVE_STOP, bar.length, self.staff, octaves=octaves),
        )
        return replace(measure, events=tuple(map(moved, measure.events)), directions=measure.directions + line)
