"""A reading of several pieces, as a reading for each."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from omrnet.notation.score import ClefChange, Measure, Part, Score, piece_ranges
from omrnet.result import Result

_Result = TypeVar("_Result", bound=Result)
_OF_A_PAGE = re.compile(r"page (\d+):")


def split(result: _Result) -> list[_Result]:
    """Each keeps the pages that it stands on, with all their symbols and warnings."""
    return [_piece(result, bars) for bars in piece_ranges(result.score.bars)]


def pieces_of(score: Score) -> list[Score]:
    return [_score(score, bars, 0) for bars in piece_ranges(score.bars)]


def _piece(result: _Result, bars: range) -> _Result:
    pages = {check.page or result.score.bars[i].page for i in bars for check in result.score.checks(i)}
    pages |= {result.score.bars[index].page for index in bars}
    own = [index for index, symbol in enumerate(result.symbols) if symbol.page in pages] or [0]
    return replace(
        result,
        score=_score(result.score, bars, own[0]),
        symbols=result.symbols[own[0] : own[-1] + 1],
        pages=tuple(page for page in result.pages if page.number in pages),
        corrections=tuple(each for each in result.corrections if each.at.page in pages),
        warnings=tuple(each for each in result.warnings if not (on := _OF_A_PAGE.match(each)) or int(on[1]) in pages),
    )


def _score(score: Score, piece: range, first_symbol: int) -> Score:
    """A part that is never printed in the piece is another piece's."""
    first = score.bars[piece.start]
    bars = tuple(replace(score.bars[i], system=score.bars[i].system - first.system, heading=None) for i in piece)
    printed = [part for part in score.parts if any(part.measures[index].checks for index in piece)]
    parts = tuple(part_within(part, piece, first_symbol) for part in printed or score.parts)
    if first.heading:
        title, composer = first.heading.title, first.heading.composer
        score = replace(score, title=title, composer=composer, subtitle="", lyricist="", arranger="")
    return replace(score, bars=bars, parts=parts)


def part_within(part: Part, piece: range, first_symbol: int = 0) -> Part:
    """Some of its bars, which open with the clefs in force."""
    first, *others = _with_whole_slurs(part.measures[piece.start : piece.stop])
    in_force = {change.staff: change.clef for measure in part.measures[: piece.start] for change in measure.clefs}
    restated = {change.staff for change in first.clefs if change.onset == 0}
    inherited = [ClefChange(clef, staff) for staff, clef in sorted(in_force.items()) if staff not in restated]
    measures = replace(first, clefs=(*inherited, *first.clefs)), *others
    return replace(part, measures=tuple(measure.with_symbols_moved(-first_symbol) for measure in measures))


def _with_whole_slurs(measures: Sequence[Measure]) -> list[Measure]:
    ends = Counter(slur.number for measure in measures for event in measure.events for slur in event.slurs)
    return [
        replace(m, events=tuple(replace(e, slurs=tuple(s for s in e.slurs if ends[s.number] > 1)) for e in m.events))
        for m in measures
    ]
