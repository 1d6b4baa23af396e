"""What drum staves and tablature add: instruments, staff details, unpitched notes, strings and frets."""

from __future__ import annotations

from typing import NamedTuple

from omrnet.export.musicxml.elements import Element, add
from omrnet.export.musicxml.sounds import DRUM_SET, sound_of
from omrnet.notation.drum_kit import Drum
from omrnet.notation.score import Note, Part
from omrnet.notation.tablature import Technique

DRUM_CHANNEL = 10
_LETTERS = {Technique.HAMMER_ON: "H", Technique.PULL_OFF: "P"}


class Player(NamedTuple):
    """A part as MusicXML has it: with an instrument for its pitched notes, and one for each drum."""

    number: int
    drums: tuple[Drum, ...]
    is_pitched: bool

    @classmethod
    def of(cls, part: Part, number: int) -> Player:
        notes = [note for measure in part.measures for event in measure.events for note in event.notes]
        drums = tuple(sorted({note.drum for note in notes if note.drum}))
        return cls(number, drums, not drums or not all(note.drum for note in notes))


def write_instruments(entry: Element, part: Part, player: Player) -> None:
    number = player.number
    if player.is_pitched:
        _write_score_instrument(entry, f"I{number}", part.name, sound_of(part))
    for drum in player.drums:
        _write_score_instrument(entry, _id_of(drum, number), drum.label.capitalize(), DRUM_SET)
    if player.is_pitched:
        add(add(entry, "midi-instrument", id=f"I{number}"), "midi-program", part.instrument.program + 1)
    for drum in player.drums:
        midi = add(entry, "midi-instrument", id=_id_of(drum, number))
        add(midi, "midi-channel", DRUM_CHANNEL)
        add(midi, "midi-program", 1)
        add(midi, "midi-unpitched", drum + 1)


def _write_score_instrument(entry: Element, id: str, name: str, sound: str | None) -> None:
    instrument = add(entry, "score-instrument", id=id)
    add(instrument, "instrument-name", name)
    if sound:
        add(instrument, "instrument-sound", sound)


def _id_of(drum: Drum, number: int) -> str:
    return f"I{number}-{drum.value}"


def write_staff_details(attributes: Element, part: Part) -> None:
    for number, setup in enumerate(part.setups, 1):
        if setup.lines == 5 and not setup.tuning:
            continue
        details = add(attributes, "staff-details", number=number)
        add(details, "staff-lines", setup.lines)
        for line, pitch in enumerate(setup.tuning.strings if setup.tuning else (), 1):
            string = add(details, "staff-tuning", line=line)
            add(string, "tuning-step", pitch.letter)
            if pitch.alter:
                add(string, "tuning-alter", pitch.alter)
            add(string, "tuning-octave", pitch.octave)
        if setup.tuning and setup.tuning.capo:
            add(details, "capo", setup.tuning.capo)


def write_unpitched(element: Element, note: Note) -> None:
    place = add(element, "unpitched")
    add(place, "display-step", note.pitch.letter)
    add(place, "display-octave", note.pitch.octave)


def write_instrument(element: Element, note: Note | None, player: Player) -> None:
    if note and player.drums:
        add(element, "instrument", id=_id_of(note.drum, player.number) if note.drum else f"I{player.number}")


def write_fret(notations: Element, note: Note | None) -> None:
    if not (fret := note and note.fret):
        return
    technical = add(notations, "technical")
    for technique, kind in ((fret.reached_by, "stop"), (fret.leads_on, "start")):
        if technique is Technique.SLIDE:
            add(notations, "slide", type=kind, number=fret.string, line_type="solid")
        elif technique:
            add(
                technical,
                technique.value,
                _LETTERS[technique] if kind == "start" else None,
                type=kind,
                number=fret.string,
            )
    add(technical, "string", fret.string)
    add(technical, "fret", fret.number)
