"""Turning a page so that its staves run level."""

from __future__ import annotations

import math

import cv2
import numpy as np

from omrnet.notation.geometry import Floats, Image
from omrnet.preprocess.levels import quantile

MAX_SKEW = np.radians(50)  # beyond this the staves count as lying on their side
MAX_STRIDE = 1.42  # pixels between those that interpolation takes; with more, a hairline can fall between
SAME_SCALE = 0.95  # a smaller reduction is not worth the blur
_MAX_POINTS = 2000


def skew_of(points: Floats, space: float) -> float:
    """The angle along which points on the middle lines of staves line up best."""
    points = points[:: len(points) // _MAX_POINTS + 1]

    def sharpness(angle: float) -> float:
        heights = (points[:, 1] * np.cos(angle) - points[:, 0] * np.sin(angle)) / space
        counts = np.convolve(np.bincount(((heights - heights.min()) * 2).astype(int)), (1, 2, 1))
        return float(counts @ counts)

    coarse = max(sorted(np.linspace(-MAX_SKEW, MAX_SKEW, 201), key=abs), key=sharpness)
    return float(max(coarse + np.radians(sorted(np.linspace(-0.5, 0.5, 21), key=abs)), key=sharpness))


def shrink(gray: Image, factor: float) -> tuple[Image, Floats]:
    """The image reduced by a factor (never enlarged), and the 3x3 matrix that takes points into it."""
    if factor > SAME_SCALE:
        return gray, np.eye(3)
    height, width = gray.shape
    size = max(1, round(width * factor)), max(1, round(height * factor))
    return reduced(gray, size), np.diag([size[0] / width, size[1] / height, 1])


def reduced(gray: Image, size: tuple[int, int]) -> Image:
    """Close to averaging over each new pixel's area, and several times as quick: OpenCV halves an image fast."""
    halvings = max(0, math.ceil(math.log2(gray.shape[1] / size[0] / MAX_STRIDE)))
    if halvings > 1 and min(gray.shape) > 1:
        return reduced(_halved(gray), size)
    gray = cv2.resize(gray, (size[0] << halvings, size[1] << halvings), interpolation=cv2.INTER_LINEAR)
    for _ in range(halvings):
        gray = _halved(gray)
    return gray


def _halved(gray: Image) -> Image:
    return cv2.resize(gray, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def deskew(gray: Image, angle: float, factor: float) -> tuple[Image, Floats]:
    """The image turned level and scaled, and the 3x3 matrix that takes points into it."""
    small, reduction = shrink(gray, factor)
    cos, sin = np.cos(angle) * factor, np.sin(angle) * factor
    turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    height, width = gray.shape
    corners = transform(turn, np.array([(0, 0), (width, 0), (0, height), (width, height)], float))
    turn[:2, 2] = -corners.min(axis=0)
    matrix = (turn @ np.linalg.inv(reduction))[:2]
    matrix[:, 2] += matrix[:, :2].sum(axis=1) / 2 - 0.5  # OpenCV measures from a pixel's centre
    size = np.ceil(np.ptp(corners, axis=0)).astype(int).tolist()
    return cv2.warpAffine(small, matrix, size, borderValue=(quantile(small[::8], 0.5),)), turn


def transform(matrix: Floats, points: Floats) -> Floats:
    """Apply an affine 3x3 matrix to an array whose last axis is (x, y)."""
    return points @ matrix[:2, :2].T + matrix[:2, 2]
