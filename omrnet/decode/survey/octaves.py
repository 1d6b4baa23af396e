"""Octave lines: from their figure, along the dashes, to their hook."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.decode.layout import Line, OctaveLine, Sign
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.preprocess.page import FINE, FlatPage, crop
from omrnet.preprocess.removal import remove_staff_lines

MAX_DASH_GAP: Spaces = 2.6  # a fingering or a slur may interrupt the dashes
MIN_DASHES = 3
MAX_REACH: Spaces = 10.0  # from the staff
BELOW_PENALTY: Spaces = 2.0  # between two staves, a line over the lower is likelier than one under the upper
_WINDOW: Spaces = 6.0


def find_octave_lines(page: FlatPage, lines: Sequence[Line], signs: Sequence[Sign]) -> None:
    hooks = [sign for sign in signs if sign.name == "ottavaEnd"]
    figures = [sign for sign in signs if sign not in hooks]
    bare = remove_staff_lines(page) if figures else page.ink
    for figure in figures:
        right, y = _follow_dashes(bare, figure)
        ends = [hook.x for hook in hooks if figure.x < hook.x < right + _WINDOW and abs(hook.y - y) < 1.5]
        if not ends and right - figure.box.right < 2:
            continue
        left, right = figure.box.left - 0.7, min(ends, default=right) + 0.5
        near = [line for line in lines if 0 < line.staff.distance_to(figure.y) <= MAX_REACH]
        if line := min(near, key=lambda line: _distance(line, figure, right), default=None):
            octaves = (2 if figure.name == "quindicesima" else 1) * (1 if figure.y < line.staff.middle else -1)
            line.octave_lines.append(OctaveLine(left, right, octaves))


def _distance(line: Line, figure: Sign, right: Spaces) -> Spaces:
    covered = [chord for chord in line.chords if figure.box.left - 1 <= chord.x <= right and chord.heads]
    to_notes = min((abs(sign.y - figure.y) for chord in covered for sign in chord.bodies), default=MAX_REACH * 2)
    return min(to_notes, line.staff.distance_to(figure.y) + 2) + BELOW_PENALTY * (figure.y > line.staff.middle)


def _follow_dashes(bare: Image, figure: Sign) -> tuple[Spaces, Spaces]:
    """Where the dashes end, and their height there. They may drift, as the staff did before flattening."""
    x, top, bottom = figure.box.right, figure.box.top - 0.4, figure.box.bottom + 0.4
    y, least = figure.y, MIN_DASHES - 1
    while (window := crop(bare, Box(x, top, x + _WINDOW, bottom)) > 0).size and len(window) > 8:
        thin = (window[3:-5] | window[4:-4] | window[5:-3]) & ~window[:-8] & ~window[8:]
        dashes = (np.diff(thin.astype(int), axis=1, prepend=0) > 0).sum(axis=1)
        row = int((thin.sum(axis=1) * (dashes >= least)).argmax())
        columns = np.flatnonzero(thin[row])
        gaps = np.flatnonzero(np.diff(columns, prepend=0) > MAX_DASH_GAP * FINE)
        columns = columns[: gaps[0]] if len(gaps) else columns
        if dashes[row] < least or len(columns) < 5:
            break
        x, y = x + (columns[-1] + 1) / FINE, max(0, top) + (row + 4) / FINE
        top, bottom, least = y - 0.45, y + 0.45, 1
    return x, y
