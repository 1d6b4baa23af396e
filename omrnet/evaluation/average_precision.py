"""Average precision, from Ultralytics: the one module that imports it."""

from __future__ import annotations

import os

import cv2
import numpy as np
import PIL.Image
import torch
from numpy.typing import NDArray

from omrnet.notation.geometry import Floats


def average_precisions(
    hits: NDArray[np.bool_], confidences: Floats, found: NDArray[np.int64], true: NDArray[np.int64]
) -> dict[int, float]:
    """The AP of each class that occurs in ``true``."""
    os.environ.setdefault("YOLO_OFFLINE", "true")
    os.environ.setdefault("YOLO_AUTOINSTALL", "false")
    # Importing Ultralytics changes the thread counts and patches Pillow; both are put back.
    threads, opener = (torch.get_num_threads(), cv2.getNumThreads()), PIL.Image.open
    from ultralytics.utils.metrics import ap_per_class

    torch.set_num_threads(threads[0])
    cv2.setNumThreads(threads[1])
    PIL.Image.open = opener
    precisions, classes = ap_per_class(hits[:, None], confidences, found, true)[5:7]
    return dict(zip(classes.tolist(), precisions[:, 0].tolist(), strict=True))
