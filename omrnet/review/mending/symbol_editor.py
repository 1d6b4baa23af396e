"""The symbols of one leaf while they are being changed."""

from __future__ import annotations

from dataclasses import replace

from omrnet.notation.geometry import Box
from omrnet.notation.layout import Chord
from omrnet.notation.symbol import Pin, Symbol
from omrnet.review.scanned_pages import Leaf, unpacked


class SymbolEditor:
    """Indices are the leaf's own, and hold until ``finish``."""

    def __init__(self, leaf: Leaf) -> None:
        self.leaf, self.flat = leaf, unpacked(leaf.packed)
        self.symbols = dict(enumerate(leaf.symbols))
        self.chords = [chord for system in leaf.systems for line in system.lines for chord in line.chords]
        self._count = len(leaf.symbols)

    def put(self, index: int | None, name: str, box: Box, pin: Pin | None = None, mended: bool = True) -> int:
        """Set a symbol in the place of another, or with no index a new one."""
        if index is None:
            index, self._count = self._count, self._count + 1
        self.symbols[index] = Symbol(name, box, 1.0, (), self._on_image(box), self.leaf.number, mended, pin)
        return index

    def reshape(self, index: int, box: Box) -> None:
        """Move a symbol that follows another, and leave its class as sure or unsure as it was."""
        self.symbols[index] = replace(self.symbols[index], box=box, image_box=self._on_image(box))

    def _on_image(self, box: Box) -> Box:
        return Box.around(self.flat.to_image(box.corners).round(1))

    def remove(self, *indices: int) -> None:
        for index in indices:
            self.symbols.pop(index, None)

    def chords_with(self, index: int) -> list[Chord]:
        """There are two where voices share a head."""
        return [chord for chord in self.chords if any(sign.index == index for sign in chord.signs)]

    def finish(self, selected: int | None) -> tuple[Leaf, int | None]:
        """The new leaf, and the new index of a symbol."""
        kept = list(self.symbols)
        leaf = self.leaf.holding(list(self.symbols.values()))
        return leaf, kept.index(selected) if selected is not None and selected in kept else None
