"""A tablature under a staff of the same music: they are one part, and each checks the other."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from omrnet.decode.build.tablature.fretting import Fretter, by_moment
from omrnet.decode.confidence.findings import doubted
from omrnet.decode.rhythm.voices import MAX_VOICES
from omrnet.notation.calibration import Cause
from omrnet.notation.profile import Profile
from omrnet.notation.score import Event, Part, Slur

MIN_AGREEMENT = 0.75  # of the frets give a note of the staff, where both are the same music
MIN_SHOWN = 0.6  # and so many of the staff's notes have a fret
DISAGREE = "the staff and its tablature disagree"


def open_strings(staff: Part, tablature: Part) -> dict[int, int] | None:
    """The key that the staff writes for each open string; or nothing, if no tuning makes them the same music."""
    sightings = [
        (note.fret, {each.pitch.midi for each in written.get(moment, ())})
        for above, below in zip(staff.measures, tablature.measures, strict=True)
        for written in [by_moment(above)]
        for moment, notes in by_moment(below).items()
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


def joined(staff: Part, tablature: Part, profile: Profile) -> Part:
    """One part, whose second staff has the first one's rhythm and does not sound."""
    setup = tablature.setup(0)
    assert setup.tuning is not None
    fretter = Fretter(setup.tuning, staff.instrument.semitones)
    slurs = 1 + max((slur.number for m in staff.measures for event in m.events for slur in event.slurs), default=0)
    measures = []
    for above, below in zip(staff.measures, tablature.measures, strict=True):
        events, agree = fretter.double(above, below)
        doubling = (_as_second_staff(event, slurs) for event in events)
        checks = (replace(check, staff=1, doubts=tuple(filter(_is_of_frets, check.doubts))) for check in below.checks)
        measure = replace(
            above,
            events=(*above.events, *doubling),
            clefs=(*above.clefs, *(replace(change, staff=1) for change in below.clefs)),
            directions=(*above.directions, *(replace(each, staff=1) for each in below.directions)),
            checks=(*above.checks, *checks),
        )
        measures.append(measure if agree else doubted(measure, Cause.FRETS_DISAGREE, DISAGREE, profile))
    name = " ".join(dict.fromkeys(filter(None, (staff.name, tablature.name))))
    return replace(staff, measures=tuple(measures), staves=2, name=name, setups=(staff.setup(0), setup))


def _is_of_frets(doubt: str) -> bool:
    """Its rhythm is the staff's, and so are the doubts about that."""
    return "fret" in doubt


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
