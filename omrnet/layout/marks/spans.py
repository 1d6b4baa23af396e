"""Lines that are known by their two ends: the pedal's, a glissando and a trill's."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from omrnet.layout.ink import FlatPage
from omrnet.layout.ink.lines import has_wave
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import UNTIMED, Chord, PageLayout, Placed, System, SystemStaff, of_family
from omrnet.notation.nearby import pair_off
from omrnet.notation.score import Direction, DirectionKind, Mark, SpanEnd, SpanKind
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MAX_PEDAL_DROP: Spaces = 12.0  # below the staff
LEVEL: Spaces = 1.5  # between the heights of a level line's two ends, a hook or a letter included
PEDAL_INSET: Spaces = 0.6  # the line begins under its note's left edge
GLISSANDO_GAP: Spaces = 3.0  # from a line's end to its head; dots and accidentals come between
GLISSANDO_RISE: Spaces = 1.6
TRILL_GAP: Spaces = 3.0  # from the "tr" to its wave
TRILL_OVERSHOOT: Spaces = 1.0  # a wave runs up to the note that ends the trill
MOST_AT_ONCE = 6  # that MusicXML's readers tell apart


def with_spans(page: FlatPage, layout: PageLayout, signs: Sequence[Symbol], sure: Thresholds) -> PageLayout:
    """The marks and the pedal's signs must have their places already."""
    if not (ends := [sign for sign in of_family(signs, Family.LINE) if sign.confidence >= sure.line_end]):
        return layout
    spans: dict[Chord, list[SpanEnd]] = defaultdict(list)
    for system in layout.systems:
        found = {SpanKind.GLISSANDO: _glissandi(page, system, ends), SpanKind.TRILL: _trills(system, ends)}
        for kind, pairs in found.items():
            for number, (first, last) in enumerate(sorted(pairs, key=lambda pair: pair[0].x)):
                spans[first].append(SpanEnd(kind, number % MOST_AT_ONCE, starts=True))
                spans[last].append(SpanEnd(kind, number % MOST_AT_ONCE, starts=False))
    changed = {chord: replace(chord, spans=tuple(own)) for chord, own in spans.items()}
    pedals = _pedal_lines(layout.lines, ends)
    return layout.with_lines(lambda line: replace(line.with_chords(changed), directions=tuple(pedals[line])))


def _named(ends: Sequence[Symbol], name: str) -> list[Symbol]:
    return [sign for sign in ends if sign.name == name]


def _pedal_lines(lines: Sequence[SystemStaff], ends: Sequence[Symbol]) -> dict[SystemStaff, list[Placed]]:
    """The directions of each line, with those of the pedal's lines. A "Ped." that a hook ends gets its line."""
    found = {line: list(line.directions) for line in lines}
    down, up = (Direction(kind, UNTIMED, lined=True) for kind in (DirectionKind.PEDAL_DOWN, DirectionKind.PEDAL_UP))
    for sign in (sign for sign in ends if sign.name.startswith("pedalLine")):
        for line in [line for line in lines if 0 < sign.y - line.staff.bottom < MAX_PEDAL_DROP][-1:]:
            own = found[line]
            if sign.name == "pedalLineStart":
                own.append(Placed(down, sign.x + PEDAL_INSET, sign.y))
                continue
            before = [each for each in own if each.kind in (down.kind, up.kind) and each.x < sign.x]
            last = max(reversed(before), key=lambda each: each.x, default=None)
            is_down = last is None or (last.kind is down.kind and abs(last.y - sign.y) <= LEVEL)
            if last and is_down:
                own[own.index(last)] = replace(last, direction=down)
            if sign.name == "pedalLineChange":
                notes = (chord.x for chord in line.chords if abs(chord.x - sign.x) < GLISSANDO_GAP)
                x = min(notes, key=lambda x: abs(x - sign.x), default=sign.x)
                own += [Placed(up, x, sign.y), Placed(down, x, sign.y)]
            elif is_down:
                own.append(Placed(up, sign.x, sign.y))
    return found


def _glissandi(page: FlatPage, system: System, ends: Sequence[Symbol]) -> Iterator[tuple[Chord, Chord]]:
    """From a note to the next of its staff, or to one in the other staff of a brace."""
    starts, stops = _named(ends, "glissandoStart"), _named(ends, "glissandoEnd")
    notes = [chord for line in system.lines for chord in line.chords if chord.heads]
    rows = {line.staff: row for row, line in enumerate(system.lines)}

    def beside(sign: Symbol, way: int) -> Chord | None:
        near = {chord: gap for chord in notes if 0 < (gap := way * (chord.x - sign.x)) < GLISSANDO_GAP}
        rises = {chord: min(abs(head.sign.y - sign.y) for head in chord.heads) for chord in near}
        return min((c for c in near if rises[c] < GLISSANDO_RISE), key=lambda c: near[c] + rises[c], default=None)

    def are_of_one_player(first: Chord, last: Chord) -> bool:
        own = rows[first.staff], rows[last.staff]
        return own[0] == own[1] or any(own[0] in brace and own[1] in brace for brace in system.braces)

    firsts = [chord for sign in starts if (chord := beside(sign, -1))]
    lasts = [chord for sign in stops if (chord := beside(sign, 1))]
    for line in system.lines:  # where only one end was seen, the ink leads to the other
        for first, last in pairwise(chord for chord in line.chords if chord.heads):
            has_room = last.body.left - first.body.right >= GLISSANDO_GAP
            if (first in firsts) != (last in lasts) and has_room and has_wave(page, first.body, last.body):
                firsts, lasts = [*firsts, first], [*lasts, last]
    yield from pair_off(
        (last.x - first.x + abs(rows[first.staff] - rows[last.staff]) * GLISSANDO_GAP, first, last)
        for first in firsts
        for last in lasts
        if first.x < last.x and are_of_one_player(first, last) and _is_next(first, last, notes)
    )


def _is_next(first: Chord, last: Chord, notes: Sequence[Chord]) -> bool:
    """Whether no note of the first one's voice comes between them. A harp's may pass over one or two."""
    between = (c for c in notes if c.staff == first.staff and first.x + 1 < c.x < last.x - 1)
    return sum(chord.direction is first.direction for chord in between) <= 2


def _trills(system: System, ends: Sequence[Symbol]) -> Iterator[tuple[Chord, Chord]]:
    """From a note with a "tr" to the last note of that pitch under its wave."""
    starts, stops = _named(ends, "trillLineStart"), _named(ends, "trillLineEnd")
    for line in system.lines:
        trilled = [(chord, sign) for chord in line.chords for mark, sign in chord.marks if mark is Mark.TRILL]
        for chord, sign in trilled:
            limit = min((other.x for _, other in trilled if other.x > sign.x + 1), default=line.staff.right + LEVEL)
            level = [each for each in (*starts, *stops) if sign.x < each.x < limit and abs(each.y - sign.y) < LEVEL]
            stop = next((each.x for each in level if each in stops), None)
            has_start = any(each in starts and each.x - sign.box.right < TRILL_GAP for each in level)
            if stop is not None or has_start:
                under = [c for c in line.chords if c.heads and chord.x + 1 < c.x < (stop or 0) - TRILL_OVERSHOOT]
                same_pitch = [c for c in under if c.heads[-1].step == chord.heads[-1].step]
                yield chord, (same_pitch or [chord])[-1]
