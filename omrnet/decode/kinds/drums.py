"""Drum staves: a head's place and shape name a drum, unless the part's name does."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.kinds.kind import FROM_THE_START, Kind, PrintedClefs, notes_of, with_notes
from omrnet.notation.drum_kit import Drum, drums_named, kit_drum
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import HeadShape
from omrnet.notation.instruments import Instrument
from omrnet.notation.layout import Head, Line, Sign, of_family
from omrnet.notation.pitch import BASS, PERCUSSION, Clef, ClefSign, Pitch
from omrnet.notation.score import Event, Mark, Measure, Note, Part, StaffSetup
from omrnet.notation.staff import STRING_COUNTS
from omrnet.notation.vocabulary import PERCUSSION_CLEF, Family

SURE_CHANGE = 0.9  # the confidence at which a clef turns pitches to drums, or drums to pitches
SAME_CLEF: Spaces = 2.0  # two that are nearer are readings of one sign
MIN_CROSSES = 0.25  # of the heads of a staff with no clef, or with a bass clef, that make it a kit's
MIN_HEADS = 8
_CROSSES = (HeadShape.CROSS, HeadShape.CIRCLED_CROSS)
_MIDDLE_LINE = PERCUSSION.degree_at(0)
_BOTTOM_LINE = PERCUSSION.degree_at(-4)


class Drums(Kind):
    signs = (ClefSign.PERCUSSION,)

    def clefs(self, line: Line, printed: PrintedClefs, inherited: Clef | None) -> PrintedClefs:
        if line.staff.lines < STRING_COUNTS.start:
            return ((FROM_THE_START, PERCUSSION),)
        signs = [sign for sign in of_family(line.signs, Family.CLEF) if line.staff.distance_to(sign.y) < 1]
        if inherited != PERCUSSION and not any(sign.name == PERCUSSION_CLEF for sign in signs):
            is_old_kit = all(clef == BASS for _, clef in printed) and inherited is None and _is_a_kit(line)
            return ((FROM_THE_START, PERCUSSION),) if is_old_kit else printed
        pitched, clefs = dict(printed), []
        for sign in signs:
            clef = PERCUSSION if sign.name == PERCUSSION_CLEF else pitched.get(sign.x)
            if clef is None or not _is_surest(sign, signs) or (clef == BASS and inherited and _is_a_kit(line)):
                continue
            if inherited is None or (clef == PERCUSSION) == (inherited == PERCUSSION) or sign.confidence >= SURE_CHANGE:
                clefs.append((sign.x, inherited := clef))
        return tuple(clefs)

    def fixed_pitch(self, head: Head) -> Pitch:
        """Its printed place, as under a treble clef whose lowest line is the staff's."""
        return Pitch(_BOTTOM_LINE + head.staff.lines - 1 + head.step)

    def finish(self, parts: Sequence[Part], lines: Sequence[Sequence[Line]]) -> tuple[list[Part], list[str]]:
        return [_with_drums(part, own) for part, own in zip(parts, lines, strict=True)], []


def _is_surest(sign: Sign, signs: Sequence[Sign]) -> bool:
    rivals = (other for other in signs if abs(other.x - sign.x) < SAME_CLEF)
    return max(rivals, key=lambda other: (other.confidence, other.index)) is sign


def _is_a_kit(line: Line) -> bool:
    """Its cymbals are crosses over the staff, among the plain heads of its drums."""
    heads = [head for chord in line.chords for head in chord.heads]
    cymbals = sum(head.kind.shape in _CROSSES and head.step >= 3 for head in heads)
    return len(heads) >= MIN_HEADS and MIN_CROSSES * len(heads) <= cymbals < len(heads)


def _with_drums(part: Part, lines: Sequence[Line]) -> Part:
    clefs = {change.clef for measure in part.measures for change in measure.clefs}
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


def _line_counts(part: Part, lines: Sequence[Line]) -> list[int]:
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
    drum = (
        drums[-1 - round((len(drums) - 1) * (1 - places.index(note.pitch) / (len(places) - 1)))]
        if places[1:]
        else drums[-1]
    )
    has_a_rim = drum < Drum.CLAP or drum.label.endswith("tom")
    if note.shape is HeadShape.CIRCLED_CROSS and drum is Drum.CLOSED_HI_HAT:
        return Drum.OPEN_HI_HAT
    return Drum.SIDE_STICK if note.shape in _CROSSES and has_a_rim else drum
