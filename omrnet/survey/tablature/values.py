"""The values that a chord of frets may have. A fret is neither black nor open, so a bare stem says little."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from math import log
from statistics import median

from omrnet.notation.duration import EIGHTH, HALF, QUARTER, WHOLE, Value
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Cost, Option, Sign
from omrnet.notation.nearby import Row, clusters
from omrnet.notation.vocabulary import MOST_FLAGS
from omrnet.survey.values import NEVER_LESS, ODDS_WEIGHT, SECOND_THOUGHT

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


def attach_fret_dots(chords: Sequence[Chord], dots: Sequence[Sign]) -> None:
    """A dot stands beside each fret, or one beside the stem."""
    row = Row(dots, lambda dot: dot.x)
    for chord in chords:
        size, (_, tip) = chord.staff.size, chord.tip
        top, bottom = min(chord.body.top, tip) - DOT_REACH * size, max(chord.body.bottom, tip) + DOT_REACH * size
        following = min((other.x for other in chords if other.x > chord.x), default=chord.staff.right)
        near = row.between(chord.x + SAME_DOT * size, min(chord.x + MAX_DOT_GAP * size, following - SAME_DOT * size))
        columns = clusters((dot for dot in near if top < dot.y < bottom), lambda dot: dot.x, SAME_DOT * size)
        for column in columns[:2]:
            _share_out(sorted(column, key=lambda dot: dot.confidence), chord)


def _share_out(column: Sequence[Sign], chord: Chord) -> None:
    """Each fret takes the last of the dots that are nearest to it."""
    if not chord.heads:
        chord.rest_dots.append(column[-1])
        return
    nearest = {min(chord.heads, key=lambda head: abs(head.sign.y - dot.y)): dot for dot in column}
    for head, dot in nearest.items():
        head.dots.append(dot)


def half_notes(chords: Sequence[Chord]) -> set[Chord]:
    """Some programs shorten a half note's stem, and some cross it. Those strokes are taken off the chord."""
    usual = median([chord.stem.box.height for chord in chords if chord.stem] or [0])
    halves = set()
    for chord in chords:
        if chord.stem and chord.stem.name == "stem0" and chord.beam is None:
            is_short = chord.stem.box.height < SHORT_STEM * usual and chord.staff.distance_to(chord.stem.y) > 0
            if is_short or 0 < chord.tremolo <= HALF_NOTE_STROKES:
                halves.add(chord)
                chord.tremolo = 0
    return halves


def fret_options(chord: Chord, usual: Spaces, halves: Collection[Chord]) -> list[Option]:
    """The likeliest first. Its page has frets of a ``usual`` height, and ``halves`` that are marked as half notes."""
    dots = max(len(head.dots) for head in chord.heads)
    (flags, _), *_ = costs = sorted(_flag_costs(chord, halves), key=lambda each: each[1])
    may_be_grace = flags >= EIGHTH and _is_lower(chord, RATHER_SMALL * usual)
    is_grace = chord.slashed or _is_lower(chord, GRACE_SIZE * usual) or (may_be_grace and _has_a_short_stem(chord))
    extra = OTHER_SIZE if is_grace else 0
    grace = Option(Value(max(flags, EIGHTH)), 0 if is_grace else UNSURE_GRACE, grace=True)
    options = [grace] if is_grace or may_be_grace else []
    options += [Option(Value(each, dots), cost + extra) for each, cost in costs]
    options += [Option(Value(each, 0 if dots else 1), cost + extra + OTHER_DOTS) for each, cost in costs[:2]]
    options.append(Option(None, SMUDGE + sum(_odds_cost(sign.confidence, 1 - sign.confidence) for sign in chord.signs)))
    cheapest: dict[tuple[Value | None, bool], Option] = {}
    for option in sorted(options, key=lambda option: option.cost):
        cheapest.setdefault((option.value, option.grace), option)
    return list(cheapest.values())


def _is_lower(chord: Chord, height: Spaces) -> bool:
    """An x is lower than a digit at any size."""
    return all(head.sign.box.height < height and not (head.fret and head.fret.muted) for head in chord.heads)


def _has_a_short_stem(chord: Chord) -> bool:
    return chord.stem is not None and chord.stem.box.height < GRACE_STEM * chord.staff.size


def _flag_costs(chord: Chord, halves: Collection[Chord]) -> Iterator[tuple[int, Cost]]:
    if not chord.stem:
        yield from (
            (WHOLE, 0),
            (HALF, UNLIKE_ITS_STEM),
            (QUARTER, LOST_STEM),
            (EIGHTH, LOST_STEM),
            (EIGHTH + 1, LOST_STEM),
        )
        return
    odds = {int(name[-1]): chance for name, chance in chord.stem.odds.items() if name.startswith("stem")}
    if chord.beam is not None:
        odds = {count: chance for count, chance in odds.items() if count} or {EIGHTH: 1}
    likeliest = max(odds, key=odds.__getitem__)
    is_half, unmarked = chord in halves, LOST_STEM if halves else UNLIKE_ITS_STEM
    for count, chance in odds.items():
        cost = 0 if count == likeliest else SECOND_THOUGHT + _odds_cost(odds[likeliest], chance)
        yield count, cost + (LOST_STEM if is_half else 0)
        if count == QUARTER:
            yield HALF, cost + (0 if is_half else unmarked)
    yield from ((count, OTHER_FLAGS) for count in (likeliest - 1, likeliest + 1) if QUARTER <= count <= MOST_FLAGS)


def _odds_cost(first: float, second: float) -> Cost:
    return ODDS_WEIGHT * max(0, log(max(first, NEVER_LESS) / max(second, NEVER_LESS)))
