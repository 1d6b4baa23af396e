"""The two lines of a hairpin."""

from __future__ import annotations

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.preprocess.page import FINE, FlatPage, cached_on_page, crop, pixels_at

HALF_BAND: Spaces = 1.2  # within which a level hairpin lies
MIN_TRACED: Spaces = 4.0  # a shorter hairpin's point is plain to the detector
POINT: Spaces = 0.5  # the last stretch of a hairpin, which is no higher than this either
_ALONG = np.linspace(0.08, 0.92, 20)
_HALVES = np.arange(0, 1.25, 0.15)  # of the opening at one end
_OPENINGS = np.array([(a, b) for a in _HALVES for b in _HALVES if max(a, b) > 0.2])
_SLACK = np.array([-0.1, -0.05, 0, 0.05, 0.1])  # across each line
_SHIFTS = (-0.15, 0, 0.15)  # of both, from where the detector saw the ends


@cached_on_page
def best_wedge(page: FlatPage, start: Box, stop: Box) -> tuple[float, Spaces]:
    """The share of ink under the best two lines between two ends, and by how much they open from left to right."""
    xs, ys = (first + (last - first) * _ALONG for first, last in ((start.x, stop.x), (start.y, stop.y)))
    halves = _OPENINGS[:, :1] + np.diff(_OPENINGS) * _ALONG
    places = ys + np.array([halves, -halves]) + np.add.outer(_SHIFTS, _SLACK)[..., None, None, None]
    inked = pixels_at(page.ink, np.broadcast_to(xs, places.shape), places).max(axis=1) > 0
    covers = inked.all(axis=1).mean(axis=-1).max(axis=0)
    best = covers == covers.max()
    return float(covers.max()), 2 * float(np.diff(_OPENINGS)[best].mean())


@cached_on_page
def hairpin_point(page: FlatPage, mouth: Box, opens_left: bool) -> Box | None:
    """Where the two lines from a mouth have run into one, and end."""
    left, right = (mouth.right, page.ink.shape[1] / FINE) if opens_left else (0, mouth.left)
    band = crop(page.ink, Box(left, mouth.y - HALF_BAND, right, mouth.y + HALF_BAND))
    if not band.size:
        return None
    _, labels = cv2.connectedComponents(band if opens_left else np.ascontiguousarray(band[:, ::-1]))
    arms = labels[:, 0][np.diff(labels[:, 0], prepend=0) > 0]
    if len(arms) != 2 or arms[0] != arms[1]:
        return None
    rows, columns = (labels == arms[0]).nonzero()
    length = columns.max() / FINE
    if length < MIN_TRACED or np.ptp(rows[columns > (length - POINT) * FINE]) > POINT * FINE:
        return None
    return Box.centred(left + length if opens_left else right - length, mouth.y, POINT, POINT)
