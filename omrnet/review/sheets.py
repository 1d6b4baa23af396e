"""Pages kept in a form from which they can be decoded again."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from omrnet.decode import survey
from omrnet.decode.layout import System
from omrnet.notation.geometry import Floats
from omrnet.notation.result import Page
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import TextRow
from omrnet.preprocess.page import FlatPage, Staff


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

    def unpacked(self) -> FlatPage:
        gray, bits = (np.frombuffer(zlib.decompress(image), np.uint8) for image in (self.gray, self.ink))
        ink = np.unpackbits(bits, count=gray.size) * np.uint8(255)
        return FlatPage(gray.reshape(self.shape), ink.reshape(self.shape), self.staves, self.mesh)


@dataclass(frozen=True, eq=False)
class Leaf:
    """A page, or one side of a spread. The signs of its ``systems`` count in its own ``symbols``."""

    number: int
    packed: PackedPage
    rows: tuple[TextRow, ...]
    symbols: tuple[Symbol, ...] = ()
    systems: tuple[System, ...] = ()

    def holding(self, symbols: Sequence[Symbol], flat: FlatPage) -> Leaf:
        """This leaf, surveyed with other symbols. ``flat`` is its page, unpacked."""
        return replace(self, symbols=tuple(symbols), systems=tuple(survey(flat, symbols, self.number, 0, self.rows)))


@dataclass(frozen=True, eq=False)
class Sheet:
    """One picture. It has no leaves if it shows no staff, or could not be read."""

    page: Page
    leaves: tuple[Leaf, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str = ""
