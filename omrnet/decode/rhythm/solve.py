"""One bar's rhythm: what is set aside before the search, and what is put back after it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import TypeAlias

from omrnet.decode.rhythm.model import QUARTER_TICKS, BarRhythm, Expectation, Item, Strain, Timed
from omrnet.decode.rhythm.search import Search, Step
from omrnet.decode.rhythm.tuplets import TupletCandidate, find_candidates, with_stated_tuplets
from omrnet.notation.duration import QUARTER, Tuplet
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, MeasureStack, SystemStaff

MAX_CHORDS = 1500  # in one bar of a system; any more are left out, to bound the time
MAX_DISPLACEMENT: Spaces = 2.3  # between two voices' heads that give way to each other, with a dot between
ROOM_OF_A_QUARTER: Spaces = 1.9  # the least that one takes; a short note nearer after it is another voice's
TOUCHING: Spaces = 0.2
BESIDE_SETTLED: Cost = 1.3  # a bar with a settled chord is rather flagged than forced to add up
COLLIDING: Spaces = 0.6  # heads with less room between them than this cannot share a column
WHOLE_REST = 4  # quarter notes
_BAR_RESTS = ("restWhole", "restDoubleWhole", "restLonga", "restHBarLeft", "restHBarRight")
Solver: TypeAlias = Callable[[Sequence[SystemStaff], Sequence[int], MeasureStack, Expectation], BarRhythm]


def solve_bar(
    lines: Sequence[SystemStaff], parts: Sequence[int], stack: MeasureStack, expected: Expectation
) -> BarRhythm:
    """``parts`` has the part of each line."""
    items, bar_rests = [], {}
    for number, line in enumerate(lines):
        chords = [chord for chord in line.chords_in(stack) if not chord.untimed]
        for chord in chords:
            if _rests_all_bar(chord, chords, expected):
                bar_rests[number] = chord
            else:
                items.append(Item(chord, number, parts[number], line.profile))
    items.sort(key=lambda item: item.chord.x)
    items, excess = _in_order_of_time(items[:MAX_CHORDS]), items[MAX_CHORDS:]
    if any(item.chord.settled for item in items):
        expected = replace(expected, mismatch=min(expected.mismatch, BESIDE_SETTLED))
    signs = [sign for line in lines for sign in line.signs if stack.holds(sign.x)]
    asked = items, with_stated_tuplets(find_candidates(items, signs, expected.is_compound)), expected
    cost, steps = Search(*asked).best() if lines[0].profile.staves_line_up else _search_apart(*asked)

    timed = _timed(steps)
    voices = count(max((t.voice for t in timed), default=-1) + 1)
    timed += [Timed(chord, line, next(voices), Fraction(0), Fraction(0), None) for line, chord in bar_rests.items()]
    strains = tuple(Strain(step.item.line, *step.strain) for step in steps if any(step.strain))
    dropped = [step.item for step in steps if step.duration.value is None]
    return BarRhythm(tuple(timed), (*dropped, *excess), strains, cost)


def _rests_all_bar(chord: Chord, neighbours: list[Chord], expected: Expectation) -> bool:
    """A whole rest fills a bar of any meter, unless the bar has room for more and holds more."""
    if chord.rest is None:
        return False
    if chord.rest.name.startswith("restHBar") or (chord.repeat and chord.repeat.bars):
        return True
    alone = all(other.rest and other.rest.name in _BAR_RESTS for other in neighbours)
    if chord.rest.name == "restHalf" and not chord.settled:  # misread, if it is all that a longer bar holds
        return len(neighbours) == 1 and not chord.rest_dots and expected.length != 2 and not expected.may_be_short
    return chord.rest.name in _BAR_RESTS and (alone or (expected.length or WHOLE_REST) <= WHOLE_REST)


def _in_order_of_time(items: Sequence[Item]) -> list[Item]:
    """Mark the displaced chords, and move each that touches its partner up beside it."""
    places = {item: item.chord.x for item in items}
    for index, first in enumerate(items):
        for second in items[index + 1 : index + 8]:
            if first.line == second.line and _gives_way(first.chord, second.chord):
                second.displaced = True
                if second.chord.body.left - first.chord.body.right < TOUCHING:
                    places[second] = places[first]
    return sorted(items, key=places.__getitem__)


def _gives_way(left: Chord, right: Chord) -> bool:
    """Two voices whose heads would collide stand side by side, though they sound together."""
    if right.x - left.x >= MAX_DISPLACEMENT or (left.beam is not None and left.beam == right.beam):
        return False
    if left.durations[0].grace or right.durations[0].grace:
        return False
    a, b = left.body, right.body
    if (left.settled or right.settled) and (left.rest or right.rest):  # they may be squeezed in anywhere
        return False
    if right.x - left.x < ROOM_OF_A_QUARTER and _is_long_before_short(left, right):
        return True
    near = a.top < b.bottom + COLLIDING and b.top < a.bottom + COLLIDING
    crossed = bool(left.stem and right.stem and left.stem.box.top < b.y < left.stem.box.bottom)
    return (near or crossed) and (
        left.direction is not right.direction or left.direction is None or b.left - a.right < TOUCHING
    )


def _is_long_before_short(left: Chord, right: Chord) -> bool:
    long, short = left.durations[0].value, right.durations[0].value
    return bool(left.heads and right.heads and long and short and long.flags <= QUARTER < short.flags)


def _timed(steps: Sequence[Step]) -> list[Timed]:
    groups: dict[TupletCandidate, Tuplet] = {}
    timed = []
    for index, step in enumerate(steps):
        if step.duration.value is None:
            continue
        voice, onset = (step.voice, step.onset) if step.voice is not None else _host_of(steps, index)
        if step.tuplet and step.tuplet not in groups:
            groups[step.tuplet] = Tuplet(step.tuplet.actual, step.tuplet.normal, len(groups), bool(step.tuplet.figure))
        tuplet = groups[step.tuplet] if step.tuplet else None
        if tuplet and step.tuplet and (inner := step.tuplet.inner_with(step.item)):
            ratio = inner.actual * tuplet.actual, inner.normal * tuplet.normal
            tuplet = groups.setdefault(inner, Tuplet(*ratio, len(groups), outer=tuplet))
        times = Fraction(onset, QUARTER_TICKS), Fraction(step.ticks, QUARTER_TICKS)
        timed.append(Timed(step.item.chord, step.item.line, voice, *times, step.duration, tuplet))
    return timed


def _host_of(steps: Sequence[Step], index: int) -> tuple[int, int]:
    """The voice and onset of a grace note: those of the next note in its staff, or the end of the last."""
    grace = steps[index].item
    after, before = (
        [s for s in side if s.voice is not None and s.item.line == grace.line]
        for side in (steps[index:], steps[:index])
    )
    if after:
        column = [step for step in after if step.onset == after[0].onset]
        host = min(
            column, key=lambda step: abs(step.item.chord.body.y - grace.chord.body.y) + 9 * bool(step.item.chord.rest)
        )
        return host.voice or 0, host.onset
    if before:
        last = [step for step in steps if step.voice == before[-1].voice][-1]
        return last.voice or 0, last.onset + last.ticks
    return len(steps) + grace.line, 0


def _search_apart(
    items: Sequence[Item], candidates: dict[Item, list[TupletCandidate]], expected: Expectation
) -> tuple[Cost, list[Step]]:
    """As ``Search.best``, where staves do not line up and each must add up. The voices count through the system."""
    total, steps, voices = 0.0, [], 0
    for group in _groups(items):
        cost, own = Search(group, candidates, replace(expected, must_take_time=len(group) > 1)).best()
        steps += [step if step.voice is None else step._replace(voice=step.voice + voices) for step in own]
        voices += len({step.voice for step in own} - {None})
        total += cost
    return total, steps


def _groups(items: Sequence[Item]) -> list[list[Item]]:
    """The items of each line; or of a whole part, if a beam joins its lines."""
    lines_under: dict[int | None, set[int]] = defaultdict(set)
    for item in items:
        lines_under[item.chord.beam].add(item.line)
    joined = {item.part for item in items if item.chord.beam is not None and len(lines_under[item.chord.beam]) > 1}
    groups = defaultdict(list)
    for item in items:
        groups[item.part, 0 if item.part in joined else item.line].append(item)
    return [groups[key] for key in sorted(groups)]
