"""A tablature under a staff of the same music: they are one part, and each checks the other."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby

from omrnet.decode.added_doubts import with_doubt
from omrnet.decode.rhythm.voices import MAX_VOICES
from omrnet.notation.score import Event, Measure, Note, Part, Slur
from omrnet.notation.tablature import HIGHEST_FRET, Fret, Tuning

MIN_AGREEMENT = 0.75  # of the frets give a note of the staff, where both are the same music
MIN_SHOWN = 0.6  # and so many of the staff's notes have a fret
DISAGREE = "the staff and its tablature disagree"
_Moment = tuple[Fraction, bool]  # an onset, and whether it is that of grace notes


def open_strings(staff: Part, tablature: Part) -> dict[int, int] | None:
    """The key that the staff writes for each open string; or nothing, if no tuning makes them the same music."""
    sightings = [
        (note.fret, {each.pitch.midi for each in written.get(moment, ())})
        for above, below in zip(staff.measures, tablature.measures, strict=True)
        for written in [_by_moment(above)]
        for moment, notes in _by_moment(below).items()
        for note in notes
        if note.fret and not note.fret.muted
    ]
    votes: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for fret, keys in sightings:
        for key in keys:
            votes[fret.string][key - fret.number] += 1 / len(keys)
    heard: dict[int, int] = {}
    for string in sorted(votes):  # where chords alone leave it open, each string is lower than the one before
        most, limit = max(votes[string].values()), min(heard.values(), default=128)
        heard[string] = max(
            (key for key, count in votes[string].items() if count >= most - 1e-6), key=lambda key: (key < limit, key)
        )
    agreeing = sum(fret.string in heard and heard[fret.string] + fret.number in keys for fret, keys in sightings)
    struck = sum(not note.tie_stop for measure in staff.measures for event in measure.events for note in event.notes)
    return heard if agreeing and agreeing >= max(MIN_AGREEMENT * len(sightings), MIN_SHOWN * struck) else None


def joined(staff: Part, tablature: Part) -> Part:
    """One part, whose second staff has the first one's rhythm and does not sound."""
    setup = tablature.setup(0)
    assert setup.tuning is not None
    fingerer = _Fingerer(setup.tuning, staff.instrument.semitones)
    slurs = 1 + max((slur.number for m in staff.measures for event in m.events for slur in event.slurs), default=0)
    measures = []
    for above, below in zip(staff.measures, tablature.measures, strict=True):
        events, agree = fingerer.double(above, below)
        doubling = (_as_second_staff(event, slurs) for event in events)
        checks = (replace(check, staff=1, doubts=tuple(filter(_is_of_frets, check.doubts))) for check in below.checks)
        measure = replace(
            above,
            events=(*above.events, *doubling),
            clefs=(*above.clefs, *(replace(change, staff=1) for change in below.clefs)),
            directions=(*above.directions, *(replace(each, staff=1) for each in below.directions)),
            checks=(*above.checks, *checks),
        )
        measures.append(measure if agree else with_doubt(measure, DISAGREE))
    name = " ".join(dict.fromkeys(filter(None, (staff.name, tablature.name))))
    return replace(staff, measures=tuple(measures), staves=2, name=name, setups=(staff.setup(0), setup))


def _is_of_frets(doubt: str) -> bool:
    """Its rhythm is the staff's, and so are the doubts about that."""
    return "fret" in doubt


def _by_moment(measure: Measure) -> dict[_Moment, list[Note]]:
    notes: dict[_Moment, list[Note]] = defaultdict(list)
    for event in measure.events:
        notes[event.onset, bool(event.grace)] += event.notes
    return notes


def _as_second_staff(event: Event, first_slur: int) -> Event:
    return replace(
        event,
        notes=tuple(replace(note, staff=1) for note in event.notes),
        staff=1,
        voice=event.voice + MAX_VOICES,
        slurs=tuple(Slur(slur.number + first_slur, slur.starts) for slur in event.slurs),
        marks=(),
        fingerings=(),
        lyrics=(),
        spans=(),
        string_numbers=(),
        symbols=(),
        doubling=True,
    )


@dataclass
class _Fingerer:
    """Gives the notes of a staff their frets, bar after bar."""

    tuning: Tuning
    semitones: int
    _last: dict[int, Fret] = field(default_factory=dict)  # of each key, for the notes that are tied over

    def double(self, above: Measure, below: Measure) -> tuple[list[Event], bool]:
        """The staff's events with the tablature's frets, and whether each note had its fret."""
        frets, events = _by_moment(below), {}
        faults: Counter[bool] = Counter()
        in_time = sorted(enumerate(above.events), key=lambda each: (each[1].onset, not each[1].grace))
        for moment, together in groupby(in_time, key=lambda each: (each[1].onset, bool(each[1].grace))):
            own, spare = list(together), frets.pop(moment, [])
            notes = [note for _, event in own for note in event.notes]
            found = {id(note): _taken(spare, note) for note in notes}
            for index, event in own:
                fretted = list(self._fretted(event.notes, found, spare, faults))
                events[index] = replace(event, notes=tuple(fretted))
            if (
                spare
                and (host := next((index for index, event in own if event.notes and event.value), None)) is not None
            ):
                events[host] = replace(events[host], notes=(*events[host].notes, *spare))
            faults[True] += len(spare)
        return [events[index] for index in sorted(events)], not (faults[True] or any(frets.values()))

    def _fretted(
        self, notes: Sequence[Note], found: dict[int, Note | None], spare: list[Note], faults: Counter[bool]
    ) -> Iterator[Note]:
        for note in notes:
            key, match = note.pitch.midi, found[id(note)]
            if match is None and not note.tie_stop and spare:  # each stays as it was read
                match = min(spare, key=lambda other: abs(other.pitch.midi - key))
                spare.remove(match)
                faults[not (match.fret and match.fret.muted)] += 1
                yield replace(match, tie_start=False, tie_stop=False)
                continue
            if match and match.fret:
                self._last[key] = fret = match.fret
            elif note.tie_stop and key in self._last:
                fret = Fret(self._last[key].string, self._last[key].number)
            else:
                busy = {other.fret.string for other in found.values() if other and other.fret}
                self._last[key] = fret = self._lowest_fret(key, busy)
                found[id(note)] = replace(note, fret=fret)
                faults[
                    not any(
                        other and other.pitch.midi == key and other.symbols != note.symbols for other in found.values()
                    )
                ] += 1
            yield replace(note, fret=fret, accidental=False, symbols=match.symbols if match else ())

    def _lowest_fret(self, key: int, busy: set[int]) -> Fret:
        strings = range(1, len(self.tuning.strings) + 1)
        offers = [Fret(string, key + self.semitones - self.tuning.key_of(string)) for string in strings]
        best = min(
            offers, key=lambda fret: (not 0 <= fret.number <= HIGHEST_FRET, fret.string in busy, abs(fret.number))
        )
        return replace(best, number=max(0, best.number))


def _taken(frets: list[Note], note: Note) -> Note | None:
    """Take the fret that sounds a note out of the list."""
    match = next((each for each in frets if each.pitch.midi == note.pitch.midi), None)
    if match:
        frets.remove(match)
    return match
