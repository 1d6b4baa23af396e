"""Lines that are known by their two ends: the pedal's, a glissando and a trill's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Directive, Line, Sign, System
from omrnet.notation.nearby import pair_off
from omrnet.notation.score import DirectionKind, Mark, SpanEnd, SpanKind
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FINE, FlatPage, pixels_at
from omrnet.preprocess.staff_removal import remove_staff_lines

SURE_END = 0.4
MAX_PEDAL_DROP: Spaces = 12.0  # below the staff
LEVEL: Spaces = 1.5  # between the heights of a level line's two ends, a hook or a letter included
PEDAL_INSET: Spaces = 0.6  # the line begins under its note's left edge
GLISSANDO_GAP: Spaces = 3.0  # from a line's end to its head; dots and accidentals come between
GLISSANDO_RISE: Spaces = 1.6
WAVE_HEIGHT: Spaces = 0.6  # to either side of the straight way between two heads
MIN_COVER = 0.85  # of that way
TRILL_GAP: Spaces = 3.0  # from the "tr" to its wave
TRILL_OVERSHOOT: Spaces = 1.0  # a wave runs up to the note that ends the trill
MOST_AT_ONCE = 6  # that MusicXML's readers tell apart


def attach_spans(page: FlatPage, systems: Sequence[System], signs: Sequence[Sign]) -> None:
    """The marks and the pedal's signs must have their places already."""
    ends = [sign for sign in signs if sign.family is Family.LINE and sign.confidence >= SURE_END]
    if not ends:
        return
    _place_pedal_lines([line for system in systems for line in system.lines], ends)
    for system in systems:
        for kind, pairs in (
            (SpanKind.GLISSANDO, _glissandi(page, system, ends)),
            (SpanKind.TRILL, _trills(system, ends)),
        ):
            for number, (first, last) in enumerate(sorted(pairs, key=lambda pair: pair[0].x)):
                first.spans.append(SpanEnd(kind, number % MOST_AT_ONCE, starts=True))
                last.spans.append(SpanEnd(kind, number % MOST_AT_ONCE, starts=False))
                for chord in (first, last):  # a note that a line points at is no dirt
                    chord.options = [option for option in chord.options if option.value] or chord.options


def _named(ends: Sequence[Sign], name: str) -> list[Sign]:
    return [sign for sign in ends if sign.name == name]


def _place_pedal_lines(lines: Sequence[Line], ends: Sequence[Sign]) -> None:
    for sign in sorted((sign for sign in ends if sign.name.startswith("pedalLine")), key=lambda sign: sign.x):
        above = [line for line in lines if 0 < sign.y - line.staff.bottom < MAX_PEDAL_DROP]
        if not above:
            continue
        line = above[-1]
        down = Directive(DirectionKind.PEDAL_DOWN, sign.x + PEDAL_INSET, sign.y, lined=True)
        if sign.name == "pedalLineStart":
            line.directives.append(down)
        elif _take_up_the_pedal(line, sign) or sign.name == "pedalLineChange":
            is_change = sign.name == "pedalLineChange"
            notes = [chord.x for chord in line.chords if is_change and abs(chord.x - sign.x) < GLISSANDO_GAP]
            x = min(notes, key=lambda x: abs(x - sign.x), default=sign.x)
            line.directives.append(replace(down, kind=DirectionKind.PEDAL_UP, x=x))
            line.directives += [replace(down, x=x)] if is_change else []


def _take_up_the_pedal(line: Line, end: Sign) -> bool:
    """Whether the pedal is down before a hook, or may have been since the system before. A "Ped." gets its line."""
    kinds = (DirectionKind.PEDAL_DOWN, DirectionKind.PEDAL_UP)
    before = [each for each in line.directives if each.kind in kinds and each.x < end.x]
    if not before:
        return True
    last = max(reversed(before), key=lambda each: each.x)
    if last.kind is DirectionKind.PEDAL_UP or abs(last.y - end.y) > LEVEL:
        return False
    line.directives[line.directives.index(last)] = replace(last, lined=True)
    return True


def _glissandi(page: FlatPage, system: System, ends: Sequence[Sign]) -> Iterator[tuple[Chord, Chord]]:
    """From a note to the next of its staff, or to one in the other staff of a brace."""
    starts, stops = _named(ends, "glissandoStart"), _named(ends, "glissandoEnd")
    notes = [chord for line in system.lines for chord in line.chords if chord.heads]
    rows = {line.staff: row for row, line in enumerate(system.lines)}

    def beside(sign: Sign, way: int) -> Chord | None:
        offers = [
            (gap + rise, chord)
            for chord in notes
            if 0 < (gap := way * (chord.x - sign.x)) < GLISSANDO_GAP
            and (rise := min(abs(head.sign.y - sign.y) for head in chord.heads)) < GLISSANDO_RISE
        ]
        return min(offers, key=lambda offer: offer[0])[1] if offers else None

    def are_of_one_player(first: Chord, last: Chord) -> bool:
        own = rows[first.staff], rows[last.staff]
        return own[0] == own[1] or any(own[0] in brace and own[1] in brace for brace in system.braces)

    firsts = [chord for sign in starts if (chord := beside(sign, -1))]
    lasts = [chord for sign in stops if (chord := beside(sign, 1))]
    for line in system.lines:  # where only one end was seen, the ink leads to the other
        for first, last in pairwise(chord for chord in line.chords if chord.heads):
            if (first in firsts) != (last in lasts) and _are_joined_by_ink(page, first, last):
                firsts, lasts = [*firsts, first], [*lasts, last]
    yield from pair_off(
        (last.x - first.x + abs(rows[first.staff] - rows[last.staff]) * GLISSANDO_GAP, first, last)
        for first in firsts
        for last in lasts
        if first.x < last.x and are_of_one_player(first, last) and _is_next(first, last, notes)
    )


def _are_joined_by_ink(page: FlatPage, first: Chord, last: Chord) -> bool:
    start, stop = first.body, last.body
    if stop.left - start.right < GLISSANDO_GAP or abs(stop.y - start.y) < 2 * WAVE_HEIGHT:
        return False
    xs = np.linspace(start.right + 1, stop.left - 1, 24)
    ys = np.interp(xs, (start.x, stop.x), (start.y, stop.y)) + np.arange(-WAVE_HEIGHT, WAVE_HEIGHT, 1 / FINE)[:, None]
    return bool(pixels_at(remove_staff_lines(page), np.broadcast_to(xs, ys.shape), ys).any(axis=0).mean() >= MIN_COVER)


def _is_next(first: Chord, last: Chord, notes: Sequence[Chord]) -> bool:
    """Whether no note of the first one's voice comes between them. A harp's may pass over one or two."""
    between = (c for c in notes if c.staff == first.staff and first.x + 1 < c.x < last.x - 1)
    return sum(chord.direction is first.direction for chord in between) <= 2


def _trills(system: System, ends: Sequence[Sign]) -> Iterator[tuple[Chord, Chord]]:
    """From a note with a "tr" to the last note of that pitch under its wave."""
    starts, stops = _named(ends, "trillLineStart"), _named(ends, "trillLineEnd")
    for line in system.lines:
        trilled = [(chord, chord.marks[Mark.TRILL]) for chord in line.chords if Mark.TRILL in chord.marks]
        for chord, sign in trilled:
            limit = min((other.x for _, other in trilled if other.x > sign.x + 1), default=line.staff.right + LEVEL)
            level = [each for each in (*starts, *stops) if sign.x < each.x < limit and abs(each.y - sign.y) < LEVEL]
            stop = next((each.x for each in level if each in stops), None)
            has_start = any(each in starts and each.x - sign.box.right < TRILL_GAP for each in level)
            if stop is not None or has_start:
                under = [c for c in line.chords if c.heads and chord.x + 1 < c.x < (stop or 0) - TRILL_OVERSHOOT]
                same_pitch = [c for c in under if c.heads[-1].step == chord.heads[-1].step]
                yield chord, (same_pitch or [chord])[-1]
