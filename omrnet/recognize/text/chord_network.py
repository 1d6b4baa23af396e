"""Running the chord reader: a small detector of the signs that chord symbols and figured bass are made of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import cv2
import numpy as np

from omrnet.notation.chord_signs import ROOTS, SPELLINGS
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.staff import Staff
from omrnet.preprocess.page import FINE, FlatPage, crop
from omrnet.recognize.bundle import CHORDS, Bundle, as_network
from omrnet.recognize.detector import detect
from omrnet.recognize.text.blots import are_inside

ABOVE: Spaces = 13.0  # a staff: its chord symbols may stand over diagrams
BELOW: Spaces = 8.0  # a staff, for its figures
INTO_STAFF: Spaces = 1.2
SIDE: Spaces = 2.0
OPENING: Spaces = 3.0  # of a staff, over which its bar number stands
FAINT = 0.15  # a sign of less presence is not even weighed
MIN_ODDS = 0.02  # of a sign's other readings
SAMPLE = Box(-2.0, -2.0, 3.5, 2.0)  # around a blot's left edge and middle
SAMPLES_ABOVE, SAMPLES_BELOW, SAMPLES_IN_ROW = 36, 24, 12
SURE_SAMPLE = 0.95
TELLING_SHARE, ENOUGH_TELLING = 0.1, 5  # of the samples; a few capitals of any text pass for roots
_TELLING = (*ROOTS, "6", "7")  # no fingering has these


@dataclass(frozen=True, slots=True, eq=False)
class ChordSign:
    """``readings`` has what it may spell, each with its chance, the likeliest first. It may be nothing: ""."""

    box: Box
    readings: tuple[tuple[str, float], ...]

    @property
    def text(self) -> str:
        return next(text for text, _ in self.readings if text)

    @property
    def chance(self) -> float:
        return next(chance for text, chance in self.readings if text)


class ChordNetwork:
    def __init__(self, bundle: Bundle, threads: int | None = None) -> None:
        self._card = bundle.cards[CHORDS]
        self._network = as_network(bundle.fastest_session(CHORDS, threads))

    @classmethod
    def of(cls, bundle: Bundle, threads: int | None = None) -> ChordNetwork | None:
        """It does not depend on the detector, so a bundle that has none borrows the shipped one."""
        owner = bundle if CHORDS in bundle.cards else Bundle.open()
        return cls(owner, threads) if CHORDS in owner.cards else None

    def signs_on(self, page: FlatPage, capitals: Sequence[Box]) -> list[ChordSign]:
        """Most pages have no chords, which a look at some of their ``capitals`` shows for a fraction of the time."""
        if not (samples := _nearest_to_staves(page, capitals)):
            return []
        telling = sum(s.text in _TELLING and s.chance > SURE_SAMPLE for s in self.find(_sheet_of(page, samples)))
        has_chords = telling >= min(ENOUGH_TELLING, TELLING_SHARE * len(samples))
        return self.signs_in(page, _bands(page.staves)) if has_chords else []

    def signs_in(self, page: FlatPage, areas: Iterable[Box]) -> list[ChordSign]:
        """Where two areas overlap, the first has the say."""
        signs: list[ChordSign] = []
        for area in areas:
            found = self.find(crop(page.gray, area), max(0, area.left), max(0, area.top))
            signs += compress(found, ~are_inside([sign.box for sign in found], [sign.box for sign in signs]))
        return signs

    def find(self, gray: Image, left: Spaces = 0, top: Spaces = 0) -> list[ChordSign]:
        """The signs in a piece of a flat page."""
        scale = self._card.pixels_per_space
        if min(gray.shape) < FINE:
            return []
        found = detect(
            self._network, cv2.resize(gray, None, fx=scale / FINE, fy=scale / FINE, interpolation=cv2.INTER_AREA)
        )
        signs = []
        for edges, presence, odds in zip(found.boxes.tolist(), found.presence.tolist(), found.odds, strict=True):
            if presence >= FAINT:
                likely = np.flatnonzero(odds >= min(MIN_ODDS, odds.max()))
                readings = [(SPELLINGS.get(self._card.classes[i], "?"), presence * float(odds[i])) for i in likely]
                readings.append(("", (1 - presence) * self._card.threshold / (1 - self._card.threshold)))
                box = Box(*edges).scaled(1 / scale).shifted(left, top)
                signs.append(ChordSign(box, tuple(sorted(readings, key=lambda reading: -reading[1]))))
        return signs


def _bands(staves: Sequence[Staff]) -> Iterator[Box]:
    """The paper above, between and below the staves."""
    left, right = max(0, min(s.left for s in staves) - SIDE), max(s.right for s in staves) + SIDE
    yield Box(left, max(0, staves[0].top - ABOVE), right, staves[0].top + INTO_STAFF)
    for upper, lower in pairwise(staves):
        yield Box(left, upper.bottom - INTO_STAFF, right, lower.top + INTO_STAFF)
    yield Box(left, staves[-1].bottom - INTO_STAFF, right, staves[-1].bottom + BELOW)


def _nearest_to_staves(page: FlatPage, capitals: Sequence[Box]) -> list[Box]:
    """The capitals that stand nearest over a staff, and those nearest under one."""

    def nearest(distances: Sequence[Spaces], reach: Spaces, count: int) -> list[Box]:
        return [capitals[i] for i in np.argsort(distances)[:count] if distances[i] < reach]

    margin = min(staff.left for staff in page.staves) + OPENING
    capitals = [box for box in capitals if box.x > margin]
    above = [min((s.top - box.y for s in page.staves if s.top > box.y), default=np.inf) for box in capitals]
    below = [min((box.y - s.bottom for s in page.staves if s.bottom < box.y), default=np.inf) for box in capitals]
    return list(dict.fromkeys(nearest(above, ABOVE, SAMPLES_ABOVE) + nearest(below, BELOW, SAMPLES_BELOW)))


def _sheet_of(page: FlatPage, chosen: Sequence[Box]) -> Image:
    """One picture of some blots, each with its surroundings."""
    rows, columns = divmod(np.arange(len(chosen)), SAMPLES_IN_ROW)
    sheet = np.full(
        ((rows.max() + 1) * round(SAMPLE.height * FINE), (columns.max() + 1) * round(SAMPLE.width * FINE)),
        255,
        np.uint8,
    )
    for row, column, box in zip(rows, columns, chosen, strict=True):
        source = crop(page.gray, SAMPLE.shifted(box.left, box.y))
        target = crop(sheet, SAMPLE.shifted(column * SAMPLE.width - SAMPLE.left, row * SAMPLE.height - SAMPLE.top))
        height, width = np.minimum(source.shape, target.shape)
        target[:height, :width] = source[:height, :width]
    return sheet
