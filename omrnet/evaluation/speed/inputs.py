"""The benchmark's inputs: one page, as a scan at two resolutions, as a photo, and as a book."""

from __future__ import annotations

from pathlib import Path
from random import Random

import cv2
import numpy as np
import PIL.Image

from omrnet.export.musicxml import to_musicxml
from omrnet.notation.geometry import Floats, Image
from omrnet.synthesis.compose import compose
from omrnet.synthesis.engrave import engrave

A4 = (3508, 2480)  # pixels down and across, at 300 dpi
PIXELS_PER_SPACE = 20.7  # of the usual 7 mm staff
PHOTO = (3000, 4000)  # pixels across and down
MAX_TILT = 0.5  # degrees
_PIANO_PIECE, _A4_WIDE_STYLE = 8, 9  # seeds


def engraved_page() -> Image:
    """An A4 page full of the composer's piano music."""
    sheet = engrave(to_musicxml(compose(_PIANO_PIECE, 30, tame=True)), Random(_A4_WIDE_STYLE), plain=True)
    between_systems = zip(sheet.staves[1::2], sheet.staves[2::2], strict=False)
    cuts = [round((upper.bottom + lower.top) / 2 * PIXELS_PER_SPACE) for upper, lower in between_systems]
    music = sheet.draw(PIXELS_PER_SPACE)[: max(cut for cut in cuts if cut <= A4[0]), : A4[1]]
    spare = np.subtract(A4, music.shape)
    return np.pad(music, [(side // 2, side - side // 2) for side in spare], constant_values=255)


def write_pictures(page: Image, folder: Path) -> dict[str, Path]:
    pictures = {
        "300 dpi page": ("page.png", page),
        "12 MP photo": ("photo.jpg", _photo(page)),
        "600 dpi scan": ("scan.png", cv2.resize(page, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC)),
    }
    for name, picture in pictures.values():
        PIL.Image.fromarray(picture).save(folder / name, quality=90)
    return {kind: folder / name for kind, (name, _) in pictures.items()}


def write_book(page: Image, count: int, folder: Path) -> Path:
    """A PDF of so many scans. Each lies a little differently, so that no page is the same to a cache."""
    rng, file, image = Random(1), folder / f"book{count}.pdf", PIL.Image.fromarray(page)
    first, *others = (
        image.rotate(rng.uniform(-MAX_TILT, MAX_TILT), PIL.Image.Resampling.BILINEAR, fillcolor=255)
        for _ in range(count)
    )
    first.save(file, save_all=True, append_images=others, resolution=300, quality=85)
    return file


def _photo(page: Image) -> Image:
    """In colour, in perspective, on a table, under uneven light, with grain."""
    height, width = page.shape
    corners = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    seen = np.array([(0.09, 0.05), (0.93, 0.03), (0.98, 0.96), (0.03, 0.97)]) * PHOTO
    scene = cv2.warpPerspective(
        page, cv2.getPerspectiveTransform(corners, seen.astype(np.float32)), PHOTO, borderValue=(90,)
    )
    lit: Floats = (
        cv2.GaussianBlur(scene, (0, 0), 1).astype(np.float32) * np.linspace(0.65, 0.9, PHOTO[0], dtype=np.float32) + 15
    )
    lit += 3 * np.random.default_rng(0).standard_normal(lit.shape, np.float32)
    return np.dstack([(lit * tint).clip(0, 255).astype(np.uint8) for tint in (1, 0.97, 0.9)])
