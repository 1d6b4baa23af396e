"""Pages kept in a form from which they can be decoded again."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from omrnet.corrections.kinds import Correction
from omrnet.notation.geometry import Floats
from omrnet.notation.profile import Profile
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import TextRow
from omrnet.preprocess.page import FlatPage
from omrnet.reader import PageSide, ReadPage, Sight


@dataclass(frozen=True, eq=False)
class PackedPage:
    """A flat page at a twentieth of its size, so that a whole book can stay open."""

    shape: tuple[int, ...]
    gray: bytes
    ink: bytes
    staves: tuple[Staff, ...]
    mesh: Floats

    @classmethod
    def of(cls, page: FlatPage) -> PackedPage:
        gray, ink = (zlib.compress(image.tobytes(), 1) for image in (page.gray, np.packbits(page.ink)))
        return cls(page.gray.shape, gray, ink, page.staves, page.mesh)


@lru_cache(maxsize=3)
def unpacked(page: PackedPage) -> FlatPage:
    """The pages in use stay unpacked, with all that the layout has found out about their ink."""
    gray, bits = (np.frombuffer(zlib.decompress(image), np.uint8) for image in (page.gray, page.ink))
    ink = np.unpackbits(bits, count=gray.size) * np.uint8(255)
    return FlatPage(gray.reshape(page.shape), ink.reshape(page.shape), page.staves, page.mesh)


@dataclass(frozen=True, eq=False)
class KeptSide(PageSide):
    """With all that it takes to lay it out again."""

    number: int
    packed: PackedPage
    rows: Sequence[TextRow]
    profile: Profile

    @classmethod
    def keeping(cls, sight: Sight, number: int) -> KeptSide:
        return cls((), (), (), (), number, PackedPage.of(sight.flat), sight.rows, sight.profile).holding(sight.symbols)

    def holding(self, symbols: Sequence[Symbol], corrections: Sequence[Correction] = ()) -> KeptSide:
        sight = Sight(unpacked(self.packed), symbols, self.rows, self.profile)
        return replace(self, **vars(PageSide.of(sight, self.number, corrections)))


@dataclass(frozen=True, eq=False)
class ScannedPage(ReadPage):
    sides: tuple[KeptSide, ...] = ()

    def warm_up(self) -> None:
        """Lay the page out while the user looks at it, so that the first edit is as quick as the rest."""
        for side in self.sides:
            if not unpacked(side.packed).answers:
                side.holding(side.symbols)
