"""Signs that stand in for notes: bar, two-bar and beat repeats, and slashes.

Each becomes a chord, so that it makes its bar and takes its time there. The decoder writes out what it repeats.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from omrnet.layout.symbols.mended import settled
from omrnet.notation.duration import EIGHTH, HALF, QUARTER, Value
from omrnet.notation.evidence import DurationCandidate, Source, objections
from omrnet.notation.geometry import Spaces
from omrnet.notation.heads import HeadShape
from omrnet.notation.layout import Chord, SystemStaff, of_family, with_heads
from omrnet.notation.score import Repeat
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

ON_BARLINE: Spaces = 1.5  # a two-bar sign this near a bar line stands across it
MAX_OFF_STAFF: Spaces = 1.0  # to the middle of a repeat sign
# A slash lasts a beat, whatever the meter makes that. Equal beats cost less than unequal ones of the same sum.
_BEAT_COSTS = {Value(QUARTER): 0.0, Value(QUARTER, 1): 0.1, Value(HALF): 0.3, Value(EIGHTH): 0.4}
BEATS = tuple(DurationCandidate(value, cost) for value, cost in _BEAT_COSTS.items())


def with_repeats(line: SystemStaff) -> SystemStaff:
    """Give a line a chord for each bar or beat that its repeat signs fill, and each slash the length of a beat."""
    signs = [sign for sign in of_family(line.signs, Family.REPEAT) if line.staff.distance_to(sign.y) <= MAX_OFF_STAFF]
    chords = sorted([*line.chords, *(chord for sign in signs for chord in _chords_of(sign, line))], key=lambda c: c.x)
    slashes = (head for chord in chords for head in chord.heads if head.kind.shape is HeadShape.SLASH)
    centred = {head: replace(head, step=0, unclear=False) for head in slashes if abs(head.step) <= 1}  # it has no pitch
    return replace(line, chords=tuple(_as_a_beat(c) if c.marks_beat else c for c in with_heads(chords, centred)))


def _as_a_beat(chord: Chord) -> Chord:
    others = (each for each in chord.durations if each.value and (each.grace or each.value not in _BEAT_COSTS))
    return chord.weighed(Source.SLASHES, BEATS, objections(others))


def _chords_of(sign: Symbol, line: SystemStaff) -> Iterator[Chord]:
    """Some engravers set the sign for bars after a figure, too, and then it repeats that."""
    barlines = [barline.x for barline in of_family(line.signs, Family.BARLINE)]
    start = max((x for x in barlines if x < sign.x + ON_BARLINE), default=line.staff.left)
    follows_notes = any(chord.heads and start < chord.x < sign.box.left for chord in line.chords)
    if sign.name == "repeatBeatDouble" or follows_notes:
        repeat, xs = Repeat.BEAT, [sign.x]
    elif sign.name == "repeat2Bars":
        repeat, xs = Repeat.TWO_BARS, [sign.x - ON_BARLINE, sign.x + ON_BARLINE]
    else:
        repeat, xs = Repeat.BAR, [sign.x]
    return (settled(Chord(line.staff, x, rest=sign, repeat=repeat)).weighed(Source.DETECTOR, BEATS[:1]) for x in xs)
