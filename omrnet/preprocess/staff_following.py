"""Following one staff from its seeds to both its ends, however it bends."""

from __future__ import annotations

import numpy as np

from omrnet.notation.geometry import Floats
from omrnet.preprocess.ridges import MIN_RIDGE, STRIP, Seed, Strips, line_offsets, sample
from omrnet.preprocess.traced_staff import Trace

MAX_SEED_GAP = 8  # strips
MAX_BREAK = 3  # strips without lines that a staff is followed across
MIN_LENGTH = 6.0  # staff spaces
MIN_CLEAR_SHARE = 0.25  # of its strips, in which a true staff shows nearly all its lines
SMOOTHING = 4.0  # strips
BEAM_STRENGTH = 1.6  # times that of a staff line
SLOPE_MEMORY = 8  # strips
FAINTEST = 0.6  # of the ridge that starts a staff: one that is under way needs less
FADING = 0.2  # of its usual strength, down to which a line fades in glare or wear
COVERED = 1.5  # times a faint ridge: so dark a place may hide a line
MOST = 3  # of its lines, at the least
JITTER = 0.05  # pixels that even a perfect line is off by
_SHIFTS = np.linspace(-0.3, 0.3, 13)  # in spaces; less than half, so as never to slip a line
_TRIED_SHIFTS, _TRIED_SIZES = np.tile(_SHIFTS, 3), np.repeat((1, 0.985, 1.015), len(_SHIFTS))


def follow(strips: Strips, chain: list[Seed]) -> Trace | None:
    seeds, offsets = np.array(chain), line_offsets(chain[0].lines)
    strength = float(np.median(sample(strips.ridges, seeds[:, :1], seeds[:, 1:2] + offsets * seeds[:, 2:3])))
    before, first = _extend(strips, chain[::-1], -1, strength)
    after, last = _extend(strips, chain, 1, strength)
    known = np.array([*before[::-1], *chain, *after])
    places = np.arange(first, last + 1.0)
    middles = smooth(known[:, 0], known[:, 1], places, SMOOTHING)
    spaces = smooth(known[:, 0], known[:, 2], places, 5 * SMOOTHING)
    ridges = sample(strips.ridges, places[:, None], middles[:, None] + offsets * spaces[:, None])
    clear = ((ridges < _faint(strength)).sum(axis=1) <= 1).mean()
    if len(places) * STRIP < MIN_LENGTH * np.median(spaces) or clear < MIN_CLEAR_SHARE:
        return None
    return Trace((places + 0.5) * STRIP, middles, spaces, len(offsets))


def _faint(strength: float) -> float:
    """The weakest ridge that counts as a line, on a staff whose lines have a given strength."""
    return max(MIN_RIDGE * FAINTEST, FADING * strength)


def _extend(strips: Strips, chain: list[Seed], way: int, strength: float) -> tuple[list[Seed], int]:
    """Go on from the end of a chain, strip by strip. Gives the new seeds and the last strip of the staff."""
    path, end, faint = list(chain), chain[-1].strip, _faint(strength)
    strip, offsets = end + way, line_offsets(chain[0].lines)
    blank = 0  # strips since the staff was last seen, in which there was no music either
    while 0 <= strip < len(strips.ridges) and blank <= MAX_BREAK and abs(strip - end) <= 2 * MAX_SEED_GAP:
        last, earlier = path[-1], path[max(0, len(path) - SLOPE_MEMORY)]
        slope = (last.middle - earlier.middle) / (last.strip - earlier.strip)
        expected = last.middle + slope * (strip - last.strip)
        middles, spaces = expected + _TRIED_SHIFTS * last.space, last.space * _TRIED_SIZES
        found = sample(strips.ridges, strip, middles[:, None] + offsets * spaces[:, None])
        # A beam is a ridge too, but a stronger one, and would lead the staff off along its slope.
        votes = np.sqrt(np.minimum(found, strength)) * (found.max(axis=0) < BEAM_STRENGTH * strength)
        best = int(((votes.sum(axis=1) + 1) * (1 - _TRIED_SHIFTS**2)).argmax())
        seen = int((found[best] > faint).sum())
        lines = np.array([[expected], [middles[best]]]) + offsets * last.space
        inked = (sample(strips.darkness, strip, lines) > COVERED * faint).sum(axis=1).tolist()
        hidden = len(offsets) in inked
        if seen >= len(offsets) - 1 or (hidden and seen >= MOST):
            space = (last.space + float(spaces[best])) / 2
            path.append(Seed(strip, float(middles[best]), space, last.lines))
            end = strip
        elif hidden and seen and abs(strip - last.strip) < 4 * MAX_SEED_GAP:
            end = strip  # the lines are there, under notes and beams
        crowded = seen >= 2 and inked[0] >= MOST
        blank = 0 if end == strip else blank + (not crowded)
        strip += way
    return path[len(chain) :], end


def smooth(xs: Floats, ys: Floats, at: Floats, width: float) -> Floats:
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
