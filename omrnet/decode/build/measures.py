"""One part's measure, from a timed bar and its tones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count
from statistics import mean

from omrnet.decode.build.directions import directions_in
from omrnet.decode.parts.ensemble import Track
from omrnet.decode.pitch.tones import Tone
from omrnet.decode.rhythm.model import Timed
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.decode.rhythm.voices import MAX_VOICES
from omrnet.decode.signatures.clefs import Clefs
from omrnet.notation.layout import Chord, SystemStaff
from omrnet.notation.pitch import TREBLE, Clef
from omrnet.notation.score import (
    Check,
    ClefChange,
    Direction,
    DirectionKind,
    Event,
    Grace,
    Lyric,
    Measure,
    Note,
    Side,
    Slur,
    Stem,
    Syllabic,
)
from omrnet.notation.vocabulary import MOST_FLAGS

# By whether a hyphen stands before a syllable, and after it.
SYLLABIC = {
    (False, False): Syllabic.SINGLE,
    (False, True): Syllabic.BEGIN,
    (True, True): Syllabic.MIDDLE,
    (True, False): Syllabic.END,
}


@dataclass
class PartWriter:
    """Writes one part, bar after bar. ``staves`` has the staff of each of its tracks."""

    staves: dict[int, int]
    clefs: dict[SystemStaff, Clefs]
    slurs: dict[Chord, list[Slur]]
    _clef_of: dict[int, Clef] = field(default_factory=dict)
    _swelling: set[int] = field(default_factory=set)  # the staves with an open hairpin
    _in_word: set[tuple[int, int]] = field(default_factory=set)  # the (staff, verse) whose last syllable had a hyphen

    @classmethod
    def of(
        cls, part: int, tracks: Sequence[Track], clefs: dict[SystemStaff, Clefs], slurs: dict[Chord, list[Slur]]
    ) -> PartWriter:
        return cls({row: track.staff for row, track in enumerate(tracks) if track.part == part}, clefs, slurs)

    def afresh(self) -> PartWriter:
        """One for the same part that remembers no bar."""
        return PartWriter(self.staves, self.clefs, self.slurs)

    def write(self, bar: TimedBar, tones: dict[Timed, list[Tone]], key: int, checks: dict[int, Check]) -> Measure:
        """``checks`` has one for each line of the bar's system."""
        staff_of = {line: self.staves[row] for line, row in enumerate(bar.place.rows) if row in self.staves}
        own = [timed for timed in bar.rhythm.timed if timed.line in staff_of]
        voices = _number_voices(own, staff_of)
        events = [self._marked(_event(t, tones[t], staff_of, voices[t.voice]), t.chord) for t in own]
        events = _with_beams_over_barlines(events, [timed.chord for timed in own], bar)
        used = {event.staff for event in events} | {note.staff for event in events for note in event.notes}
        for staff in set(self.staves.values()) - used:
            voice = next(number for number in count(staff * MAX_VOICES) if number not in {e.voice for e in events})
            events.append(Event(Fraction(0), None, staff=staff, voice=voice))
        events.sort(key=lambda event: (event.voice, event.onset, not event.grace))
        clefs: list[ClefChange] = []
        directions: list[Direction] = []
        for number, staff in staff_of.items():
            line = bar.place.system.lines[number]
            moments = sorted((t for t in own if t.line == number and t.duration), key=lambda timed: timed.chord.x)
            clefs += self._clef_changes(bar, line, staff, moments)
            directions += self._one_hairpin_at_a_time(directions_in(bar, number, staff), staff)
        for staff in set(self.staves.values()) - set(self._clef_of):  # hidden when the piece begins
            self._clef_of[staff] = TREBLE
            clefs.append(ClefChange(TREBLE, staff))
        own_checks = tuple(checks[line] for line in staff_of)
        return Measure(tuple(_with_whole_pairs(events)), key, tuple(clefs), tuple(directions), own_checks)

    def _one_hairpin_at_a_time(self, directions: list[Direction], staff: int) -> Iterator[Direction]:
        """Of "<>" under one long note, both halves have the same onset; only the first can be written."""
        for direction in sorted(directions, key=lambda d: (d.onset, d.kind is not DirectionKind.HAIRPIN_STOP)):
            opens = direction.kind in (DirectionKind.CRESCENDO, DirectionKind.DIMINUENDO)
            if opens or direction.kind is DirectionKind.HAIRPIN_STOP:
                if opens == (staff in self._swelling):
                    continue
                self._swelling ^= {staff}
            yield direction

    def _marked(self, event: Event, chord: Chord) -> Event:
        attached = chord.marks, chord.fingerings, chord.syllables, chord.spans, chord.string_numbers
        if not (any(attached) or chord in self.slurs):
            return event
        lyrics = []
        for syllable in chord.syllables:
            place = event.staff, syllable.verse
            syllabic = SYLLABIC[place in self._in_word, syllable.hyphen]
            lyrics.append(
                Lyric(syllable.text, syllable.verse, syllabic, syllable.extender, syllable.unsure, syllable.above)
            )
            (self._in_word.add if syllable.hyphen else self._in_word.discard)(place)
        beside = [(mark.value, sign) for mark, sign in chord.marks]
        beside += [(sign.name[-1], sign) for sign in chord.fingerings]
        return replace(
            event,
            marks=tuple(mark for mark, _ in chord.marks),
            spans=chord.spans,
            slurs=tuple(self.slurs.get(chord, ())),
            fingerings=tuple(sign.name[-1] for sign in sorted(chord.fingerings, key=lambda sign: -sign.y)),
            sides=tuple((name, Side.ABOVE if sign.y < chord.body.y else Side.BELOW) for name, sign in beside),
            lyrics=tuple(lyrics),
            string_numbers=tuple(int(s.name[-1]) for s in sorted(chord.string_numbers, key=lambda sign: -sign.y)),
            symbols=(*event.symbols, *(sign.id for _, sign in beside)),
        )

    def _clef_changes(self, bar: TimedBar, line: SystemStaff, staff: int, moments: Sequence[Timed]) -> list[ClefChange]:
        """A clef takes effect at the first note or rest after it, which may be in the next bar."""
        stack = bar.place.stack
        first = min((chord.x for chord in line.chords if stack.holds(chord.x)), default=stack.right)
        changes: dict[Fraction, ClefChange] = {}
        for x, onset in [(first, Fraction(0)), *((timed.chord.x, timed.onset) for timed in moments)]:
            clef = self.clefs[line].at(x)
            if clef != self._clef_of.get(staff) and onset < bar.length:
                changes[onset] = ClefChange(clef, staff, onset)
                self._clef_of[staff] = clef
        return list(changes.values())


def _with_beams_over_barlines(events: list[Event], chords: Sequence[Chord], bar: TimedBar) -> list[Event]:
    lines, stack = bar.place.system.lines, bar.place.stack
    beams = {chord.beam for chord in chords} - {None}
    beyond = [c for line in lines for c in line.chords if c.beam in beams and not stack.holds(c.x)] if beams else []

    def flags(others: Sequence[Chord], chord: Chord) -> int:
        nearest = min((c for c in others if c.beam == chord.beam), key=lambda c: abs(c.x - chord.x), default=None)
        return value.flags if nearest and (value := nearest.durations[0].value) else 0

    before, after = [c for c in beyond if c.x < stack.left], [c for c in beyond if c.x >= stack.right]
    crossing = (
        replace(event, beams_before=flags(before, chord), beams_after=flags(after, chord))
        for event, chord in zip(events, chords, strict=True)
    )
    return list(crossing) if beyond else events


def _number_voices(timed: Sequence[Timed], staff_of: dict[int, int]) -> dict[int, int]:
    """Each staff has its own run of numbers, with the upper voice first."""
    members: dict[int, list[Timed]] = defaultdict(list)
    for item in timed:
        members[item.voice].append(item)

    def height(voice: int) -> float:
        lift = {Stem.UP: -4, Stem.DOWN: 4, Stem.NONE: 0, None: 0}
        return mean(item.chord.bodies[0].y + lift[item.chord.direction] for item in members[voice])

    numbers: dict[int, int] = {}
    for voice in sorted(members, key=height):
        home = staff_of[members[voice][0].line]
        numbers[voice] = next(number for number in count(home * MAX_VOICES) if number not in numbers.values())
    return numbers


def _event(timed: Timed, tones: Sequence[Tone], staff_of: dict[int, int], voice: int) -> Event:
    chord, duration = timed.chord, timed.duration
    notes = tuple(
        Note(
            tone.pitch,
            staff_of[tone.line],
            tone.accidental is not None,
            tone.tie_start,
            tone.tie_stop,
            tuple(sign.id for sign in tone.signs),
            tone.head.kind.shape,
            tone.head.brackets is not None,
            fret=tone.head.fret,
        )
        for tone in sorted(tones, key=lambda tone: tone.pitch)
    )
    return Event(
        onset=timed.onset,
        value=duration.value if duration else None,
        notes=notes,
        staff=staff_of[timed.line],
        voice=voice,
        tuplet=timed.tuplet,
        grace=(Grace.SLASHED if chord.slashed else Grace.PLAIN) if duration and duration.grace else None,
        stem=chord.direction,
        beam=chord.beam,
        tremolo=chord.tremolo,
        alternates=chord.alternates,
        symbols=tuple(sign.id for sign in (chord.rest, chord.stem, *chord.rest_dots) if sign),
    )


def with_cues(measure: Measure, cues: Measure, length: Fraction) -> Measure:
    """The cues get voices of their own. One that the bar has no room for is kept as a grace note."""
    used, events = {event.voice for event in measure.events}, list(measure.events)
    voices: dict[int, int] = {}
    for cue in (event for event in cues.events if event.value):
        free = next(number for number in count(cue.staff * MAX_VOICES) if number not in {*used, *voices.values()})
        voice = voices.setdefault(cue.voice, free)
        if cue.onset + cue.length(length) <= length:
            events.append(replace(cue, voice=voice, cue=True))
        elif cue.notes:
            events.append(replace(cue, voice=voice, cue=True, grace=Grace.PLAIN, tuplet=None, onset=length))
    return replace(measure, events=tuple(sorted(events, key=lambda event: event.voice)))


def _with_whole_pairs(events: Sequence[Event]) -> Iterator[Event]:
    """A two-note tremolo needs both its notes. One that lacks its partner keeps its time, as a shorter value."""
    partner = None
    for event, following in zip(events, [*events[1:], None], strict=True):
        if event.alternates and event.value and event is not partner:
            if following and _are_a_pair(event, following):
                partner = following
            elif event.value.flags < MOST_FLAGS:
                yield replace(event, alternates=False, value=replace(event.value, flags=event.value.flags + 1))
                continue
        yield event


def _are_a_pair(first: Event, second: Event) -> bool:
    are_alike = (first.voice, first.value, first.grace) == (second.voice, second.value, second.grace)
    return are_alike and second.alternates and second.onset == first.onset + first.length(Fraction(0))
