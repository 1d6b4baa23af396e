"""What drum staves and tablature add: instruments, staff details, unpitched notes, strings and frets."""

from __future__ import annotations

from omrnet.export.musicxml.elements import Element, add
from omrnet.notation.drum_kit import Drum
from omrnet.notation.score import Note, Part
from omrnet.notation.tablature import Technique

DRUM_CHANNEL = 10
_LETTERS = {Technique.HAMMER_ON: "H", Technique.PULL_OFF: "P"}


def write_instruments(entry: Element, part: Part, number: int) -> None:
    """A ``<score-part>`` has one for its pitched notes, and one for each drum."""
    notes = [note for measure in part.measures for event in measure.events for note in event.notes]
    drums = sorted({note.drum for note in notes if note.drum})
    is_pitched = not drums or not all(note.drum for note in notes)
    if is_pitched:
        add(add(entry, "score-instrument", id=f"I{number}"), "instrument-name", part.name)
    for drum in drums:
        add(add(entry, "score-instrument", id=_id_of(drum, number)), "instrument-name", drum.label.capitalize())
    if is_pitched:
        add(add(entry, "midi-instrument", id=f"I{number}"), "midi-program", part.instrument.program + 1)
    for drum in drums:
        midi = add(entry, "midi-instrument", id=_id_of(drum, number))
        add(midi, "midi-channel", DRUM_CHANNEL)
        add(midi, "midi-program", 1)
        add(midi, "midi-unpitched", drum + 1)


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


def write_drum(element: Element, note: Note | None, part_number: int) -> None:
    if note and note.drum:
        add(element, "instrument", id=_id_of(note.drum, part_number))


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
