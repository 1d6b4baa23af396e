"""How fast and how loud: the tempo marks, fermatas, dynamics and hairpins along the order of playing."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np

from omrnet.export.formats import DEFAULT_TEMPO, TEMPO_RANGE
from omrnet.export.sound.pace import tempo_changes
from omrnet.notation.score import Direction, DirectionKind, Mark

LEVELS = {"ppp": 20, "pp": 34, "p": 49, "mp": 64, "mf": 80, "f": 96, "ff": 112, "fff": 126}  # MIDI velocities
DEFAULT_LEVEL = LEVELS["mf"]
HAIRPIN = 18  # the change over a hairpin that no dynamic follows
ACCENT = 22
FERMATA = 2  # times as long as written
HAIRPIN_REACH = 2  # quarter notes after a hairpin, within which a dynamic is its goal
_DYNAMIC_KINDS = (DirectionKind.DYNAMIC, DirectionKind.CRESCENDO, DirectionKind.DIMINUENDO, DirectionKind.HAIRPIN_STOP)

Placed = tuple[Fraction, Direction]


@dataclass(frozen=True)
class Tempos:
    """Quarter notes a minute, from each of ``times`` on. ``opening`` is the first, even if a fermata hides it."""

    times: tuple[Fraction, ...]
    rates: tuple[float, ...]
    opening: float

    @classmethod
    def of(
        cls,
        directions: Iterable[Placed],
        opening: float | None,
        pieces: Collection[Fraction] = (),
        end: Fraction = Fraction(0),
    ) -> Tempos:
        """A given ``opening`` tempo takes the place of the printed one, and the later ones keep their proportion.

        ``pieces`` has the times at which one begins, and ``end`` is that of the last.
        """
        marks = tempo_changes(directions, DEFAULT_TEMPO, {Fraction(0), *pieces}, end)
        factor = opening / marks[Fraction(0)] if opening else 1
        times = tuple(sorted(marks))
        rates = tuple(float(np.clip(marks[time] * factor, *TEMPO_RANGE)) for time in times)
        return cls(times, rates, rates[0])

    def with_fermatas(self, spans: Iterable[tuple[Fraction, Fraction]]) -> Tempos:
        """Everyone waits, so the bars keep their length. Of fermatas that overlap, the last to begin is held."""
        holds: list[tuple[Fraction, Fraction]] = []
        for start, end in sorted(spans, key=lambda span: (-span[0], span[1])):
            if not holds or end <= holds[-1][0]:
                holds.append((start, end))
        times = tuple(sorted({*self.times, *(time for hold in holds for time in hold)}))
        is_held = (any(start <= time < end for start, end in holds) for time in times)
        rates = (self.rate_at(time) / (FERMATA if held else 1) for time, held in zip(times, is_held, strict=True))
        return Tempos(times, tuple(rates), self.opening)

    def rate_at(self, time: Fraction) -> float:
        return self.rates[self._place(time)]

    def seconds_at(self, time: Fraction) -> float:
        place = self._place(time)
        return self._seconds[place] + float(time - self.times[place]) * 60 / self.rates[place]

    def _place(self, time: Fraction) -> int:
        return max(0, bisect_right(self.times, time) - 1)

    @cached_property
    def _seconds(self) -> list[float]:
        spans = zip(pairwise(self.times), self.rates, strict=False)
        return list(accumulate((float(end - start) * 60 / rate for (start, end), rate in spans), initial=0.0))


def dynamics_for(staff: int, directions: Sequence[Placed]) -> list[Placed]:
    """A dynamic or a hairpin is for both hands, unless each has its own at that moment."""
    signs = [(time, each) for time, each in directions if each.kind in _DYNAMIC_KINDS]
    own = {(time, each.kind is DirectionKind.DYNAMIC) for time, each in signs if each.staff == staff}
    return [(t, each) for t, each in signs if each.staff == staff or (t, each.kind is DirectionKind.DYNAMIC) not in own]


class Loudness:
    """One staff's velocity at any time."""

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
