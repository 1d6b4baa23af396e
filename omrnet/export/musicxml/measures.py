"""One ``<measure>``: its attributes, then each voice in turn."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm

from lxml import etree

from omrnet.export.musicxml.elements import Element, add
from omrnet.export.musicxml.notes import write_event
from omrnet.export.musicxml.repeats import write_bar_repeats, write_beat_repeat, write_slashes
from omrnet.export.musicxml.signs import WEDGES, write_closing, write_direction, write_jumps, write_opening
from omrnet.export.musicxml.staff_kinds import Player, write_staff_details
from omrnet.export.musicxml.words import write_figures, write_harmony
from omrnet.notation.pitch import PERCUSSION
from omrnet.notation.score import Bar, ClefChange, Direction, DirectionKind, Event, Measure, Part, Score

_STOPS = (DirectionKind.HAIRPIN_STOP, DirectionKind.DASHES_STOP, DirectionKind.OCTAVE_STOP, DirectionKind.PEDAL_UP)


def divisions_of(score: Score) -> int:
    """The ticks to a quarter note that make every time in the score a whole number."""
    times = {bar.length for bar in score.bars}
    for part in score.parts:
        for bar, measure in zip(score.bars, part.measures, strict=True):
            times.update(event.length(bar.length) for event in measure.events)
            for items in (measure.events, measure.clefs, measure.directions):
                times.update(item.onset for item in items)
    return lcm(*(time.denominator for time in times))


class _Cursor:
    """MusicXML's running position in a measure."""

    def __init__(self, element: Element, divisions: int) -> None:
        self.element, self.divisions, self.now = element, divisions, Fraction(0)

    def move_to(self, time: Fraction, event: Event | None = None) -> None:
        """Jump to ``time``. A gap in a voice is given the voice and staff of ``event``."""
        if time != self.now:
            move = add(self.element, "forward" if time > self.now else "backup")
            add(move, "duration", int(abs(time - self.now) * self.divisions))
            if event and time > self.now:
                add(move, "voice", event.voice + 1)
                add(move, "staff", event.staff + 1)
        self.now = time


def build_measure(score: Score, part: Part, player: Player, index: int, divisions: int) -> Element:
    bar, measure = score.bars[index], part.measures[index]
    short = bar.length < bar.meter.length and (index == 0 or bar.heading or score.bars[index - 1].number == bar.number)
    element = etree.Element("measure", {"number": str(bar.number)} | ({"implicit": "yes"} if short else {}))
    write_opening(element, score.bars, index)
    _write_attributes(element, score.bars, part, index, divisions)
    if part is score.parts[0]:
        write_jumps(element, score.bars, index, at_start=True)
    _write_voices(_Cursor(element, divisions), bar, measure, player)
    if part is score.parts[0]:
        write_jumps(element, score.bars, index, at_start=False)
    write_closing(element, score.bars, index)
    return element


def _write_attributes(element: Element, bars: Sequence[Bar], part: Part, index: int, divisions: int) -> None:
    bar, measure, first = bars[index], part.measures[index], index == 0
    attributes = add(element, "attributes")
    if first:
        add(attributes, "divisions", divisions)
    if first or measure.key != part.measures[index - 1].key:
        add(add(attributes, "key"), "fifths", measure.key)
    after_unmetered = not first and bars[index - 1].unmetered
    if bar.unmetered:
        if not after_unmetered:
            add(add(attributes, "time", print_object="no"), "senza-misura")
    elif first or after_unmetered or bar.meter_printed or bar.meter != bars[index - 1].meter:
        time = add(attributes, "time", symbol=bar.meter.sign, print_object=None if bar.meter_printed else "no")
        add(time, "beats", "+".join(map(str, bar.meter.groups)) or bar.meter.beats)
        add(time, "beat-type", bar.meter.unit)
    if first and part.staves > 1:
        add(attributes, "staves", part.staves)
    for change in measure.clefs:
        if change.onset == 0:
            _write_clef(attributes, change)
    if first:
        write_staff_details(attributes, part)
    if first and (semitones := part.instrument.semitones):
        octaves = int(semitones / 12)
        transpose = add(attributes, "transpose")
        add(transpose, "diatonic", round((semitones - 12 * octaves) * 7 / 12))
        add(transpose, "chromatic", semitones - 12 * octaves)
        add(transpose, "octave-change", octaves)
    if bar.multi_rest > 1:
        add(add(attributes, "measure-style"), "multiple-rest", bar.multi_rest)
    write_bar_repeats(attributes, part, index)
    if not len(attributes):
        element.remove(attributes)


def _write_clef(attributes: Element, change: ClefChange) -> None:
    clef = add(attributes, "clef", number=change.staff + 1)
    add(clef, "sign", change.clef.sign)
    if change.clef != PERCUSSION:
        add(clef, "line", change.clef.line)
    if change.clef.octave:
        add(clef, "clef-octave-change", change.clef.octave)


def _chords_during(event: Event, length: Fraction, signs: Sequence[ClefChange | Direction]) -> list[Direction]:
    """The chord symbols that change while a note is held. They are written before it, with an offset."""
    symbols = (sign for sign in signs if isinstance(sign, Direction) and sign.kind is DirectionKind.CHORD)
    return [each for each in symbols if each.staff == event.staff and 0 < each.onset - event.onset < length]


def _figures_under(event: Event, length: Fraction, signs: Sequence[ClefChange | Direction]) -> list[Direction]:
    """All the bass figures of a note, if they change while it is held."""
    stacks = (sign for sign in signs if isinstance(sign, Direction) and sign.kind is DirectionKind.FIGURES)
    own = [each for each in stacks if each.staff == event.staff and 0 <= each.onset - event.onset < length]
    return own if any(each.onset > event.onset for each in own) else []


def _write_changing_figures(cursor: _Cursor, stacks: Sequence[Direction], end: Fraction) -> None:
    """They stand before their note, each with its duration."""
    texts = {cursor.now: ""} | {stack.onset: stack.text for stack in stacks} if stacks else {}
    for start, stop in pairwise([*texts, end]):
        write_figures(cursor.element, texts[start], int((stop - start) * cursor.divisions))


def _write_voices(cursor: _Cursor, bar: Bar, measure: Measure, player: Player) -> None:
    """Write the voices, with each clef change and direction inside the first voice of its staff."""
    signs: list[ClefChange | Direction] = [*(c for c in measure.clefs if c.onset), *measure.directions]
    signs.sort(key=lambda sign: (sign.onset, not (isinstance(sign, Direction) and sign.kind in _STOPS)))

    def write_signs(staff: int | None, until: Fraction, starts: set[Fraction] | None = None) -> None:
        held_up = False  # hairpins pair up in the order of the file, so none may pass one that waits for its voice
        for sign in [sign for sign in signs if staff in (None, sign.staff) and sign.onset <= until]:
            is_wedge = isinstance(sign, Direction) and sign.kind in WEDGES
            waits = bool(starts and sign.onset not in starts)
            held_up |= is_wedge and waits
            if not waits and not (is_wedge and held_up):
                signs.remove(sign)
                cursor.move_to(sign.onset)
                if isinstance(sign, Direction):
                    write_direction(cursor.element, sign)
                else:
                    _write_clef(add(cursor.element, "attributes"), sign)

    for number in sorted({event.voice for event in measure.events}):
        voice = [event for event in measure.events if event.voice == number]
        cursor.move_to(Fraction(0))
        for index, event in enumerate(voice):
            cursor.move_to(event.onset, event)
            length = event.length(bar.length)
            figures = _figures_under(event, length, signs) if event.notes else []
            for stack in figures:
                signs.remove(stack)
            write_signs(event.staff, event.onset, {event.onset})
            write_beat_repeat(cursor.element, voice, index)
            write_slashes(cursor.element, voice, index)
            for symbol in _chords_during(event, length, signs):
                signs.remove(symbol)
                write_harmony(cursor.element, symbol, int((symbol.onset - event.onset) * cursor.divisions))
            _write_changing_figures(cursor, figures, event.onset + length)
            write_event(cursor.element, voice, index, int(length * cursor.divisions), player)
            cursor.now += length
        write_beat_repeat(cursor.element, voice, len(voice))
        write_slashes(cursor.element, voice, len(voice))
        write_signs(voice[-1].staff, cursor.now, {bar.length})
        cursor.move_to(max(bar.length, cursor.now), voice[-1])
    write_signs(None, bar.length)
    cursor.move_to(bar.length)
