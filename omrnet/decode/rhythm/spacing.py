"""Time for the chords that show none: from a chord above or below them, or else from the room that they take."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count, pairwise, product, starmap
from math import lcm, log

from omrnet.decode.rhythm.model import Timed
from omrnet.decode.rhythm.timing import TimedBar
from omrnet.notation.duration import BREVE, Value
from omrnet.notation.evidence import Cost, DurationCandidate
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord
from omrnet.notation.nearby import clusters
from omrnet.notation.vocabulary import MOST_FLAGS

COLUMN: Spaces = 0.5  # chords this close begin together
UNDER: Spaces = 0.6  # and so does a fret with a head above it
HALF_HEAD: Spaces = 0.6  # a note's room begins at its left edge, so the last gap from its middle is this much short
GROWTHS = (0.5, 0.72)  # engravers give a note room by a power of its length, from about the one to the other
SPREAD = 0.11  # of the logarithm of a gap around that rule
LAST_SPREAD = 0.35  # before a bar line, where padding is added
SCALES = (0.85, 0.93, 1.0, 1.08, 1.17)  # that are tried around the one at which the gaps fill their time
OFF_BEAT: Cost = 0.45  # for each halving of the beat that an onset needs
ODD_LENGTH: Cost = 1.0  # a time that no one note writes
AGAINST_SETTLED: Cost = 100.0  # for a length other than the one that a chord is known to have
MAX_SLOTS = 64  # of the grid, between two known onsets
ESTIMATED: Cost = 1.0  # marks a duration as a guess
_VALUES = sorted(
    (Value(flags, dots) for flags in range(BREVE, MOST_FLAGS + 1) for dots in (0, 1)), key=lambda value: -value.length
)
_LENGTHS = {value.length for value in _VALUES}


def time_by_place(bar: TimedBar) -> TimedBar:
    """The bar with its untimed chords too, as one more voice of each of their lines."""
    stack, lines = bar.place.stack, bar.place.system.lines
    untimed = [[c for c in line.chords if c.untimed and c.heads and stack.holds(c.x)] for line in lines]
    if not any(untimed):
        return bar
    known = [timed for timed in bar.rhythm.timed if timed.duration]
    guides = {chord: guide for row in untimed for chord in row if (guide := _guide(chord, known))}
    free = [chord for row in untimed for chord in row if chord not in guides and not chord.durations[0].grace]
    end = (stack.right if stack.closing else lines[0].staff.right) + HALF_HEAD
    onsets = _spaced(free, known, end, bar.length) | {chord: guide.onset for chord, guide in guides.items()}
    voices = count(max((timed.voice for timed in bar.rhythm.timed), default=-1) + 1)
    rows = enumerate(zip(untimed, voices, strict=False))
    added = [timed for line, (row, voice) in rows for timed in _voice(row, line, voice, onsets, guides, bar.length)]
    return replace(bar, rhythm=replace(bar.rhythm, timed=(*bar.rhythm.timed, *added)))


def _guide(chord: Chord, known: Sequence[Timed]) -> Timed | None:
    def gap(timed: Timed) -> Spaces:
        return min(abs(x - chord.x) for x in (timed.chord.x, *(body.x for body in timed.chord.bodies)))

    near = (timed for timed in known if gap(timed) < UNDER)
    return min(near, key=lambda timed: abs(timed.chord.body.y - chord.body.y), default=None)


def _voice(
    chords: Sequence[Chord],
    line: int,
    voice: int,
    onsets: dict[Chord, Fraction],
    guides: dict[Chord, Timed],
    end: Fraction,
) -> list[Timed]:
    """Each chord lasts until the next. A grace note goes with the chord after it."""
    timed: list[Timed] = []
    for chord in reversed(chords):
        guide, onset = guides.get(chord), onsets.get(chord, end)
        if guide and guide.duration and not guide.length:
            timed.append(Timed(chord, line, voice, onset, Fraction(0), guide.duration))
        elif onset >= end:
            timed.append(
                Timed(chord, line, voice, end, Fraction(0), DurationCandidate(Value(1), ESTIMATED, grace=True))
            )
        elif guide and guide.duration and guide.tuplet and guide.length <= end - onset:
            timed.append(
                Timed(chord, line, voice, onset, guide.length, DurationCandidate(guide.duration.value), guide.tuplet)
            )
        elif value := next((value for value in _VALUES if value.length <= end - onset), None):
            guess = DurationCandidate(value, 0 if guide or chord.settled else ESTIMATED)
            timed.append(Timed(chord, line, voice, onset, value.length, guess))
        end = min(onset, end)
    return timed[::-1]


def _spaced(chords: Sequence[Chord], known: Sequence[Timed], right: Spaces, length: Fraction) -> dict[Chord, Fraction]:
    """Share out the time between each two known onsets among the columns that stand between them."""
    columns = clusters(chords, lambda chord: chord.x, COLUMN)
    marks: dict[Fraction, Spaces] = {}
    for timed in sorted((timed for timed in known if timed.length), key=lambda timed: timed.chord.x):
        if timed.onset > max(marks, default=-1):
            marks[timed.onset] = timed.chord.x
    onsets: dict[Chord, Fraction] = {}
    if columns and Fraction(0) not in marks:
        onsets, marks = dict.fromkeys(columns[0], Fraction(0)), {Fraction(0): columns[0][0].x} | marks
    for (start, left), (stop, end) in pairwise([*marks.items(), (length, right)]):
        if (inner := [column for column in columns if left < column[0].x < end]) and stop > start:
            gaps = [b - a for a, b in pairwise([left, *(column[0].x for column in inner), end])]
            opening = columns[0] if columns[0][0].x == left else []
            settled = [_settled_length(column) for column in (opening, *inner)]
            for column, onset in zip(inner, _likeliest_onsets(gaps, settled, start, stop, stop == length), strict=True):
                onsets |= dict.fromkeys(column, onset)
    return onsets


def _settled_length(column: Sequence[Chord]) -> Fraction | None:
    values = (chord.durations[0].value for chord in column if chord.settled)
    return next((value.length for value in values if value), None)


def _likeliest_onsets(
    gaps: Sequence[Spaces], settled: Sequence[Fraction | None], start: Fraction, stop: Fraction, closes_bar: bool
) -> list[Fraction]:
    """The onsets between the gaps, on a grid of sixteenths; or on a finer one if they are too many for that."""
    grid = lcm(4, start.denominator, stop.denominator, *(length.denominator for length in settled if length))
    while (stop - start) * grid < len(gaps):
        grid *= 2
    first, slots = int(start * grid), int((stop - start) * grid)
    if slots > MAX_SLOTS:
        return [start + Fraction(slots * index // len(gaps), grid) for index in range(1, len(gaps))]
    spreads = [SPREAD] * (len(gaps) - 1) + [LAST_SPREAD if closes_bar else SPREAD]
    odd = [0 if Fraction(span, grid) in _LENGTHS else ODD_LENGTH for span in range(slots + 1)]
    weak = [OFF_BEAT * log(Fraction(first + slot, grid).denominator, 2) for slot in range(slots + 1)]

    def best(growth: float, scale: float) -> tuple[Cost, tuple[int, ...]]:
        shares = [gap ** (1 / growth) for gap in gaps]
        paths: dict[int, tuple[Cost, tuple[int, ...]]] = {0: (0.0, ())}
        for share, spread, known in zip(shares, spreads, settled, strict=True):
            wanted = scale * slots * share / sum(shares)
            costs = [(growth * log(span / wanted) / spread) ** 2 / 2 + odd[span] for span in range(1, slots + 1)]
            if known:
                costs = [0 if span == known * grid else AGAINST_SETTLED for span in range(1, slots + 1)]
            paths = {
                slot: min(
                    (cost + costs[slot - at - 1] + weak[slot], (*path, slot))
                    for at, (cost, path) in paths.items()
                    if at < slot
                )
                for slot in range(min(paths) + 1, slots + 1)
            }
        return paths[slots]

    return [start + Fraction(slot, grid) for slot in min(starmap(best, product(GROWTHS, SCALES)))[1][:-1]]
