"""Sorting the staves of a picture into leaves: one page, or the two of an open book."""

from __future__ import annotations

from statistics import median

import numpy as np

from omrnet.preprocess.traced_staff import Trace

SLIVER = 0.55  # a column of staves narrower than this share of the widest is the facing page's edge
MAX_BRIDGED = 0.25  # of the staves may reach across a gutter, where the two pages' lines happen to meet
MIN_SIDE = 0.3  # of the staves lie on each side of a gutter
BREAK = 3.0  # staff spaces; pieces closer than this are one staff, with no gutter between them
SCRAP = 15.0  # staff spaces; anything shorter must look like the page's other staves
SIZE_TOLERANCE = 0.3  # of the usual space, within which it does
MIN_PIECE = 4  # strips; less is a staff's overhang into the gutter
MAX_MISS = 2.5  # staff spaces between two pieces of one staff; the next staff is further off


def sort_into_leaves(traces: list[Trace]) -> list[list[Trace]]:
    """The leaves from left to right, each with its staves from top to bottom."""
    if not traces:
        return []
    usual = max(traces, key=lambda trace: trace.right - trace.left).space
    traces = _joined(traces, BREAK * usual)
    traces = [
        t
        for t in traces
        if t.right - t.left > SCRAP * usual or (t.lines == 5 and abs(t.space / usual - 1) < SIZE_TOLERANCE)
    ]
    columns = _columns(traces)
    widths = [max(trace.right - trace.left for trace in column) for column in columns]
    return [_rows(c) for c, width in zip(columns, widths, strict=True) if width >= SLIVER * max(widths)]


def _columns(traces: list[Trace]) -> list[list[Trace]]:
    """Split at a gutter: an upright gap that hardly any staff crosses."""
    gutters = []
    for edge in (trace.right for trace in traces):
        left, right = [t for t in traces if t.right <= edge], [t for t in traces if t.left >= edge]
        bridging = len(traces) - len(left) - len(right)
        share = min(len(left), len(right)) / len(traces)
        if share and (not bridging or (share >= MIN_SIDE and bridging <= MAX_BRIDGED * len(traces))):
            gutters.append((bridging, edge, min(t.left for t in right)))
    if not gutters or (len(traces) == 2 and _in_line(*sorted(traces, key=lambda trace: trace.left))):
        return [traces] if traces else []
    _, start, end = min(gutters)
    sides = ([part for t in traces if (part := _cut(t, *span))] for span in ((-np.inf, start), (end, np.inf)))
    return [column for side in sides for column in _columns(side)]


def _cut(trace: Trace, left: float, right: float) -> Trace | None:
    kept = (left <= trace.xs) & (trace.xs <= right)
    return (
        Trace(trace.xs[kept], trace.middles[kept], trace.spaces[kept], trace.lines) if kept.sum() > MIN_PIECE else None
    )


def _in_line(first: Trace, second: Trace) -> bool:
    """Whether the second goes on where the first stops: past a glare, or the gap before a coda."""
    longer = max(first, second, key=lambda trace: len(trace.xs))
    slope = (longer.middles[-1] - longer.middles[0]) / (longer.right - longer.left)
    miss = first.middles[-1] + slope * (second.left - first.right) - second.middles[0]
    return first.left < second.left and first.right < second.right and abs(miss) < MAX_MISS * first.space


def _joined(traces: list[Trace], max_gap: float) -> list[Trace]:
    """Make one staff of pieces that lie in line."""
    rows: list[Trace] = []
    for trace in sorted(traces, key=lambda trace: trace.left):
        index = next(
            (
                i
                for i, row in enumerate(rows)
                if row.lines == trace.lines and trace.left - row.right < max_gap and _in_line(row, trace)
            ),
            None,
        )
        if index is None:
            rows.append(trace)
            continue
        row, new = rows[index], trace.xs > rows[index].right
        rows[index] = Trace(
            np.r_[row.xs, trace.xs[new]],
            np.r_[row.middles, trace.middles[new]],
            np.r_[row.spaces, trace.spaces[new]],
            row.lines,
        )
    return rows


def _rows(traces: list[Trace]) -> list[Trace]:
    rows = _joined(traces, np.inf)
    guide = max(rows, key=lambda trace: trace.right - trace.left)
    return sorted(rows, key=lambda row: median(row.middles - np.interp(row.xs, guide.xs, guide.middles)))
