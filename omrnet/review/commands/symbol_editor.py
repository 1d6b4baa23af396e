"""The symbols and corrections of one side of a page, while they are being changed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import TypeVar

from omrnet.corrections.kinds import BarId, Correction, OnBar, OnNote, StatedOctaves, StatedRhythm, StatedSlur, SymbolId
from omrnet.corrections.layout import corrected
from omrnet.corrections.places import locate
from omrnet.notation.geometry import Box
from omrnet.notation.layout import Chord, MeasureStack, SystemStaff
from omrnet.notation.symbol import Pin, Symbol
from omrnet.review.session.drafts import Draft
from omrnet.review.session.scanned_pages import KeptSide, unpacked

_Kind = TypeVar("_Kind", bound=Correction)


class SymbolEditor:
    """It knows symbols by their ids."""

    def __init__(self, draft: Draft, side: KeptSide) -> None:
        self.side, self.flat = side, unpacked(side.packed)
        self.symbols = {symbol.id: symbol for symbol in side.symbols}
        self.chords = [chord for system in side.systems for line in system.lines for chord in line.chords + line.cues]
        self._corrections = list(side.corrections)
        taken = [s.id for each in draft.sides if each.number == side.number for s in each.symbols]
        rhythms = (each.rhythm for each in side.corrections if isinstance(each, StatedRhythm))
        taken += [id for rhythm in rhythms for chord in rhythm.chords for id in chord.bodies]  # of deleted notes too
        self._new_ids = count(1 + max(taken))

    @property
    def new_ids(self) -> list[int]:
        return sorted(self.symbols.keys() - {symbol.id for symbol in self.side.symbols})

    def put(self, id: int | None, name: str, box: Box, pin: Pin | None = None, mended: bool = True) -> int:
        """Set a symbol in the place of another, or with no id a new one."""
        id = next(self._new_ids) if id is None else id
        self.symbols[id] = Symbol(name, box, 1.0, (), self._on_image(box), self.side.number, mended, pin, id)
        return id

    def reshape(self, id: int, box: Box) -> None:
        """Move a symbol that follows another, and leave its class as sure or unsure as it was."""
        self.symbols[id] = replace(self.symbols[id], box=box, image_box=self._on_image(box))

    def _on_image(self, box: Box) -> Box:
        return Box.around(self.flat.to_image(box.corners).round(1))

    def remove(self, *ids: int) -> None:
        """A note's corrections go with it."""
        for id in ids:
            self.symbols.pop(id, None)
            spans = [
                each
                for each in self._corrections
                if isinstance(each, StatedSlur | StatedOctaves) and each.until.id == id
            ]
            self.withdraw([*self.on_note(id, OnNote), *spans])

    def note(self, id: int) -> SymbolId:
        return SymbolId(self.side.number, id)

    def bar(self, line: SystemStaff, stack: MeasureStack) -> BarId:
        x = (max(stack.left, line.staff.left) + min(stack.right, line.staff.right)) / 2
        middle = self._on_image(Box.centred(x, line.staff.middle, 0, 0))
        return BarId(self.side.number, middle.x, middle.y)

    def state(self, correction: Correction, instead_of: Iterable[Correction] = ()) -> None:
        self.withdraw(instead_of)
        self._corrections.append(correction)

    def withdraw(self, corrections: Iterable[Correction]) -> None:
        gone = set(corrections)
        self._corrections = [each for each in self._corrections if each not in gone]

    def on_note(self, id: int, kind: type[_Kind]) -> list[_Kind]:
        return [each for each in self._corrections if isinstance(each, kind) and each.at == self.note(id)]

    def on_line(self, line: SystemStaff, kind: type[_Kind], stack: MeasureStack | None = None) -> list[_Kind]:
        """In any of its bars, or in one."""
        own = (each for each in self._corrections if isinstance(each, kind))
        found = ((each, locate(each.at, self.side.systems)) for each in own if isinstance(each.at, BarId))
        return [each for each, bar in found if bar and bar.line is line and stack in (None, bar.stack)]

    def restate(self, correction: OnBar, line: SystemStaff, stack: MeasureStack | None = None) -> None:
        """In place of any of its kind on that line, or in that bar of it."""
        self.state(correction, self.on_line(line, type(correction), stack))

    def chords_with(self, id: int) -> list[Chord]:
        """There are two where voices share a head."""
        return [chord for chord in self.chords if any(sign.id == id for sign in chord.signs)]

    def finish(self) -> KeptSide:
        are_symbols_the_same = tuple(self.symbols.values()) == self.side.symbols
        changed = set(self._corrections) ^ set(self.side.corrections)
        stated = [each for each in self._corrections if each in changed]
        if are_symbols_the_same and stated and all(isinstance(each, StatedRhythm) for each in changed):  # no new layout
            systems = corrected(self.side.systems, stated)
            return replace(self.side, corrections=tuple(self._corrections), systems=systems)
        return self.side.holding(list(self.symbols.values()), self._corrections)
