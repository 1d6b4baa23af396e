from collections import Counter
from functools import cache
from random import Random

import numpy as np
import pytest

from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.notation.heads import HEAD_KINDS
from omrnet.notation.vocabulary import VOCABULARY, Family, family_of
from omrnet.preprocess.page import FINE, crop
from omrnet.synthesis import respell
from omrnet.synthesis.compose import compose, compose_in
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.engrave.idioms import (
    barlines,
    brackets,
    clutter,
    dynamics,
    headings,
    heads,
    lines,
    numbers,
    plates,
    signs,
    slashes,
)
from omrnet.synthesis.engrave.idioms.head_forms import head_form
from omrnet.synthesis.engrave.idioms.page import Page
from omrnet.synthesis.engrave.labels import label
from omrnet.synthesis.engrave.outlines import bounds
from omrnet.synthesis.engrave.rework import is_stem
from omrnet.synthesis.engrave.shapes import box_of
from omrnet.synthesis.engrave.typeface import Typeface, find_fonts
from omrnet.synthesis.excerpt import excerpt
from omrnet.synthesis.genre import Genre, PageStyle, StaffKind
from tests.music import kern, spines

GENRES = [genre for genre in Genre if genre not in (Genre.CLASSICAL, Genre.ANTIQUE)]
TUNE = kern("*clefG2 *M4/4 " + "8fL 8aJ 8gL 8bJ 2ccT = 4dd 4e 2g = " * 12 + "1f ==").encode()


@cache
def page_in(genre, seed):
    rng = Random(seed)
    score, style = compose_in(genre, seed)
    return engrave(excerpt(parse_xml(to_musicxml(score)), rng, 40, from_start=True), rng, style=style), style


def typeface(seed=0):
    return Typeface(Random(seed), "Leland", find_fonts(()))


def labels_after(step, seed=0):
    page = Page(engrave(TUNE, Random(2), plain=True).shapes, PageStyle(Genre.LEAD_SHEET), typeface(seed), Random(seed))
    before, count = Counter(found.name for found in label(page.shapes)), len(page.shapes)
    step(page)
    return before, Counter(found.name for found in label(page.shapes)), len(page.shapes) - count


@pytest.mark.parametrize("genre", GENRES)
@pytest.mark.parametrize("seed", range(4))
def test_every_voice_of_a_genre_fills_its_bar(genre, seed):
    score, style = compose_in(genre, seed)
    assert len(style.staves) == sum(part.staves for part in score.parts)
    for part in score.parts:
        for bar, measure in zip(score.bars, part.measures, strict=True):
            lengths = Counter()
            for event in measure.events:
                lengths[event.voice] += event.length(bar.length)
            assert set(lengths.values()) == {bar.meter.length}


@pytest.mark.parametrize("genre", GENRES)
def test_every_box_of_a_dressed_page_is_on_ink(genre):
    sheet, _ = page_in(genre, 3)
    image = sheet.draw(FINE)
    assert {found.name for found in sheet.labels} <= set(VOCABULARY)
    assert max(crop(image, found.box).min() for found in sheet.labels) < 230


def test_frets_stand_on_their_strings_and_no_head_is_left():
    sheet, style = page_in(Genre.TABLATURE, 3)
    [plan] = style.staves
    strings = np.concatenate([np.linspace(staff.top, staff.bottom, plan.lines) for staff in sheet.staves])
    frets = [found.box.y for found in sheet.labels if family_of(found.name) is Family.FRET]
    assert plan.kind is StaffKind.TABLATURE and len(frets) > 10
    assert abs(np.subtract.outer(frets, strings)).min(axis=1).max() < 0.2
    assert not {"noteheadBlack", "gClef"} & {found.name for found in sheet.labels}


@pytest.mark.parametrize(
    ("step", "names"),
    [
        (slashes.replace_bars, "repeat1Bar repeat2Bars repeatBeatDouble noteheadSlashHorizontalEnds"),
        (heads.use_shape_notes, "noteShapeSquareBlack noteShapeTriangleRightBlack noteheadDiamondBlack"),
        (heads.scatter_odd_heads, "noteheadXBlack noteheadXHalf noteheadParenthesis"),
        (barlines.vary_barlines, "barlineDashed barlineDotted barlineShort barlineTick"),
        (numbers.draw_voltas, "voltaStart voltaEnd ending1 ending2"),
        (lines.add_trill_lines, "trillLineStart trillLineEnd"),
        (lines.add_glissandi, "glissandoStart glissandoEnd"),
        (lines.add_pedal_lines, "pedalLineStart pedalLineChange pedalLineEnd"),
        (signs.add_breaths, "breathMarkComma caesura"),
        (signs.add_open_and_closed, "brassMuteOpen brassMuteClosed"),
        (signs.add_string_numbers, "guitarString1 guitarString6"),
        (brackets.add_octave_lines, "ottava quindicesima ottavaEnd"),
        (brackets.add_tuplet_brackets, "tupletBracketStart tupletBracketEnd tupletColon tuplet3"),
        (headings.add_metronome_marks, "metNoteHalfUp metNoteQuarterUp metNote8thUp metAugmentationDot"),
        (headings.add_rehearsal_marks, "rehearsalFrame barNumber1"),
        (plates.enlarge_accents, "articAccent"),
        (dynamics.add_swells, "crescendoStart crescendoEnd diminuendoStart diminuendoEnd"),
        (dynamics.add_bracketed_dynamics, "dynamicPP dynamicFF"),
    ],
)
def test_each_idiom_labels_its_signs(step, names):
    missing = set(names.split())
    for seed in range(12):
        if missing:
            missing -= set(labels_after(step, seed)[1])
    assert not missing


@pytest.mark.parametrize(
    "step",
    [
        clutter.add_chord_symbols,
        clutter.add_figured_bass,
        clutter.add_title_staff,
        clutter.add_pencil,
        clutter.add_cursors,
        plates.add_custodes,
        dynamics.add_dashed_words,
    ],
)
def test_clutter_adds_ink_and_no_label(step):
    before, after, added = labels_after(step)
    assert added > 5 and after == before


@pytest.mark.parametrize("seed", range(4))
def test_brackets_stand_around_an_accidental_and_leave_its_label_alone(seed):
    shapes = engrave(kern("*clefG2 *M4/4 " + "4f# 4b- 2cc# = " * 8 + "1f ==").encode(), Random(2), plain=True).shapes
    page, before = Page(list(shapes), PageStyle(), typeface(seed), Random(seed)), [each.name for each in label(shapes)]
    heads.bracket_accidentals(page)
    left, right = (shape.box for shape in page.shapes[len(shapes) :][:2])
    assert any(shape.role == "accid" and left.x < shape.box.x < right.x for shape in shapes)
    assert [each.name for each in label(page.shapes)] == before


@pytest.mark.parametrize("name", [name for name, kind in HEAD_KINDS.items() if kind.shape != "normal"])
def test_every_form_of_a_head_is_of_a_head_s_size(name):
    for seed in range(10):
        box = bounds(head_form(name, typeface(seed), Random(seed)))
        assert 0.8 < box.height < 3.2 and 0.8 < box.width < 4.5 and abs(box.y) < 0.05


@pytest.mark.parametrize(
    ("change", "names"),
    [
        (respell.set_passages_small, "noteheadBlack noteheadBlackSmall"),
        (respell.use_quarter_tones, "accidentalQuarterToneFlatStein accidentalQuarterToneSharpStein"),
        (respell.make_meters_additive, "timeSigPlus"),
    ],
)
def test_rare_signs_are_written_into_a_score_and_labelled(change, names):
    score = parse_xml(to_musicxml(compose(14)))
    change(score, Random(1))
    music = excerpt(score, Random(0), 400, from_start=True)
    assert set(names.split()) <= {found.name for found in engrave(music, Random(2), plain=True).labels}


def test_a_tilted_beam_follows_its_heads_and_stays_on_its_stems():
    leaps = kern("*clefG2 *M2/4 16cL 16e 16g 16bJ 4r ==").encode()
    page = Page(engrave(leaps, Random(2), plain=True).shapes, PageStyle(), typeface(), Random(0))
    plates.tilt_beams(page)
    stems = [shape.box for shape in page.shapes if is_stem(shape)]
    beams = box_of(shape for shape in page.shapes if shape.role == "beam")
    assert np.ptp([stem.height for stem in stems]) < 0.3
    assert beams.top == pytest.approx(stems[-1].top, abs=0.3)


def test_the_heads_of_two_voices_are_pressed_together():
    second = spines("*clefG2; *M2/4; *^; 2a 2b; *v *v; ==;").encode()
    page = Page(engrave(second, Random(2), plain=True).shapes, PageStyle(), typeface(), Random(0))

    def gap():
        left, right = sorted((s.box for s in page.shapes if s.role == "notehead"), key=lambda box: box.x)
        return right.left - left.right

    first = min((s for s in page.shapes if s.role == "notehead"), key=lambda shape: shape.box.x).groups["layer"]
    plates.shifted([s for s in page.shapes if s.groups.get("layer") is first], gap() - 0.2, 0)
    assert gap() == pytest.approx(0.2)
    plates.press_voices_together(page)
    assert gap() <= 0


def test_an_antique_page_has_its_own_bass_clef():
    heights = [
        bounds(Typeface(Random(seed), "Leland", find_fonts(()), antique=True).glyph(0xE062)).height for seed in range(9)
    ]
    assert min(heights) < 2.6 and bounds(typeface().glyph(0xE062)).height > 3
