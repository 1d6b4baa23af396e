"""What printing, age, pencils, scanners and cameras do to a page. Nothing here moves a symbol."""

from __future__ import annotations

import albumentations as A
import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image

PIXELS_PER_SPACE = 20  # the lengths below are in pixels at this scale


def degrade(clean: Image, seed: int, printed: bool = True) -> Image:
    """A page that is not ``printed`` is spared the press, which would turn its pencil to black or white."""
    rng = np.random.default_rng(seed)
    kind = rng.choice(["software", "plate", "photo"], p=[0.25, 0.45, 0.3])
    ink: Floats = 1 - clean.astype(np.float32) / 255
    if printed and (kind == "plate" or (kind == "photo" and rng.random() < 0.5)):
        ink = _add_dirt(_print(ink, rng), rng)
    if kind == "photo" or rng.random() < 0.15:
        ink = _age(ink, rng)
    page = ((1 - ink.clip(0, 1)) * 255).astype(np.uint8)
    strength = {"software": 0.3, "plate": 0.25, "photo": 0.7}[kind]
    capture = A.Compose(
        [
            A.Downscale((0.3, 0.7), {"downscale": cv2.INTER_AREA, "upscale": cv2.INTER_CUBIC}, p=strength),
            A.OneOf([A.GaussianBlur(sigma_limit=(0.6, 1.9)), A.MotionBlur((3, 7))], p=strength),
            A.RandomGamma((60, 160), p=0.5),
            A.GaussNoise((0.01, 0.06), p=0.7 * (kind == "photo")),
            A.ImageCompression(quality_range=(20, 80), p=strength),
        ],
        seed=seed,
    )
    return np.asarray(capture(image=page)["image"])


def clouds(shape: tuple[int, ...], size: float, rng: np.random.Generator) -> Floats:
    """Smooth noise of unit spread, with features about ``size`` pixels across."""
    coarse = rng.standard_normal((int(shape[0] / size) + 2, int(shape[1] / size) + 2), np.float32)
    return np.asarray(cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC), np.float32)


def _print(ink: Floats, rng: np.random.Generator) -> Floats:
    """Ink spreads into corners or starves on thin lines, and its edge is rough."""
    soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.6, 1.35))
    level = rng.uniform(0.22, 0.45) + 0.035 * clouds(ink.shape, 150, rng)
    grain = rng.uniform(0.02, 0.1) * clouds(ink.shape, rng.uniform(1.5, 4), rng) * (soft > 0.05)
    printed = ((soft + grain - level) * rng.uniform(4, 12) + 0.5).clip(0, 1) * (soft > 0.05)
    if rng.random() < 0.25:  # pinholes in solid black
        printed *= clouds(ink.shape, 2.5, rng) < rng.uniform(1.8, 2.8)
    return np.asarray(printed, np.float32)


def _add_dirt(ink: Floats, rng: np.random.Generator) -> Floats:
    height, width = ink.shape
    for _ in range(int(ink.size * rng.choice([0, 2e-5, 1e-4, 4e-4]))):
        axes = (int(rng.choice([0, 1, 1, 1, 2])), int(rng.choice([0, 1, 1, 2])))
        centre = (int(rng.integers(width)), int(rng.integers(height)))
        cv2.ellipse(ink, centre, axes, rng.uniform(0, 180), 0, 360, rng.uniform(0.5, 1), -1)
    pencil = np.zeros_like(ink)
    for _ in range(rng.choice([0, 0, 0, 4, 12])):
        turns = np.cumsum(rng.normal(rng.normal(0, 0.2), 0.3, rng.integers(8, 40))) + rng.uniform(0, 7)
        path = np.cumsum(6 * np.c_[np.cos(turns), np.sin(turns)], axis=0) + rng.uniform(0, (width, height))
        cv2.polylines(pencil, [path.astype(np.int32)], False, rng.uniform(0.2, 0.55), int(rng.integers(1, 4)))
    return np.maximum(ink, pencil)


def _age(ink: Floats, rng: np.random.Generator) -> Floats:
    """Fade the ink, let the back of the leaf show through, and light the paper unevenly."""
    back = np.roll(cv2.GaussianBlur(ink[:, ::-1], (0, 0), rng.uniform(1.5, 3)), rng.integers(20, 200), axis=0)
    ink = np.maximum(ink * rng.uniform(0.55, 1), back * rng.choice([0, rng.uniform(0.05, 0.25)]))
    light = rng.uniform(0.6, 0.95) + 0.09 * clouds(ink.shape, rng.uniform(200, 900), rng)
    return np.asarray(1 - (1 - ink) * light.clip(0.3, 1), np.float32)
