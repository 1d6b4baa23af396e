"""The ``<note>`` elements of one event."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.export.musicxml.elements import Element, add
from omrnet.export.musicxml.staff_kinds import Player, write_fret, write_instrument, write_unpitched
from omrnet.export.musicxml.words import write_lyric
from omrnet.notation.duration import Tuplet
from omrnet.notation.heads import HeadShape
from omrnet.notation.score import Event, Grace, Mark, Note, Side, SpanKind

_ACCIDENTALS = {-2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp"}
_QUARTER_TONES = {-1.5: "three-quarters-flat", -0.5: "quarter-flat", 0.5: "quarter-sharp", 1.5: "three-quarters-sharp"}
_POINTING: dict[Side | None, str] = {Side.ABOVE: "up", Side.BELOW: "down"}
SILENT = 1  # percent of a forte; MuseScore 3 takes 0 for no value
_MARK_GROUPS = {
    "articulations": (
        Mark.STACCATO,
        Mark.STACCATISSIMO,
        Mark.ACCENT,
        Mark.TENUTO,
        Mark.MARCATO,
        Mark.BREATH,
        Mark.CAESURA,
    ),
    "technical": (Mark.DOWN_BOW, Mark.UP_BOW, Mark.OPEN, Mark.STOPPED),
    "ornaments": (Mark.TRILL, Mark.TURN, Mark.INVERTED_TURN, Mark.MORDENT, Mark.SHORT_TRILL),
}


def write_event(measure: Element, voice: Sequence[Event], index: int, ticks: int, player: Player) -> None:
    """Write ``voice[index]``. Its neighbours in the voice settle where beams and tuplets end."""
    event = voice[index]
    for place, note in enumerate(event.notes or (None,)):
        is_silent = note and (note.shape is HeadShape.SLASH or (note.fret and note.fret.muted))
        element = add(measure, "note", dynamics=SILENT if is_silent else None)
        _write_sound(element, event, note, ticks, in_chord=place > 0)
        write_instrument(element, note, player)
        _write_look(element, event, note)
        notations = add(element, "notations")
        for kind in _ties(note):
            add(notations, "tied", type=kind)
        write_fret(notations, note)
        if Mark.ARPEGGIO in event.marks and note:
            add(notations, "arpeggiate")
        if place == 0:
            for level, kind in _beams(voice, index):
                notations.addprevious(add(element, "beam", kind, number=level))
            _write_tuplet(notations, voice, index)
            _write_marks(notations, event)
            _write_tremolo(notations, voice, index)
            _write_spans(notations, event)
            for lyric in event.lyrics:
                write_lyric(element, lyric)
        if not len(notations):
            element.remove(notations)


def _ties(note: Note | None) -> list[str]:
    return ["stop"] * note.tie_stop + ["start"] * note.tie_start if note else []


def _write_sound(element: Element, event: Event, note: Note | None, ticks: int, in_chord: bool) -> None:
    if event.grace:
        add(element, "grace", slash="yes" if event.grace is Grace.SLASHED else None)
    if event.cue:
        add(element, "cue")
    if in_chord:
        add(element, "chord")
    if note and note.drum:
        write_unpitched(element, note)
    elif note:
        pitch = add(element, "pitch")
        add(pitch, "step", note.pitch.letter)
        if note.pitch.alteration:
            add(pitch, "alter", f"{note.pitch.alteration:g}")
        add(pitch, "octave", note.pitch.octave)
    else:
        add(element, "rest", measure=None if event.value else "yes")
    if not event.grace:
        add(element, "duration", ticks)
    for kind in () if event.cue else _ties(note):  # a cue is silent, so its tie is only drawn
        add(element, "tie", type=kind)


def _write_look(element: Element, event: Event, note: Note | None) -> None:
    add(element, "voice", event.voice + 1)
    if event.value:
        add(element, "type", event.value.name)
        for _ in range(event.value.dots):
            add(element, "dot")
    if note and note.accidental:
        add(element, "accidental", _QUARTER_TONES.get(note.pitch.alteration) or _ACCIDENTALS[note.pitch.alter])
    if event.tuplet or event.alternates:
        actual, normal = (event.tuplet.actual, event.tuplet.normal) if event.tuplet else (1, 1)
        modification = add(element, "time-modification")
        add(modification, "actual-notes", actual * (1 + event.alternates))
        add(modification, "normal-notes", normal)
    if event.stem:
        add(element, "stem", event.stem)
    if note and (note.bracketed or note.shape is not HeadShape.NORMAL):
        add(element, "notehead", note.shape, parentheses="yes" if note.bracketed else None)
    add(element, "staff", (note or event).staff + 1)


def _beams(voice: Sequence[Event], index: int) -> list[tuple[int, str]]:
    event = voice[index]
    if event.beam is None or event.value is None:
        return []
    flags = {i: e.value.flags for i, e in enumerate(voice) if e.beam == event.beam and e.value and e.notes}
    before = next((count for i, count in reversed(flags.items()) if i < index), event.beams_before)
    after = next((count for i, count in flags.items() if i > index), event.beams_after)
    if before <= 0 and after <= 0:
        return []
    hook = "backward hook" if before else "forward hook"
    kinds = {(True, True): "continue", (True, False): "end", (False, True): "begin", (False, False): hook}
    return [(level, kinds[before >= level, after >= level]) for level in range(1, event.value.flags + 1)]


def _write_tuplet(notations: Element, voice: Sequence[Event], index: int) -> None:
    """Where one lies within another, each states its own ratio: the note has only that of both together."""
    own = voice[index].tuplet
    for level, tuplet in enumerate(own.levels if own else (), 1):
        members = {i: each.tuplet for i, each in enumerate(voice) if each.tuplet and tuplet in each.tuplet.levels}
        number = level if any(each.outer for each in members.values()) else None
        if index == min(members):
            beams = {voice[i].beam for i in members}
            bracket = "yes" if tuplet.printed and (None in beams or len(beams) > 1 or tuplet.outer) else "no"
            shown = None if tuplet.printed else "none"
            start = add(notations, "tuplet", type="start", number=number, bracket=bracket, show_number=shown)
            if number:
                around = tuplet.outer or Tuplet(1, 1)
                add(add(start, "tuplet-actual"), "tuplet-number", tuplet.actual // around.actual)
                add(add(start, "tuplet-normal"), "tuplet-number", tuplet.normal // around.normal)
        if index == max(members):
            add(notations, "tuplet", type="stop", number=number)


def _write_marks(notations: Element, event: Event) -> None:
    sides = dict(event.sides)
    for slur in event.slurs:
        add(notations, "slur", type="start" if slur.starts else "stop", number=slur.number + 1, placement=slur.side)
    for finger in event.fingerings:
        add(add(notations, "technical"), "fingering", finger, placement=sides.get(finger))
    for string in event.string_numbers:
        add(add(notations, "technical"), "string", string)
    if Mark.FERMATA in event.marks:
        is_below = sides[Mark.FERMATA] is Side.BELOW if Mark.FERMATA in sides else event.voice % 2
        add(notations, "fermata", type="inverted" if is_below else "upright")
    for tag, members in _MARK_GROUPS.items():
        if marks := [mark for mark in members if mark in event.marks]:
            group = add(notations, tag)
            for mark in marks:
                pointing = _POINTING.get(sides.get(mark)) if mark is Mark.MARCATO else None
                add(group, mark.value, placement=sides.get(mark), type=pointing)


def _write_spans(notations: Element, event: Event) -> None:
    for end in event.spans:
        parent = notations.find("ornaments") if end.kind is SpanKind.TRILL else notations  # beside its trill mark
        parent = add(notations, "ornaments") if parent is None else parent
        add(parent, end.kind.value, type="start" if end.starts else "stop", number=end.number + 1)


def _write_tremolo(notations: Element, voice: Sequence[Event], index: int) -> None:
    event = voice[index]
    if not event.tremolo:
        return
    kind = "single"
    if event.alternates:
        kind = "stop" if sum(other.alternates for other in voice[:index]) % 2 else "start"
    add(add(notations, "ornaments"), "tremolo", event.tremolo, type=kind)
