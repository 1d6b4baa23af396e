"""The steps of the survey, in order."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.decode.layout import Line, Sign, System, of_family
from omrnet.decode.survey.accidentals import attach_accidentals
from omrnet.decode.survey.bars import find_cells
from omrnet.decode.survey.beams import attach_strokes, join_beams
from omrnet.decode.survey.chords import build_chords, build_rests
from omrnet.decode.survey.dots import attach_dots
from omrnet.decode.survey.heads import nearest_staff, place_heads
from omrnet.decode.survey.octaves import find_octave_lines
from omrnet.decode.survey.systems import group_staves, spans_of
from omrnet.decode.survey.ties import attach_tie_ends
from omrnet.decode.survey.values import options_of
from omrnet.notation.symbol import Symbol
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage

_CHORD_FAMILIES = (Family.HEAD, Family.STEM, Family.CURVE, Family.STROKE)


def survey(page: FlatPage, symbols: Sequence[Symbol], number: int = 1, first_index: int = 0) -> list[System]:
    """The systems of a page that hold music. ``first_index`` is that of its first symbol in the reading."""
    signs = sorted((Sign(i, symbol) for i, symbol in enumerate(symbols, first_index)), key=lambda sign: sign.x)
    lines = {staff: Line(staff, [], []) for staff in page.staves}
    for sign in signs:
        if sign.family not in _CHORD_FAMILIES and (staff := nearest_staff(page.staves, sign)):
            lines[staff].signs.append(sign)

    heads = place_heads(page, of_family(signs, Family.HEAD))
    chords = build_chords(heads, of_family(signs, Family.STEM)) + build_rests(lines.values())
    chords.sort(key=lambda chord: chord.x)
    attach_dots(page, chords, of_family(signs, Family.DOT))
    attach_accidentals(heads, of_family(signs, Family.ACCIDENTAL), of_family(signs, Family.BARLINE))
    attach_tie_ends(heads, of_family(signs, Family.CURVE))
    attach_strokes(chords, of_family(signs, Family.STROKE))
    join_beams(page, chords)
    for chord in chords:
        chord.options = options_of(chord)
        lines[chord.staff].chords.append(chord)
    find_octave_lines(page, list(lines.values()), signs)

    braces, brackets = (spans_of(kind, page.staves, of_family(signs, Family.GROUPING)) for kind in ("brace", "bracket"))
    systems = []
    for rows in group_staves(page, list(lines.values()), braces + brackets):
        members = [lines[page.staves[row]] for row in rows]
        if cells := find_cells(page, members):
            systems.append(System(number, members, cells, _within(braces, rows), _within(brackets, rows)))
    return systems


def _within(spans: list[range], rows: range) -> list[range]:
    return [range(span.start - rows.start, span.stop - rows.start) for span in spans if span.start in rows]
