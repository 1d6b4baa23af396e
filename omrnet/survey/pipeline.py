"""The steps of the survey, in order."""

from __future__ import annotations

from collections.abc import Sequence

from omrnet.notation.geometry import Box
from omrnet.notation.layout import Chord, Line, Sign, System, of_family
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import NOTE_LETTERS, TextRow
from omrnet.notation.vocabulary import Family
from omrnet.preprocess.page import FlatPage
from omrnet.survey.accidentals import attach_accidentals, join_double_flats
from omrnet.survey.asides import note_asides, set_aside, without_ledger_rows
from omrnet.survey.bar_numbers import number_cells
from omrnet.survey.bar_sums import mend_barlines
from omrnet.survey.bars import find_cells
from omrnet.survey.beam_counts import count_beams
from omrnet.survey.beams import join_beams
from omrnet.survey.breaths import attach_breaths
from omrnet.survey.chords import build_chords, build_rests, parted_by_dots
from omrnet.survey.corrections import Corrections
from omrnet.survey.cues import set_cues_aside
from omrnet.survey.curves import find_curves
from omrnet.survey.directives import place_directives
from omrnet.survey.dots import attach_dots, find_missed_dots, likely_note_dots
from omrnet.survey.hand_bars import straighten_barlines
from omrnet.survey.hand_beams import count_pen_beams
from omrnet.survey.hand_signs import bring_stems_to_heads, without_doubles
from omrnet.survey.hand_values import give_hand_options
from omrnet.survey.heads import attach_brackets, nearest_staff, place_heads
from omrnet.survey.heavy_bars import lighten_barlines
from omrnet.survey.long_stems import lengthen_stems
from omrnet.survey.lost_stems import lend_values
from omrnet.survey.marks import attach_marks
from omrnet.survey.octaves import find_octave_lines
from omrnet.survey.phantoms import find_phantoms
from omrnet.survey.repeats import add_repeats, without_lookalikes
from omrnet.survey.small_notes import measure_small_notes
from omrnet.survey.spans import attach_spans
from omrnet.survey.specks import doubt_dots
from omrnet.survey.staff_kinds import chords_by_kind
from omrnet.survey.stemless import mark_stemless
from omrnet.survey.systems import group_staves, spans_of
from omrnet.survey.tablature import note_tuning_words, pair_with_staves, with_stems_restored, without_letters
from omrnet.survey.text import place_text
from omrnet.survey.text.form_words import take_form_words
from omrnet.survey.tremolos import attach_alternations, attach_strokes, drop_lone_alternations, find_long_strokes
from omrnet.survey.unexplained import note_unexplained
from omrnet.survey.values import options_of
from omrnet.survey.voltas import find_voltas

_CHORD_FAMILIES = (Family.HEAD, Family.STEM, Family.CURVE, Family.STROKE)


def survey(
    page: FlatPage,
    symbols: Sequence[Symbol],
    number: int = 1,
    first_index: int = 0,
    rows: Sequence[TextRow] = (),
    handwritten: bool = False,
) -> list[System]:
    """The systems of a page that hold music. ``first_index`` is that of its first symbol in the reading."""
    page = without_ledger_rows(without_letters(page, symbols))
    if not page.staves:
        return []
    symbols = with_stems_restored(page, symbols)
    symbol_of = {Sign(index, symbol): symbol for index, symbol in enumerate(symbols, first_index)}
    signs, corrections = sorted(symbol_of, key=lambda sign: sign.x), Corrections(symbol_of)
    metronomes = [word.box for row in rows for word in row.words if word.text[0] in NOTE_LETTERS]
    signs = without_lookalikes(_outside(signs, metronomes))
    signs = without_doubles(signs) if handwritten else signs
    unreal = join_double_flats(corrections.unmended(signs))
    unreal |= set() if handwritten else find_phantoms(page, corrections.unmended(signs))
    signs = [sign for sign in signs if sign not in unreal]
    doubt_dots(page, corrections.unmended(signs))
    lighten_barlines(page, corrections.unmended(signs))
    lines = {staff: Line(staff, [], [], handwritten=handwritten) for staff in page.staves}
    for sign in signs:
        if sign.family not in _CHORD_FAMILIES and (staff := nearest_staff(page.staves, sign)):
            lines[staff].signs.append(sign)

    chords = chords_by_kind(page, list(lines.values()), signs, corrections, _chords)
    for chord in chords:
        lines[chord.staff].chords.append(chord)
    for line in lines.values():
        add_repeats(line)
        corrections.settle_chords([chord for chord in line.chords if chord.repeat])
    find_octave_lines(page, list(lines.values()), signs)

    systems = _systems(page, list(lines.values()), of_family(signs, Family.GROUPING), number)
    mend_barlines(page, systems, corrections.removed_bar_lines)
    for system in systems:
        drop_lone_alternations(system)
        pair_with_staves(system)
        corrections.state_signatures(system)
    if systems:
        note_tuning_words(systems, rows)
        _add_markings(page, systems, chords, signs, take_form_words(systems, rows))
    _add_form(page, systems, signs)
    note_unexplained(page, list(lines.values()), signs, [word.box for row in rows for word in row.words])
    for system in systems:
        corrections.state_form(system)
    return systems


def _chords(page: FlatPage, lines: list[Line], signs: list[Sign], corrections: Corrections) -> list[Chord]:
    """From left to right, each with its dots, accidentals, beam and the values that it may have."""
    head_signs, dots, accidentals = (of_family(signs, each) for each in (Family.HEAD, Family.DOT, Family.ACCIDENTAL))
    by_hand = any(line.handwritten for line in lines)
    if by_hand:
        bring_stems_to_heads(signs)
    heads = corrections.pin_heads(place_heads(page, head_signs, by_hand), head_signs, page.staves)
    stems = of_family(signs, Family.STEM)
    chords = build_chords(heads, stems)
    if lengthen_stems(page, chords, corrections.unmended(stems)):
        chords = build_chords(heads, stems)
    chords = sorted(chords + build_rests(lines), key=lambda chord: chord.x)
    taken = attach_dots(chords, corrections.choose_dots(set(likely_note_dots(dots, accidentals)), dots))
    chords = parted_by_dots(chords)
    corrections.settle_chords(chords)
    unsettled = [chord for chord in chords if not chord.settled]
    find_missed_dots(page, unsettled, [dot for dot in dots if dot not in taken], corrections.repeat_dots)
    attach_accidentals(heads, accidentals, of_family(signs, Family.BARLINE))
    attach_brackets(heads, of_family(signs, Family.BRACKETS))
    attach_strokes(chords, of_family(signs, Family.STROKE))
    join_beams(page, [chord for chord in chords if corrections.may_be_beamed(chord)], by_hand)
    (count_pen_beams if by_hand else count_beams)(page, [chord for chord in unsettled if chord.beam is not None])
    attach_alternations(chords, of_family(signs, Family.ALTERNATION))
    find_long_strokes(page, chords)
    if by_hand:
        give_hand_options(chords)
    else:
        for chord in chords:
            chord.options = options_of(chord)
    lend_values(chords)
    corrections.fix_values(chords)
    return chords


def _systems(page: FlatPage, lines: list[Line], groupings: list[Sign], number: int) -> list[System]:
    lines, asides = set_aside(lines)
    staves = [line.staff for line in lines]
    braces, brackets = (spans_of(kind, staves, groupings) for kind in ("brace", "bracket"))
    systems = []
    for rows in group_staves(page, lines, braces + brackets):
        members = lines[rows.start : rows.stop]
        if members[0].handwritten:
            straighten_barlines(members)
        if cells := find_cells(page, members):
            systems.append(System(number, members, cells, _within(braces, rows), _within(brackets, rows)))
    note_asides(systems, asides)
    return systems


def _add_markings(
    page: FlatPage, systems: list[System], chords: list[Chord], signs: list[Sign], rows: Sequence[TextRow]
) -> None:
    """What the detector saw inside a word is a letter, and no sign. Lyrics need the slurs, so those come first."""
    lettered = [word.box for row in rows for word in row.words if len(word.text) > 2 and not word.unsure]
    system_of = {line.staff: system for system in systems for line in system.lines}
    for curve in find_curves(page, chords, _outside(of_family(signs, Family.CURVE), lettered)):
        if (chord := curve.first or curve.last) and chord.staff in system_of:
            system_of[chord.staff].curves.append(curve)
    signs = _outside(signs, place_text(systems, rows))
    attach_marks(chords, signs)
    attach_breaths([line for system in systems for line in system.lines], signs)
    place_directives(page, systems, signs)
    attach_spans(page, systems, signs)


def _add_form(page: FlatPage, systems: list[System], signs: list[Sign]) -> None:
    ceiling = 0.0
    for system in systems:
        system.voltas = find_voltas(page, system, signs, ceiling)
        number_cells(page, system, signs)
        set_cues_aside(system)
        measure_small_notes(system)
        for line in system.lines:
            mark_stemless(line)
        ceiling = system.lines[-1].staff.bottom + 1


def _outside(signs: list[Sign], boxes: list[Box]) -> list[Sign]:
    return [s for s in signs if not any(box.holds(s.x, s.y) for box in boxes)]


def _within(spans: list[range], rows: range) -> list[range]:
    return [range(s.start - rows.start, min(s.stop, rows.stop) - rows.start) for s in spans if s.start in rows]
