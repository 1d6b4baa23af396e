"""Dressing Verovio's drawing in what it does not draw, or draws in one way only.

The detector looks at a few staff spaces at a time. So a sign must look right where it stands, but need
not make sense: frets are random, and a bar repeat takes the place of any bar.
"""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from omrnet.synthesis.engrave.idioms import (
    barlines,
    brackets,
    clutter,
    drums,
    dynamics,
    headings,
    heads,
    lines,
    numbers,
    plates,
    signs,
    slashes,
    tablature,
)
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.idioms.spacing import spread_ledger_lines
from omrnet.synthesis.engrave.shapes import Shape
from omrnet.synthesis.engrave.typeface import Typeface
from omrnet.synthesis.genre import Genre, PageStyle

JAZZ_CHANCES = {Genre.LEAD_SHEET: 0.55, Genre.DRUMS: 0.25, Genre.TABLATURE: 0.22}
REWRITTEN_TEXTS = ("voltaBracket", "mNum", "reh")  # Verovio's numbers are too few and too alike

_LEAD, _DRUMS, _TAB, _HYMN, _CHANT = Genre.LEAD_SHEET, Genre.DRUMS, Genre.TABLATURE, Genre.HYMN, Genre.CHANT
_OLD = Genre.ANTIQUE
# Each step in order, with its chance on any page, and its chance in the genres where that differs.
_STEPS: tuple[tuple[Callable[[Page], None], float, dict[Genre, float]], ...] = (
    (slashes.replace_bars, 0.03, {_LEAD: 0.8, _DRUMS: 0.5, _TAB: 0.15}),
    (slashes.slash_rhythms, 0.0, {_LEAD: 0.9}),
    (drums.dress_drums, 1.0, {}),
    (tablature.dress_tablature, 1.0, {}),
    (heads.use_shape_notes, 0.03, {_HYMN: 0.65, _CHANT: 0.1}),
    (heads.write_letters_in_heads, 0.02, {_LEAD: 0.06}),
    (heads.scatter_odd_heads, 0.06, {_LEAD: 0.3, _TAB: 0.4, Genre.VIRTUOSO: 0.15, _OLD: 0.0}),
    (heads.vary_breves, 0.7, {}),
    (heads.remove_stems, 0.005, {_CHANT: 0.5, _HYMN: 0.05}),
    (heads.colour_heads, 0.04, {}),
    (plates.tilt_beams, 0.1, {_OLD: 0.85, _TAB: 0.0}),
    (plates.move_stems_right, 0.03, {_OLD: 0.7}),
    (plates.sink_stems, 0.05, {_OLD: 0.4}),
    (plates.crowd_signs, 0.25, {_OLD: 0.5, _TAB: 0.0}),
    (heads.bracket_accidentals, 0.25, {_OLD: 0.0, _TAB: 0.0}),
    (plates.press_voices_together, 0.4, {}),
    (plates.thicken_tremolos, 0.5, {}),
    (lines.float_tremolos, 0.6, {}),
    (lines.add_tremolos, 0.5, {}),
    (barlines.vary_barlines, 0.07, {_CHANT: 0.8, _HYMN: 0.35, Genre.VIRTUOSO: 0.25}),
    (barlines.thicken_barlines, 0.04, {_LEAD: 0.2, _DRUMS: 0.15, _TAB: 0.1}),
    (barlines.add_wings, 0.03, {_LEAD: 0.5, _DRUMS: 0.3}),
    (spread_ledger_lines, 0.25, {_TAB: 0.0, _DRUMS: 0.0}),
    (plates.enlarge_accents, 0.15, {Genre.VIRTUOSO: 0.3}),
    (brackets.add_tuplet_brackets, 0.08, {Genre.VIRTUOSO: 0.2, _OLD: 0.0}),
    (brackets.add_octave_lines, 0.1, {Genre.VIRTUOSO: 0.3, _OLD: 0.0}),
    (numbers.draw_voltas, 1.0, {}),
    (numbers.number_bars, 0.6, {}),
    (headings.add_rehearsal_marks, 0.12, {_LEAD: 0.4, _DRUMS: 0.3, _OLD: 0.0}),
    (headings.add_metronome_marks, 0.2, {_OLD: 0.0}),
    (lines.add_trill_lines, 0.8, {}),
    (lines.add_glissandi, 0.1, {_LEAD: 0.3, _TAB: 0.6, Genre.VIRTUOSO: 0.2}),
    (lines.add_pedal_lines, 0.1, {Genre.VIRTUOSO: 0.45}),
    (dynamics.add_long_hairpins, 0.15, {}),
    (dynamics.add_swells, 0.15, {}),
    (dynamics.add_bracketed_dynamics, 0.15, {}),
    (dynamics.add_dashed_words, 0.15, {}),
    (signs.add_breaths, 0.08, {_HYMN: 0.7, _CHANT: 0.5, _LEAD: 0.25}),
    (signs.add_open_and_closed, 0.03, {_DRUMS: 0.6, _LEAD: 0.15}),
    (signs.add_side_fingerings, 0.05, {_TAB: 0.3}),
    (signs.add_string_numbers, 0.05, {_TAB: 0.5}),
    (clutter.add_chord_diagrams, 0.02, {_LEAD: 0.2, _TAB: 0.3}),
    (clutter.add_chord_symbols, 0.06, {_LEAD: 0.85, _TAB: 0.4, _HYMN: 0.15}),
    (clutter.add_figured_bass, 0.04, {_CHANT: 0.3, _OLD: 0.3}),
    (clutter.add_title_staff, 0.04, {_LEAD: 0.15}),
    (clutter.add_pencil, 0.08, {_LEAD: 0.25}),
    (plates.add_custodes, 0.0, {_OLD: 0.7}),
    (plates.fade_staff_lines, 0.07, {}),
    (clutter.add_cursors, 0.03, {_OLD: 0.0}),
    (tablature.shrink_to_staff_size, 0.0, {_TAB: 0.3}),
)
_ONLY_IN_PRINT = (
    *(heads.use_shape_notes, heads.write_letters_in_heads, heads.vary_breves, heads.colour_heads),
    *(barlines.vary_barlines, barlines.thicken_barlines, spread_ledger_lines),
    *(signs.add_side_fingerings, signs.add_string_numbers),
    *(clutter.add_chord_diagrams, clutter.add_pencil, clutter.add_cursors),
    *(plates.tilt_beams, plates.move_stems_right, plates.crowd_signs, plates.thicken_tremolos, plates.enlarge_accents),
    *(plates.press_voices_together, plates.sink_stems, heads.bracket_accidentals),
    *(plates.fade_staff_lines, brackets.add_tuplet_brackets, brackets.add_octave_lines),
    *(headings.add_rehearsal_marks, headings.add_metronome_marks, dynamics.add_bracketed_dynamics),
)


def layout_options(style: PageStyle, rng: Random) -> dict[str, object]:
    """Verovio's options that leave room for the genre's additions. Lengths are in half staff spaces."""
    options: dict[str, object] = {"graceFactor": round(rng.uniform(0.6, 0.8), 2)}
    if style.genre is _TAB:
        return options | {"spacingStaff": rng.randint(20, 28), "spacingLinear": round(rng.uniform(0.24, 0.4), 2)}
    if style.genre in (_LEAD, _DRUMS):
        return options | {"spacingStaff": rng.randint(11, 18), "spacingLinear": round(rng.uniform(0.15, 0.4), 2)}
    if style.genre is _OLD:
        return options | {
            "spacingLinear": round(rng.uniform(0.1, 0.2), 2),
            "stemWidth": round(rng.uniform(0.12, 0.5), 2),
        }
    return options


def dress(shapes: list[Shape], style: PageStyle, typeface: Typeface, rng: Random) -> list[Shape]:
    page = Page(shapes, style, typeface, rng)
    for step, usual_chance, chances in _STEPS:
        if rng.random() < chances.get(style.genre, usual_chance) and not (style.handwritten and step in _ONLY_IN_PRINT):
            step(page)
    return page.shapes
