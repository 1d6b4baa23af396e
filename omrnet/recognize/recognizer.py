"""From a flat page to its symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

import cv2
import numpy as np

from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Guess, Symbol
from omrnet.notation.tablature import with_strings
from omrnet.preprocess.page import END_MARGIN, FINE, SIDE_MARGIN, FlatPage, crop
from omrnet.recognize.bundle import Bundle, as_network, shrink_arena
from omrnet.recognize.class_priors import with_class_priors
from omrnet.recognize.classifier import reconsider
from omrnet.recognize.detector import GRID, Detections, detect
from omrnet.recognize.multiscale import detect_twice

RUNNERS_UP = 3
MIN_RUNNER_UP = 0.005
USUAL_SIZES = (0.87, 1.18)  # a staff outside these is read again, scaled to full size
STAFF_REACH: Spaces = 7.0  # from the middle of such a staff, in its own spaces


class Recognizer:
    """Holds the two networks of a bundle."""

    def __init__(self, bundle: Bundle, threads: int | None = None) -> None:
        self._detector_card, self._classifier_card = bundle.cards["detector"], bundle.cards["classifier"]
        self.sure = self._detector_card.calibrated.thresholds
        self._detector_session = bundle.fastest_session("detector", threads)
        self._detector = as_network(self._detector_session)
        self._classifier = as_network(bundle.fastest_session("classifier", threads))

    def release_memory(self) -> None:
        """Give back what the detector keeps for its next page. Taking it again costs a little time."""
        shrink_arena(self._detector_session, np.zeros((1, 1, GRID, GRID), np.uint8))

    def recognize(
        self, page: FlatPage, number: int = 1, threshold: float | None = None, zoom: float = 1.0, first_id: int = 0
    ) -> list[Symbol]:
        """The symbols of a page, each with its box on the user's image too. A ``zoom`` above 1 looks closer."""
        music = _around_staves(page)
        find = partial(self.find, threshold=threshold, twice=self._detector_card.is_for_handwriting)
        symbols = find(crop(page.gray, music), 1 / zoom, corner=(music.left, music.top))
        for size, band in _odd_bands(page, with_strings(page.staves, symbols)):
            seen = Box(0, max(0, band.top - STAFF_REACH), band.right, band.bottom + STAFF_REACH)
            again = find(crop(page.gray, seen), size / zoom, corner=(0, seen.top))
            symbols = [s for s in symbols if not band.top <= s.box.y < band.bottom]
            symbols += [s for s in again if band.top <= s.box.y < band.bottom]
        return _placed(symbols, page, number, first_id) if symbols else []

    def find(
        self,
        gray: Image,
        size: float = 1.0,
        threshold: float | None = None,
        corner: tuple[Spaces, Spaces] = (0, 0),
        twice: bool = False,
    ) -> list[Symbol]:
        """The symbols in a piece of a flat page, which begins at ``corner`` and has staves of a given size."""
        coarse, fine = (card.pixels_per_space / size for card in (self._detector_card, self._classifier_card))
        names, pixels = self._detector_card.classes, _scaled(gray, coarse)
        found = detect_twice(self._detector, pixels, names) if twice else detect(self._detector, pixels)
        found = Detections(found.boxes * fine / coarse, found.presence, found.odds)
        found = with_class_priors(found, names)
        found = reconsider(found, names, _scaled(gray, fine), self._classifier, self._classifier_card)
        kept = found.presence >= (threshold or self._detector_card.threshold)
        chances = (found.odds * found.presence[:, None])[kept].astype(float).round(4)
        boxes = (found.boxes[kept].astype(float) / fine + np.tile(corner, 2)).round(3)
        ranks = np.argsort(-chances, axis=1)[:, : RUNNERS_UP + 1]
        symbols = []
        for edges, ranked, odds in zip(
            boxes.tolist(), ranks.tolist(), np.take_along_axis(chances, ranks, 1).tolist(), strict=True
        ):
            others = zip(ranked[1:], odds[1:], strict=True)
            guesses = tuple(Guess(names[index], chance) for index, chance in others if chance >= MIN_RUNNER_UP)
            symbols.append(Symbol(names[ranked[0]], Box(*edges), _shared(odds[0]), guesses))
        return symbols


@lru_cache(maxsize=50_000)
def _shared(rounded: float) -> float:
    """One object for each value: a book has millions of these numbers, and few that differ."""
    return rounded


def _placed(symbols: list[Symbol], page: FlatPage, number: int, first_id: int) -> list[Symbol]:
    """In reading order, each with its page, its id and its box on the user's image."""
    edges = np.array([symbol.box.edges for symbol in symbols])
    xs, ys = ((edges[:, :2] + edges[:, 2:]) / 2).T
    nearest = abs(ys[:, None] - [staff.middle for staff in page.staves]).argmin(axis=1)
    corners = page.to_image(edges[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 2)).round(1).reshape(-1, 4, 2)
    seen = np.hstack([corners.min(axis=1), corners.max(axis=1)]).tolist()
    order = enumerate(np.lexsort((xs, nearest)).tolist(), first_id)
    placed = ((symbols[index], Box(*map(_shared, seen[index])), id) for id, index in order)
    return [Symbol(s.name, s.box, s.confidence, s.runners_up, box, number, id=id) for s, box, id in placed]


def _around_staves(page: FlatPage) -> Box:
    """The margins beyond this hold only text."""
    box = Box.union(Box(staff.left, staff.top, staff.right, staff.bottom) for staff in page.staves)
    left, top = max(0, round(box.left - SIDE_MARGIN)), max(0, round(box.top - END_MARGIN))
    return Box(left, top, round(box.right + SIDE_MARGIN), round(box.bottom + END_MARGIN))


def _scaled(gray: Image, pixels_per_space: float) -> Image:
    factor = pixels_per_space / FINE
    if factor == 1:
        return gray
    return cv2.resize(
        gray, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA if factor < 1 else cv2.INTER_LINEAR
    )


def has_usual_size(staff: Staff) -> bool:
    return USUAL_SIZES[0] <= staff.size <= USUAL_SIZES[1]


def _odd_bands(page: FlatPage, staves: Sequence[Staff]) -> Iterator[tuple[float, Box]]:
    """Each staff of an unusual size, with the band of the page that is nearer to it than to any other."""
    for staff in staves:
        if not has_usual_size(staff):
            above = [(other.bottom + staff.top) / 2 for other in page.staves if other.middle < staff.middle]
            below = [(other.top + staff.bottom) / 2 for other in page.staves if other.middle > staff.middle]
            reach = (STAFF_REACH - 2) * staff.size + (staff.bottom - staff.top) / 2
            yield (
                staff.size,
                Box(0, max([staff.middle - reach, *above]), page.mesh.shape[1], min([staff.middle + reach, *below])),
            )
