"""How Ultralytics is imported; its average precision; and the benchmark's baseline."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import cv2
import numpy as np
import PIL.Image
import torch
from numpy.typing import NDArray

from omrnet.cores import core_count
from omrnet.notation.geometry import Floats, Image

TILE = 640  # pixels: what YOLO11 is made for


@contextmanager
def undisturbed() -> Iterator[None]:
    """Ultralytics changes the thread counts and patches Pillow; both are put back."""
    os.environ.setdefault("YOLO_OFFLINE", "true")
    os.environ.setdefault("YOLO_AUTOINSTALL", "false")
    os.environ.setdefault("ULTRALYTICS_SAFE_LOAD", "true")  # or it would run what a YAML file names as its activation
    threads, opener = (torch.get_num_threads(), cv2.getNumThreads()), PIL.Image.open
    try:
        yield
    finally:
        torch.set_num_threads(threads[0])
        cv2.setNumThreads(threads[1])
        PIL.Image.open = opener


def average_precisions(
    hits: NDArray[np.bool_], confidences: Floats, found: NDArray[np.int64], true: NDArray[np.int64]
) -> dict[int, float]:
    """The AP of each class that occurs in ``true``."""
    with undisturbed():
        from ultralytics.utils.metrics import ap_per_class

    precisions, classes = ap_per_class(hits[:, None], confidences, found, true)[5:7]
    return dict(zip(classes.tolist(), precisions[:, 0].tolist(), strict=True))


def stock_detector() -> Callable[[Image], object]:
    """An untrained YOLO11n that goes over a gray page in tiles. They do not overlap, which flatters it."""
    with undisturbed():
        from ultralytics import YOLO

        model = YOLO("yolo11n.yaml")
        model.predict(np.zeros((TILE, TILE, 3), np.uint8), device="cpu", verbose=False)
    torch.set_num_threads(core_count())

    def detect(page: Image) -> object:
        colour = cv2.cvtColor(page, cv2.COLOR_GRAY2BGR)
        corners = [(top, left) for top in range(0, len(page), TILE) for left in range(0, page.shape[1], TILE)]
        tiles = (colour[top : top + TILE, left : left + TILE] for top, left in corners)
        return [model.predict(tile, imgsz=TILE, device="cpu", verbose=False) for tile in tiles]

    return detect
