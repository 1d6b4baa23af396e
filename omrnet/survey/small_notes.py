"""Small notes that take their time: a figuration under a melody, or a cadenza. Others are grace notes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, Cost, Option, System
from omrnet.notation.nearby import Row
from omrnet.survey.beams import beam_groups, flags_of
from omrnet.survey.values import options_of, smallness

MANY = 10  # small notes in one bar of a player: ornaments seldom come to so many
MIN_RUN = 3  # notes under one beam; fewer may be an ornament even within a passage
LONG_RUN = 6  # one that keeps step with the other hand is measured, though it is the only one
NEARLY_ALL = 0.75  # of a bar's chords
SAME_COLUMN: Spaces = 0.45
LEADING_REST: Spaces = 2.5  # before a run
SMALL_REST: Cost = 0.2
AS_ORNAMENT: Cost = 1.2  # for a run of a passage
ORNAMENT_IN_TIME: Cost = 0.4  # for a short group within a passage


def measure_small_notes(system: System) -> None:
    """Give the notes of a passage the options of full-size ones."""
    players = [*system.braces, *([row] for row in range(len(system.lines)) if not any(row in b for b in system.braces))]
    for cell in system.cells:
        in_bar = [[chord for chord in line.chords if cell.holds(chord.x)] for line in system.lines]
        for rows in players:
            own = [chord for row in rows for chord in in_bar[row] if chord.heads]
            if sum(smallness(chord) > 0.5 for chord in own) >= LONG_RUN:
                _measure(beam_groups(own), [chord for row in in_bar for chord in row])


def _measure(groups: Sequence[list[Chord]], everything: Sequence[Chord]) -> None:
    small = [group for group in groups if fmean(map(smallness, group)) > 0.5]
    members = {chord for group in small for chord in group}
    others = Row((chord for chord in everything if chord not in members), lambda chord: chord.x)
    runs = [group for group in small if len(group) >= MIN_RUN]
    is_cadenza = len(small) == len(groups)

    def keeps_step(run: list[Chord]) -> bool:
        return sum(bool(others.between(c.x - SAME_COLUMN, c.x + SAME_COLUMN)) for c in run) >= 2

    def has_host(run: list[Chord]) -> bool:
        return any(group[0].staff == run[-1].staff for group in groups if group not in small)

    is_passage = sum(map(len, runs)) >= MANY and (len(runs) > 1 or keeps_step(runs[0]))
    for group in groups:
        is_run = len(group) >= MIN_RUN
        if (group[0].slashed and not is_passage) or any(chord.settled for chord in group):
            continue
        if is_cadenza or (is_passage and is_run and group not in small):  # among so many, a head may look small
            _give_time(group, 0, as_grace=None)
        elif group not in small:
            continue
        elif len(group) >= LONG_RUN and not has_host(group):
            _give_time(group, 0, as_grace=None)
        elif len(group) >= LONG_RUN and keeps_step(group):
            _give_time(group, 0, as_grace=2 * AS_ORNAMENT)
        elif (
            is_passage
            and not group[0].slashed
            and (is_run or not flags_of(group[0]) or len(members) > NEARLY_ALL * len(everything))
        ):
            _give_time(group, 0, as_grace=AS_ORNAMENT)
        elif is_passage:
            _give_time(group, ORNAMENT_IN_TIME, as_grace=0)
    for run in runs if is_passage else ():
        for chord in others.between(run[0].x - LEADING_REST, run[0].x):
            if chord.rest and chord.staff == run[0].staff and not chord.settled:
                _liken(chord, run[0])


def _liken(rest: Chord, note: Chord) -> None:
    """A small rest looks like a full-size one with a hook less, and stands in for the first note of its run."""
    own, value = rest.options[0].value, note.options[0].value
    if own and value and own.flags == value.flags - 1 > 0:
        rest.options = [rest.options[0], Option(value, SMALL_REST), *(o for o in rest.options[1:] if o.value != value)]


def _give_time(group: Sequence[Chord], cost: Cost, as_grace: Cost | None) -> None:
    for chord in group:
        options = [replace(option, cost=option.cost + cost) for option in options_of(chord, full_size=True)]
        options += [] if as_grace is None else [Option(options[0].value, as_grace, grace=True)]
        chord.options = sorted(options, key=lambda option: option.cost)
