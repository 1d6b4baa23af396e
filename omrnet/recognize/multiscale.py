"""Handwriting is looked at in two sizes. Its signs have no fixed size, and two looks seldom make one mistake."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np

from omrnet.notation.geometry import Image, overlaps
from omrnet.notation.nearby import pair_off
from omrnet.notation.vocabulary import family_of
from omrnet.recognize.detector import Detections, Network, detect

CLOSER = 1.18
SAME_FAMILY, OTHER_FAMILY = 0.3, 0.6  # the overlap from which the two looks saw one symbol


def detect_twice(network: Network, page: Image, names: Sequence[str]) -> Detections:
    near = detect(network, cv2.resize(page, None, fx=CLOSER, fy=CLOSER))
    return averaged(detect(network, page), Detections(near.boxes / CLOSER, near.presence, near.odds), names)


def averaged(first: Detections, second: Detections, names: Sequence[str]) -> Detections:
    """A symbol that only one look saw keeps half its presence."""
    families = np.array([family_of(name) for name in names])
    ours, theirs = families[first.classes], families[second.classes]
    offers = []
    for row, box in enumerate(first.boxes):
        [shares] = overlaps(box[None], second.boxes)
        are_one = shares > np.where(theirs == ours[row], SAME_FAMILY, OTHER_FAMILY)
        offers += [((ours[row] != theirs[column]) - shares[column], row, column) for column in np.flatnonzero(are_one)]
    own = np.arange(len(ours) + len(theirs))  # for each detection, the row of its symbol
    for row, column in pair_off(offers):
        own[len(ours) + column] = row
    symbols, own = np.unique(own, return_inverse=True)
    weights = np.r_[first.presence, second.presence][:, None]
    values = np.vstack([np.c_[np.ones(len(look.boxes)), look.boxes, look.odds] for look in (first, second)])
    sums = np.zeros((len(symbols), values.shape[1]), np.float32)
    np.add.at(sums, own, weights * values)
    return Detections(sums[:, 1:5] / sums[:, :1], sums[:, 0] / 2, sums[:, 5:] / sums[:, :1])
