"""Pedal, glissando and trill lines, and tremolos between two notes, on true boxes."""

import cv2
import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.page import FINE
from tests.music import describe, kern, sheet_of, valid_musicxml
from tests.signs import Page

WALK = "*clefF4 *M4/4 4C 4G 4E 4G = 4FF 4C 4A 4C =="


def read(music, ends):
    """``ends`` gives (name, x, y) from the page's heads and its staff."""
    page, symbols = true_page(sheet_of(kern(music)))
    heads = sorted((s.box for s in symbols if s.name.startswith("notehead")), key=lambda box: box.x)
    added = [Symbol(name, Box.centred(x, y, 1, 1)) for name, x, y in ends(heads, page.staves[0], symbols)]
    return assemble(lay_out(page, symbols + added).systems)[0]


def pedals(score):
    valid_musicxml(score)
    return [
        (bar, int(each.onset), each.kind.value, each.lined)
        for bar, measure in enumerate(score.parts[0].measures)
        for each in measure.directions
    ]


@pytest.mark.parametrize("opening", ["pedalLineStart", "keyboardPedalPed"])
def test_a_pedal_line_is_pressed_changed_and_lifted_after_its_last_note(opening):
    def ends(heads, staff, _):
        xs = {opening: heads[0].left, "pedalLineChange": heads[4].x + 0.8, "pedalLineEnd": heads[7].x + 1.5}
        return [(name, x, staff.bottom + 3) for name, x in xs.items()]

    assert pedals(read(WALK, ends)) == [
        (0, 0, "pedal-down", True),
        (1, 0, "pedal-up", True),
        (1, 0, "pedal-down", True),
        (1, 4, "pedal-up", True),
    ]


def test_a_glissando_joins_the_heads_at_its_ends():
    def ends(heads, *_):
        return [("glissandoStart", heads[3].right + 0.3, heads[3].y), ("glissandoEnd", heads[4].left - 0.3, heads[4].y)]

    notes = valid_musicxml(read(WALK, ends)).xpath("//note[.//glissando]")
    assert [(n.findtext(".//step"), n.find(".//glissando").get("type")) for n in notes] == [
        ("G", "start"),
        ("F", "stop"),
    ]


def test_one_end_is_no_glissando():
    score = read(WALK, lambda heads, *_: [("glissandoStart", heads[3].right + 0.3, heads[3].y)])
    assert not valid_musicxml(score).xpath("//glissando")


def test_a_trill_line_runs_over_its_tied_note_and_stops_before_the_next():
    def ends(heads, _, symbols):
        trill = next(symbol.box for symbol in symbols if symbol.name == "ornamentTrill")
        return [("trillLineStart", trill.right + 0.3, trill.y), ("trillLineEnd", heads[2].left, trill.y)]

    root = valid_musicxml(read("*clefG2 *M2/4 [2ddT = 4dd] 4cc ==", ends))
    assert [note.xpath(".//wavy-line/@type") for note in root.iter("note")] == [["start"], ["stop"], []]
    assert len(root.xpath("//ornaments[trill-mark and wavy-line]")) == 1


@pytest.mark.parametrize(("value", "bar"), [("1", "C3/1 G3/1"), ("2", "C3/2 G3/2")])
def test_floating_strokes_make_two_notes_share_their_time(value, bar):
    def ends(heads, *_):
        return [("tremoloFingered3", (heads[0].x + heads[1].x) / 2, (heads[0].y + heads[1].y) / 2)]

    score = read(f"*clefF4 *M{4 // int(value)}/4 {value}C {value}G = {value}C ==", ends)
    assert describe(score).startswith(f"{bar} |")
    assert score.bars[0].length == 4 // int(value)
    assert [(each.get("type"), each.text) for each in valid_musicxml(score).iter("tremolo")] == [
        ("start", "3"),
        ("stop", "3"),
    ]


def test_the_ink_leads_from_one_end_of_a_glissando_to_the_other():
    page = Page(kern("*clefG2 *M4/4 1d = 1gg = 1a =="))
    first, last = (head.box for head in page.named("notehead")[:2])
    ends = np.array([(first.x, first.y), (last.x, last.y)]) * FINE
    cv2.line(page.flat.ink, *ends.astype(int).tolist(), 255, FINE // 3)
    chords = page.add("glissandoEnd", last.left - 0.4, last.y + 0.4).systems()[0].lines[0].chords
    assert [[span.starts for span in chord.spans] for chord in chords] == [[True], [False], []]


def test_no_tremolo_joins_two_bars():
    page = Page(kern("*clefG2 *M2/4 2a = 2a ="))
    first, second = page.named("stem")
    page.add("tremoloFingered2", (first.box.x + second.box.x) / 2, first.box.top + 1, 2, 1.5)
    assert describe(page.score()) == "A4/2 | A4/2"
