"""The tuplets that a person has set or ruled out."""

from __future__ import annotations

from collections import defaultdict

from omrnet.decode.rhythm.model import Item, ticks_of
from omrnet.decode.rhythm.tuplets import Candidate
from omrnet.notation.duration import Tuplet
from omrnet.notation.geometry import Box
from omrnet.notation.layout import Cost

STATED: Cost = -20.0  # so that no reading without it stays in the search


def with_stated_tuplets(found: dict[Item, list[Candidate]]) -> dict[Item, list[Candidate]]:
    groups: dict[Tuplet, list[Item]] = defaultdict(list)
    for item in found:
        if item.chord.stated_tuplet:
            groups[item.chord.stated_tuplet].append(item)
    if not groups:
        return found
    kept = {
        item: [each for each in candidates if not any(member.chord.stated_tuplet for member in each.members)]
        for item, candidates in found.items()
    }
    for tuplet, members in groups.items():
        if tuplet.ratio != 1:
            written = sum(ticks_of(value) for item in members if (value := item.chord.options[0].value))
            figure = Box.union(item.chord.body for item in members)
            kept[members[0]] = [
                Candidate(tuple(members), tuplet.actual, tuplet.normal, STATED, figure, int(written * tuplet.ratio))
            ]
    return kept
