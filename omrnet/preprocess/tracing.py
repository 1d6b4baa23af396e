"""Following each staff across the page, however it bends."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from omrnet.notation.geometry import Floats, Image
from omrnet.preprocess.ridges import MIN_RIDGE, STRIP, Seed, Strips

MIN_SEEDS = 3
MAX_SEED_GAP = 8  # strips
MAX_BREAK = 3  # strips without lines that a staff is followed across
MIN_LENGTH = 6.0  # staff spaces
MIN_CLEAR_SHARE = 0.25  # of its strips, in which a true staff shows nearly all its lines
MIN_UNBROKEN = 0.7  # of a staff line
MIN_UNBROKEN_TAB = 0.85
SMOOTHING = 4.0  # strips
SLOPE_MEMORY = 6  # strips
_SHIFTS = np.linspace(-0.3, 0.3, 13)  # in spaces; less than half, so as never to slip a line


@dataclass(frozen=True)
class Trace:
    """A staff on the deskewed page, in pixels: its middle and its space at each of ``xs``."""

    xs: Floats
    middles: Floats
    spaces: Floats
    lines: int

    @property
    def left(self) -> float:
        return float(self.xs[0])

    @property
    def right(self) -> float:
        return float(self.xs[-1])

    @property
    def space(self) -> float:
        return float(np.median(self.spaces))

    def middle_at(self, x: float) -> float:
        return float(np.interp(x, self.xs, self.middles))

    def covers(self, x: float, y: float) -> bool:
        reach = self.space * (self.lines + 2) / 2
        return self.left - STRIP <= x <= self.right + STRIP and abs(y - self.middle_at(x)) < reach


def trace_staves(page: Image) -> list[Trace]:
    """Every staff of a deskewed page. Tablature comes back too, with its four or six lines."""
    strips = Strips.of(page)
    traces: list[Trace] = []
    for chain in sorted(_chains(strips.seeds()), key=lambda chain: (chain[0].lines != 5, -len(chain))):
        middle = chain[len(chain) // 2]
        if len(chain) < MIN_SEEDS or any(
            trace.covers((middle.strip + 0.5) * STRIP, middle.middle) for trace in traces
        ):
            continue
        trace = _follow(strips, chain)
        if trace and (slip := _slip(trace, page)):
            trace = _follow(strips, [replace(seed, middle=seed.middle + slip * seed.space) for seed in chain])
        trace = trace and _confirmed(trace, page)
        if trace and not any(_crosses(trace, other) for other in traces):
            traces.append(_to_its_ends(trace, page))
    return traces


def _unbroken(trace: Trace, page: Image, offsets: Floats) -> Floats:
    """The share of its length that is inked, for the line at each offset from the trace's middle."""
    xs = np.arange(trace.left, trace.right, 2)
    ys = np.interp(xs, trace.xs, trace.middles) + offsets[:, None] * np.interp(xs, trace.xs, trace.spaces)
    rows = (ys.astype(int) + np.arange(-1, 2)[:, None, None]).clip(0, len(page) - 1)
    darkness = 255 - page[rows, xs.astype(int)].min(axis=0)
    return np.asarray(
        (darkness > 0.35 * np.percentile(darkness[abs(offsets) <= 2], 35) + MIN_RIDGE / 2).mean(axis=1)
    )


def _slip(trace: Trace, page: Image) -> int:
    """By how many lines a trace sits off its staff. A row of ledger lines can pass for a line, but has gaps."""
    if trace.lines != 5:
        return 0
    shares = np.convolve(_unbroken(trace, page, np.arange(-4.0, 5)), np.ones(5), "valid")
    return int(shares.argmax()) - 2 if shares.max() > shares[2] + 0.1 else 0


def _confirmed(trace: Trace, page: Image) -> Trace | None:
    """Rows of text and of chords also show evenly spaced ridges, but no unbroken lines."""
    above, *own, below = _unbroken(trace, page, np.arange(-1, trace.lines + 1) - (trace.lines - 1) / 2)
    if np.median(own) < (MIN_UNBROKEN if trace.lines == 5 else MIN_UNBROKEN_TAB):
        return None
    if trace.lines == 5 and max(above, below) > max(
        MIN_UNBROKEN_TAB, min(own) - 0.05
    ):  # five of a tablature's six
        return replace(trace, middles=trace.middles + np.sign(below - above) * trace.spaces / 2, lines=6)
    return trace


def _crosses(trace: Trace, other: Trace) -> bool:
    return (
        sum(other.covers(x, y) for x, y in zip(trace.xs[::3], trace.middles[::3], strict=True))
        > len(trace.xs) / 9
    )


def _chains(seeds: list[Seed]) -> list[list[Seed]]:
    """Link seeds that lie along one staff. They come in order of their strips."""
    chains: list[list[Seed]] = []
    growing: list[list[Seed]] = []
    strip = -1
    for seed in seeds:
        if seed.strip != strip:
            strip, growing = (
                seed.strip,
                [chain for chain in growing if seed.strip - chain[-1].strip <= MAX_SEED_GAP],
            )
        chain = next((chain for chain in growing if _continues(chain, seed)), None)
        if chain is None:
            chains.append(chain := [])
            growing.append(chain)
        chain.append(seed)
    return chains


def _continues(chain: list[Seed], seed: Seed) -> bool:
    last = chain[-1]
    if (
        abs(seed.middle - last.middle) > 2 * last.space
        or seed.lines != last.lines
        or seed.strip == last.strip
    ):
        return False
    earlier = chain[max(0, len(chain) - SLOPE_MEMORY)]
    slope = (last.middle - earlier.middle) / max(1, last.strip - earlier.strip)
    expected = last.middle + slope * (seed.strip - last.strip)
    return abs(seed.middle - expected) < 0.4 * last.space and abs(seed.space / last.space - 1) < 0.1


def _sample(profile: Floats, heights: Floats) -> Floats:
    return np.interp(heights - 0.5, np.arange(len(profile)), profile, 0, 0)


def _follow(strips: Strips, chain: list[Seed]) -> Trace | None:
    offsets = np.arange(chain[0].lines) - (chain[0].lines - 1) / 2
    strength = float(
        np.median([_sample(strips.ridges[s.strip], s.middle + offsets * s.space) for s in chain])
    )
    before, first = _extend(strips, chain[::-1], -1, strength)
    after, last = _extend(strips, chain, 1, strength)
    known = np.array([(seed.strip, seed.middle, seed.space) for seed in [*before[::-1], *chain, *after]])
    places = np.arange(first, last + 1)
    middles = _smooth(known[:, 0], known[:, 1], places, SMOOTHING)
    spaces = _smooth(known[:, 0], known[:, 2], places, 5 * SMOOTHING)
    rows = zip(strips.ridges[first : last + 1], middles, spaces, strict=True)
    clear = np.mean(
        [(_sample(ridges, y + offsets * space) < _faint(strength)).sum() <= 1 for ridges, y, space in rows]
    )
    if len(places) * STRIP < MIN_LENGTH * np.median(spaces) or clear < MIN_CLEAR_SHARE:
        return None
    return Trace((places + 0.5) * STRIP, middles, spaces, len(offsets))


def _faint(strength: float) -> float:
    """The weakest ridge that counts as a line, on a staff whose lines have a given strength."""
    return max(MIN_RIDGE * 0.6, 0.2 * strength)


def _extend(strips: Strips, chain: list[Seed], way: int, strength: float) -> tuple[list[Seed], int]:
    """Go on from the end of a chain, strip by strip. Gives the new seeds and the last strip of the staff."""
    path, end, faint = list(chain), chain[-1].strip, _faint(strength)
    offsets = np.arange(chain[0].lines) - (chain[0].lines - 1) / 2
    strip = end + way
    while 0 <= strip < len(strips.ridges) and abs(strip - end) <= MAX_BREAK + 1:
        last, earlier = path[-1], path[max(0, len(path) - SLOPE_MEMORY)]
        slope = (last.middle - earlier.middle) / (last.strip - earlier.strip)
        expected = last.middle + slope * (strip - last.strip)
        middles, spaces = np.meshgrid(
            expected + _SHIFTS * last.space, last.space * np.array([1, 0.985, 1.015])
        )
        found = _sample(strips.ridges[strip], middles.reshape(-1, 1) + offsets * spaces.reshape(-1, 1))
        # The edge of a beam is a strong ridge too, so none counts for more than a line does.
        best = int((np.sqrt(found.clip(0, strength)).sum(axis=1) * (1 - np.tile(_SHIFTS, 3) ** 2)).argmax())
        seen = int((found[best] > faint).sum())
        hidden = (_sample(strips.darkness[strip], expected + offsets * last.space) > 1.5 * faint).all()
        if seen >= len(offsets) - 1 or (hidden and seen >= 3):
            space = (last.space + float(spaces.flat[best])) / 2
            path.append(Seed(strip, float(middles.flat[best]), space, last.lines))
            end = strip
        elif hidden and seen and abs(strip - last.strip) < 4 * MAX_SEED_GAP:
            end = strip  # the lines are there, under notes and beams
        strip += way
    return path[len(chain) :], end


def _smooth(xs: Floats, ys: Floats, at: Floats, width: float) -> Floats:
    """Fit a straight line around each place, and again without the points that lie far off."""
    trust = np.ones(len(xs))
    for places in (xs, at):
        offsets = xs - places[:, None]
        weights = trust / (1 + (offsets / width) ** 2) ** 3
        s0, s1, s2 = ((weights * offsets**power).sum(axis=1) for power in range(3))
        fitted = (s2 * (weights @ ys) - s1 * ((weights * offsets) @ ys)) / (s0 * s2 - s1**2)
        if places is xs:
            trust = 1 / (1 + ((fitted - ys) / (3 * np.median(abs(fitted - ys)) + 0.05)) ** 2)
    return np.asarray(fitted)


def _to_its_ends(trace: Trace, page: Image) -> Trace:
    """Find, to the pixel, where the lines begin and end."""
    offsets = np.arange(trace.lines) - (trace.lines - 1) / 2
    heights = (trace.middles[:, None] + offsets * trace.spaces[:, None]).astype(int).clip(0, len(page) - 1)
    usual = min(150, float(np.median(255 - page[heights, trace.xs.astype(int)[:, None]])))

    def end(index: int, way: int) -> tuple[float, float]:
        slope = (trace.middles[index] - trace.middles[index - way]) / STRIP
        steps = np.arange(-STRIP // 2, 2 * STRIP)
        columns = (trace.xs[index] + way * steps).astype(int)
        rows = (trace.middles[index] + slope * steps)[:, None] + offsets * trace.spaces[index]
        darkness = np.median(
            255 - page[rows.astype(int).clip(0, len(page) - 1), columns.clip(0, page.shape[1] - 1)[:, None]],
            axis=1,
        )
        inked = (darkness > 0.4 * usual) & (columns >= 0) & (columns < page.shape[1])
        reach = max(1, int(steps[np.append(inked[:-1], False).argmin()]))
        return trace.xs[index] + way * reach, trace.middles[index] + slope * reach

    (left, left_y), (right, right_y) = end(0, -1), end(-1, 1)
    spaces = np.pad(trace.spaces, 1, "edge")
    return Trace(np.r_[left, trace.xs, right], np.r_[left_y, trace.middles, right_y], spaces, trace.lines)
