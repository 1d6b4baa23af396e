from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from omrnet.export.musicxml import to_musicxml
from omrnet.export.musicxml.elements import parse_xml
from omrnet.notation.heads import BLACK_HEAD
from omrnet.notation.layout import FLAT_BOWL
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.preprocess.page import FINE, crop
from omrnet.synthesis.compose import compose, compose_in
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.excerpt import excerpt
from omrnet.synthesis.genre import Genre
from omrnet.synthesis.pen import copy_out
from omrnet.synthesis.pen.additions import more_c_clefs
from omrnet.synthesis.pen.alphabet import CAPITALS, CHORD_SIGNS, DIGITS, SMALL_LETTERS
from omrnet.synthesis.pen.heads import write_head
from omrnet.synthesis.pen.skeletons import MARKS, SIGNS
from omrnet.synthesis.pen.writer import Writer
from tests.music import TUNE, kern, manuscript_of, sheet_of


def assert_boxes_on_ink(manuscript):
    points = np.concatenate([stroke.path for stroke in manuscript.strokes])
    for label in manuscript.labels:
        edges = np.add(label.box.edges, (-0.4, -0.4, 0.4, 0.4))
        assert label.name in VOCABULARY
        is_stamped = any(shape.box.meets(label.box) for shape in manuscript.stamped)
        assert is_stamped or ((edges[:2] <= points) & (points <= edges[2:])).all(axis=1).any(), label


@pytest.mark.parametrize("seed", range(4))
def test_a_copy_has_the_symbols_of_its_print_each_on_its_line_or_space(seed):
    def names(labels):  # some writers leave a final bar line thin
        return Counter(label.name.replace("barlineFinal", "barlineDouble") for label in labels)

    def heights(labels):
        named = (label for label in labels if "head" in label.name or "accidental" in label.name)
        return sorted(each.box.top + each.box.height * (FLAT_BOWL if "Flat" in each.name else 0.5) for each in named)

    printed, written = sheet_of(kern(TUNE), seed).labels, manuscript_of(kern(TUNE), seed).labels
    assert names(written) == names(printed)
    assert heights(written) == pytest.approx(heights(printed), abs=0.15)


@pytest.mark.parametrize("seed", range(3))
def test_every_box_is_on_a_stroke(seed):
    rng = Random(seed)
    assert_boxes_on_ink(copy_out(engrave(to_musicxml(compose(seed, 4)), rng), rng, for_training=True))


def test_lead_sheets_are_copied_with_their_slashes_and_bar_repeats():
    written = set()
    for seed in range(4, 8):
        rng, (score, style) = Random(seed), compose_in(Genre.LEAD_SHEET, seed)
        music = excerpt(parse_xml(to_musicxml(score)), rng, 60, from_start=True)
        sheet = engrave(music, rng, style=replace(style, handwritten=True))
        manuscript = copy_out(sheet, rng, for_training=True, lead_sheet=True)
        assert_boxes_on_ink(manuscript)
        written |= {label.name for label in manuscript.labels} - {shape.label for shape in manuscript.stamped}
    assert {"repeat1Bar", "noteheadSlashHorizontalEnds"} <= written


def test_black_heads_run_from_a_mere_dot_to_more_than_a_printed_one():
    boxes = [write_head(BLACK_HEAD, 0, 0, Writer(Random(seed))) for seed in range(100)]
    assert min(box.width for box in boxes) < 0.55 < 1.3 < max(box.width for box in boxes)
    assert max(abs(box.y) for box in boxes) < 0.2


def test_every_skeleton_can_be_written_where_it_is_asked_for():
    writer = Writer(Random(0))
    for ways in (SIGNS | MARKS | DIGITS | SMALL_LETTERS | CAPITALS | CHORD_SIGNS).values():
        for way in ways:
            box = writer.sign([way], "", (10, 20), (1, 1))
            assert abs(box.x - 10) < 1.5 and abs(box.y - 20) < 2, way


def test_the_same_seed_gives_the_same_page_and_another_seed_another_hand():
    first, again, other = (manuscript_of(kern(TUNE), seed) for seed in (1, 1, 2))
    assert np.array_equal(first.draw(FINE, 0), again.draw(FINE, 0))
    clefs = [
        crop(each.draw(FINE, 0), label.box) for each in (first, other) for label in each.labels if label.name == "gClef"
    ]
    assert clefs[0].shape != clefs[1].shape


def test_training_pages_get_more_c_clefs_each_on_a_line():
    sheet = sheet_of(kern(TUNE), 0)
    tries = (more_c_clefs(sheet.shapes, Random(seed)) for seed in range(30))
    lines = {round(sheet.staves[0].bottom - s.origin[1], 2) for shapes in tries for s in shapes if s.label == "cClef"}
    assert len(lines) > 1 and lines <= {0, 1, 2, 3}


@pytest.mark.parametrize("share", [0.0, 1.0])
def test_the_share_of_pages_in_pencil_can_be_set(share):
    sheet = engrave(kern(TUNE).encode(), Random(0), plain=True)  # not the shared one: copying moves its shapes
    assert copy_out(sheet, Random(0), pencil_share=share).pencil == bool(share)
