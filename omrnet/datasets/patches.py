"""The classifier's examples, cut from labelled pages."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from omrnet.datasets.dataset import Dataset
from omrnet.errors import DatasetError
from omrnet.notation.geometry import Image
from omrnet.notation.vocabulary import CLASSIFIER_CLASSES, REJECT, Family, classifier_class, family_of
from omrnet.recognize.patches import PATCH_SIZE, cut_patch

SLACK = 8  # pixels kept around each patch, for shifting and scaling it in training
PER_CLASS_AND_PAGE = 10
REJECTS_PER_PAGE = 24  # half of them other symbols, half places on or near any ink
CLEARANCE = 0.75  # staff spaces between a reject's centre and that of any real example

# These stand close to digits and accidentals, or on them, and are never mistaken for one.
_NO_LOOK_ALIKES = (Family.STEM, Family.CURVE, Family.DOT)


@dataclass(frozen=True)
class Patches:
    images: Image
    classes: NDArray[np.int64]

    def centred(self) -> Image:
        return self.images[:, SLACK:-SLACK, SLACK:-SLACK]


def collect_patches(dataset: Dataset, split: str, pixels_per_space: float) -> Patches:
    rng = np.random.default_rng(0)
    answers = np.array([CLASSIFIER_CLASSES.index(classifier_class(name)) for name in dataset.classes])
    look_alike = np.array([family_of(name) not in _NO_LOOK_ALIKES for name in dataset.classes])
    reject, size = CLASSIFIER_CLASSES.index(REJECT), (PATCH_SIZE[0] + 2 * SLACK, PATCH_SIZE[1] + 2 * SLACK)
    shapes = [index for index in range(len(CLASSIFIER_CLASSES)) if index != reject]
    images, classes = [], []
    # Where digits or accidentals go unlabelled, a spot of ink taken at random may be one.
    complete = not dataset.lacking[answers != reject].any()
    for page in dataset.pages(split, pixels_per_space):
        centres, wanted = (page.boxes[:, :2] + page.boxes[:, 2:]) / 2, answers[page.classes]
        others = rng.permutation(centres[(wanted == reject) & look_alike[page.classes]])[: REJECTS_PER_PAGE // 2]
        inked = rng.permutation(np.argwhere(page.image[::8, ::8] < 128))[: REJECTS_PER_PAGE // 2, ::-1] * 8
        inked = inked[~page.is_masked(inked)]
        rejects = np.concatenate([others, inked] if complete else [others])
        distances = np.linalg.norm(rejects[:, None] - centres[wanted != reject], axis=2)
        places = {index: rng.permutation(centres[wanted == index])[:PER_CLASS_AND_PAGE] for index in shapes}
        places[reject] = rejects[(distances > CLEARANCE * pixels_per_space).all(axis=1)]
        for index, points in places.items():
            images += [cut_patch(page.image, x, y, size) for x, y in points]
            classes += [index] * len(points)
    if not images:
        raise DatasetError(f"{dataset.root}: its {split} pages hold no labelled symbol")
    return Patches(np.stack(images), np.array(classes))
