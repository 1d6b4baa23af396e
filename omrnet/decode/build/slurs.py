"""Slurs: the curves that are not ties, joined across the ends of lines."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from omrnet.decode.pitch.tones import Tone
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.layout import Chord, Curve
from omrnet.notation.score import Side, Slur
from omrnet.notation.symbol import Symbol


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
    curves = [
        [c for c in s.curves if not {c.start, c.stop} & tie_ends and {c.first, c.last} - {None} <= chord_of.keys()]
        for s in dict.fromkeys(bar.place.system for bar in bars)
    ]
    slurs: dict[Chord, list[Slur]] = defaultdict(list)
    counts: dict[int, int] = defaultdict(int)
    tracks = {anchor: places[chord][1] for anchor, chord in chord_of.items()}
    joined = {(chord_of[first], chord_of[last]): start for first, last, start in _joined(curves, tracks)}
    for first, last in sorted(joined, key=lambda pair: places[pair[0]][2]):
        part = places[first][0]
        # The end of a tie is sometimes seen twice.
        repeats_tie = (
            set(first.heads) <= tied_on and set(last.heads) <= tied_to and first.heads[0].step == last.heads[0].step
        )
        if not repeats_tie and part == places[last][0] and places[first][2] < places[last][2]:
            side = Side.ABOVE if "Over" in joined[first, last] else Side.BELOW
            slurs[first].append(Slur(counts[part], starts=True, side=side))
            slurs[last].append(Slur(counts[part], starts=False))
            counts[part] += 1
    return slurs


def _joined(systems: Sequence[Sequence[Curve]], tracks: dict[Symbol, int]) -> Iterator[tuple[Symbol, Symbol, str]]:
    """The anchors of each slur's chords, and the name of its start.

    A curve that runs off the end of a line is taken up by one that comes into the same staff on the next.
    """
    open_ended: list[tuple[Symbol, str]] = []
    for curves in systems:
        waiting, open_ended = open_ended, []
        for curve in curves:
            if curve.first and curve.last:
                yield curve.first, curve.last, curve.start.name
            elif curve.first:
                open_ended.append((curve.first, curve.start.name))
            elif curve.last and (same := [each for each in waiting if tracks[each[0]] == tracks[curve.last]]):
                match = max(same, key=lambda each: each[1] == curve.start.name)
                waiting.remove(match)
                yield match[0], curve.last, match[1]
