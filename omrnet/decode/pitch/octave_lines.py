"""Which staff each octave line is for. A line is followed through the systems, and decided as a whole."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from omrnet.decode.parts.ensemble import Ensemble
from omrnet.notation.evidence import Cost
from omrnet.notation.geometry import Spaces
from omrnet.notation.layout import OctaveLine, OctaveOffer, System, SystemStaff

CLOSE_CALL: Cost = 1.0  # between the staves on the two sides of a line
AT_THE_START: Spaces = 1.0  # after a staff's first note, that a line begins which goes on from the system before


class _Stretch(NamedTuple):
    """One system's share of a line."""

    page: int
    line: SystemStaff
    offer: OctaveOffer

    @property
    def ink(self) -> tuple[int, Spaces, Spaces]:
        return self.page, self.offer.span.right, self.offer.height


def with_octave_lines(systems: Sequence[System], ensemble: Ensemble) -> list[System]:
    """The cheapest courses are taken first, and no printed line is taken twice."""
    courses = sorted(_courses(systems, ensemble), key=_cost)
    rivals = defaultdict(list)
    for course in courses:
        for stretch in course:
            rivals[stretch.ink].append(course)
    chosen: dict[SystemStaff, list[OctaveLine]] = defaultdict(list)
    for course in courses:
        for stretch in course:
            best, *others = rivals[stretch.ink]
            if best is course and (stretch.offer.has_figure or rivals[course[0].ink][0] is course):
                is_close = any(_cost(other) < _cost(course) + CLOSE_CALL for other in others)
                signed = (stretch if stretch.offer.has_figure else course[0]).offer.span
                chosen[stretch.line].append(
                    replace(stretch.offer.span, octaves=signed.octaves, guessed=signed.guessed or is_close)
                )

    def filled(line: SystemStaff) -> SystemStaff:
        return replace(line, octave_lines=tuple(chosen[line])) if line in chosen else line

    return [system.with_lines(filled) for system in systems]


def _cost(course: Sequence[_Stretch]) -> Cost:
    return fmean(stretch.offer.cost for stretch in course)


def _courses(systems: Sequence[System], ensemble: Ensemble) -> Iterator[list[_Stretch]]:
    """Each begins with a figure, and goes on along one side of one staff of the score until it has a hook."""
    running: dict[tuple[int, bool], list[_Stretch]] = {}
    for system, rows in zip(systems, ensemble.rows, strict=True):
        before, running = running, {}
        for line, row in zip(system.lines, rows, strict=True):
            first_note = next((chord.x for chord in line.chords if chord.heads), line.start)
            for offer in sorted(line.octave_offers, key=lambda offer: (not offer.has_figure, offer.cost)):
                side = row, offer.span.octaves > 0
                course = before.pop(side, []) if offer.span.left < first_note + AT_THE_START else []
                if course or offer.has_figure:
                    course.append(_Stretch(system.page, line, offer))
                    if offer.runs_on and side not in running:
                        running[side] = course
                    else:
                        yield course
        yield from before.values()
    yield from running.values()
