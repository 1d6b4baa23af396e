"""The steps of preprocessing, in order."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from omrnet.errors import LimitError
from omrnet.notation.geometry import Floats, Image
from omrnet.notation.overrides import AUTOMATIC, Overrides
from omrnet.preprocess.binarize import binarize, binarize_globally, binarize_locally, dark_on_light
from omrnet.preprocess.deskew import deskew, shrink, transform
from omrnet.preprocess.flatten import build_mesh, resample
from omrnet.preprocess.glare import without_glare
from omrnet.preprocess.lone_line_metrics import measure_lone_lines
from omrnet.preprocess.lone_lines import MAX_LINES
from omrnet.preprocess.metrics import MIN_CROSSINGS, StaffMetrics, count_staves, measure_staves
from omrnet.preprocess.page import FINE, FlatPage
from omrnet.preprocess.page_splitting import sort_into_leaves
from omrnet.preprocess.ridges import SPACE, line_offsets
from omrnet.preprocess.shading import even_out
from omrnet.preprocess.staff_tracing import trace_staves
from omrnet.preprocess.stem_slant import measure_slant
from omrnet.preprocess.traced_staff import Trace

MEASURED_PIXELS = 10_000_000  # a larger image is measured at half its size, or less
SURE_CROSSINGS = 300  # with fewer, the other binarization and the full size are tried too
MAX_STAVES = 120  # the largest orchestral scores have about 90
MAX_AREA = 250_000  # square staff spaces, a dozen A4 pages: stripes finer than that are not music
FOUR_LINES = 3  # times as many crossings of four lines as of five, on a page of bass tablature; a staff gives twice
ENLARGED = 1.15  # a flat page that is enlarged by more is taken from the picture afresh
_BINARIZERS = {None: (binarize, binarize_locally), "otsu": (binarize_globally,), "adaptive": (binarize_locally,)}


@dataclass(frozen=True)
class Preprocessed:
    """The flat leaves of one picture, and the steps on the way, for those who want to see them."""

    leaves: tuple[FlatPage, ...]
    warnings: tuple[str, ...]
    gray: Image
    binary: Image
    staff_lines: tuple[Floats, ...] = ()  # each a path of (x, y) on ``gray``


def preprocess(picture: Image, overrides: Overrides = AUTOMATIC, name: str = "the page") -> Preprocessed:
    if count_staves(picture) > MAX_STAVES:
        raise LimitError(f"{name}: it has more staves than the limit of {MAX_STAVES} a page")
    gray = dark_on_light(picture)
    binary, metrics = _measure(gray, overrides)
    result = _flattened(gray, binary, metrics)
    if any(staff.lines > MAX_LINES for leaf in result.leaves for staff in leaf.staves):
        return result
    # What was measured was no staff, but the page may have staves of one line, whose signs give the scale.
    for sideways in (False, True) if overrides.rotation is None else (overrides.rotation % 180 == 90,):
        found = measure_lone_lines(binary, sideways)
        lone = _flattened(gray, binary, found and replace(found, space=found.space * len(gray) / len(binary)))
        if lone.leaves:
            return lone
    return Preprocessed((), (), gray, binary)


def _flattened(gray: Image, binary: Image, metrics: StaffMetrics | None) -> Preprocessed:
    if metrics is None or gray.size / metrics.space**2 > MAX_AREA:
        return Preprocessed((), (), gray, binary)
    source, to_source = shrink(gray, FINE / metrics.space)
    level, turn = deskew(source, metrics.angle, SPACE / metrics.space / to_source[0, 0])
    level = even_out(level, SPACE)
    to_picture = np.linalg.inv(turn @ to_source)
    leaves, lines = [], []
    groups = sort_into_leaves(trace_staves(level))
    for traces in groups:
        mesh = build_mesh(traces, measure_slant(level, traces)).within(gray.shape, to_picture, len(groups) > 1)
        if (enlargement := SPACE / mesh.space) > ENLARGED:  # what was measured is the wider space of a tablature
            source, to_source = shrink(gray, FINE / metrics.space * enlargement)
        flat = even_out(resample(source, transform(to_source @ to_picture, mesh.points)), FINE)
        leaves.append(FlatPage.of(without_glare(flat, mesh.staves), mesh.staves, transform(to_picture, mesh.points)))
        lines += [transform(to_picture, path) for trace in traces for path in _paths(trace)]
    return Preprocessed(tuple(leaves), (), gray, binary, tuple(lines))


def _measure(gray: Image, overrides: Overrides) -> tuple[Image, StaffMetrics | None]:
    """Try the cheap way first, and stop when plenty of staff has been seen."""
    reduction = int(np.ceil(np.sqrt(gray.size / MEASURED_PIXELS)))
    sideways = None if overrides.rotation is None else overrides.rotation % 180 == 90
    attempts = []
    for factor in dict.fromkeys((reduction, max(1, reduction // 2))):
        small, _ = shrink(gray, 1 / factor)
        for method in _BINARIZERS[overrides.binarization]:
            binary = method(small)
            found = _of_five_lines_or_four(binary, sideways)
            metrics = found and replace(found, space=found.space * factor, thickness=found.thickness * factor)
            if metrics and metrics.crossings >= SURE_CROSSINGS:
                return binary, metrics
            attempts.append((binary, metrics))
    return max(attempts, key=lambda attempt: attempt[1].crossings if attempt[1] else 0)


def _of_five_lines_or_four(binary: Image, sideways: bool | None) -> StaffMetrics | None:
    five = measure_staves(binary, sideways)
    if five and five.crossings >= SURE_CROSSINGS:
        return five
    four = measure_staves(binary, sideways, lines=4)
    if four and four.crossings > FOUR_LINES * max(five.crossings if five else 0, MIN_CROSSINGS):
        return replace(four, crossings=four.crossings // FOUR_LINES)
    return five


def _paths(trace: Trace) -> list[Floats]:
    return [np.c_[trace.xs, trace.middles + offset * trace.spaces] for offset in line_offsets(trace.lines)]
