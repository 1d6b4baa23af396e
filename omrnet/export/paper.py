"""The paper that a score is set on: that of the scan, with room to spare, or else A4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from statistics import median

from omrnet.export.printed_systems import STAFF_HEIGHT, PrintedSystem, printed_systems
from omrnet.export.room import heading_height, line_width
from omrnet.notation.geometry import Spaces
from omrnet.notation.score import Score
from omrnet.result import Result

POINTS_PER_MILLIMETRE = 72 / 25.4
A4, LETTER = (210.0, 297.0), (215.9, 279.4)  # millimetres
PAGE_SHAPES = (0.6, 1.8)  # height over width; any other picture is a cutting
MAX_SPACE, PART_SPACE, SCORE_SPACE = 2.0, 1.75, 1.4  # millimetres from line to line
MARGIN, MARGIN_RANGE = 12 / A4[0], (0.04, 0.12)  # of the shorter side; a scan may be cropped, or show the desk
SPARE = 1.1  # no program sets notes as tightly as an engraver
MAX_SPARE = 2.0  # beyond this, an overflowing line does less harm than the small print
STAFF_GAPS, SYSTEM_GAPS = (4.5, 6.5), (5.5, 9.0)  # staff spaces; programs widen them where the notes need it
HIDDEN_STAFF: Spaces = STAFF_HEIGHT + STAFF_GAPS[1]  # which MuseScore shows all the same


@dataclass(frozen=True)
class Paper:
    """``space`` is a staff space in millimetres; other lengths are in staff spaces.

    ``new_lines`` and ``new_pages`` have the indices of the bars that begin one, but for the first.
    """

    space: float
    width: Spaces
    height: Spaces
    left: Spaces
    right: Spaces
    top: Spaces
    bottom: Spaces
    staff_gap: Spaces = STAFF_GAPS[1]
    system_gap: Spaces = SYSTEM_GAPS[1]
    new_lines: frozenset[int] = field(default_factory=frozenset)
    new_pages: frozenset[int] = field(default_factory=frozenset)


def plain_paper(score: Score) -> Paper:
    """A4, for a score with no scan at hand, or whose lines are no longer the scan's."""
    staves = sum(part.staves for part in score.parts)
    space = PART_SPACE if staves <= 2 and not score.keeps_lines else SCORE_SPACE
    space = min(space, (A4[1] - 2 * MARGIN * A4[0]) / (staves * HIDDEN_STAFF * SPARE + heading_height(score)))
    steps = list(enumerate(pairwise(score.bars), 1))
    lines = {i for i, (before, bar) in steps if bar.heading or (score.keeps_lines and bar.system != before.system)}
    pages = {i for i, (before, bar) in steps if score.keeps_lines and bar.page != before.page}
    margin = MARGIN * A4[0] / space
    size = A4[0] / space, A4[1] / space
    return Paper(space, *size, margin, margin, margin, margin, new_lines=frozenset(lines), new_pages=frozenset(pages))


def paper_of(result: Result) -> Paper:
    """The scan's proportions and margins. The staves are as much smaller as the fullest line or page needs."""
    score = result.score
    systems = printed_systems(result) if score.keeps_lines else []
    if not systems:
        return plain_paper(score)
    pages = [list(group) for _, group in groupby(systems, key=lambda system: system.leaf)]
    line = max(system.box.width for system in systems)
    width, height, (left, right, top, bottom) = _sheet(pages, line)
    staff_gap = _within(min((gap for system in systems for gap in system.gaps), default=STAFF_GAPS[1]), STAFF_GAPS)
    between = (below.box.top - above.box.bottom for page in pages for above, below in pairwise(page))
    system_gap = _within(min(between, default=SYSTEM_GAPS[1]), SYSTEM_GAPS)
    widest = max(line * SPARE, *(line_width(score, system.bars) for system in systems))
    tallest = max(_page_height(score, page) for page in pages)
    growth = max(1.0, min(widest, line * MAX_SPARE) / (width - left - right), tallest / (height - top - bottom))
    space = min(MAX_SPACE, _real_width(height / width) / (width * growth))
    return Paper(
        space,
        width=width * growth,
        height=height * growth,
        left=left * growth,
        right=right * growth,
        top=top * growth,
        bottom=bottom * growth,
        staff_gap=staff_gap,
        system_gap=system_gap,
        new_lines=frozenset(system.bars.start for system in systems[1:]),
        new_pages=frozenset(page[0].bars.start for page in pages[1:]),
    )


def _sheet(pages: Sequence[Sequence[PrintedSystem]], line: Spaces) -> tuple[Spaces, Spaces, tuple[Spaces, ...]]:
    """Width, height and margins. A cutting is put on A4."""
    width, height = (median(page[0].sheet[side] for page in pages) for side in (0, 1))
    if not PAGE_SHAPES[0] <= height / width <= PAGE_SHAPES[1]:
        width = max(line / (1 - 2 * MARGIN), A4[0] / MAX_SPACE)
        return width, width * A4[1] / A4[0], (MARGIN * width,) * 4
    margins = (
        median(min(system.box.left for system in page) for page in pages),
        median(page[0].sheet[0] - max(system.box.right for system in page) for page in pages),
        min(page[0].box.top for page in pages) - STAFF_HEIGHT,
        min(page[0].sheet[1] - page[-1].box.bottom for page in pages) - STAFF_HEIGHT,
    )
    side = min(width, height)
    return width, height, tuple(side * _within(margin / side, MARGIN_RANGE) for margin in margins)


def _page_height(score: Score, page: Sequence[PrintedSystem]) -> Spaces:
    staves = sum(part.staves for part in score.parts)
    hidden = sum(staves - len(system.gaps) - 1 for system in page)
    printed = page[-1].box.bottom - page[0].box.top + 3 * STAFF_HEIGHT
    return (printed + hidden * HIDDEN_STAFF) * SPARE + (heading_height(score) if page[0].bars.start == 0 else 0)


def _real_width(shape: float) -> float:
    """A picture does not say how large its paper was. It is fitted to A4 or Letter, whichever is nearer in shape."""
    upright = max(shape, 1 / shape)
    short, long = min((A4, LETTER), key=lambda paper: abs(paper[1] / paper[0] - upright))
    return min(short, long / shape) if shape >= 1 else min(long, short / shape)


def _within(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])
