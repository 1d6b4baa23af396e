"""Finding every staff of a page: seeds are chained, followed and vetted."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Image
from omrnet.notation.staff import STRING_COUNTS
from omrnet.preprocess.lone_lines import trace_lone_lines
from omrnet.preprocess.ridges import SPACE, STRIP, Seed, Strips
from omrnet.preprocess.staff_following import MAX_SEED_GAP, SLOPE_MEMORY, follow
from omrnet.preprocess.staff_vetting import is_staff, is_unbroken, lines_beyond, slip_of, to_its_ends, without_ghosts
from omrnet.preprocess.traced_staff import Trace

MIN_SEEDS = 3
MAX_JOINT = 0.8  # staff spaces between a piece and the trace that it goes on from: less than a line
SHARED_LINE = 0.3  # staff spaces from another staff's outer line, within which a line is that one
MAX_SWERVE = 0.4  # staff spaces off a chain's course; at a half the next line would be as near
MAX_GROWTH = 0.1  # of the space, from one seed to the next
SAME_SPACE = 0.1  # the share by which the staves of one size differ on a photo; tablature is wider


def trace_staves(page: Image) -> list[Trace]:
    """Every staff of a deskewed page, of one to seven lines."""
    strips = Strips.of(page)
    darkest = cv2.erode(page, np.ones((3, 1), np.uint8))  # a line is looked for a pixel above and below too
    traces: list[Trace] = []
    as_five: dict[int, Trace] = {}  # the other reading of each that seems to be tablature
    for chain in sorted(_chains(strips.seeds()), key=_rank):
        if len(chain) < MIN_SEEDS:
            continue
        middle = chain[len(chain) // 2]
        x = (middle.strip + 0.5) * STRIP
        if (known := next((at for at, trace in enumerate(traces) if trace.covers(x, middle.middle)), None)) is not None:
            is_other_five = (
                middle.lines == traces[known].lines == 5
                and abs(traces[known].middle_at(x) - middle.middle) > MAX_JOINT * SPACE
            )
            if is_other_five and (rival := _sounder(traces[known], strips, darkest, chain)):
                traces[known] = to_its_ends(rival, page)
            continue
        five, counted = _traced(strips, darkest, chain)
        if counted and (new := _beyond(counted, traces)) and not _borrows_lines(new, traces):
            if five and new.lines != 5:
                as_five[len(traces)] = five
            traces.append(to_its_ends(new, page))
    strays = {index for index in as_five if _is_stray(traces[index], traces)}
    traces = [to_its_ends(as_five[index], page) if index in strays else trace for index, trace in enumerate(traces)]
    traces = without_ghosts(traces, darkest)
    return traces + trace_lone_lines(darkest, traces)


def _rank(chain: list[Seed]) -> tuple[bool, bool, int]:
    """The surest first. Stacked beams and ledger lines make long chains, but of another space than the page's."""
    return chain[0].lines != 5, abs(chain[len(chain) // 2].space / SPACE - 1) > SAME_SPACE, -len(chain)


def _traced(strips: Strips, page: Image, seeds: list[Seed]) -> tuple[Trace | None, Trace | None]:
    """A chain followed as five lines, and as the lines that it proves to have. Either may be no staff.

    Any chain is first taken for five lines: a beam hides a line, and ledger lines add one.
    """
    five = follow(strips, chain := _moved(seeds, (seeds[0].lines - 5) / -2, 5))
    for _ in range(2):
        if five and (slip := slip_of(five, page)):
            five = follow(strips, chain := _moved(chain, slip, 5))
    counted = five or (follow(strips, chain := seeds) if seeds[0].lines != 5 else None)
    if counted and any(beyond := lines_beyond(counted, page)):
        above, below = beyond
        lines = counted.lines + above + below
        counted = follow(strips, _moved(chain, (below - above) / 2, lines)) if lines in STRING_COUNTS else None
    if not (counted and is_staff(counted, page)):
        return None, None
    return five, counted


def _sounder(trace: Trace, strips: Strips, page: Image, seeds: list[Seed]) -> Trace | None:
    """Beams along a staff hide its lines from the seeds, and rows of ledger lines lead the longest chain astray."""
    if is_unbroken(trace, page) or not (rival := follow(strips, seeds)):
        return None
    is_as_long = rival.right - rival.left >= trace.right - trace.left - 2 * STRIP
    return rival if is_as_long and is_unbroken(rival, page) and is_staff(rival, page) else None


def _is_stray(tablature: Trace, traces: list[Trace]) -> bool:
    """Among staves of its own size, it is one of them with a faded line, or with a long slur beside it."""
    alike = [trace.lines for trace in traces if abs(trace.space / tablature.space - 1) < SAME_SPACE]
    return alike.count(5) >= alike.count(tablature.lines)


def _moved(chain: list[Seed], spaces: float, lines: int) -> list[Seed]:
    return [Seed(seed.strip, seed.middle + spaces * seed.space, seed.space, lines) for seed in chain]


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
