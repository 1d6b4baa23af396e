"""Pages and their stages, at a size for the screen."""

from __future__ import annotations

from functools import lru_cache

import cv2

from omrnet.notation.geometry import Image
from omrnet.notation.page import Page
from omrnet.review.session.scanner import Scanner, picture_of

MAX_SIDE = 3000  # pixels
QUALITY = 85


def original(page: Page) -> bytes:
    return _to_jpeg(picture_of(page, colour=True))


@lru_cache(maxsize=2)
def stages(scanner: Scanner, page: Page) -> dict[str, bytes]:
    return {name: _to_jpeg(picture) for name, picture in scanner.stages(page).items()}


def _to_jpeg(picture: Image) -> bytes:
    if (factor := MAX_SIDE / max(picture.shape)) < 1:
        size = max(1, round(picture.shape[1] * factor)), max(1, round(len(picture) * factor))
        picture = cv2.resize(picture, size, interpolation=cv2.INTER_AREA)
    picture = picture[..., ::-1] if picture.ndim == 3 else picture
    return cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, QUALITY])[1].tobytes()
