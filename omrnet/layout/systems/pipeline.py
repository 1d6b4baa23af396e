"""From the lines of a page to its systems, and later to their form."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from omrnet.layout.ink import FlatPage
from omrnet.layout.notes.tremolos import without_lone_alternations
from omrnet.layout.systems.bar_numbers import with_bar_numbers
from omrnet.layout.systems.bar_sums import with_equal_bars
from omrnet.layout.systems.bars import find_stacks
from omrnet.layout.systems.grouping import group_staves, spans_of
from omrnet.layout.systems.ossias import set_aside, with_ossias
from omrnet.layout.systems.voltas import find_voltas
from omrnet.layout.systems.wandering_barlines import straightened
from omrnet.layout.tablature.pairing import paired_with_staves
from omrnet.notation.evidence import Source
from omrnet.notation.layout import PageLayout, System, SystemStaff, of_family
from omrnet.notation.staff import Staff
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family


def find_systems(
    page: FlatPage, lines: Sequence[SystemStaff], signs: Sequence[Symbol], number: int, openings: Mapping[Staff, bool]
) -> PageLayout:
    main, ossias = set_aside(lines)
    staves, sources = [line.staff for line in main], lines[0].profile.sources
    braces, brackets = (spans_of(kind, staves, of_family(signs, Family.GROUPING)) for kind in ("brace", "bracket"))
    systems, blank = [], list[SystemStaff]()
    for rows in group_staves(page, main, braces + brackets, signs, openings):
        own = main[rows.start : rows.stop]
        own = list(straightened(own)) if Source.WANDERING_BARLINES in sources else own
        if stacks := find_stacks(page, own):
            systems.append(System(number, tuple(own), stacks, _within(braces, rows), _within(brackets, rows)))
        else:
            blank += own
    layout = PageLayout(with_ossias(systems, ossias), (*ossias, *blank))
    layout = with_equal_bars(page, layout) if Source.BAR_SUMS in sources else layout
    return layout.with_systems(lambda system: paired_with_staves(without_lone_alternations(system)))


def with_form(page: FlatPage, layout: PageLayout, signs: Sequence[Symbol]) -> PageLayout:
    """With the voltas and bar numbers over each system."""
    ceilings = [0, *(system.lines[-1].staff.bottom + 1 for system in layout.systems)]
    voltas = {s: find_voltas(page, s, signs, y) for s, y in zip(layout.systems, ceilings, strict=False)}
    return layout.with_systems(lambda system: with_bar_numbers(page, replace(system, voltas=voltas[system]), signs))


def _within(spans: Sequence[range], rows: range) -> tuple[range, ...]:
    return tuple(range(s.start - rows.start, min(s.stop, rows.stop) - rows.start) for s in spans if s.start in rows)
