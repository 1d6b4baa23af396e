"""A handwritten bar: its staves do not line up, so each is searched alone, and must add up by itself."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from omrnet.decode.rhythm.model import Expectation, Item
from omrnet.decode.rhythm.search import Search, Step
from omrnet.decode.rhythm.tuplets import Candidate
from omrnet.notation.layout import Cost

NO_FIGURE: Cost = 2.0  # more for an unmarked tuplet, since a miscounted beam is far likelier


def search_apart(
    items: Sequence[Item], candidates: dict[Item, list[Candidate]], expected: Expectation
) -> tuple[Cost, list[Step]]:
    """As ``Search.best``. The voices count through the system."""
    total, steps, voices = 0.0, [], 0
    candidates = {item: [*map(_dearer_if_unmarked, own)] for item, own in candidates.items()}
    for group in _groups(items):
        cost, own = Search(group, candidates, replace(expected, must_take_time=len(group) > 1)).best()
        steps += [step if step.voice is None else step._replace(voice=step.voice + voices) for step in own]
        voices += len({step.voice for step in own} - {None})
        total += cost
    return total, steps


def _dearer_if_unmarked(tuplet: Candidate) -> Candidate:
    return tuplet if tuplet.figure else replace(tuplet, cost=tuplet.cost + NO_FIGURE)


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
