"""A second look at digits, accidentals and unclear heads and rests, at twice the detector's scale."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from omrnet.notation.geometry import Image
from omrnet.notation.vocabulary import REJECT, Family, classifier_class, family_of
from omrnet.recognize.bundle import Card
from omrnet.recognize.detector import Detections, Network
from omrnet.recognize.patches import cut_patch

WORTH_A_LOOK = 0.2  # the detector's odds that a symbol is one that the classifier knows
BEYOND_DOUBT = 0.97  # the confidence at which a head or a rest is not looked at again
_PLENTIFUL = (Family.HEAD, Family.REST)  # too many to look at them all
FLOOR = 0.002  # neither network can rule a class out altogether
BATCH = 256


def reconsider(found: Detections, names: Sequence[str], page: Image, network: Network, card: Card) -> Detections:
    """Where the classifier is sure, multiply its odds into the detector's. Boxes are in ``page``'s pixels."""
    answers = np.array([card.classes.index(classifier_class(name, card.classes)) for name in names])
    reject = card.classes.index(REJECT)
    is_known = found.odds[:, answers != reject].sum(axis=1) >= WORTH_A_LOOK
    is_plentiful = np.array([family_of(name) in _PLENTIFUL for name in names])[found.classes]
    rows = np.flatnonzero(is_known & ~(is_plentiful & (found.confidences >= BEYOND_DOUBT)))
    odds, presence = found.odds.copy(), found.presence.copy()
    for start in range(0, len(rows), BATCH):
        batch = rows[start : start + BATCH]
        centres = (found.boxes[batch, :2] + found.boxes[batch, 2:]) / 2
        opinion = network(np.stack([cut_patch(page, x, y) for x, y in centres])[:, None])[0]
        sure = opinion.max(axis=1) >= card.threshold
        batch, opinion = batch[sure], opinion[sure] + FLOOR
        product = (odds[batch] + FLOOR * (answers != reject) / 10) * opinion[:, answers]
        odds[batch] = product / product.sum(axis=1, keepdims=True)
        there = presence[batch] * product.sum(axis=1)
        # Only a sign that the classifier takes for none of its own can be talked away.
        doubted = there / (there + (1 - presence[batch]) * opinion[:, reject])
        presence[batch] = np.where(opinion.argmax(axis=1) == reject, np.minimum(doubted, presence[batch]), doubted)
    return Detections(found.boxes, presence, odds)
