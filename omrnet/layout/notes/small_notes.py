"""Small notes that take their time: a figuration under a melody, or a cadenza. Others are grace notes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from omrnet.layout.notes.beams import beam_groups, flags_of
from omrnet.layout.notes.durations import as_seen, smallness
from omrnet.notation.evidence import RULED_OUT, Cost, DurationCandidate, Source, objections
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import Chord, System, of_family
from omrnet.notation.nearby import XIndex
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family

MANY = 10  # small notes in one bar of a player: ornaments seldom come to so many
MIN_RUN = 3  # notes under one beam; fewer may be an ornament even within a passage
LONG_RUN = 6  # one that keeps step with the other hand is measured, though it is the only one
NEARLY_ALL = 0.75  # of a bar's chords
SAME_COLUMN: Spaces = 0.45
TO_ITS_NOTE: Spaces = 3.0  # from the last of some grace notes
AS_ORNAMENT: Cost = 1.2  # for a run of a passage
ORNAMENT_IN_TIME: Cost = 0.4  # for a short group within a passage, or a run outside one


def with_small_notes_measured(system: System) -> System:
    """Give the notes of a passage the candidates of full-size ones."""
    players = [*system.braces, *([row] for row in range(len(system.lines)) if not any(row in b for b in system.braces))]
    changed: dict[Chord, Chord] = {}
    for stack in system.stacks:
        in_bar = [line.chords_in(stack) for line in system.lines]
        for rows in players:
            own = [chord for row in rows for chord in in_bar[row] if chord.heads]
            if len(own) >= LONG_RUN and sum(smallness(chord) > 0.5 for chord in own) >= LONG_RUN:
                figures = [sign for row in rows for sign in of_family(system.lines[row].signs, Family.TUPLET)]
                changed |= _measure(beam_groups(own), [chord for row in in_bar for chord in row], figures)
    return system.with_lines(lambda line: line.with_chords(changed))


def _measure(
    groups: Sequence[list[Chord]], everything: Sequence[Chord], figures: Sequence[Symbol]
) -> dict[Chord, Chord]:
    small = [group for group in groups if fmean(map(smallness, group)) > 0.5]
    members = {chord for group in small for chord in group}
    others = XIndex((chord for chord in everything if chord not in members), lambda chord: chord.x)
    runs = [group for group in small if len(group) >= MIN_RUN]
    is_cadenza, are_nearly_all = len(small) == len(groups), len(members) > NEARLY_ALL * len(everything)

    def keeps_step(run: list[Chord]) -> bool:
        return sum(bool(others.between(c.x - SAME_COLUMN, c.x + SAME_COLUMN)) for c in run) >= 2

    def has_host(run: list[Chord]) -> bool:
        return any(group[0].staff == run[-1].staff for group in groups if group not in small)

    def is_counted(run: list[Chord]) -> bool:
        return any(run[0].x < figure.x < run[-1].x for figure in figures)

    def leads_to_a_note(run: list[Chord]) -> bool:
        ahead = others.between(run[-1].x + SAME_COLUMN, run[-1].x + TO_ITS_NOTE)
        return not keeps_step(run) and any(chord.heads and chord.staff == run[-1].staff for chord in ahead)

    are_ornaments = all(map(leads_to_a_note, runs))
    is_passage = sum(map(len, runs)) >= MANY and not are_ornaments and (len(runs) > 1 or keeps_step(runs[0]))
    changed: dict[Chord, Chord] = {}
    for group in groups:
        is_run = len(group) >= MIN_RUN
        if (group[0].slashed and not is_passage) or any(chord.settled for chord in group):
            continue
        if is_cadenza or (is_passage and is_run and group not in small):  # among so many, a head may look small
            changed |= _give_time(group, 0, as_grace=RULED_OUT)
        elif group not in small:
            continue
        elif len(group) >= LONG_RUN and not has_host(group):
            changed |= _give_time(group, 0, as_grace=RULED_OUT)
        elif len(group) >= LONG_RUN and (keeps_step(group) or is_counted(group)):
            changed |= _give_time(group, 0, as_grace=2 * AS_ORNAMENT)
        elif is_passage and not group[0].slashed and (is_run or not flags_of(group[0]) or are_nearly_all):
            changed |= _give_time(group, 0, as_grace=AS_ORNAMENT)
        elif is_passage or is_run:
            changed |= _give_time(group, ORNAMENT_IN_TIME, as_grace=0)
    return changed


def _give_time(group: Sequence[Chord], cost: Cost, as_grace: Cost) -> Iterator[tuple[Chord, Chord]]:
    for chord in group:
        offers = [replace(duration, cost=duration.cost + cost) for duration in as_seen(chord, full_size=True)]
        grace = DurationCandidate(offers[0].value, grace=True)
        others = objections(
            duration for duration in chord.durations if duration.grace and duration.value != grace.value
        )
        yield chord, chord.weighed(Source.SMALL_NOTES, [*offers, grace], [replace(grace, cost=as_grace), *others])
