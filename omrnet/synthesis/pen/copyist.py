"""Going over an engraved sheet, symbol by symbol, and keeping the labels true."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from omrnet.datasets.boxes import Label
from omrnet.notation.geometry import Box, Image, Spaces
from omrnet.notation.vocabulary import Family, family_of
from omrnet.synthesis.engrave import Sheet
from omrnet.synthesis.engrave.labels import label, staff_boxes
from omrnet.synthesis.engrave.rework import is_stem
from omrnet.synthesis.engrave.shapes import Shape, box_of, grouped, line
from omrnet.synthesis.pen.additions import more_c_clefs, rests_for_clefs, rests_of_other_voices, slurs_from_grace_notes
from omrnet.synthesis.pen.lines import CURVES, rule, write_barlines, write_curves, write_groupings
from omrnet.synthesis.pen.notes import write_notes
from omrnet.synthesis.pen.paper import put_on_paper
from omrnet.synthesis.pen.signs import is_sign, write_arpeggio, write_signs
from omrnet.synthesis.pen.spacing import nearest_row, space_unevenly
from omrnet.synthesis.pen.strokes import Stroke
from omrnet.synthesis.pen.words import write_over_staff, write_words
from omrnet.synthesis.pen.writer import Writer

PENCIL_CHANCE = 0.33
RULED_CHANCE = 0.12  # that the writer draws the staves too
TYPED_CHANCE = 0.12  # that the words keep their font
CHORD_ROW_CHANCE = 0.5  # that a lone staff with no words is given chord symbols
FINGERED_CHANCE = 0.15  # that the fingerings are copied too
STAFF_LINE: tuple[Spaces, Spaces] = (0.045, 0.13)  # manuscript paper is ruled more finely than music is printed
_NOTE_ROLES = ("notehead", "flag", "beam", "ledgerLines")
_WRITTEN_ROLES = (*_NOTE_ROLES, *CURVES, "staff", "system", "barLine", "grpSym", "arpeg")


@dataclass(frozen=True)
class Manuscript:
    """A page by hand. ``printed`` was on the paper before; ``stamped`` is written, but keeps its printed shape."""

    strokes: list[Stroke]
    printed: list[Shape]
    stamped: list[Shape]
    labels: list[Label]
    page: Box
    pencil: bool = False

    def draw(self, pixels_per_space: float, seed: int) -> Image:
        return put_on_paper(
            self.strokes, [*self.printed, *self.stamped], self.page, pixels_per_space, seed, self.pencil
        )


def copy_out(
    sheet: Sheet, rng: Random, for_training: bool = False, lead_sheet: bool = False, pencil_share: float = PENCIL_CHANCE
) -> Manuscript:
    """The sheet's shapes are used up. ``for_training``, each staff has a writer of its own, and signs are added."""
    shapes, pencil = sheet.shapes, rng.random() < pencil_share
    page = space_unevenly(shapes, sheet.page, rng)
    if rng.random() > FINGERED_CHANCE:
        shapes = [shape for shape in shapes if family_of(shape.label or "") is not Family.FINGERING]
    if for_training:
        shapes = list(rests_for_clefs(shapes, rng))
        shapes = [*more_c_clefs(shapes, rng), *rests_of_other_voices(shapes, rng), *slurs_from_grace_notes(shapes, rng)]
    ruled, typed, thickness = rng.random() < RULED_CHANCE, rng.random() < TYPED_CHANCE, rng.uniform(*STAFF_LINE)
    copy, writer = Manuscript([], [], [], [], page, pencil), Writer(rng, pencil)
    for system in _systems(shapes):
        writer = Writer(rng, pencil) if for_training else writer
        staves = staff_boxes(system)
        words = [shape for shape in system if shape.role == "text" and not shape.label]
        rest = [shape for shape in system if not _is_written(shape) and (typed or shape not in words)]
        for row in _rows(system, staves) if for_training else [system]:
            own = Writer(rng, pencil) if for_training else writer
            own.strokes = writer.strokes
            copy.labels.extend(found.padded() for found in _write_staff(row, staves, own))
        copy.labels.extend(found.padded() for found in _write_across(system, staves, writer))
        copy.labels.extend(label(rest))
        copy.stamped.extend(_trace_lines(rest, writer))
        write_words([] if typed else words, writer, lead_sheet)
        if for_training and len(staves) == 1 and not words and rng.random() < CHORD_ROW_CHANCE:
            write_over_staff(staves[0], writer)
        paper = [Box(staff.left - rng.uniform(0, 0.8), staff.top, page.right - 1, staff.bottom) for staff in staves]
        if ruled:
            rule(paper, writer)
        else:
            copy.printed.extend(_ruling(paper, thickness))
        copy.strokes.extend(writer.strokes)
        writer.strokes = []
    return copy


def _systems(shapes: list[Shape]) -> list[list[Shape]]:
    """The shapes of each system, with those that were added near it."""
    systems = [system for system in grouped(shapes, "system") if staff_boxes(system)]
    staves = [(staff, system) for system in systems for staff in staff_boxes(system)]
    boxes = [staff for staff, _ in staves]
    for shape in shapes:
        if "system" not in shape.groups:
            staves[nearest_row(boxes, shape.box.y)][1].append(shape)
    return systems


def _rows(system: list[Shape], staves: list[Box]) -> list[list[Shape]]:
    """The shapes of each staff. A note that strays to another staff stays with its voice."""
    homes = {shape: bar[0] for bar in grouped(system, "staff") for shape in bar}
    rows: list[list[Shape]] = [[] for _ in staves]
    for shape in system:
        rows[nearest_row(staves, homes.get(shape, shape).box.y)].append(shape)
    return rows


def _is_written(shape: Shape) -> bool:
    return shape.role in _WRITTEN_ROLES or is_stem(shape) or is_sign(shape)


def _write_staff(shapes: list[Shape], staves: list[Box], writer: Writer) -> Iterator[Label]:
    yield from write_notes(shapes, staves, writer)
    yield from write_signs([shape for shape in shapes if is_sign(shape)], writer)


def _write_across(shapes: list[Shape], staves: list[Box], writer: Writer) -> Iterator[Label]:
    yield from write_barlines(shapes, staves, writer)
    yield from write_groupings(shapes, writer)
    yield from write_curves(shapes, writer)
    for arpeggio in grouped(shapes, "arpeg"):
        yield write_arpeggio(box_of(arpeggio), writer)


def _trace_lines(shapes: list[Shape], writer: Writer) -> Iterator[Shape]:
    """Go over hairpins, brackets and the like with the pen, and give back the shapes that are no mere lines."""
    for shape in shapes:
        if shape.filled:
            yield shape
        elif shape.stroke:
            writer.trace(shape.outline, 0.85, steadiness=1.5)


def _ruling(staves: list[Box], thickness: Spaces) -> Iterator[Shape]:
    for staff in staves:
        for y in (staff.top + staff.height * index / 4 for index in range(5)):
            yield line("staff", [(staff.left, y), (staff.right, y)], thickness)
