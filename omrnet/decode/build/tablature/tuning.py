"""Giving frets their pitches."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.build.notes import with_notes
from omrnet.notation.heads import HeadShape
from omrnet.notation.instruments import Instrument
from omrnet.notation.score import Event, Note, Part, Score, StaffSetup
from omrnet.notation.tablature import Tuning, pitch_of_key
from omrnet.notation.tunings import instruments_for, printed_capo, printed_tuning

OCTAVE = 12
_ASSUMED = "no tuning was found for the tablature of {} strings;"


def assumed_warning(tuning: Tuning) -> str:
    return f"{_ASSUMED.format(len(tuning.strings))} {tuning} was assumed"


def tuned(part: Part, staff: int, tuning: Tuning) -> Part:
    """The part with one staff in a tuning. A note that has its pitch already keeps its spelling."""
    flats = part.measures[0].key < 0 or any(pitch.alter < 0 for pitch in tuning.strings)
    was_tuned = part.setup(staff).tuning is not None

    def stopped(note: Note, _: Event) -> Note:
        if note.staff != staff or not note.fret:
            return note
        key = tuning.key_of(note.fret.string, note.fret.number) - part.instrument.semitones
        pitch = note.pitch if was_tuned and key == note.pitch.midi else pitch_of_key(key, flats)
        return replace(note, pitch=pitch, shape=HeadShape.CROSS if note.fret.muted else note.shape)

    setups = (
        StaffSetup(len(tuning.strings), tuning) if each == staff else part.setup(each) for each in range(part.staves)
    )
    return replace(with_notes(part, stopped), setups=tuple(setups))


def retuned(score: Score, warnings: Sequence[str], tuning: Tuning) -> tuple[Score, tuple[str, ...]]:
    """Every tablature of as many strings in a given tuning. With no capo of its own, it keeps a printed one."""
    parts, strings = [], len(tuning.strings)
    kept = [warning for warning in warnings if not warning.startswith(_ASSUMED.format(strings))]
    for part in score.parts:
        for staff, setup in enumerate(part.setups):
            if setup.tuning and setup.lines == strings:
                part = tuned(part, staff, replace(tuning, capo=tuning.capo or setup.tuning.capo))
            elif setup.tuning:
                kept.append(f"a tablature of {setup.lines} strings keeps its tuning: the one given has {strings}")
        parts.append(part)
    return replace(score, parts=tuple(parts)), tuple(dict.fromkeys(kept))


def fitted(heard: dict[int, int], strings: int, words: Sequence[str]) -> tuple[Tuning, Instrument]:
    """The tuning and instrument that go with the key that a staff writes for each open string.

    The staff may be written an octave high, and as if there were no capo. A string that is never played is as usual.
    """
    capo, printed = printed_capo(words), printed_tuning(strings, words)
    offers = [
        (replace(printed or each.tuning, capo=capo), Instrument(each.program, semitones))
        for each in instruments_for(strings, words)
        for semitones in (0, -OCTAVE, capo, capo - OCTAVE)
    ]

    def misfit(offer: tuple[Tuning, Instrument]) -> int:
        return sum(abs(key + offer[1].semitones - offer[0].key_of(string)) for string, key in heard.items())

    usual, instrument = min(offers, key=misfit)
    pitches = list(usual.strings)
    for string, key in heard.items():
        if (sounding := key + instrument.semitones - capo) != pitches[-string].midi:
            pitches[-string] = pitch_of_key(sounding, flats=sounding < pitches[-string].midi)
    return Tuning(tuple(pitches), capo), instrument
