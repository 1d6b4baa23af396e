"""The symbols of one leaf while they are being changed."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.layout import Cell, Chord, Line
from omrnet.notation.remarks import ON_NOTES, Remark, Topic, remark_of
from omrnet.notation.symbol import Pin, Symbol
from omrnet.review.scanned_pages import Leaf, unpacked

REMARK_SIZE: Spaces = 0.2


class SymbolEditor:
    """Indices are the leaf's own, and hold until ``finish``."""

    def __init__(self, leaf: Leaf) -> None:
        self.leaf, self.flat = leaf, unpacked(leaf.packed)
        self.symbols = dict(enumerate(leaf.symbols))
        self.chords = [chord for system in leaf.systems for line in system.lines for chord in line.chords + line.cues]
        self._count = len(leaf.symbols)

    def put(self, index: int | None, name: str, box: Box, pin: Pin | None = None, mended: bool = True) -> int:
        """Set a symbol in the place of another, or with no index a new one."""
        if index is None:
            index, self._count = self._count, self._count + 1
        elif index in self.symbols:
            self._take_remarks_along(index, box)
        self.symbols[index] = Symbol(name, box, 1.0, (), self._on_image(box), self.leaf.number, mended, pin)
        return index

    def reshape(self, index: int, box: Box) -> None:
        """Move a symbol that follows another, and leave its class as sure or unsure as it was."""
        self._take_remarks_along(index, box)
        self.symbols[index] = replace(self.symbols[index], box=box, image_box=self._on_image(box))

    def _take_remarks_along(self, index: int, box: Box) -> None:
        for each in self.remarks_on(index, *ON_NOTES):
            self.symbols[each] = replace(self.symbols[each], box=box, image_box=self._on_image(box))

    def _on_image(self, box: Box) -> Box:
        return Box.around(self.flat.to_image(box.corners).round(1))

    def remove(self, *indices: int) -> None:
        """A note's remarks go with it."""
        for index in indices:
            for each in (*self.remarks_on(index, *ON_NOTES), index):
                self.symbols.pop(each, None)

    def remark_on(self, index: int, remark: Remark, text: str = "") -> None:
        self._remark(self.symbols[index].box, remark, text)

    def remark_in(self, line: Line, cell: Cell, remark: Remark, text: str = "") -> None:
        x = (max(cell.left, line.staff.left) + min(cell.right, line.staff.right)) / 2
        self._remark(Box.centred(x, line.staff.middle, REMARK_SIZE, REMARK_SIZE), remark, text)

    def _remark(self, box: Box, remark: Remark, text: str) -> None:
        index = self.put(None, remark.name, box)
        self.symbols[index] = replace(self.symbols[index], text=text)

    def remarks_on(self, index: int, *topics: Topic) -> list[int]:
        if index not in self.symbols or remark_of(self.symbols[index].name):
            return []
        return [each for each, box in self._remarks(topics) if box == self.symbols[index].box]

    def remarks_in(self, line: Line, topic: Topic, cell: Cell | None = None) -> list[int]:
        on_line = ((each, box) for each, box in self._remarks([topic]) if line.staff.distance_to(box.y) == 0)
        return [each for each, box in on_line if cell is None or cell.holds(box.x)]

    def _remarks(self, topics: Collection[Topic]) -> list[tuple[int, Box]]:
        mended = ((index, symbol) for index, symbol in self.symbols.items() if symbol.mended)
        return [(i, symbol.box) for i, symbol in mended if (each := remark_of(symbol.name)) and each.topic in topics]

    def withdraw(self, indices: Iterable[int], remark: Remark) -> None:
        """Remove those that say this."""
        self.remove(*[index for index in indices if self.symbols[index].name == remark.name])

    def chords_with(self, index: int) -> list[Chord]:
        """There are two where voices share a head."""
        return [chord for chord in self.chords if any(sign.index == index for sign in chord.signs)]

    def finish(self, selected: int | None) -> tuple[Leaf, int | None]:
        """The new leaf, and the new index of a symbol."""
        kept = list(self.symbols)
        leaf = self.leaf.holding(list(self.symbols.values()))
        return leaf, kept.index(selected) if selected is not None and selected in kept else None
