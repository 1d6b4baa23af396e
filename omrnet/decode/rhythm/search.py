"""The beam search: chords are taken from left to right, and each is given a value, an onset and a voice.

A chord begins where some voice ends. Chords in one column begin together, in every staff, and a
chord further right begins later. Whatever breaks these rules has a cost, and the cheapest bar wins.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from omrnet.decode.layout import Cost, Option
from omrnet.decode.rhythm.model import QUARTER_TICKS, Expectation, Item, ticks_of
from omrnet.decode.rhythm.tuplets import Candidate
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.score import Stem

WIDTH = 24  # readings kept after each chord
MARGINS: tuple[Cost, Cost] = (1.5, 5.5)  # a reading this far behind is given up: at a glance, and in earnest
PLAIN: Cost = 1.0  # a bar that costs less at a glance needs no second look
MAX_VOICES = 4  # to a staff
MAX_STEPS = 4000  # readings extended in one bar, about; a bar with very many chords gets a narrower beam

COLUMN: Spaces = 0.55  # chords this close are in one column
DISPLACEMENT: Spaces = 1.5  # by which a head gives way to another voice's
NEXT_COLUMN: Spaces = 1.1  # a later chord is at least this much further right
ASKEW: Cost = 1.6  # for each space by which chords that begin together are apart
CROWDED: Cost = 3.0  # for each space by which a later chord is too close
CROSS_RHYTHM: Cost = 0.5
BACKWARD: Cost = 1.0  # a chord that is further right, yet earlier

BROKEN_BEAM: Cost = 3.0  # a gap or an overlap under one beam
HOLE: Cost = 2.2  # nothing at all in a staff for a while
VOICE_GAP: Cost = 0.8  # a voice is silent without a rest, while another goes on
NEW_VOICE: Cost = 0.2
SAME_STEMS: Cost = 1.0  # two voices at once whose stems point the same way
STEM_TURN: Cost = 0.15
CROSSING: Cost = 0.6  # a voice goes on in the part's other staff
VOICE_STOPS: Cost = 0.3  # a second voice ends before the bar does
SHORT_BAR: Cost = 1.3  # where a pickup or half a bar may stand
FIRST_UNMARKED: Cost = 1.1  # the first tuplet with no figure; half of it if the bar before had tuplets
MORE_UNMARKED: Cost = 0.1
OFF_BEAT: Cost = 0.6  # a tuplet that begins at no multiple of its length


class Voice(NamedTuple):
    line: int
    part: int
    end: int
    direction: Stem | None
    beam: int | None
    y: Spaces


class Column(NamedTuple):
    onset: int
    x: Spaces
    aside: Spaces  # where a displaced head stands; the other staves may align with either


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


class Reading(NamedTuple):
    cost: Cost
    voices: tuple[Voice, ...]
    columns: tuple[Column, ...]  # the last few
    tuplets: tuple[Candidate, ...]  # those with members still to come
    figures: frozenset[Box | None]  # of the tuplets so far; None stands for the unmarked ones
    last: Step | None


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
        readings = [Reading(0.0, (), (), (), frozenset(), None)]
        for item in self.items:
            cheapest: dict[object, Reading] = {}
            limit = float("inf")
            for reading in readings:
                for option, tuplet, cost in self._choices(reading, item):
                    for new in self._place(reading, item, option, tuplet, cost, limit - reading.cost - cost):
                        limit = min(limit, new.cost + margin)
                        key = new.voices, new.columns[-1:], new.tuplets, new.figures
                        if key not in cheapest or new.cost < cheapest[key].cost:
                            cheapest[key] = new
            readings = sorted((r for r in cheapest.values() if r.cost <= limit), key=lambda r: r.cost)[: self.width]
        winner = min(readings, key=lambda reading: reading.cost + self._closing_cost(reading))
        steps, step = [], winner.last
        while step:
            steps.append(step)
            step = step.before
        return winner.cost + self._closing_cost(winner), steps[::-1]

    def _choices(self, reading: Reading, item: Item) -> Iterator[tuple[Option, Candidate | None, Cost]]:
        printed = item.chord.options[0]
        for tuplet in reading.tuplets:
            if item in tuplet.members:
                yield printed, tuplet, 0.0
                return
        # One beam is all grace notes or none, so only its first note pays for the choice.
        follows = self._grace_before(reading, item)
        for option in item.chord.options:
            if follows is None or option.value is None:
                yield option, None, option.cost
            elif follows == option.grace:
                yield option, None, option.cost * (option.value != printed.value)
            elif option is printed:
                yield option, None, BROKEN_BEAM
        unmarked = MORE_UNMARKED if reading.figures else FIRST_UNMARKED / (1 + self.expected.after_tuplets)
        for tuplet in self.candidates.get(item, ()):
            if tuplet.figure and tuplet.figure in reading.figures:
                continue
            if not any(member in other.members for other in reading.tuplets for member in tuplet.members):
                yield printed, tuplet, printed.cost + tuplet.cost + (0 if tuplet.figure else unmarked)

    def _grace_before(self, reading: Reading, item: Item) -> bool | None:
        """Whether the note before this one under its beam was a grace note; None if there is none."""
        step = reading.last if item.chord.beam is not None else None
        for _ in range(12):
            if step is None:
                break
            if step.item.chord.beam == item.chord.beam and step.option.value:
                return step.option.grace
            step = step.before
        return None

    def _place(
        self, reading: Reading, item: Item, option: Option, tuplet: Candidate | None, cost: Cost, budget: Cost
    ) -> Iterator[Reading]:
        """Every way to add a chord to a reading for no more than ``budget``, beyond the ``cost`` of its option."""
        if budget < 0:
            return
        if option.value is None or option.grace:
            yield reading._replace(cost=reading.cost + cost, last=Step(reading.last, item, option, max(0, cost)))
            return
        chord, voices = item.chord, reading.voices
        ticks = ticks_of(option.value) // (1 + chord.alternates)
        tuplets, figures = reading.tuplets, reading.figures
        if tuplet:
            figures |= {tuplet.figure}
            ticks = ticks * tuplet.normal // tuplet.actual
            tuplets = tuple(t for t in tuplets if t is not tuplet) + (tuplet,) * (item is not tuplet.members[-1])
        beam = None if self.last_of_beam[chord.beam] is item else chord.beam
        y = chord.bodies[0].y
        for onset in self._onsets(reading, item, ticks):
            timing = _alignment_cost(reading.columns, item, onset)
            if tuplet and item is tuplet.members[0]:
                timing += OFF_BEAT * (onset % min(tuplet.ticks, QUARTER_TICKS) != 0)
            if (
                self.full
                and onset + ticks > self.full
                and all(v.end <= self.full for v in voices if v.line == item.line)
            ):
                timing += self.expected.mismatch
            if timing > budget:
                continue
            columns = reading.columns
            if not columns or onset > columns[-1].onset:
                columns = (*columns[-2:], Column(onset, chord.x, chord.x))
            elif item.displaced and onset == columns[-1].onset:
                columns = (*columns[:-1], columns[-1]._replace(aside=chord.x))
            for index, voicing in _voices_for(voices, item, onset, y):
                if timing + voicing > budget:
                    continue
                held = voices[index] if index < len(voices) and chord.rest else None
                voice = Voice(
                    item.line,
                    item.part,
                    onset + ticks,
                    held.direction if held else chord.direction,
                    held.beam if held else beam,
                    y,
                )
                strain = (0 if tuplet else cost) + timing + voicing
                step = Step(reading.last, item, option, strain, index, onset, ticks, tuplet)
                total = reading.cost + cost + timing + voicing
                yield Reading(total, (*voices[:index], voice, *voices[index + 1 :]), columns, tuplets, figures, step)

    def _onsets(self, reading: Reading, item: Item, ticks: int) -> set[int]:
        if not reading.columns:
            return {0}
        now = reading.columns[-1].onset
        own = {
            v.end for v in reading.voices if v.line == item.line or (v.beam is not None and v.beam == item.chord.beam)
        }
        onsets = own or {0}
        onsets.update(column.onset for column in reading.columns if item.chord.x - column.x < COLUMN + 2 * DISPLACEMENT)
        onsets.update(sorted({voice.end for voice in reading.voices if voice.end > now})[:2])
        # A voice that enters late, with no rest before it, usually ends with the note that it enters under.
        run = self.beam_ticks.get(item, ticks)
        for voice in reading.voices if item.chord.direction else ():
            if voice.line == item.line and voice.direction is not item.chord.direction and voice.end - run > now:
                onsets.add(voice.end - run)
        return onsets

    def _closing_cost(self, reading: Reading) -> Cost:
        """For the staves and voices that end too soon. Those that run over have paid already."""
        longest = max((voice.end for voice in reading.voices), default=0)
        short_is_fine = self.full is None or (self.expected.may_be_short and longest < self.full)
        full = longest if short_is_fine or self.full is None else self.full
        cost = 0.0 if full == self.full or self.full is None else SHORT_BAR
        for part in {voice.part for voice in reading.voices}:
            voices = [voice for voice in reading.voices if voice.part == part]
            cost += VOICE_STOPS * sum(voice.end < full for voice in voices)
            for line in {voice.line for voice in voices}:
                end = max(voice.end for voice in voices if voice.line == line)
                cost += self.expected.mismatch * (end < full) + HOLE * (full < end < longest)
        return cost


def _alignment_cost(columns: tuple[Column, ...], item: Item, onset: int) -> Cost:
    if not columns:
        return 0.0
    gap = item.chord.x - columns[-1].x
    if onset > columns[-1].onset:
        wait = onset - columns[-1].onset
        # Against a tuplet, notes of other voices fall a hair apart, and are printed so.
        hair = wait < QUARTER_TICKS // 6 and wait % (QUARTER_TICKS // 2**9) != 0
        return (CROSS_RHYTHM if hair else CROWDED) * max(0, NEXT_COLUMN - gap)
    column = next(column for column in columns if column.onset >= onset)
    slack = COLUMN + DISPLACEMENT * item.displaced
    askew = ASKEW * max(0, item.chord.x - column.aside - slack)
    return askew + (BACKWARD if onset < columns[-1].onset else 0) + (BACKWARD if onset != column.onset else 0)


def _voices_for(voices: tuple[Voice, ...], item: Item, onset: int, y: Spaces) -> Iterator[tuple[int, Cost]]:
    """The voices that could take a chord at an onset; an index past the last is a new voice."""
    chord = item.chord
    beamed = next(
        (i for i, v in enumerate(voices) if v.beam is not None and v.beam == chord.beam and v.part == item.part), None
    )
    if beamed is not None and voices[beamed].end <= onset:
        yield beamed, BROKEN_BEAM * (voices[beamed].end < onset)
        return
    broken = BROKEN_BEAM * (beamed is not None)
    own = [i for i, voice in enumerate(voices) if voice.line == item.line]
    sounding = [voices[i] for i in own if voices[i].end > onset]
    clash = SAME_STEMS * any(voice.direction is chord.direction is not None for voice in sounding)

    def strangeness(index: int) -> tuple[Cost, Spaces]:
        voice = voices[index]
        cost = BROKEN_BEAM / 2 * (voice.beam is not None and not chord.rest)
        if voice.end < onset:
            cost += VOICE_GAP if any(voices[i].end >= onset for i in own) else HOLE
        turns = len(own) > 1 and chord.direction and voice.direction and voice.direction is not chord.direction
        return cost + STEM_TURN * bool(turns), abs(voice.y - y)

    if free := [i for i in own if voices[i].end <= onset]:
        index = min(free, key=strangeness)
        cost = strangeness(index)[0]
        yield index, broken + cost + clash / 2
        if cost < VOICE_GAP:
            return
    if len(own) < MAX_VOICES and sum(voice.part == item.part for voice in voices) < 2 * MAX_VOICES:
        late = 0 if onset == 0 else VOICE_GAP if sounding else HOLE
        yield len(voices), broken + late + clash + NEW_VOICE * bool(own)
    for index, voice in enumerate(voices):
        if voice.part == item.part and voice.line != item.line and voice.end == onset and voice.beam is None:
            yield index, broken + CROSSING
            break
    if not own and onset:  # every voice of the part is taken, so one must be interrupted
        yield from ((i, HOLE + CROSSING) for i, v in enumerate(voices) if v.part == item.part and v.end < onset)
