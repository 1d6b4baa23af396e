"""Finding neighbours, and pairing things off."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Generic, TypeVar

from omrnet.notation.geometry import Spaces

T = TypeVar("T")
A = TypeVar("A", bound=Hashable)
B = TypeVar("B", bound=Hashable)


class XIndex(Generic[T]):
    """Things in order from left to right."""

    def __init__(self, things: Iterable[T], x: Callable[[T], Spaces]) -> None:
        self._things = sorted(things, key=x)
        self._xs = [x(thing) for thing in self._things]

    def between(self, left: Spaces, right: Spaces) -> list[T]:
        return self._things[bisect_left(self._xs, left) : bisect_right(self._xs, right)]


def pair_off(offers: Iterable[tuple[float, A, B]]) -> Iterator[tuple[A, B]]:
    """Take (cost, a, b) cheapest first, using each a and each b once."""
    firsts: set[A] = set()
    seconds: set[B] = set()
    for _, first, second in sorted(offers, key=lambda offer: offer[0]):
        if first not in firsts and second not in seconds:
            firsts.add(first)
            seconds.add(second)
            yield first, second


def clusters(things: Iterable[T], place: Callable[[T], float], gap: float) -> list[list[T]]:
    """Runs of things with less than ``gap`` between neighbours."""
    runs: list[list[T]] = []
    for thing in sorted(things, key=place):
        if not runs or place(thing) - place(runs[-1][-1]) >= gap:
            runs.append([])
        runs[-1].append(thing)
    return runs
