"""One person's handwriting: habits that hold for a page, and a little chance in every stroke."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from omrnet.notation.geometry import Box, Floats, Spaces
from omrnet.synthesis.engrave.outlines import Outline, Point
from omrnet.synthesis.pen.skeletons import FLAGS, strokes_of
from omrnet.synthesis.pen.strokes import Stroke, curve_through, hatching, loop, turned, wobbled

RETRACE_CHANCE = 0.07  # that a line is gone over a second time


class Writer:
    """Each method draws something, adds it to ``strokes``, and gives the box of its ink."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.strokes: list[Stroke] = []
        self.nib: Spaces = rng.choice((rng.uniform(0.06, 0.12), rng.uniform(0.08, 0.22)))
        self.tremor: Spaces = rng.uniform(0.015, 0.08)
        self.care = rng.uniform(0.4, 1.3)  # scales every slip
        self.lean = rng.gauss(0.02, 0.05)  # of upright strokes: rightwards for each space upwards
        self.head_height: Spaces = rng.uniform(0.6, 1.1)
        self.head_aspect, self.head_tilt = rng.uniform(1.0, 1.5), rng.uniform(-0.6, 0.1)
        self.fillings = rng.sample(("solid", "solid", "spiral", "spiral", "spiral", "hatched", "slash"), 2)
        self.stem_gap: Spaces = rng.choice((0, 0, 0, rng.uniform(0.1, 0.6)))
        self.stem_sides = {True: rng.choice((1, 1, 0.8, 0.4)), False: rng.choice((-1, -1, -1, -0.6, 0, 1))}
        self.flag_pitch: Spaces = rng.uniform(0.4, 0.8)
        self.beam_pitch = rng.uniform(0.5, 1.1)  # against the printed one
        self.beam_passes = rng.choice((1, 1, 1, 2, 3))
        self._seed = rng.random()

    def slip(self, spread: float) -> float:
        return self.rng.gauss(0, spread * self.care)

    def habit(self, topic: str) -> Random:
        """The same answers whenever this writer is asked about the topic."""
        return Random(f"{self._seed}{topic}")

    def trace(self, paths: Outline, weight: float = 1.0, steadiness: float = 1.0) -> Box:
        rng, first = self.rng, len(self.strokes)
        pressure = rng.uniform(0.65, 1)
        for path in paths:
            for _ in range(1 + (rng.random() < RETRACE_CHANCE)):
                width = self.nib * weight * rng.uniform(0.8, 1.3)
                line = wobbled(path, self.tremor / steadiness, rng)
                self.strokes.append(Stroke(line, width, pressure * rng.uniform(0.8, 1)))
        return Box.around(np.concatenate([stroke.path for stroke in self.strokes[first:]]))

    def line(self, start: Point | Floats, end: Point | Floats, bow: Spaces = 0.06, weight: float = 1.0) -> Box:
        middle = (np.add(start, end)) / 2 + (self.slip(bow), self.slip(bow))
        return self.trace([curve_through(np.array([start, middle, end]))], weight)

    def sign(self, ways: Sequence[str], topic: str, place: Point, size: Point, slack: Spaces = 0.06) -> Box:
        """One of the ``ways`` to write a sign: mostly the writer's own, and never twice the same."""
        way = (self.rng if self.rng.random() < 0.25 else self.habit(topic)).choice(ways)
        wide, high = (side * np.exp(self.slip(0.1)) for side in size)
        shape = np.array([(wide, self.slip(0.05)), (-self.lean - self.slip(0.06), high)])
        slips: dict[tuple[float, ...], Point] = {}  # strokes that meet in a corner slip together
        paths = []
        for points in strokes_of(way):
            moved = [p + slips.setdefault(tuple(p), (self.slip(slack), self.slip(slack))) for p in points]
            paths.append(curve_through(np.array(moved) @ shape + place))
        return self.trace(paths, steadiness=1.5)

    def head(self, x: Spaces, y: Spaces, filled: bool, size: float) -> Box:
        high = float(np.clip(self.head_height * np.exp(self.slip(0.13)), 0.5, 1.25))
        high = (high if filled else max(high, 0.85)) * size
        wide = high * self.head_aspect * np.exp(self.slip(0.1))
        paths, weight = self._filling(high) if filled else self._ring()
        radii = np.maximum(np.array([wide, high]) - self.nib * weight, 0.2) / 2
        tilt, centre = self.head_tilt + self.slip(0.2), (x, y + np.clip(self.slip(0.07), -0.18, 0.18))
        self.trace([turned(path * radii, tilt) + centre for path in paths], weight, steadiness=2.5)
        return Box.centred(x, y, wide, high)

    def _ring(self) -> tuple[list[Floats], float]:
        return [loop(self.rng.uniform(0.92, 1.3), self.rng.uniform(0.85, 1.1), self.rng)], 1

    def _filling(self, high: Spaces) -> tuple[list[Floats], float]:
        """The paths that blacken a head, and the weight of the pen on them."""
        rng = self.rng
        filling, to_cover = self.fillings[rng.random() < 0.25], high / self.nib / 2
        if filling == "slash":
            return [turned(np.array([(-1, 0.0), (1, 0.0)]), -0.5)], high * rng.uniform(0.5, 0.7) / self.nib
        if filling == "hatched":
            return [loop(1.1, 0.9, rng), hatching(max(4, round(to_cover * rng.uniform(0.9, 2.2))), rng)], 1.15
        if filling == "spiral":
            turns = max(1.7, to_cover * rng.uniform(0.35, 0.9))
            return [loop(turns, rng.uniform(0.1, 0.6), rng), hatching(rng.randint(2, 5), rng) * 0.7], 1.1
        return [loop(to_cover + 1, 0, rng)], 1.7

    def dot(self, x: Spaces, y: Spaces) -> Box:
        radius = self.habit("dot").uniform(0.03, 0.18) * np.exp(self.slip(0.2))
        return self.trace([loop(2, 0, self.rng) * radius + (x, y)], max(1.3, 0.17 / self.nib), steadiness=4)

    def flags(self, tip: Floats, root: Floats, count: int) -> None:
        way = [(self.rng if self.rng.random() < 0.3 else self.habit("flag")).choice(FLAGS)]
        along = (root - tip) / np.linalg.norm(root - tip)
        wide, high = self.habit("flag size").uniform(0.7, 1.4), self.rng.uniform(0.7, 1.1) - 0.08 * count
        pitch = min(self.flag_pitch, (abs(root[1] - tip[1]) - 1) / count)
        for number in range(count):
            x, y = tip + along * (number * pitch + abs(self.slip(0.07)))
            self.sign(way, "", (x, y), (wide, high * np.sign(along[1])), slack=0.05)

    def beam(self, start: Floats, end: Floats) -> None:
        ends = [point + np.array([self.slip(0.1), self.slip(0.06)]) for point in (start, end)]
        passes = self.rng.choice((self.beam_passes, self.beam_passes, 1, 2))
        for number in range(passes):
            down = np.array([0, (number - (passes - 1) / 2) * min(self.nib * 0.8, 0.1 * self.beam_pitch)])
            self.line(ends[0] + down, ends[1] + down, weight=self.rng.uniform(0.8, 1.4))
