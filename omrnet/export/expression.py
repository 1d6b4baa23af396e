"""How fast and how loud: the tempo marks, dynamics and hairpins along the order of playing."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from omrnet.export.formats import DEFAULT_TEMPO, TEMPO_RANGE
from omrnet.notation.score import Direction, DirectionKind, Mark

LEVELS = {"ppp": 20, "pp": 34, "p": 49, "mp": 64, "mf": 80, "f": 96, "ff": 112, "fff": 126}  # MIDI velocities
DEFAULT_LEVEL = LEVELS["mf"]
HAIRPIN = 18  # the change over a hairpin that no dynamic follows
ACCENT = 22
HAIRPIN_REACH = 2  # quarter notes after a hairpin, within which a dynamic is its goal

Placed = tuple[Fraction, Direction]


@dataclass(frozen=True)
class Tempos:
    """Quarter notes a minute, from each of ``times`` on."""

    times: tuple[Fraction, ...]
    rates: tuple[float, ...]

    @classmethod
    def of(cls, directions: Iterable[Placed], opening: float | None) -> Tempos:
        """A given ``opening`` tempo takes the place of the printed one, and the later ones keep their proportion."""
        marks = {Fraction(0): DEFAULT_TEMPO} | {time: each.tempo for time, each in directions if each.tempo}
        factor = opening / marks[Fraction(0)] if opening else 1
        times = tuple(sorted(marks))
        return cls(times, tuple(float(np.clip(marks[time] * factor, *TEMPO_RANGE)) for time in times))

    def seconds_at(self, time: Fraction) -> float:
        count = bisect_right(self.times, time)
        spans = pairwise([*self.times[:count], time])
        return sum(float(end - start) * 60 / rate for (start, end), rate in zip(spans, self.rates, strict=False))


class Loudness:
    """One part's velocity at any time."""

    def __init__(self, directions: Sequence[Placed]) -> None:
        self._points: list[tuple[float, float]] = [(-1.0, DEFAULT_LEVEL)]
        self._accents: set[Fraction] = set()
        ordered = sorted(
            directions,
            key=lambda placed: (
                placed[0],
                placed[1].kind is not DirectionKind.HAIRPIN_STOP,
                placed[1].kind is not DirectionKind.DYNAMIC,
            ),
        )
        swelling = 0
        for index, (time, direction) in enumerate(ordered):
            level = self._points[-1][1]
            if direction.kind is DirectionKind.DYNAMIC:
                if direction.text not in LEVELS:  # sf, fz and their like stress one chord; fp then drops
                    self._accents.add(time)
                goal = LEVELS.get(direction.text, LEVELS["p"] if direction.text.endswith("p") else level)
                self._points += [(float(time) - 1e-6, level), (float(time), goal)]
            elif direction.kind in (DirectionKind.CRESCENDO, DirectionKind.DIMINUENDO):
                swelling = 1 if direction.kind is DirectionKind.CRESCENDO else -1
                self._points.append((float(time), level))
            elif direction.kind is DirectionKind.HAIRPIN_STOP and swelling:
                soon = (
                    LEVELS.get(each.text, 0) for at, each in ordered[index : index + 4] if at <= time + HAIRPIN_REACH
                )
                goal = next(
                    (goal for goal in soon if goal and (goal - level) * swelling > 0), level + swelling * HAIRPIN
                )
                self._points.append((float(time) - 2e-6, min(max(goal, LEVELS["ppp"]), LEVELS["fff"])))
                swelling = 0
        self._times, self._levels = np.array(sorted(self._points, key=lambda point: point[0])).T

    def at(self, time: Fraction, marks: Sequence[Mark] = ()) -> int:
        stressed = time in self._accents or Mark.ACCENT in marks or Mark.MARCATO in marks
        return min(127, round(float(np.interp(float(time), self._times, self._levels))) + ACCENT * stressed)
