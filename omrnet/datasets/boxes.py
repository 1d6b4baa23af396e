"""How a symbol is boxed for the detector, whoever labelled it. Lengths are in staff spaces."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.vocabulary import Family, family_of

MIN_SIDE: Spaces = 1.0  # thin things get a box that a cell of the detector's grid fits in
DOT_WIDTH: Spaces = 0.7  # narrower, or the boxes of a double dot would be taken for one
END_SIDE: Spaces = 1.4  # the box around the end of a long mark
MAX_BARLINE_GAP: Spaces = 1.3  # between the strokes of one double bar
_BARLINES = {"-": "Single", "--": "Double", "-#": "Final", "#-": "ReverseFinal", "#": "Final"}
_GROUPING_ENDS: dict[str, Spaces] = {"brace": 4.0, "bracket": 2.5}


@dataclass(frozen=True)
class Label:
    name: str
    box: Box

    def padded(self) -> Label:
        return Label(
            self.name, self.box.at_least(DOT_WIDTH if family_of(self.name) is Family.DOT else MIN_SIDE, MIN_SIDE)
        )


def end_box(x: Spaces, y: Spaces, height: Spaces = END_SIDE) -> Box:
    return Box.centred(x, y, END_SIDE, height)


def grouping_ends(kind: str, box: Box) -> Iterator[Label]:
    """The two ends of a ``brace`` or a ``bracket``."""
    yield Label(f"{kind}Top", Box(box.left, box.top, box.right, box.top + _GROUPING_ENDS[kind]))
    yield Label(f"{kind}Bottom", Box(box.left, box.bottom - _GROUPING_ENDS[kind], box.right, box.bottom))


def long_rest_ends(box: Box) -> Iterator[Label]:
    yield Label("restHBarLeft", end_box(box.left + 0.3, box.y, box.height))
    yield Label("restHBarRight", end_box(box.right - 0.3, box.y, box.height))


def barlines_of(staff: Box, strokes: Iterable[tuple[Box, bool]]) -> Iterator[Label]:
    """A label for each bar line of one staff, from the page's upright strokes and whether each is thick."""
    clusters: list[list[tuple[Box, bool]]] = []
    for box, thick in sorted(strokes, key=lambda stroke: stroke[0].x):
        if box.top < staff.top + 1 and box.bottom > staff.bottom - 1:
            if not clusters or box.x - clusters[-1][-1][0].x > MAX_BARLINE_GAP:
                clusters.append([])
            clusters[-1].append((Box(box.left, staff.top, box.right, staff.bottom), thick))
    for cluster in clusters:
        pattern = "".join("#" if thick else "-" for _, thick in cluster)
        yield Label("barline" + _BARLINES.get(pattern, "HeavyHeavy"), Box.union(box for box, _ in cluster))
