"""The value of ``--pages``."""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass

import typer


@dataclass(frozen=True)
class PageRanges:
    ranges: tuple[range, ...]

    def __contains__(self, number: object) -> bool:
        return any(number in pages for pages in self.ranges)


def parse_pages(text: str) -> PageRanges:
    """Read ``1-3,7``, or ``5-`` for all from the fifth on."""
    ranges = []
    for piece in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,9})\s*(-\s*(\d{0,9})\s*)?", piece)
        pages = (
            range(int(match[1]), int(match[3] or sys.maxsize - 1 if match[2] else match[1]) + 1) if match else range(0)
        )
        if not pages or pages.start < 1:
            raise typer.BadParameter(f"{piece!r} is no page or range of pages; write them like 1-3,7")
        ranges.append(pages)
    return PageRanges(tuple(ranges))
