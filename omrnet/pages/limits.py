"""How large an input may be. Each limit is checked from a file's headers, before any pixel is decoded."""

from __future__ import annotations

from omrnet.errors import LimitError

MAX_PIXELS = 200_000_000  # an A2 sheet at 600 dpi has 139 million
MAX_SIDE = 32_000  # pixels; OpenCV warps nothing longer
MAX_PAGES = 2_000


def check_size(name: str, width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise LimitError(
            f"{name}: {width} x {height} pixels is over the limit of {MAX_PIXELS // 10**6} megapixels a page"
        )
    if max(width, height) > MAX_SIDE:
        raise LimitError(f"{name}: {width} x {height} pixels is over the limit of {MAX_SIDE:,} pixels a side")


def check_page_count(name: str, count: int) -> None:
    if count > MAX_PAGES:
        raise LimitError(f"{name}: it has more pages than the limit of {MAX_PAGES:,}")
