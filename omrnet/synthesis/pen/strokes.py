"""The lines that a hand makes. Lengths are in staff spaces."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from random import Random

import numpy as np

from omrnet.notation.geometry import Floats, Spaces

STEP: Spaces = 0.2  # between the points of a stroke


@dataclass(frozen=True)
class Stroke:
    """One touch of the pen, from putting it down to lifting it. ``tone`` runs from 0, no mark, to 1, black.

    The line thins to ``taper`` of its width as the pen lifts. A ``filled`` path is inked inside too.
    """

    path: Floats
    width: Spaces
    tone: float
    taper: float = 1.0
    filled: bool = False


def curve_through(points: Floats, steps: int = 6) -> Floats:
    """A Catmull-Rom spline."""
    return np.asarray(_spline_weights(len(points), steps) @ points)


@cache
def _spline_weights(count: int, steps: int) -> Floats:
    """The share of each of ``count`` points in each point of the curve."""
    points = np.eye(count)
    padded = np.vstack([points[0], points, points[-1]])
    t = np.linspace(0, 1, steps, endpoint=False)[:, None]
    weights = np.hstack([-(t**3) + 2 * t**2 - t, 3 * t**3 - 5 * t**2 + 2, -3 * t**3 + 4 * t**2 + t, t**3 - t**2]) / 2
    return np.vstack([*(weights @ padded[i : i + 4] for i in range(count - 1)), points[-1]])


def wobbled(path: Floats, tremor: Spaces, rng: Random) -> Floats:
    """The path with a slow drift, and a finer tremble on top of it."""
    points = path[:, 0] + 1j * path[:, 1]
    run = np.concatenate([[0], abs(points[1:] - points[:-1]).cumsum()])
    count = max(2 * len(path), round(run[-1] / STEP))
    places = np.arange(count) * (run[-1] / (count - 1))
    dense = np.interp(places, run, points).view(float).reshape(-1, 2)
    for wavelength, share in ((rng.uniform(4, 10), 1.0), (rng.uniform(1, 2.5), 0.25)):
        phases = [rng.uniform(0, 2 * np.pi) for _ in range(2)]
        dense += tremor * share * np.sin(places[:, None] * (2 * np.pi / wavelength) + phases)
    return np.asarray(dense)


def loop(turns: float, inner: float, rng: Random) -> Floats:
    """Round and round inside the unit circle, from its rim in to the radius ``inner``."""
    angles = np.linspace(0, 2 * np.pi * turns, round(14 * turns) + 1)
    inward = ((angles - 2 * np.pi * min(0.8, turns / 2)) / (angles[-1] - 2 * np.pi * min(0.8, turns / 2))).clip(0, 1)
    ripple = 1 + rng.uniform(0, 0.14) * np.sin(angles * rng.uniform(1.3, 3) + rng.uniform(0, 7))
    radii, angles = (1 + (inner - 1) * inward) * ripple, angles + rng.uniform(0, 7)
    return np.asarray(np.c_[np.cos(angles), np.sin(angles)] * radii[:, None])


def blob(rng: Random, lumpiness: float) -> Floats:
    """The unit circle, dented and drawn out to an egg or a wedge."""
    angles = np.linspace(0, 2 * np.pi, 15)
    radii = 1 + sum(rng.gauss(0, lumpiness) * np.sin(lobes * angles + rng.uniform(0, 7)) for lobes in (2, 3, 4))
    xs, ys = np.cos(angles) * radii, np.sin(angles) * radii
    return np.asarray(np.c_[xs, ys * (1 + rng.gauss(0, 2.5 * lumpiness) * xs)])


def hatching(passes: int, rng: Random) -> Floats:
    """To and fro across the unit circle."""
    across = np.linspace(-0.8, 0.8, passes)
    reach = np.sqrt(1 - across**2) * (-1) ** np.arange(passes) * [rng.uniform(0.75, 1.1) for _ in across]
    return turned(np.c_[reach, across], rng.uniform(-1.4, 0.2))


def turned(path: Floats, angle: float) -> Floats:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.asarray(path @ np.array([(cos, sin), (-sin, cos)]))
