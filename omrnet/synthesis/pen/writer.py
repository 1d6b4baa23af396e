"""One person's handwriting: habits that hold for a page, and a little chance in every stroke."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.synthesis.engrave.outlines import Outline, Point
from omrnet.synthesis.pen.skeletons import strokes_of
from omrnet.synthesis.pen.strokes import Stroke, blob, curve_through, loop, wobbled

RETRACE_CHANCE = 0.05  # that a line is gone over a second time
OTHER_WAY_CHANCE = 0.25  # that a sign is not written in the writer's usual way
FLOWING_CHANCE = 0.3  # that a writer rounds a sign's corners, and does not stop at them
FELT_CHANCE = 0.2  # that the pen is a copyist's felt tip, with which the signs come out large and bold
FELT_WIDENING: Spaces = 0.09
DOT_SIZE: Spaces = 0.2  # a shorter stroke of a skeleton is a dot


class Writer:
    """Each method draws something, adds it to ``strokes``, and gives the box of its ink."""

    def __init__(self, rng: Random, pencil: bool = False) -> None:
        self.rng, self.pencil = rng, pencil
        self.strokes: list[Stroke] = []
        self.felt = not pencil and rng.random() < FELT_CHANCE
        self.nib: Spaces = rng.uniform(0.06, 0.17) if pencil else rng.triangular(0.08, 0.29, 0.18)
        self.nib += FELT_WIDENING * self.felt
        self.tremor: Spaces = rng.uniform(0.01, 0.07)
        self.care = rng.uniform(0.4, 1.35)  # scales every slip
        self.lean = rng.gauss(0.03, 0.06)  # of upright strokes: rightwards for each space upwards
        self._taper = rng.choice((1, 1, 0.75, 0.5))
        # A broad nib draws two lines side by side, so its strokes are thick one way and thin the other.
        angle, breadth = rng.uniform(-1.6, -0.5), rng.uniform(0.05, 0.11) * (not pencil and rng.random() < 0.15)
        self._edges = [way * breadth * np.array([np.cos(angle), np.sin(angle)]) for way in (-1, 0, 1) if breadth]
        self._seed = rng.random()

    def slip(self, spread: float) -> float:
        return self.rng.gauss(0, spread * self.care)

    def habit(self, topic: str) -> Random:
        """The same answers whenever this writer is asked about the topic."""
        return Random(f"{self._seed}{topic}")

    def trace(self, paths: Outline, weight: float = 1.0, steadiness: float = 1.0) -> Box:
        rng, lines = self.rng, []
        pressure = rng.uniform(0.65, 1)
        for path in paths:
            for _ in range(1 + (rng.random() < RETRACE_CHANCE)):
                width, tone = self.nib * weight * rng.uniform(0.8, 1.2), pressure * rng.uniform(0.8, 1)
                lines.append(line := wobbled(path, self.tremor / steadiness, rng))
                broad = [Stroke(line + edge, 0.7 * width, tone, self._taper) for edge in self._edges]
                self.strokes += broad or [Stroke(line, width, tone, self._taper)]
        return Box.around(np.concatenate(lines))

    def fill(self, outline: Floats) -> Box:
        self.strokes.append(Stroke(outline, 0.05, self.rng.uniform(0.75, 1), filled=True))
        return Box.around(outline)

    def line(self, start: Point | Floats, end: Point | Floats, bow: Spaces = 0.06, weight: float = 1.0) -> Box:
        middle = (np.add(start, end)) / 2 + (self.slip(bow), self.slip(bow))
        return self.trace([curve_through(np.array([start, middle, end]))], weight)

    def sign(
        self, ways: Sequence[str], topic: str, place: Point, size: Point, slack: float = 0.06, weight: float = 1.0
    ) -> Box:
        """One of the ``ways`` to write a sign: mostly the writer's own, bent as they bend it, and never twice alike."""
        habit = self.rng if self.rng.random() < OTHER_WAY_CHANCE else self.habit(topic)
        strokes = list(strokes_of(habit.choice(ways)))
        if habit.random() < FLOWING_CHANCE:
            strokes = _without_lifts(strokes)
        wide, high = (side * np.exp(self.slip(0.09)) for side in size)
        slant, rise = self.lean + habit.gauss(0.02, 0.07) + self.slip(0.05), habit.gauss(0, 0.07) + self.slip(0.05)
        shape = np.array([(wide, rise * wide), (-slant * high, high)])
        upper, lower = (np.exp(habit.gauss(0, 1.5 * slack)) for _ in range(2))  # no two halves are alike
        slips: dict[tuple[float, ...], Floats] = {}  # strokes that meet in a corner slip together
        boxes = []
        for points in strokes:
            for point in points:
                slips.setdefault(tuple(point), np.array([habit.gauss(0, slack) + self.slip(slack) for _ in range(2)]))
            path = np.array([point + slips[tuple(point)] for point in points])
            path[:, 1] *= np.where(path[:, 1] < 0, upper, lower)
            path = path @ shape + place
            is_dot = np.ptp(points, axis=0).max() < DOT_SIZE
            boxes.append(self.dot(*path[0]) if is_dot else self.trace([curve_through(path)], weight, steadiness=1.5))
        return Box.union(boxes)

    def dot(self, x: Spaces, y: Spaces) -> Box:
        """A touch of the pen, a short tick, or a little ring that is filled in."""
        habit = self.habit("dot")
        radius = max(0.55 * self.nib, habit.uniform(0.07, 0.17)) * np.exp(self.slip(0.15))
        if self.pencil and habit.random() < 0.5:
            return self.trace([loop(2, 0, self.rng) * radius * 1.3 + (x, y)], 1.3, steadiness=4)
        stretch = [self.rng.uniform(1, 1.45) for _ in range(2)]
        return self.fill(blob(self.rng, 0.08) * radius * stretch + (x, y))


def _without_lifts(strokes: list[Floats]) -> list[Floats]:
    joined = strokes[:1]
    for points in strokes[1:]:
        if np.array_equal(joined[-1][-1], points[0]):
            joined[-1] = np.vstack([joined[-1], points[1:]])
        else:
            joined.append(points)
    return joined
