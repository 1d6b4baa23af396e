"""Drum staves: a head's place and shape name a drum, unless the part's name does."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.build.notes import notes_of, with_notes
from omrnet.decode.signatures.drum_clefs import CROSSES
from omrnet.notation.drum_kit import Drum, drums_named, kit_drum
from omrnet.notation.heads import HeadShape
from omrnet.notation.instruments import Instrument
from omrnet.notation.layout import SystemStaff
from omrnet.notation.pitch import PERCUSSION, TREBLE, Clef, Pitch
from omrnet.notation.score import Event, Mark, Measure, Note, Part, StaffSetup

_MIDDLE_LINE = PERCUSSION.degree_at(0)


def with_drums(part: Part, lines: Sequence[SystemStaff]) -> Part:
    clefs = {change.clef for measure in part.measures for change in measure.clefs}
    if clefs == {TREBLE} and drums_named(part.name) and len({note.pitch for note in notes_of(part, 0)}) == 1:
        clefs, part = {PERCUSSION}, replace(part, measures=tuple(map(_under_a_drum_clef, part.measures)))
    if PERCUSSION not in clefs:
        return part
    counts = [min(line.staff.lines for line in lines)] if part.staves == 1 else _line_counts(part, lines)
    part = replace(part, setups=tuple(StaffSetup(count) for count in counts))
    unpitched = _unpitched_events(part)
    named = drums_named(part.name)
    places = [sorted({note.pitch for note in notes_of(part, staff)}) for staff in range(part.staves)]

    def struck(note: Note, event: Event) -> Note:
        if id(event) not in unpitched:
            return note
        drum = _drum(note, named, places[note.staff], counts[note.staff])
        is_open = drum is Drum.CLOSED_HI_HAT and Mark.OPEN in event.marks
        return replace(note, drum=Drum.OPEN_HI_HAT if is_open else drum)

    part = with_notes(part, struck)
    if clefs == {PERCUSSION}:
        part = replace(part, instrument=Instrument(), measures=tuple(replace(m, key=0) for m in part.measures))
    return part


def _under_a_drum_clef(measure: Measure) -> Measure:
    """Older scores give a drum a treble clef, and one pitch."""
    return replace(measure, clefs=tuple(replace(change, clef=PERCUSSION) for change in measure.clefs))


def _line_counts(part: Part, lines: Sequence[SystemStaff]) -> list[int]:
    """A staff's lines are first seen in the order in which its checks first are."""
    staves = dict.fromkeys(check.staff for measure in part.measures for check in measure.checks)
    counts = dict(zip(staves, (line.staff.lines for line in lines), strict=False))
    return [counts.get(staff, 5) for staff in range(part.staves)]


def _unpitched_events(part: Part) -> set[int]:
    """The identities of those under a percussion clef: a player may turn to the bells and back."""
    found = set()
    current: dict[int, Clef] = {}
    for measure in part.measures:
        found |= {id(event) for event in measure.events if _clef_at(measure, event, current) == PERCUSSION}
        current |= {change.staff: change.clef for change in measure.clefs}
    return found


def _clef_at(measure: Measure, event: Event, opening: dict[int, Clef]) -> Clef | None:
    changes = (c.clef for c in reversed(measure.clefs) if c.staff == event.staff and c.onset <= event.onset)
    return next(changes, opening.get(event.staff))


def _drum(note: Note, named: Sequence[Drum], places: Sequence[Pitch], lines: int) -> Drum:
    """``named`` are the drums that the part's name gives; they are shared out among the ``places`` that it uses."""
    if not named and lines == 5:
        return kit_drum(note.pitch.degree - _MIDDLE_LINE, note.shape)
    drums = named or ((Drum.SNARE,) if len(places) == 1 else (Drum.BASS_DRUM, Drum.SNARE))
    depth = 1 - places.index(note.pitch) / (len(places) - 1) if places[1:] else 0
    drum = drums[-1 - round((len(drums) - 1) * depth)]
    has_a_rim = drum < Drum.CLAP or drum.label.endswith("tom")
    if note.shape is HeadShape.CIRCLED_CROSS and drum is Drum.CLOSED_HI_HAT:
        return Drum.OPEN_HI_HAT
    return Drum.SIDE_STICK if note.shape in CROSSES and has_a_rim else drum
