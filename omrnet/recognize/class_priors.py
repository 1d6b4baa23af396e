"""What is nowhere plain on a page is not likely where the print is unclear either."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.notation.vocabulary import Family, family_of
from omrnet.recognize.detector import Detections

PLAIN = 0.9  # the confidence of a symbol that shows its class to be in use
USUAL_SHARE = 0.1  # of its family, from which on a class is not held against a symbol
LEAST_WEIGHT = 0.1
MIN_SAMPLE = 30  # plain symbols of a family, below which a page gives no prior
# The generator draws odd heads and many beams far more often than pages have them, and the detector expects as much.
_SWAYED = (Family.HEAD, Family.STEM)
_EVERYDAY = ("noteheadBlack", "noteheadHalf", "noteheadWhole", "stem0", "stem1")


def with_class_priors(found: Detections, names: Sequence[str]) -> Detections:
    """Shift each head's and stem's odds toward the classes of its family that the page plainly has."""
    plain = np.bincount(found.classes[found.confidences >= PLAIN], minlength=len(names))
    odds, is_everyday = found.odds.copy(), np.isin(names, _EVERYDAY)
    for family in _SWAYED:
        members = np.array([family_of(name) is family for name in names])
        if (sample := plain[members].sum()) < MIN_SAMPLE:
            continue
        weights = np.where(is_everyday, 1, (plain / sample / USUAL_SHARE).clip(LEAST_WEIGHT, 1))[members]
        before = odds[:, members]
        after = before * weights
        odds[:, members] = after * (before.sum(axis=1) / after.sum(axis=1).clip(min=1e-30))[:, None]
    return Detections(found.boxes, found.presence, odds)
