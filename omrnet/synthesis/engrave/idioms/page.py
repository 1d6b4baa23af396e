"""A drawing that is being dressed, seen as bars and chords."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from random import Random

from omrnet.notation.geometry import Box, Spaces
from omrnet.synthesis.engrave.rework import is_stem
from omrnet.synthesis.engrave.room import Room
from omrnet.synthesis.engrave.shapes import Shape, box_of, chords_of, grouped, shifted
from omrnet.synthesis.engrave.typeface import Typeface
from omrnet.synthesis.genre import PageStyle, StaffKind, StaffPlan


@dataclass(frozen=True)
class Chord:
    """The heads of a chord from the top down, and its stem."""

    heads: list[Shape]
    stem: Shape | None

    @property
    def box(self) -> Box:
        return box_of(self.heads)


@dataclass(frozen=True)
class StaffBar:
    """One bar of one staff. ``box`` is that of its lines, and ``staff`` counts from the top of the system."""

    shapes: list[Shape]
    box: Box
    staff: int
    plan: StaffPlan

    def with_role(self, *roles: str) -> list[Shape]:
        return [shape for shape in self.shapes if shape.role in roles]

    @property
    def chords(self) -> list[Chord]:
        found = []
        for group in chords_of(self.shapes):
            if heads := sorted((shape for shape in group if shape.role == "notehead"), key=lambda head: head.box.y):
                found.append(Chord(heads, next(filter(is_stem, group), None)))
        return sorted(found, key=lambda chord: chord.box.x)

    def step_of(self, head: Shape) -> int:
        return round(2 * (self.box.y - head.origin[1]))


@dataclass
class Page:
    shapes: list[Shape]
    style: PageStyle
    typeface: Typeface
    rng: Random

    def bars(self, *kinds: StaffKind) -> list[StaffBar]:
        """Those on staves of the given kinds, or of any."""
        found = []
        for group in grouped(self.shapes, "staff"):
            staff = int(group[0].groups["staff"].get("data-n", "1")) - 1
            plan, lines = self.style.plan_of(staff), [shape for shape in group if shape.role == "staff"]
            if lines and (not kinds or plan.kind in kinds):
                found.append(StaffBar(group, box_of(lines), staff, plan))
        return found

    def rows(self) -> list[list[StaffBar]]:
        """The bars of each staff of each system, from the top of the page."""
        rows = defaultdict(list)
        for bar in self.bars():
            rows[round(bar.box.y, 1)].append(bar)
        return [rows[y] for y in sorted(rows)]

    def barline_shapes(self, bar: StaffBar) -> list[Shape]:
        """The strokes and repeat dots at either end of a bar, on its own staff."""
        measure = bar.shapes[0].groups.get("measure")
        own = (s for s in self.shapes if s.role == "barLine" and s.groups.get("measure") is measure)
        return [shape for shape in own if bar.box.top <= shape.box.y <= bar.box.bottom]

    def remove(self, shapes: Iterable[Shape]) -> None:
        gone = set(shapes)
        self.shapes = [shape for shape in self.shapes if shape not in gone]

    def font(self, *styles: str) -> Path:
        return self.typeface.text["jazz" if self.typeface.jazz else self.rng.choice(styles)]

    def place(self, shapes: list[Shape], room: Room, way: int, reach: Spaces = 4.0) -> bool:
        """Add shapes at the first free place up (-1) or down (1) from where they are, if there is one."""
        box, moves = box_of(shapes), (way * halves / 2 for halves in range(int(2 * reach) + 1))
        move = next((move for move in moves if room.claim(box.shifted(0, move), over_staff=False)), None)
        if move is not None:
            self.shapes += shifted(shapes, 0, move)
        return move is not None
