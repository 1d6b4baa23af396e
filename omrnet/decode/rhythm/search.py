"""The beam search: chords are taken from left to right, and each is given a value, an onset and a voice.

A chord begins where some voice ends. Chords in one column begin together, in every staff, and a
chord further right begins later. Whatever breaks these rules has a cost, and the cheapest bar wins.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from omrnet.decode.rhythm.columns import COLUMN, DISPLACEMENT, Column, alignment_cost, with_item
from omrnet.decode.rhythm.model import QUARTER_TICKS, Expectation, Item, ticks_of
from omrnet.decode.rhythm.tuplets import Candidate
from omrnet.decode.rhythm.voices import BROKEN_BEAM, Voice, closing_cost, voices_for
from omrnet.notation.geometry import Box
from omrnet.notation.layout import Cost, Option

WIDTH = 24  # hypotheses kept after each chord
MARGINS: tuple[Cost, Cost] = (1.5, 5.5)  # a hypothesis this far behind is given up: at a glance, and in earnest
PLAIN: Cost = 1.0  # a bar that costs less at a glance needs no second look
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
    option: Option
    strain: Cost
    voice: int | None = None
    onset: int = 0
    ticks: int = 0
    tuplet: Candidate | None = None


class Hypothesis(NamedTuple):
    """One way to read the bar so far."""

    cost: Cost
    voices: tuple[Voice, ...]
    columns: tuple[Column, ...]  # the last few
    figures: frozenset[Box | None]  # of the tuplets so far; None stands for the unmarked ones
    last: Step | None


def _cost_after(before: Step, item: Item, option: Option) -> Cost:
    """Notes under one beam are misread together, so the first pays most for a choice that the others follow."""
    printed = item.chord.options[0]
    if option.value == printed.value:
        return 0 if printed.grace or option is printed else option.cost * FOLLOWING_SIZE
    follows = option.value == before.option.value and printed.value == before.item.chord.options[0].value
    return option.cost * FOLLOWING_VALUE if follows else option.cost


class Search:
    def __init__(self, items: Sequence[Item], candidates: dict[Item, list[Candidate]], expected: Expectation) -> None:
        self.items, self.candidates, self.expected = items, candidates, expected
        self.full = int(expected.length * QUARTER_TICKS) if expected.length else None
        self.last_of_beam = {item.chord.beam: item for item in items}
        self.beam_ticks: dict[Item, int] = {}  # from each beamed chord to the end of its beam
        remaining: Counter[int] = Counter()
        for item in reversed(items):
            if item.chord.beam is not None and (value := item.chord.options[0].value):
                remaining[item.chord.beam] += ticks_of(value)
                self.beam_ticks[item] = remaining[item.chord.beam]
        self.width = max(2, min(WIDTH, MAX_STEPS // max(1, len(items))))

    def best(self) -> tuple[Cost, list[Step]]:
        glance = self._run(MARGINS[0])
        tuplets = {step.tuplet for step in glance[1] if step.tuplet}
        if self.expected.length is None or glance[0] - sum(min(0, tuplet.cost) for tuplet in tuplets) < PLAIN:
            return glance
        return min(glance, self._run(MARGINS[1]), key=lambda result: result[0])

    def _run(self, margin: Cost) -> tuple[Cost, list[Step]]:
        hypotheses = [Hypothesis(0.0, (), (), frozenset(), None)]
        for item in self.items:
            cheapest: dict[object, Hypothesis] = {}
            limit = float("inf")
            for hypothesis in hypotheses:
                for option, tuplet, cost in self._choices(hypothesis, item):
                    for new in self._place(hypothesis, item, option, tuplet, cost, limit - hypothesis.cost - cost):
                        limit = min(limit, new.cost + margin)
                        key = new.voices, new.columns[-1:], new.figures
                        if key not in cheapest or new.cost < cheapest[key].cost:
                            cheapest[key] = new
            kept = sorted((h for h in cheapest.values() if h.cost <= limit), key=lambda h: h.cost)[: self.width]
            # With every voice taken there is no place for the chord, and it is left out.
            hypotheses = kept or [h._replace(last=Step(h.last, item, Option(None), 0)) for h in hypotheses]
        winner = min(
            hypotheses,
            key=lambda hypothesis: hypothesis.cost + closing_cost(hypothesis.voices, self.full, self.expected),
        )
        steps, step = [], winner.last
        while step:
            steps.append(step)
            step = step.before
        return winner.cost + closing_cost(winner.voices, self.full, self.expected), steps[::-1]

    def _choices(self, hypothesis: Hypothesis, item: Item) -> Iterator[tuple[Option, Candidate | None, Cost]]:
        printed = item.chord.options[0]
        open_tuplets = [voice.tuplet for voice in hypothesis.voices if voice.tuplet]
        for tuplet in open_tuplets:
            if item in tuplet.members:
                yield printed, tuplet, 0.0
                return
        before = self._beamed_before(hypothesis, item)
        for option in item.chord.options:
            if before is None or option.value is None:
                yield option, None, option.cost
            elif before.option.grace == option.grace:
                yield option, None, _cost_after(before, item, option)
            elif option is printed:
                yield option, None, BROKEN_BEAM
        unmarked = MORE_UNMARKED if hypothesis.figures else FIRST_UNMARKED / (1 + self.expected.after_tuplets)
        for tuplet in self.candidates.get(item, ()):
            if tuplet.figure and tuplet.figure in hypothesis.figures:
                continue
            if not any(member in other.members for other in open_tuplets for member in tuplet.members):
                yield printed, tuplet, printed.cost + tuplet.cost + (0 if tuplet.figure else unmarked)

    def _beamed_before(self, hypothesis: Hypothesis, item: Item) -> Step | None:
        """The note before this one under its beam."""
        step = hypothesis.last if item.chord.beam is not None else None
        for _ in range(12):
            if step is None:
                break
            if step.item.chord.beam == item.chord.beam and step.option.value:
                return step
            step = step.before
        return None

    def _place(
        self, hypothesis: Hypothesis, item: Item, option: Option, tuplet: Candidate | None, cost: Cost, budget: Cost
    ) -> Iterator[Hypothesis]:
        """Every way to add a chord to a hypothesis for no more than ``budget``, beyond the ``cost`` of its option."""
        if budget < 0:
            return
        if option.value is None or option.grace:
            yield hypothesis._replace(
                cost=hypothesis.cost + cost, last=Step(hypothesis.last, item, option, max(0, cost))
            )
            return
        chord, voices = item.chord, hypothesis.voices
        ticks = ticks_of(option.value) // (1 + chord.alternates)
        ticks = ticks * tuplet.normal // tuplet.actual if tuplet else ticks
        figures = hypothesis.figures | {tuplet.figure} if tuplet else hypothesis.figures
        still_open = tuplet if tuplet and item is not tuplet.members[-1] else None
        bound = next((index for index, voice in enumerate(voices) if tuplet and voice.tuplet is tuplet), None)
        beam, y = None if self.last_of_beam[chord.beam] is item else chord.beam, chord.bodies[0].y
        for onset in self._onsets(hypothesis, item, ticks) if bound is None else (voices[bound].end,):
            timing = alignment_cost(hypothesis.columns, item, onset) + self._overrun_cost(voices, item, onset + ticks)
            if tuplet and bound is None:
                timing += OFF_BEAT * (onset % min(tuplet.ticks, QUARTER_TICKS) != 0)
            if timing > budget:
                continue
            columns = with_item(hypothesis.columns, item, onset)
            for index, voicing in voices_for(voices, item, onset, y) if bound is None else ((bound, 0.0),):
                if timing + voicing > budget:
                    continue
                voice = Voice(item.line, item.part, onset + ticks, chord.direction, beam, y, still_open)
                if chord.rest and index < len(voices):  # a beam goes on over a rest
                    voice = voice._replace(direction=voices[index].direction, beam=voices[index].beam)
                strain = (0 if tuplet else cost) + timing + voicing
                step = Step(hypothesis.last, item, option, strain, index, onset, ticks, tuplet)
                total = hypothesis.cost + cost + timing + voicing
                yield Hypothesis(total, (*voices[:index], voice, *voices[index + 1 :]), columns, figures, step)

    def _overrun_cost(self, voices: tuple[Voice, ...], item: Item, end: int) -> Cost:
        """A staff pays once for running past the end of the bar."""
        over = self.full and end > self.full and all(v.end <= self.full for v in voices if v.line == item.line)
        return self.expected.mismatch if over else 0.0

    def _onsets(self, hypothesis: Hypothesis, item: Item, ticks: int) -> set[int]:
        if not hypothesis.columns:
            return {0}
        now = hypothesis.columns[-1].onset
        own = {
            v.end
            for v in hypothesis.voices
            if v.line == item.line or (v.beam is not None and v.beam == item.chord.beam)
        }
        onsets = own or {0}
        onsets.update(
            column.onset for column in hypothesis.columns if item.chord.x - column.x < COLUMN + 2 * DISPLACEMENT
        )
        onsets.update(sorted({voice.end for voice in hypothesis.voices if voice.end > now})[:2])
        # A voice that enters late, with no rest before it, usually ends with the note that it enters under.
        run = self.beam_ticks.get(item, ticks)
        for voice in hypothesis.voices if item.chord.direction else ():
            if voice.line == item.line and voice.direction is not item.chord.direction and voice.end - run > now:
                onsets.add(voice.end - run)
        return onsets
