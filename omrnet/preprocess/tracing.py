"""Following each staff across the page, however it bends."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image
from omrnet.preprocess.ridges import MIN_RIDGE, STRIP, Seed, Strips, sample
from omrnet.preprocess.trace import Trace
from omrnet.preprocess.vetting import confirmed, slip_of, to_its_ends

MIN_SEEDS = 3
MAX_SEED_GAP = 8  # strips
MAX_BREAK = 3  # strips without lines that a staff is followed across
MIN_LENGTH = 6.0  # staff spaces
MIN_CLEAR_SHARE = 0.25  # of its strips, in which a true staff shows nearly all its lines
SMOOTHING = 4.0  # strips
BEAM_STRENGTH = 1.6  # times that of a staff line
SLOPE_MEMORY = 8  # strips
MAX_JOINT = 0.8  # staff spaces between a piece and the trace that it goes on from: less than a line
SHARED_LINE = 0.3  # staff spaces from another staff's outer line, within which a line is that one
MAX_SWERVE = 0.4  # staff spaces off a chain's course; at a half the next line would be as near
MAX_GROWTH = 0.1  # of the space, from one seed to the next
FAINTEST = 0.6  # of the ridge that starts a staff: one that is under way needs less
FADING = 0.2  # of its usual strength, down to which a line fades in glare or wear
COVERED = 1.5  # times a faint ridge: so dark a place may hide a line
NEARLY_ALL = 4  # of the five lines
MOST = 3  # of them
JITTER = 0.05  # pixels that even a perfect line is off by
_SHIFTS = np.linspace(-0.3, 0.3, 13)  # in spaces; less than half, so as never to slip a line
_TRIED_SHIFTS, _TRIED_SIZES = np.tile(_SHIFTS, 3), np.repeat((1, 0.985, 1.015), len(_SHIFTS))
_LINES = np.arange(-2.0, 3)  # in spaces from the middle one


def trace_staves(page: Image) -> list[Trace]:
    """Every staff of a deskewed page. Tablature comes back too, with its four or six lines."""
    strips = Strips.of(page)
    darkest = cv2.erode(page, np.ones((3, 1), np.uint8))  # a line is looked for a pixel above and below too
    traces: list[Trace] = []
    for chain in sorted(_chains(strips.seeds()), key=lambda chain: (chain[0].lines != 5, -len(chain))):
        middle = chain[len(chain) // 2]
        if len(chain) < MIN_SEEDS or any(trace.covers((middle.strip + 0.5) * STRIP, middle.middle) for trace in traces):
            continue
        # Any chain is first taken for five lines: a beam hides a line, and ledger lines add one.
        chain = _moved(chain, (chain[0].lines - 5) / -2)
        trace = _follow(strips, chain)
        for _ in range(2):
            if trace and (slip := slip_of(trace, darkest)):
                trace = _follow(strips, chain := _moved(chain, slip))
        trace = trace and confirmed(trace, darkest)
        if trace and (new := _beyond(trace, traces)) and not _borrows_lines(new, traces):
            traces.append(to_its_ends(new, page))
    return traces


def _moved(chain: list[Seed], spaces: float) -> list[Seed]:
    return [Seed(seed.strip, seed.middle + spaces * seed.space, seed.space, 5) for seed in chain]


def _beyond(trace: Trace, others: list[Trace]) -> Trace | None:
    """The trace; or, if it runs into another, the piece that goes on where that one was lost."""
    top, bottom = trace.middles.min() - 5 * trace.space, trace.middles.max() + 5 * trace.space
    near = [other for other in others if other.middles.min() < bottom and top < other.middles.max()]
    free = np.ones(len(trace.xs), bool)
    for other in near:
        free &= ~other.covers_each(trace.xs, trace.middles)
    if free.all():
        return trace
    run = max(np.split(np.arange(len(free)), np.flatnonzero(np.diff(free)) + 1), key=lambda run: free[run].sum())
    edge = run[0] - 1 if run[0] else run[-1] + 1
    if free[run].sum() < MIN_SEEDS or not any(
        abs(o.middle_at(trace.xs[edge]) - trace.middles[edge]) < MAX_JOINT * o.space for o in others
    ):
        return None
    return Trace(trace.xs[run], trace.middles[run], trace.spaces[run], trace.lines)


def _borrows_lines(trace: Trace, others: list[Trace]) -> bool:
    """Long slurs between two staves, with a line or two of those staves, can look like a wide staff."""
    x = (trace.left + trace.right) / 2
    outer = (trace.middle_at(x) + way * (trace.lines - 1) / 2 * trace.space for way in (-1, 1))
    return any(other.covers(x, y, margin=SHARED_LINE) for y in outer for other in others)


def _chains(seeds: list[Seed]) -> list[list[Seed]]:
    """Link seeds that lie along one staff. They come in order of their strips."""
    chains: list[list[Seed]] = []
    growing: list[list[Seed]] = []
    strip = -1
    for seed in seeds:
        if seed.strip != strip:
            strip, growing = (seed.strip, [chain for chain in growing if seed.strip - chain[-1].strip <= MAX_SEED_GAP])
        chain = next((chain for chain in growing if _continues(chain, seed)), None)
        if chain is None:
            chains.append(chain := [])
            growing.append(chain)
        chain.append(seed)
    return chains


def _continues(chain: list[Seed], seed: Seed) -> bool:
    last = chain[-1]
    if abs(seed.middle - last.middle) > 2 * last.space or seed.lines != last.lines or seed.strip == last.strip:
        return False
    earlier = chain[max(0, len(chain) - SLOPE_MEMORY)]
    slope = (last.middle - earlier.middle) / max(1, last.strip - earlier.strip)
    expected = last.middle + slope * (seed.strip - last.strip)
    return abs(seed.middle - expected) < MAX_SWERVE * last.space and abs(seed.space / last.space - 1) < MAX_GROWTH


def _follow(strips: Strips, chain: list[Seed]) -> Trace | None:
    seeds = np.array(chain)
    strength = float(np.median(sample(strips.ridges, seeds[:, :1], seeds[:, 1:2] + _LINES * seeds[:, 2:3])))
    before, first = _extend(strips, chain[::-1], -1, strength)
    after, last = _extend(strips, chain, 1, strength)
    known = np.array([*before[::-1], *chain, *after])
    places = np.arange(first, last + 1.0)
    middles = _smooth(known[:, 0], known[:, 1], places, SMOOTHING)
    spaces = _smooth(known[:, 0], known[:, 2], places, 5 * SMOOTHING)
    ridges = sample(strips.ridges, places[:, None], middles[:, None] + _LINES * spaces[:, None])
    clear = ((ridges < _faint(strength)).sum(axis=1) <= 1).mean()
    if len(places) * STRIP < MIN_LENGTH * np.median(spaces) or clear < MIN_CLEAR_SHARE:
        return None
    return Trace((places + 0.5) * STRIP, middles, spaces, len(_LINES))


def _faint(strength: float) -> float:
    """The weakest ridge that counts as a line, on a staff whose lines have a given strength."""
    return max(MIN_RIDGE * FAINTEST, FADING * strength)


def _extend(strips: Strips, chain: list[Seed], way: int, strength: float) -> tuple[list[Seed], int]:
    """Go on from the end of a chain, strip by strip. Gives the new seeds and the last strip of the staff."""
    path, end, faint = list(chain), chain[-1].strip, _faint(strength)
    strip = end + way
    blank = 0  # strips since the staff was last seen, in which there was no music either
    while 0 <= strip < len(strips.ridges) and blank <= MAX_BREAK and abs(strip - end) <= 2 * MAX_SEED_GAP:
        last, earlier = path[-1], path[max(0, len(path) - SLOPE_MEMORY)]
        slope = (last.middle - earlier.middle) / (last.strip - earlier.strip)
        expected = last.middle + slope * (strip - last.strip)
        middles, spaces = expected + _TRIED_SHIFTS * last.space, last.space * _TRIED_SIZES
        found = sample(strips.ridges, strip, middles[:, None] + _LINES * spaces[:, None])
        # A beam is a ridge too, but a stronger one, and would lead the staff off along its slope.
        votes = np.sqrt(np.minimum(found, strength)) * (found.max(axis=0) < BEAM_STRENGTH * strength)
        best = int(((votes.sum(axis=1) + 1) * (1 - _TRIED_SHIFTS**2)).argmax())
        seen = int((found[best] > faint).sum())
        lines = np.array([[expected], [middles[best]]]) + _LINES * last.space
        inked = (sample(strips.darkness, strip, lines) > COVERED * faint).sum(axis=1).tolist()
        hidden = len(_LINES) in inked
        if seen >= NEARLY_ALL or (hidden and seen >= MOST):
            space = (last.space + float(spaces[best])) / 2
            path.append(Seed(strip, float(middles[best]), space, last.lines))
            end = strip
        elif hidden and seen and abs(strip - last.strip) < 4 * MAX_SEED_GAP:
            end = strip  # the lines are there, under notes and beams
        crowded = seen >= 2 and inked[0] >= MOST
        blank = 0 if end == strip else blank + (not crowded)
        strip += way
    return path[len(chain) :], end


def _smooth(xs: Floats, ys: Floats, at: Floats, width: float) -> Floats:
    """Fit a straight line around each place, and again without the points that lie far off."""
    trust = np.ones(len(xs))
    for places in (xs, at):
        offsets = xs - places[:, None]
        spread = 1 + (offsets / width) ** 2
        weights = trust / (spread * spread * spread)
        levers = weights * offsets
        s0, s1, s2 = weights.sum(axis=1), levers.sum(axis=1), (levers * offsets).sum(axis=1)
        fitted = (s2 * (weights @ ys) - s1 * (levers @ ys)) / (s0 * s2 - s1**2)
        if places is xs:
            trust = 1 / (1 + ((fitted - ys) / (3 * np.median(abs(fitted - ys)) + JITTER)) ** 2)
    return np.asarray(fitted)
