"""Slurs: the curves that are not ties, joined across the ends of lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from omrnet.decode.pitch.tones import Tone
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.layout import Chord, Curve, System
from omrnet.notation.score import Side, Slur
from omrnet.notation.symbol import Symbol

MAX_IDS = 100_000  # of the symbols on one page


def read_slurs(bars: Sequence[TimedBar], tones: Iterable[Tone]) -> dict[Chord, list[Slur]]:
    """The slurs that begin or end at each chord. Each slur has a number of its own within its part."""
    tones = list(tones)
    tie_ends = {tone.head.tie_out for tone in tones if tone.tie_start} | {
        tone.head.tie_in for tone in tones if tone.tie_stop
    }
    tied_on, tied_to = ({tone.head for tone in tones if getattr(tone, end)} for end in ("tie_start", "tie_stop"))
    places = {
        timed.chord: (
            bar.place.parts[timed.line],
            bar.place.rows[timed.line],
            (index, timed.onset, bool(timed.length), timed.chord.x),
        )
        for index, bar in enumerate(bars)
        for timed in bar.rhythm.timed
    }
    chord_of = {chord.anchor: chord for chord in places if chord.heads}
    systems = [
        (
            system,
            rows,
            [
                c
                for c in system.curves
                if not {c.start, c.stop} & tie_ends and {c.first, c.last} - {None} <= chord_of.keys()
            ],
        )
        for system, rows in dict.fromkeys((bar.place.system, bar.place.rows) for bar in bars)
    ]
    slurs: dict[Chord, list[Slur]] = defaultdict(list)
    joined = {(chord_of[first], chord_of[last]): start for first, last, start in _joined(systems, chord_of)}
    for first, last in sorted(joined, key=lambda pair: places[pair[0]][2]):
        part = places[first][0]
        # The end of a tie is sometimes seen twice.
        repeats_tie = (
            set(first.heads) <= tied_on and set(last.heads) <= tied_to and first.heads[0].step == last.heads[0].step
        )
        if not repeats_tie and part == places[last][0] and places[first][2] < places[last][2]:
            side = Side.ABOVE if "Over" in joined[first, last] else Side.BELOW
            slurs[first].append(Slur(number := _number(first, last), starts=True, side=side))
            slurs[last].append(Slur(number, starts=False))
    return slurs


def _number(first: Chord, last: Chord) -> int:
    """It depends on the two ends alone, so that an edit elsewhere leaves it as it is."""
    return (first.anchor.page * MAX_IDS + first.anchor.id) * MAX_IDS + last.anchor.id


def _joined(
    systems: Sequence[tuple[System, Sequence[int], Sequence[Curve]]], played: Container[Symbol]
) -> Iterator[tuple[Symbol, Symbol, str]]:
    """The anchors of each slur's chords, and the name of its start. Each system comes with its tracks and its slurs.

    A curve that runs off the end of a line is taken up by one that comes into the same staff on the next. Either half
    may be too short to be seen, and is then over the note next to the break.
    """
    waiting: dict[int, list[tuple[Symbol, Curve]]] = {}
    last_notes: dict[int, Symbol] = {}
    for system, tracks, curves in systems:
        for line, track in zip(system.lines, tracks, strict=True):
            before, waiting[track] = waiting.get(track, []), []
            for curve in (curve for curve in curves if curve.staff == line.staff):
                first = curve.first
                if not first and before:
                    before.remove(match := max(before, key=lambda each: each[1].start.name == curve.start.name))
                    first = match[0]
                elif curve.comes_in and not any(chord.rest for chord in line.chords[:1]):
                    first = last_notes.get(track)
                if first and curve.last:
                    yield first, curve.last, curve.start.name
                elif first:
                    waiting[track].append((first, curve))
            opening, closing = (
                [c.anchor for c in ends if c.heads and c.anchor in played]
                for ends in (line.chords[:1], line.chords[-1:])
            )
            yield from ((first, last, curve.start.name) for first, curve in before if curve.runs_on for last in opening)
            last_notes.pop(track, None)
            last_notes.update((track, anchor) for anchor in closing)
    for track, last in last_notes.items():
        yield from ((first, last, curve.start.name) for first, curve in waiting[track] if curve.runs_on)
