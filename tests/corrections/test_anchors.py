"""Corrections stay with their notes and bars, in a reading and in its file."""

import json
from dataclasses import replace

import numpy as np
import pytest

import omrnet
from omrnet.corrections.kinds import BarId, StatedLyric
from omrnet.corrections.places import locate
from omrnet.review.commands import apply
from tests.kinds import draft_of
from tests.music import kern
from tests.review.test_mending import EDITS
from tests.signs import Page

MUSIC = kern("*clefG2 *M2/4 4g 4a = 4b 4cc = 4dd 4dd = 2g ==")


def edited(draft, note, **edit):
    events = (event for measure in draft.music.score.parts[0].measures for event in measure.events)
    heads = [event.notes[0].symbols[0] for event in events if event.notes]
    return apply(draft, EDITS.validate_python({"symbol": heads[note], **edit}))[0]


def lyrics_of(draft):
    return [each for each in draft.music.corrections if isinstance(each, StatedLyric)]


def test_a_symbol_keeps_its_id_and_its_correction_when_others_go():
    draft = edited(draft_of(Page(MUSIC)), 4, op="lyric", text="la")
    later = edited(edited(draft, 0, op="delete"), 3, op="move", steps=1)
    assert lyrics_of(later) == lyrics_of(draft) != []
    assert later.music.score.parts[0].measures[2].events[0].lyrics[0].text == "la"
    assert lyrics_of(edited(later, 3, op="delete")) == []


def test_a_correction_stays_with_its_bar_when_an_earlier_bar_line_goes():
    draft = edited(edited(draft_of(Page(MUSIC)), 4, op="chord", text="D7"), 0, op="barline", on=False)
    measures = draft.music.score.parts[0].measures
    assert [[each.text for each in measure.directions] for measure in measures] == [[], ["D7"], []]


def test_a_bar_is_found_on_a_picture_that_lies_on_its_side():
    page = Page(MUSIC)
    page.flat = replace(page.flat, mesh=page.flat.mesh[..., ::-1] * (1, -1))
    systems = page.systems()
    for stack in systems[0].stacks:
        x, y = np.mean(stack.outlines[0], axis=0)
        assert locate(BarId(1, x, y), systems).stack == stack


def test_going_back_to_the_meter_before_takes_a_stated_one_back():
    draft = edited(draft_of(Page(MUSIC)), 4, op="meter", meter="4/8", here=True)
    assert [str(each.meter) for each in draft.music.corrections] == ["4/8"]
    assert edited(draft, 4, op="meter", meter="2/4").music.corrections == ()


@pytest.fixture
def saved(tmp_path):
    draft = edited(edited(edited(draft_of(Page(MUSIC)), 4, op="tie"), 0, op="slur"), 0, op="key", fifths=-1)
    draft.music.save(tmp_path / "a.json")
    return draft.music, tmp_path / "a.json"


def test_corrections_are_saved_by_their_kinds(saved):
    reading, file = saved
    assert [each["kind"] for each in json.loads(file.read_text())["corrections"]] == ["tie", "slur", "key"]
    assert omrnet.Reading.load(file) == reading


@pytest.mark.parametrize(
    ("old", "new"), [('"fifths":-1', '"fifths":99'), ('"kind":"tie"', '"kind":"knot"'), ('"until"', '"to"')]
)
def test_a_damaged_correction_is_refused(saved, old, new):
    _, file = saved
    file.write_text(file.read_text().replace(old, new))
    with pytest.raises(omrnet.InputError, match="damaged"):
        omrnet.Reading.load(file)
