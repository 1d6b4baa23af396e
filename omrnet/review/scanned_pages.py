"""Pages kept in a form from which they can be decoded again."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from omrnet.decode.rhythm.solved_bars import Memory
from omrnet.notation.geometry import Floats
from omrnet.notation.layout import System
from omrnet.notation.result import Page
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import TextRow
from omrnet.preprocess.page import FlatPage
from omrnet.survey import survey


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
    """The pages in use stay unpacked, with all that the decoder has found out about their ink."""
    gray, bits = (np.frombuffer(zlib.decompress(image), np.uint8) for image in (page.gray, page.ink))
    ink = np.unpackbits(bits, count=gray.size) * np.uint8(255)
    return FlatPage(gray.reshape(page.shape), ink.reshape(page.shape), page.staves, page.mesh)


@dataclass(frozen=True, eq=False)
class Leaf:
    """A page, or one side of a spread. The signs of its ``systems`` count in its own ``symbols``."""

    number: int
    packed: PackedPage
    rows: tuple[TextRow, ...]
    symbols: tuple[Symbol, ...] = ()
    systems: tuple[System, ...] = ()
    memory: Memory = field(default_factory=dict)
    handwritten: bool = False

    def holding(self, symbols: Sequence[Symbol]) -> Leaf:
        """This leaf, surveyed with other symbols."""
        flat = unpacked(self.packed)
        found = survey(flat, symbols, self.number, 0, self.rows, self.handwritten)
        systems = (replace(each, memory=self.memory) for each in found)
        return replace(self, symbols=tuple(symbols), systems=tuple(systems))


@dataclass(frozen=True, eq=False)
class ScannedPage:
    """One picture. It has no leaves if it shows no staff, or could not be read."""

    page: Page
    leaves: tuple[Leaf, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str = ""

    def warm_up(self) -> None:
        """Survey the page while the user looks at it, so that the first edit is as quick as the rest."""
        for leaf in self.leaves:
            if not unpacked(leaf.packed).answers:
                leaf.holding(leaf.symbols)
