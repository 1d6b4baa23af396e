"""The beam search: chords are taken from left to right, and each is given a value, an onset and a voice.

A chord begins where some voice ends. Chords in one column begin together, in every staff, and a
chord further right begins later. Whatever breaks these rules has a cost, and the cheapest bar wins.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf
from operator import attrgetter
from typing import NamedTuple

from omrnet.decode.rhythm.columns import Column, alignment_cost, with_item
from omrnet.decode.rhythm.model import QUARTER_TICKS, Expectation, Item, ticks_of
from omrnet.decode.rhythm.openings import Openings
from omrnet.decode.rhythm.tuplets import TupletCandidate
from omrnet.decode.rhythm.voices import BROKEN_BEAM, Voice, closing_cost
from omrnet.notation.duration import Value
from omrnet.notation.evidence import Cost, DurationCandidate
from omrnet.notation.geometry import Box

WIDTH = 24  # hypotheses kept after each chord
MARGINS: tuple[Cost, Cost] = (1.5, 5.5)  # a hypothesis this far behind is given up: at a glance, and in earnest
PLAIN: Cost = 1.0  # a bar that costs less at a glance needs no second look
TIE: Cost = 1e-9  # costs that differ by less are equal, but for rounding
MAX_STEPS = 4000  # hypotheses extended in one bar, about; a bar with very many chords gets a narrower beam

FIRST_UNMARKED: Cost = 1.1  # the first tuplet with no figure; half of it if the bar before had tuplets
MORE_UNMARKED: Cost = 0.1
FOLLOWING_VALUE = 0.25  # the share of its cost that a note pays, to change as the one before it under its beam did
FOLLOWING_SIZE = 0.7  # and to be a grace note with it, though it looks like none
OFF_BEAT: Cost = 0.6  # a tuplet that begins at no multiple of its length


class Step(NamedTuple):
    """One decision, linked to the one before. A grace note or a smudge has no voice."""

    before: Step | None
    item: Item
    duration: DurationCandidate
    voice: int | None = None
    onset: int = 0
    ticks: int = 0
    tuplet: TupletCandidate | None = None
    strain: tuple[Cost, Cost, Cost] = (0, 0, 0)  # as in ``Strain``


class Hypothesis(NamedTuple):
    """One way to read the bar so far."""

    cost: Cost
    voices: tuple[Voice, ...]
    columns: tuple[Column, ...]  # the last few
    figures: frozenset[Box | None]  # of the tuplets so far; None stands for the unmarked ones
    last: Step | None


def _cost_after(before: Step, item: Item, duration: DurationCandidate) -> Cost:
    """Notes under one beam are misread together, so the first pays most for a choice that the others follow."""
    printed = item.chord.durations[0]
    if duration is printed:
        return 0
    if duration.value == printed.value:
        return 0 if printed.grace else duration.cost * FOLLOWING_SIZE
    follows = duration.value == before.duration.value and printed.value == before.item.chord.durations[0].value
    return duration.cost * FOLLOWING_VALUE if follows else duration.cost


def _rewards_after(items: Sequence[Item], candidates: dict[Item, list[TupletCandidate]]) -> dict[Item, Cost]:
    """The most by which a cost can still fall after each chord: only a tuplet's figure pays, and each only once."""
    best: dict[Box | None, Cost] = {}
    rewards = {}
    for item in reversed(items):
        rewards[item] = -sum(best.values())
        for tuplet in candidates.get(item, ()):
            if tuplet.cost < best.get(tuplet.figure, 0):
                best[tuplet.figure] = tuplet.cost
    return rewards


def _is_off_the_grid(value: Value, onset: int, ends_beam: bool) -> bool:
    """A note begins on a multiple of half its value, and a beam ends on a whole eighth."""
    eighth = QUARTER_TICKS // 2
    begins_off = onset % min(ticks_of(Value(value.flags)) // 2, eighth) != 0
    return begins_off or (ends_beam and (onset + ticks_of(value)) % eighth != 0)


class Search:
    def __init__(
        self, items: Sequence[Item], candidates: dict[Item, list[TupletCandidate]], expected: Expectation
    ) -> None:
        self.items, self.candidates, self.expected = items, candidates, expected
        self.full = int(expected.length * QUARTER_TICKS) if expected.length else None
        self.last_of_beam = {item.chord.beam: item for item in items}
        self.beam_ticks: dict[Item, int] = {}  # from each beamed chord to the end of its beam
        remaining: Counter[int] = Counter()
        for item in reversed(items):
            if item.chord.beam is not None and (value := item.chord.durations[0].value):
                remaining[item.chord.beam] += ticks_of(value)
                self.beam_ticks[item] = remaining[item.chord.beam]
        self.width = max(2, min(WIDTH, MAX_STEPS // max(1, len(items))))
        self.rewards = _rewards_after(items, candidates)

    def best(self) -> tuple[Cost, list[Step]]:
        cost, winner = self._cheapest(self._run(MARGINS[0], inf))
        tuplets = {step.tuplet for step in _steps(winner) if step.tuplet}
        is_plain = cost - sum(min(0, tuplet.cost) for tuplet in tuplets) < PLAIN
        if self.expected.length is not None and not is_plain and (rivals := self._run(MARGINS[1], cost)):
            rival_cost, rival = self._cheapest(rivals)
            if rival_cost < cost - TIE:
                cost, winner = rival_cost, rival
        return cost, _steps(winner)

    def _cheapest(self, hypotheses: Sequence[Hypothesis]) -> tuple[Cost, Hypothesis]:
        totals = ((each.cost + closing_cost(each.voices, self.full, self.expected), each) for each in hypotheses)
        return min(totals, key=lambda total: total[0])

    def _run(self, margin: Cost, ceiling: Cost) -> list[Hypothesis]:
        """Those that reach the end of the bar. Whatever cannot end below the ``ceiling`` is given up at once."""
        hypotheses = [Hypothesis(0.0, (), (), frozenset(), None)]
        for item in self.items:
            cheapest: dict[object, Hypothesis] = {}
            limit = ceiling + self.rewards[item] - TIE
            for hypothesis in hypotheses:
                openings = None
                for duration, tuplet, cost in self._choices(hypothesis, item):
                    if (budget := limit - hypothesis.cost - cost) < 0:
                        continue
                    openings = openings or Openings(hypothesis.voices, hypothesis.columns, item)
                    for new in self._place(hypothesis, openings, duration, tuplet, cost, budget):
                        limit = min(limit, new.cost + margin)
                        key = new.voices, new.columns[-1:], new.figures
                        if new.cost < cheapest.setdefault(key, new).cost:
                            cheapest[key] = new
            kept = sorted((h for h in cheapest.values() if h.cost <= limit), key=attrgetter("cost"))[: self.width]
            if not kept and ceiling < inf:
                return []
            # With every voice taken there is no place for the chord, and it is left out.
            hypotheses = kept or [h._replace(last=Step(h.last, item, DurationCandidate(None))) for h in hypotheses]
        return hypotheses

    def _choices(
        self, hypothesis: Hypothesis, item: Item
    ) -> Iterator[tuple[DurationCandidate, TupletCandidate | None, Cost]]:
        printed = item.chord.durations[0]
        open_tuplets = [voice.tuplet for voice in hypothesis.voices if voice.tuplet]
        for tuplet in open_tuplets:
            if item in tuplet.members:
                yield printed, tuplet, 0.0
                return
        before = self._beamed_before(hypothesis, item)
        for duration in item.chord.durations:
            if before is None or duration.value is None:
                yield duration, None, duration.cost
            elif before.duration.grace == duration.grace:
                yield duration, None, _cost_after(before, item, duration)
            elif duration is printed:
                yield duration, None, BROKEN_BEAM
        unmarked = MORE_UNMARKED if hypothesis.figures else FIRST_UNMARKED / (1 + self.expected.after_tuplets)
        unmarked += item.profile.no_figure
        for tuplet in self.candidates.get(item, ()):
            if tuplet.figure and not hypothesis.figures.isdisjoint(tuplet.figures):
                continue
            if not any(member in other.members for other in open_tuplets for member in tuplet.members):
                cost = tuplet.cost + (0 if tuplet.figure else unmarked) + (0 if hypothesis.figures else tuplet.as_first)
                yield printed, tuplet, printed.cost + cost

    def _beamed_before(self, hypothesis: Hypothesis, item: Item) -> Step | None:
        """The note before this one under its beam."""
        step = hypothesis.last if item.chord.beam is not None else None
        for _ in range(12):
            if step is None:
                break
            if step.item.chord.beam == item.chord.beam and step.duration.value:
                return step
            step = step.before
        return None

    def _place(
        self,
        hypothesis: Hypothesis,
        openings: Openings,
        duration: DurationCandidate,
        tuplet: TupletCandidate | None,
        cost: Cost,
        budget: Cost,
    ) -> Iterator[Hypothesis]:
        """Every way to add a chord to a hypothesis for no more than ``budget``, beyond the ``cost`` of its duration."""
        so_far, voices, columns, figures, last = hypothesis
        item, chord = openings.item, openings.item.chord
        if duration.value is None or duration.grace:
            yield Hypothesis(so_far + cost, voices, columns, figures, Step(last, item, duration))
            return
        ticks = ticks_of(duration.value) // (1 + chord.alternates)
        bound = still_open = None
        if tuplet:
            ticks, figures = tuplet.time_of(item, ticks), figures | tuplet.figures
            still_open = None if item is tuplet.members[-1] else tuplet
            bound = next((index for index, voice in enumerate(voices) if voice.tuplet is tuplet), None)
        if bound is None:
            onsets = openings.onsets(self.beam_ticks.get(item, ticks))
        else:
            onsets = {voices[bound].end: alignment_cost(columns, item, voices[bound].end)}
        own_beam = None if self.last_of_beam[chord.beam] is item else chord.beam
        off_the_grid = item.profile.off_the_grid if self.full and not tuplet else 0
        for onset, askew in onsets.items():
            timing = askew
            if self.full and openings.reach <= self.full < onset + ticks:  # a staff pays once for running over
                timing += self.expected.mismatch
            if tuplet and bound is None and onset % min(tuplet.ticks, QUARTER_TICKS):
                timing += OFF_BEAT
            if off_the_grid and _is_off_the_grid(duration.value, onset, chord.beam is not None and own_beam is None):
                timing += off_the_grid
            if timing > budget:
                continue
            new_columns = with_item(columns, item, onset)
            for index, voicing in openings.takers(onset) if bound is None else ((bound, 0.0),):
                if timing + voicing > budget:
                    continue
                direction, beam = chord.direction, own_beam
                if chord.rest and index < len(voices):  # a beam goes on over a rest
                    direction, beam = voices[index].direction, voices[index].beam
                voice = Voice(item.line, item.part, onset + ticks, direction, beam, item.y, still_open)
                step = Step(last, item, duration, index, onset, ticks, tuplet, (askew, timing - askew, voicing))
                new_voices = (*voices[:index], voice, *voices[index + 1 :])
                yield Hypothesis(so_far + cost + timing + voicing, new_voices, new_columns, figures, step)


def _steps(hypothesis: Hypothesis) -> list[Step]:
    steps, step = [], hypothesis.last
    while step:
        steps.append(step)
        step = step.before
    return steps[::-1]
