"""A score of some parts only, with all that their players need from the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from omrnet.arrange.choices import Choice, choices_of, chosen_by
from omrnet.arrange.lone_voice import lone_voice
from omrnet.arrange.long_rests import with_long_rests
from omrnet.arrange.written_pitch import as_written
from omrnet.notation.score import Direction, DirectionKind, Measure, Part, Score, ScorePitch
from omrnet.notation.terms import changes_pace


def with_only(score: Score, wishes: Sequence[str | int]) -> Score:
    """The parts keep the score's order, however they were asked for."""
    choices = choices_of(score)
    wanted = {choice for wish in wishes for choice in chosen_by(wish, choices)}
    chosen = [choice for choice in choices if choice in wanted]
    if chosen == [choice for choice in choices if choice.voice is None]:
        return score
    parts = [_part(score, choice) for choice in chosen]
    if score.pitch is ScorePitch.CONCERT and len({choice.part for choice in chosen}) == 1:  # one player's
        parts, score = [as_written(part) for part in parts], replace(score, pitch=ScorePitch.TRANSPOSED)
    parts[0] = _with_common_directions(parts[0], parts, score)
    brackets = Counter(part.bracket for part in parts)
    parts = [part if brackets[part.bracket] > 1 else replace(part, bracket=None) for part in parts]
    return with_long_rests(replace(score, parts=tuple(parts), keeps_lines=False))


def _part(score: Score, choice: Choice) -> Part:
    part = score.parts[choice.part]
    if choice.voice is None:
        return part
    name = choice.name or (part.name and f"{part.name} {choice.number.partition(':')[2]}")
    return replace(lone_voice(score, part, choice.voice), name=name)


def _with_common_directions(top: Part, kept: Sequence[Part], score: Score) -> Part:
    """Tempos and rehearsal marks are printed once, and are meant for everyone."""

    def completed(index: int, measure: Measure) -> Measure:
        there = {(each.onset, each.text) for part in kept for each in part.measures[index].directions}
        missing = {
            (each.onset, each.text): replace(each, staff=0, above=True)
            for part in score.parts
            for each in part.measures[index].directions
            if is_for_everyone(each) and (each.onset, each.text) not in there
        }
        return replace(measure, directions=(*missing.values(), *measure.directions))

    return replace(top, measures=tuple(completed(index, measure) for index, measure in enumerate(top.measures)))


def is_for_everyone(direction: Direction) -> bool:
    sets_pace = direction.kind is DirectionKind.WORDS and (direction.tempo or changes_pace(direction.text))
    return bool(sets_pace) or direction.kind is DirectionKind.REHEARSAL
