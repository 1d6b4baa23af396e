"""A saved page is set upright again by what its reading kept."""

from dataclasses import replace

import numpy as np
import pytest

import omrnet
from omrnet.recognize.page_reader import HANDWRITTEN
from omrnet.recognize.recognizer import Recognizer
from omrnet.review.session.drafts import Draft
from tests.music import TUNE_NOTES, describe, picture, save


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_reopening_runs_no_network(tmp_path, scanner, monkeypatch, rotation):
    file = save(tmp_path / "turned.png", np.rot90(picture(), rotation // 90).copy())
    omrnet.read(file).save(tmp_path / "saved.json")
    saved = omrnet.Reading.load(tmp_path / "saved.json")
    [page] = saved.pages
    assert (page.rotation, page.handwritten) == (rotation, False)
    assert scanner.restore(replace(page, rotation=None), saved.symbols, ()).page == page

    monkeypatch.delattr(Recognizer, "find")
    reopened = Draft.of([scanner.restore(page, saved.symbols, ())]).music
    assert (describe(reopened.score), reopened.symbols) == (TUNE_NOTES, saved.symbols)
    assert scanner.restore(replace(page, handwritten=True), saved.symbols, ()).warnings == (HANDWRITTEN,)
