"""Whose music each page holds, where several players have pages of their own."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from omrnet.notation.layout import Credits, System
from omrnet.notation.page import Page

PRIMO, SECONDO = "Primo", "Secondo"
_DUET_NAME = re.compile(r"\W*(?:(prim[oa])|second[oa])\W*", re.IGNORECASE)

Leaf = tuple[Page, Sequence[System]]  # a page, or one side of a spread


@dataclass(frozen=True)
class Player:
    """``name`` is what to call the part if it prints none. One of a duet has no ``file`` of its own."""

    leaves: tuple[int, ...]  # their places in the book
    systems: tuple[System, ...]
    name: str = ""
    file: str = ""

    def __str__(self) -> str:
        return self.file or self.name


def players_of(leaves: Sequence[Leaf]) -> list[Player]:
    """A score, in which all play from the same pages, is one player."""

    def systems(places: Iterable[int]) -> tuple[System, ...]:
        return tuple(system for place in places for system in leaves[place][1])

    parts: dict[int | None, list[int]] = defaultdict(list)
    for place, (page, _) in enumerate(leaves):
        parts[page.player].append(place)
    if len(parts) == 1 and (duet := _duet([_duet_name(own[0]) for _, own in leaves])):
        return [Player(own, tuple(map(_without_duet_name, systems(own))), name) for name, own in duet.items()]
    files = {tuple(own): Path(leaves[own[0]][0].file) for own in parts.values()}
    return [Player(own, systems(own), file.stem, file.name) for own, file in files.items()]


def _duet(names: Sequence[str | None]) -> dict[str, tuple[int, ...]]:
    """Two facing pages are headed Secondo and Primo. The pages without a heading take turns."""
    if not any({left, right} == {PRIMO, SECONDO} for left, right in pairwise(names)):
        return {}
    headed = [place for place, name in enumerate(names) if name]
    own: dict[str, tuple[int, ...]] = {PRIMO: (), SECONDO: ()}
    for place in range(len(names)):
        nearest = min(headed, key=lambda each: abs(each - place))
        is_primo = (names[nearest] == PRIMO) == ((place - nearest) % 2 == 0)
        own[PRIMO if is_primo else SECONDO] += (place,)
    return own


def _duet_name(system: System) -> str | None:
    """A system that has both names is a duet in score."""
    texts = [*vars(system.credits).values(), *(word.text for word in system.names)]
    texts += [placed.direction.text for placed in system.lines[0].directions]
    names = {PRIMO if found[1] else SECONDO for found in map(_DUET_NAME.fullmatch, texts) if found}
    return names.pop() if len(names) == 1 and len(system.lines) <= 2 else None


def _without_duet_name(system: System) -> System:
    top, *others = system.lines
    directions = tuple(each for each in top.directions if not _DUET_NAME.fullmatch(each.direction.text))
    if directions == top.directions and not any(map(_DUET_NAME.fullmatch, vars(system.credits).values())):
        return system
    credits = Credits(**{name: text for name, text in vars(system.credits).items() if not _DUET_NAME.fullmatch(text)})
    return replace(system, credits=credits, lines=(replace(top, directions=directions), *others))
