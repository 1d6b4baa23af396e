"""What printing, age, pencils, scanners and cameras do to a page. Nothing here moves a symbol."""

from __future__ import annotations

import albumentations as A
import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image

PIXELS_PER_SPACE = 20  # the lengths below are in pixels at this scale

# The ranges of the ink's spread, of its blur, and of the level at which it prints: starved, usual, heavy, flooded.
_INKINGS = (
    ((0, 0), (0.6, 1.1), (0.45, 0.62)),
    ((0, 0), (0.6, 1.35), (0.22, 0.45)),
    ((0.2, 1.0), (0.9, 1.9), (0.3, 0.48)),
    ((0.8, 1.7), (1.2, 2.5), (0.33, 0.5)),
)
_INKING_SHARES = {
    "plate": (0.1, 0.45, 0.24, 0.21),
    "photo": (0.1, 0.75, 0.15, 0),
}  # flooded and blurred is past reading
_ONE_PIXEL = np.ones((3, 3), np.uint8)


def degrade(clean: Image, seed: int, printed: bool = True) -> Image:
    """A page that is not ``printed`` is spared the press, which would turn its pencil to black or white."""
    rng = np.random.default_rng(seed)
    kind = rng.choice(["software", "plate", "photo"], p=[0.27, 0.51, 0.22])
    ink: Floats = 1 - clean.astype(np.float32) / 255
    if printed and (kind == "plate" or (kind == "photo" and rng.random() < 0.4)):
        ink = _add_dirt(_print(ink, _INKING_SHARES[kind], rng), rng)
    elif printed and rng.random() < 0.12:
        ink = _add_dirt(ink, rng)
    if kind == "photo" and rng.random() < 0.3:  # a hand that shakes sideways pales the stems, and not the staff
        ink = np.asarray(cv2.GaussianBlur(ink, (0, 0), rng.uniform(1.2, 2.8), sigmaY=0.5), np.float32)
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


def _print(ink: Floats, shares: tuple[float, ...], rng: np.random.Generator) -> Floats:
    """Ink spreads into corners or starves on thin lines, and its edge is rough."""
    spread, blur, threshold = _INKINGS[rng.choice(len(_INKINGS), p=shares)]
    flood = rng.uniform(*spread)
    while flood > 0:
        share, flood = min(flood, 1), flood - 1
        ink = np.asarray(cv2.addWeighted(cv2.dilate(ink, _ONE_PIXEL), share, ink, 1 - share, 0), np.float32)
    soft = cv2.GaussianBlur(ink, (0, 0), rng.uniform(*blur))
    level = rng.uniform(*threshold) + 0.035 * clouds(ink.shape, 150, rng)
    grain = rng.uniform(0.02, 0.1) * clouds(ink.shape, rng.uniform(1.5, 4), rng) * (soft > 0.05)
    printed = ((soft + grain - level) * rng.uniform(4, 12) + 0.5).clip(0, 1) * (soft > 0.05)
    if rng.random() < 0.25:  # pinholes in solid black
        printed *= clouds(ink.shape, 2.5, rng) < rng.uniform(1.8, 2.8)
    if rng.random() < 0.2:  # worn patches, in which thin lines break up
        is_worn = clouds(ink.shape, 120, rng) + 0.6 * clouds(ink.shape, 9, rng) > rng.uniform(0.9, 1.6)
        printed *= ~is_worn | (cv2.GaussianBlur(printed, (0, 0), 3) > 0.5)
    return np.asarray(printed, np.float32)


def _add_dirt(ink: Floats, rng: np.random.Generator) -> Floats:
    height, width = ink.shape
    count = int(ink.size * rng.choice([0, 0, 2e-5, 2e-5, 1e-4, 4e-4, 1e-3]))
    centres, radii = rng.integers((width, height), size=(count, 2)), rng.choice([0, 0, 1, 1, 1, 1, 2, 2, 3], (count, 2))
    for centre, axes, tone in zip(
        centres.tolist(), radii.tolist(), rng.uniform(0.5, 1.5, count).clip(0, 1), strict=True
    ):
        cv2.ellipse(ink, centre, (min(axes[0], 2), axes[1]), centre[0] % 180, 0, 360, tone, -1)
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
