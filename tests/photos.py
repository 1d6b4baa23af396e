"""What a camera does to a page."""

import cv2
import numpy as np


def photographed(page, angle=0.0, scale=1.0, tilt=(0.0, 0.0), table=255):
    """The page turned, scaled and tilted, and the matrix that did it. ``tilt`` is the loss of size over its length."""
    height, width = page.shape
    centre = np.array([[1, 0, -width / 2], [0, 1, -height / 2], [0, 0, 1]])
    lean = np.array([[1, 0, 0], [0, 1, 0], [tilt[0] / width, tilt[1] / width, 1]])
    matrix = np.vstack([cv2.getRotationMatrix2D((0, 0), angle, scale), (0, 0, 1)]) @ lean @ centre
    corners = cv2.perspectiveTransform(np.array([[(0, 0), (width, 0), (0, height), (width, height)]], float), matrix)[0]
    matrix = np.array([[1, 0, 40 - corners[:, 0].min()], [0, 1, 40 - corners[:, 1].min()], [0, 0, 1]]) @ matrix
    size = (np.ptp(corners, axis=0) + 80).astype(int).tolist()
    sharp = cv2.GaussianBlur(page, (0, 0), 0.4 / scale) if scale < 1 else page
    return cv2.warpPerspective(sharp, matrix, size, borderValue=(table,)), matrix


def curved(page, depth=45):
    """The page as it sinks into a book's binding."""
    ys, xs = np.indices(page.shape, np.float32)
    sink = np.exp(-4 * xs / page.shape[1])
    return cv2.remap(
        page, xs + 25 * sink, ys - depth * sink * (1.2 - ys / len(page)), cv2.INTER_LINEAR, borderValue=(255,)
    )


def lit(page, light):
    """The page under a light that is a function of x and y, each from 0 to 1."""
    ys, xs = np.indices(page.shape) / np.array(page.shape)[:, None, None]
    return (page * light(xs, ys)).clip(0, 255).astype(np.uint8)


def with_glare(page):
    ys, xs = np.indices(page.shape) / max(page.shape)
    veil = 0.65 * np.exp(-((xs - 0.55) ** 2 + (ys - 0.2) ** 2) / 0.02)
    return (page * 0.8 * (1 - veil) + 255 * veil).astype(np.uint8)


def with_bleed_through(page):
    back = cv2.GaussianBlur(np.roll(page[:, ::-1], 37, axis=0), (0, 0), 2)
    return np.minimum(page, 255 - (255 - back) // 5)


def with_hand(page):
    scene = np.pad(page, 150, constant_values=70)
    grain = np.random.default_rng(0).normal(0, 6, (scene.shape[0] // 3 + 1, 4))
    scene = np.where(scene == 70, 70 + cv2.resize(grain, scene.shape[::-1]), scene).astype(np.uint8)
    return cv2.ellipse(scene, (scene.shape[1] - 110, scene.shape[0] - 120), (130, 50), 40, 0, 360, (150,), -1)


def jpeg(page, quality):
    return cv2.imdecode(cv2.imencode(".jpg", page, [cv2.IMWRITE_JPEG_QUALITY, quality])[1], cv2.IMREAD_GRAYSCALE)
