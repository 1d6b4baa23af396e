"""The steps of preprocessing, in order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.overrides import AUTOMATIC, Overrides
from omrnet.notation.staff import Staff
from omrnet.preprocess.binarize import binarize, binarize_globally, binarize_locally, dark_on_light
from omrnet.preprocess.deskew import deskew, shrink, transform
from omrnet.preprocess.flatten import Mesh, build_mesh, resample
from omrnet.preprocess.glare import without_glare
from omrnet.preprocess.metrics import StaffMetrics, measure_staves
from omrnet.preprocess.page import FINE, FlatPage, crop
from omrnet.preprocess.page_splitting import sort_into_leaves
from omrnet.preprocess.percussion import one_line_staves
from omrnet.preprocess.ridges import SPACE
from omrnet.preprocess.shading import even_out
from omrnet.preprocess.staff_tracing import trace_staves
from omrnet.preprocess.stem_slant import measure_slant
from omrnet.preprocess.traced_staff import Trace

MEASURED_PIXELS = 10_000_000  # a larger image is measured at half its size, or less
SURE_CROSSINGS = 300  # with fewer, the other binarization and the full size are tried too
MAX_AREA = 250_000  # square staff spaces, a dozen A4 pages: stripes finer than that are not music
MAX_STEM_REACH: Spaces = 4.0  # how far the signs of a staff that is passed over stand out from it
_BINARIZERS = {None: (binarize, binarize_locally), "otsu": (binarize_globally,), "adaptive": (binarize_locally,)}


@dataclass(frozen=True)
class Preprocessed:
    """The flat leaves of one picture, and the steps on the way, for those who want to see them."""

    leaves: tuple[FlatPage, ...]
    warnings: tuple[str, ...]
    gray: Image
    binary: Image
    staff_lines: tuple[Floats, ...] = ()  # each a path of (x, y) on ``gray``


def preprocess(picture: Image, overrides: Overrides = AUTOMATIC) -> Preprocessed:
    gray = dark_on_light(picture)
    binary, metrics = _measure(gray, overrides)
    if metrics is None or gray.size / metrics.space**2 > MAX_AREA:
        return Preprocessed((), (), gray, binary)
    source, to_source = shrink(gray, FINE / metrics.space)
    level, turn = deskew(source, metrics.angle, SPACE / metrics.space / to_source[0, 0])
    level = even_out(level, SPACE)
    to_picture = np.linalg.inv(turn @ to_source)
    leaves, warnings, lines = [], [], []
    groups = sort_into_leaves(trace_staves(level))
    for traces in groups:
        if any(trace.lines != 5 for trace in traces):
            warnings.append("tablature was passed over")
        if any(trace.lines == 5 for trace in traces):
            mesh = build_mesh(traces, measure_slant(level, traces)).within(gray.shape, to_picture, len(groups) > 1)
            flat = even_out(resample(source, transform(np.linalg.inv(turn), mesh.points)), FINE)
            leaf, has_percussion = _finish(flat, mesh, traces, transform(to_picture, mesh.points))
            leaves.append(leaf)
            warnings += ["a one-line staff was passed over"] * has_percussion
            lines += [transform(to_picture, path) for trace in traces for path in _paths(trace)]
    return Preprocessed(tuple(leaves), tuple(dict.fromkeys(warnings)), gray, binary, tuple(lines))


def _measure(gray: Image, overrides: Overrides) -> tuple[Image, StaffMetrics | None]:
    """Try the cheap way first, and stop when plenty of staff has been seen."""
    reduction = int(np.ceil(np.sqrt(gray.size / MEASURED_PIXELS)))
    sideways = None if overrides.rotation is None else overrides.rotation % 180 == 90
    attempts = []
    for factor in dict.fromkeys((reduction, max(1, reduction // 2))):
        small, _ = shrink(gray, 1 / factor)
        for method in _BINARIZERS[overrides.binarization]:
            binary = method(small)
            found = measure_staves(binary, sideways)
            metrics = found and StaffMetrics(
                found.space * factor, found.thickness * factor, found.angle, found.crossings
            )
            if metrics and metrics.crossings >= SURE_CROSSINGS:
                return binary, metrics
            attempts.append((binary, metrics))
    return max(attempts, key=lambda attempt: attempt[1].crossings if attempt[1] else 0)


def _finish(flat: Image, mesh: Mesh, traces: Sequence[Trace], points: Floats) -> tuple[FlatPage, bool]:
    staves = tuple(staff for staff, trace in zip(mesh.staves, traces, strict=True) if trace.lines == 5)
    page = FlatPage.of(without_glare(flat, staves), staves, points)
    percussion = one_line_staves(page.ink, mesh.staves)
    for unread in (*percussion, *(staff for staff in mesh.staves if staff not in staves)):
        crop(page.gray, _territory(unread, staves))[:] = 255  # the ink stays, since it joins the systems
    return page, bool(percussion)


def _territory(unread: Staff, staves: Sequence[Staff]) -> Box:
    top = max(
        [unread.top - MAX_STEM_REACH, *((s.bottom + 2 * unread.top) / 3 for s in staves if s.middle < unread.middle)]
    )
    bottom = min(
        [unread.bottom + MAX_STEM_REACH, *((s.top + 2 * unread.bottom) / 3 for s in staves if s.middle > unread.middle)]
    )
    return Box(unread.left, top, unread.right + 1, bottom)


def _paths(trace: Trace) -> list[Floats]:
    offsets = np.arange(trace.lines) - (trace.lines - 1) / 2
    return [np.c_[trace.xs, trace.middles + offset * trace.spaces] for offset in offsets]
