"""The values that a chord of frets may have. A fret is neither black nor open, so a bare stem says little."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from statistics import median

from omrnet.layout.notes.durations import SECOND_THOUGHT, as_seen, odds_cost, stem_odds
from omrnet.notation.duration import EIGHTH, HALF, QUARTER, WHOLE, Value
from omrnet.notation.evidence import Cost, DurationCandidate, Source, cheapest
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, with_heads
from omrnet.notation.nearby import XIndex, clusters
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import MOST_FLAGS

MAX_DOT_GAP: Spaces = 2.2  # from the middle of a chord; a flag may come between
SAME_DOT: Spaces = 0.3  # the dots of a chord's frets stand in a column
DOT_REACH: Spaces = 1.2  # above and below its frets and its stem
HALF_NOTE_STROKES = 2  # some programs cross a half note's stem with up to so many
SHORT_STEM = 0.65  # of the usual length
UNLIKE_ITS_STEM: Cost = 0.5  # a half note with a stem like a quarter's
LOST_STEM: Cost = 1.5
OTHER_FLAGS: Cost = 2.5
OTHER_DOTS: Cost = 2.0
OTHER_SIZE: Cost = 1.5  # a small fret that takes time
SMUDGE: Cost = 1.0
GRACE_SIZE = 0.82  # of the usual fret's height
GRACE_STEM: Spaces = 2.4  # a flagged stem of no more is a grace note's, if its fret is at all small
RATHER_SMALL = 0.92
UNSURE_GRACE: Cost = 0.8  # a rather small fret on a flagged stem of any length


def with_fret_dots(chords: Sequence[Chord], dots: Sequence[Symbol]) -> list[Chord]:
    """A dot stands beside each fret, or one beside the stem."""
    row, dotted = XIndex(dots, lambda dot: dot.x), []
    for chord in chords:
        size, (_, tip) = chord.staff.size, chord.tip
        top, bottom = min(chord.body.top, tip) - DOT_REACH * size, max(chord.body.bottom, tip) + DOT_REACH * size
        following = min((other.x for other in chords if other.x > chord.x), default=chord.staff.right)
        near = row.between(chord.x + SAME_DOT * size, min(chord.x + MAX_DOT_GAP * size, following - SAME_DOT * size))
        columns = clusters((dot for dot in near if top < dot.y < bottom), lambda dot: dot.x, SAME_DOT * size)
        for column in columns[:2]:
            chord = _shared_out(sorted(column, key=lambda dot: dot.confidence), chord)
        dotted.append(chord)
    return dotted


def _shared_out(column: Sequence[Symbol], chord: Chord) -> Chord:
    """Each fret takes the last of the dots that are nearest to it."""
    if not chord.heads:
        return replace(chord, rest_dots=(*chord.rest_dots, column[-1]))
    nearest = {min(chord.heads, key=lambda head: abs(head.sign.y - dot.y)): dot for dot in column}
    return with_heads([chord], {head: replace(head, dots=(*head.dots, dot)) for head, dot in nearest.items()})[0]


def with_fret_values(chords: Sequence[Chord]) -> Iterator[Chord]:
    """Some programs shorten a half note's stem, and some cross it. Those strokes are taken off the chord."""
    height = median([head.sign.box.height for chord in chords for head in chord.heads] or [1])
    length = median([chord.stem.box.height for chord in chords if chord.stem] or [0])
    halves = {chord for chord in chords if _is_marked_as_half(chord, length)}
    for chord in chords:
        offers = as_seen(chord) if chord.rest else _fret_durations(chord, height, halves)
        yield (replace(chord, tremolo=0) if chord in halves else chord).weighed(Source.DETECTOR, offers)


def _is_marked_as_half(chord: Chord, usual_stem: Spaces) -> bool:
    if not chord.stem or chord.stem.name != "stem0" or chord.beam is not None:
        return False
    is_short = chord.stem.box.height < SHORT_STEM * usual_stem and chord.staff.distance_to(chord.stem.y) > 0
    return is_short or 0 < chord.tremolo <= HALF_NOTE_STROKES


def _fret_durations(chord: Chord, usual: Spaces, halves: Collection[Chord]) -> tuple[DurationCandidate, ...]:
    """The likeliest first. Its page has frets of a ``usual`` height, and ``halves`` that are marked as half notes."""
    dots = max(len(head.dots) for head in chord.heads)
    (flags, _), *_ = costs = sorted(_flag_costs(chord, halves), key=lambda each: each[1])
    may_be_grace = flags >= EIGHTH and _is_lower(chord, RATHER_SMALL * usual)
    is_grace = chord.slashed or _is_lower(chord, GRACE_SIZE * usual) or (may_be_grace and _has_a_short_stem(chord))
    extra = OTHER_SIZE if is_grace else 0
    grace = DurationCandidate(Value(max(flags, EIGHTH)), 0 if is_grace else UNSURE_GRACE, grace=True)
    durations = [grace] if is_grace or may_be_grace else []
    durations += [DurationCandidate(Value(each, dots), cost + extra) for each, cost in costs]
    durations += [
        DurationCandidate(Value(each, 0 if dots else 1), cost + extra + OTHER_DOTS) for each, cost in costs[:2]
    ]
    durations.append(
        DurationCandidate(None, SMUDGE + sum(odds_cost(sign.confidence, 1 - sign.confidence) for sign in chord.signs))
    )
    return cheapest(durations)


def _is_lower(chord: Chord, height: Spaces) -> bool:
    """An x is lower than a digit at any size."""
    return all(head.sign.box.height < height and not (head.fret and head.fret.muted) for head in chord.heads)


def _has_a_short_stem(chord: Chord) -> bool:
    return chord.stem is not None and chord.stem.box.height < GRACE_STEM * chord.staff.size


def _flag_costs(chord: Chord, halves: Collection[Chord]) -> Iterator[tuple[int, Cost]]:
    if not chord.stem:
        yield from ((WHOLE, 0), (HALF, UNLIKE_ITS_STEM))
        yield from ((flags, LOST_STEM) for flags in (QUARTER, EIGHTH, EIGHTH + 1))
        return
    odds = stem_odds(chord)
    if chord.beam is not None:
        odds = {count: chance for count, chance in odds.items() if count} or {EIGHTH: 1}
    likeliest = max(odds, key=odds.__getitem__)
    is_half, unmarked = chord in halves, LOST_STEM if halves else UNLIKE_ITS_STEM
    for count, chance in odds.items():
        cost = 0 if count == likeliest else SECOND_THOUGHT + odds_cost(odds[likeliest], chance)
        yield count, cost + (LOST_STEM if is_half else 0)
        if count == QUARTER:
            yield HALF, cost + (0 if is_half else unmarked)
    yield from ((count, OTHER_FLAGS) for count in (likeliest - 1, likeliest + 1) if QUARTER <= count <= MOST_FLAGS)
