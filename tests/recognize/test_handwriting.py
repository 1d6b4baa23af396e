"""Pages in the generator's pen, through the whole reader."""

from dataclasses import replace
from types import SimpleNamespace

import cv2
import numpy as np
import pytest

import omrnet
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box
from omrnet.notation.symbol import Symbol
from omrnet.preprocess.pipeline import preprocess
from omrnet.recognize import page_reader
from omrnet.recognize.bundle import Bundle
from omrnet.recognize.handwriting import LEAD, LEAD_OVER_DRAWING, LEAD_OVER_TYPE, needed_lead
from omrnet.recognize.locate import HANDWRITING, SHIPPED
from omrnet.recognize.orientation import rotation_of, upright
from omrnet.recognize.page_reader import HANDWRITTEN
from omrnet.recognize.recognizer import Recognizer
from tests.music import TUNE, TUNE_NOTES, describe, kern, manuscript_of, picture, save


@pytest.mark.parametrize(("writer", "turns"), [(1, 0), (1, 1), (1, 2)])
def test_a_tune_by_hand_is_read_whichever_way_it_lies(tmp_path, writer, turns):
    page = np.pad(manuscript_of(kern(TUNE), writer).draw(20, writer), 60, constant_values=255)
    reading = omrnet.read(save(tmp_path / "tune.png", np.rot90(page, turns)))
    score = reading.score
    assert reading.warnings == (f"page 1: {HANDWRITTEN}",)
    assert describe(score) == TUNE_NOTES
    assert [event.beam is not None for event in score.parts[0].measures[0].events] == [False, True, True, False]


def test_each_page_of_a_piece_gets_its_own_model(tmp_path):
    written = np.pad(manuscript_of(kern(TUNE), 1).draw(20, 1), 60, constant_values=255)
    reading = omrnet.read([save(tmp_path / "1.png", picture()), save(tmp_path / "2.png", written)])
    assert reading.warnings == (f"page 2: {HANDWRITTEN}",)
    assert describe(reading.score) == f"{TUNE_NOTES} | {TUNE_NOTES}"


def test_print_with_a_pencilled_staff_is_print_and_is_read_whole_only_once(tmp_path, monkeypatch):
    staves = [picture(space=20), picture(space=20), manuscript_of(kern(TUNE), 1).draw(20, 1)]
    width = max(staff.shape[1] for staff in staves)
    page = np.vstack([np.pad(staff, ((0, 0), (0, width - staff.shape[1])), constant_values=255) for staff in staves])
    passes, recognize = [], Recognizer.recognize
    monkeypatch.setattr(
        Recognizer, "recognize", lambda *given, **named: passes.append(given) or recognize(*given, **named)
    )
    monkeypatch.setattr(page_reader, "is_plainly_print", lambda *_: False)
    assert not omrnet.Reader(text=False).read(save(tmp_path / "page.png", page)).pages[0].handwritten
    assert len(passes) == 1


def test_the_model_for_handwriting_can_be_named_and_reads_print_too(tune):
    reading = omrnet.Reader("shipped/handwriting", text=False).read(tune)
    assert describe(reading.score) == TUNE_NOTES
    assert reading.pages[0].handwritten


def test_a_model_that_was_tuned_from_the_one_for_handwriting_is_for_handwriting_too():
    def tuned_from(folder):
        earlier = Bundle.open(folder).cards["detector"]
        return replace(earlier, provenance={"data": [{"made_from": None}], "started_from": vars(earlier)})

    assert tuned_from(SHIPPED / HANDWRITING).is_for_handwriting
    assert not tuned_from(SHIPPED).is_for_handwriting


@pytest.mark.parametrize("turns", [0, 2])
def test_a_staff_with_no_clef_begins_where_its_notes_are(turns):
    page = np.full((300, 1400), 255, np.uint8)
    for y in range(110, 200, 20):
        cv2.line(page, (50, y), (1350, y), 0, 2)
    for x in range(120, 700, 80):
        cv2.circle(page, (x, 160), 9, 0, -1)
    blind = SimpleNamespace(find=lambda *_, **__: [])
    [leaf], is_sure = upright(preprocess(np.rot90(page, turns).copy()).leaves, blind)
    assert is_sure and rotation_of([leaf]) == 90 * turns


@pytest.mark.parametrize(("clef", "stem", "is_print"), [(0.99, 0.99, True), (0.8, 0.99, False), (0.99, 0.9, False)])
def test_unclear_heads_alone_do_not_make_a_page_handwritten(clef, stem, is_print):
    seen = [("gClef", clef), *[("stem0", stem), ("noteheadBlack", 0.6)] * 8]
    symbols = [Symbol(name, Box(0, 0, 1, 1), confidence) for name, confidence in seen]
    assert page_reader.is_plainly_print(symbols, Thresholds()) == is_print


def test_the_clefs_say_how_much_surer_the_model_for_handwriting_must_be():
    def lead_on(staves):
        width = max(staff.shape[1] for staff in staves)
        page = np.vstack([np.pad(each, ((40, 40), (0, width - each.shape[1])), constant_values=255) for each in staves])
        [flat] = preprocess(page).leaves
        symbols = Recognizer(Bundle.open(SHIPPED / HANDWRITING)).recognize(flat)
        assert sum(symbol.name == "gClef" for symbol in symbols) == len(staves)
        return needed_lead(flat, symbols)

    drawn = [manuscript_of(kern(TUNE), writer).draw(20, writer) for writer in (1, 2, 3, 4)]
    assert lead_on([picture(space=20, margin=0)] * 2) == LEAD_OVER_TYPE
    assert lead_on(drawn[:2]) == LEAD
    assert lead_on(drawn) == LEAD_OVER_DRAWING
