"""Corrected pages as training data, in the layout that ``scripts/train.py data=yolo`` takes."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from omrnet.datasets.boxes import Label
from omrnet.datasets.store import store_description, store_page
from omrnet.notation.geometry import Box
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.preprocess.page import FINE
from omrnet.review.session.scanned_pages import ScannedPage, unpacked

FOLDER = "training-data"


def save_pages(root: Path, name: str, scans: Iterable[ScannedPage]) -> int:
    """Write the flattened pages with their symbols, and give their count. Saving a page again replaces it."""
    sides = [(place, side) for scanned in scans for place, side in enumerate(scanned.sides, 1) if side.systems]
    for place, side in sides:
        gray = unpacked(side.packed).gray
        height, width = gray.shape
        labels = []
        for symbol in side.symbols:
            left, top, right, bottom = symbol.box.scaled(FINE).edges
            box = Box(max(0, left), max(0, top), min(width, right), min(height, bottom))
            if symbol.name in VOCABULARY and min(box.width, box.height) > 0:
                labels.append(Label(symbol.name, box))
        store_page(root, "train", f"{name}-{side.number}-{place}", gray, labels)
    if sides:
        store_description(root, FINE, {"labels": "model-labelled, then corrected on the review page"})
    return len(sides)
