"""Hairpins, from their two ends."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Sign
from omrnet.notation.nearby import pair_off
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE, FlatPage, crop, remembered

MAX_SLOPE = 0.25
MAX_DROP: Spaces = 3.0  # more would reach another staff's
END_SLACK: Spaces = 0.4  # by which the ends of a level hairpin seem to differ
SURE_MOUTH = 0.8
HALF_BAND: Spaces = 1.2  # within which a level hairpin lies
MIN_TRACED: Spaces = 8.0  # a shorter hairpin's point is plain to the detector
POINT: Spaces = 0.5  # the last stretch of a hairpin, which is no higher than this either
_POINTS = {"crescendoEnd": "crescendoStart", "diminuendoStart": "diminuendoEnd"}  # for each mouth


def find_hairpins(page: FlatPage, ends: Sequence[Sign]) -> list[tuple[Sign, Sign]]:
    """The start and stop of each, from left to right.

    The point of a very long one looks like the end of any line, so it is sought in the ink from the mouth.
    """
    pairs = list(pair_off(_offers(ends)))
    paired = {end for pair in pairs for end in pair}
    for mouth in (end for end in ends if end.name in _POINTS and end.confidence >= SURE_MOUTH and end not in paired):
        opens_left = mouth.name.endswith("Start")
        if box := _point_of(page, mouth.box, opens_left):
            point = Sign(mouth.index, Symbol(_POINTS[mouth.name], box, mouth.confidence))
            pairs.append((mouth, point) if opens_left else (point, mouth))
    return sorted(pairs, key=lambda pair: pair[0].x)


def _offers(ends: Sequence[Sign]) -> Iterator[tuple[float, Sign, Sign]]:
    for start in (sign for sign in ends if sign.name.endswith("Start")):
        for stop in (sign for sign in ends if sign.name == start.name.replace("Start", "End")):
            length, drop = stop.x - start.x, abs(stop.y - start.y)
            if length > 1 and drop < min(MAX_DROP, END_SLACK + MAX_SLOPE * length):
                yield length + 10 * drop, start, stop


@remembered
def _point_of(page: FlatPage, mouth: Box, opens_left: bool) -> Box | None:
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
