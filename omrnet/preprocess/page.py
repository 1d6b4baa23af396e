"""A flattened page: what the later stages work on."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar, TypeVarTuple

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Floats, Image, Spaces
from omrnet.notation.staff import Staff
from omrnet.preprocess.levels import quantile

FINE = 20  # pixels to a staff space in a flat page's images
SIDE_MARGIN: Spaces = 6.0  # around the staves: room for a brace
END_MARGIN: Spaces = 10.0  # room for ledger lines, and the signs beyond them
INK_LEVELS = (170, 225)  # on a flat page, whose paper is 255 and whose solid ink is 0
LINE_SHARE = 0.3  # of the way from a staff line's darkest pixel to its palest: past the notes, before any gaps
_NUDGE: Spaces = 0.4  # small enough to stay in one cell of the mesh
_Arguments = TypeVarTuple("_Arguments")
_Answer = TypeVar("_Answer")


@dataclass(frozen=True)
class FlatPage:
    """``gray`` has white paper, and ``ink`` is its mask.

    ``mesh[row, column]`` is where the middle of that square staff space lies on the user's image.
    """

    gray: Image
    ink: Image
    staves: tuple[Staff, ...]
    mesh: Floats
    answers: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    @classmethod
    def of(cls, gray: Image, staves: tuple[Staff, ...], mesh: Floats) -> FlatPage:
        """Ledger lines and bar lines may be as faint as the staff lines, so those set what counts as ink."""
        rows = [round(y * FINE) for staff in staves for y in staff.line_heights]
        lines = np.median([quantile(gray[max(0, row - 2) : row + 3].min(axis=0), LINE_SHARE) for row in rows])
        level = float(np.clip((lines + 255) / 2, *INK_LEVELS))
        return cls(gray, cv2.threshold(gray, level, 255, cv2.THRESH_BINARY_INV)[1], staves, mesh)

    def to_image(self, points: Floats) -> Floats:
        """Take rows of (x, y) from staff spaces on this page to pixels on the user's image."""
        places = points - 0.5
        cell = places.astype(int).clip(0, np.array(self.mesh.shape[1::-1]) - 2)
        (column, row), (across, down) = cell.T, (places - cell).T[..., None]
        upper, lower = (self.mesh[r, column] * (1 - across) + self.mesh[r, column + 1] * across for r in (row, row + 1))
        return np.asarray(upper * (1 - down) + lower * down)

    def from_image(self, x: float, y: float) -> tuple[Spaces, Spaces]:
        """The place on this page that is nearest to a pixel of the user's image."""
        row, column = np.unravel_index(np.square(self.mesh - (x, y)).sum(axis=2).argmin(), self.mesh.shape[:2])
        place = np.array([column + 0.5, row + 0.5])
        here, *beside = self.to_image(place + np.array([(0, 0), (_NUDGE, 0), (0, _NUDGE)]))
        step = np.linalg.lstsq((np.array(beside) - here).T / _NUDGE, np.array([x, y]) - here)[0].clip(-1, 1)
        return float(place[0] + step[0]), float(place[1] + step[1])

    def upside_down(self) -> FlatPage:
        height, width = self.mesh.shape[:2]
        staves = (
            replace(s, left=width - s.right, right=width - s.left, middle=height - s.middle) for s in self.staves[::-1]
        )
        gray, ink = (np.ascontiguousarray(image[::-1, ::-1]) for image in (self.gray, self.ink))
        return FlatPage(gray, ink, tuple(staves), self.mesh[::-1, ::-1])


def cached_on_page(question: Callable[[FlatPage, *_Arguments], _Answer]) -> Callable[[FlatPage, *_Arguments], _Answer]:
    """Keep the answer to a question about a page's ink with the page: after a correction, most are asked again."""

    def ask(page: FlatPage, *arguments: *_Arguments) -> _Answer:
        key = question, arguments
        if key not in page.answers:
            page.answers[key] = question(page, *arguments)
        answer: _Answer = page.answers[key]
        return answer

    return ask


def crop(image: Image, box: Box) -> Image:
    """The pixels of a flat page's image inside a box in staff spaces."""
    left, top, right, bottom = (max(0, round(edge * FINE)) for edge in box.edges)
    return image[top:bottom, left:right]


def pixels_at(image: Image, xs: Floats, ys: Floats) -> Image:
    """The pixels of a flat page's image at places in staff spaces."""
    return np.asarray(image.take((ys * FINE).astype(int) * image.shape[1] + (xs * FINE).astype(int), mode="clip"))


def with_staves(page: FlatPage, staves: tuple[Staff, ...]) -> FlatPage:
    return page if staves == page.staves else _with_other_staves(page, staves)


@cached_on_page
def _with_other_staves(page: FlatPage, staves: tuple[Staff, ...]) -> FlatPage:
    return replace(page, staves=staves)
