"""Mending drums and tablature, and engraving them again."""

from random import Random

import pytest
from pydantic import TypeAdapter

from omrnet.errors import EditError
from omrnet.review.commands import Edit, apply
from omrnet.review.views.engraving import engrave_page
from omrnet.review.views.pages import symbol_view
from tests.kinds import Tab, draft_of, drum_page, labels, notes_of
from tests.music import kern, valid_musicxml

EDITS = TypeAdapter(Edit)
RIFF = "0@6/4 12@2+3@1/4 3@5/4 2@4/4"
PAIRED = {"text": "0@6 3@5 2@4 0@3", "staff": "*clefG2 *M4/4 4E 4c 4e 4g =="}


def mended(draft, note, staff=0, **edit):
    symbol = notes_of(draft.music.score, staff)[note].symbols[0]
    return apply(draft, EDITS.validate_python({"symbol": symbol} | edit))[0]


@pytest.mark.parametrize(
    ("note", "edit", "expected"),
    [
        (0, {"op": "fret", "number": 15}, "15@6/4 12@2+3@1/4"),
        (1, {"op": "fret", "number": 7}, "0@6/4 7@2+3@1/4"),
        (0, {"op": "fret", "number": None}, "x@6/4 12@2+3@1/4"),
        (0, {"op": "move", "steps": 1}, "0@5/4 12@2+3@1/4"),
        (2, {"op": "move", "steps": -1}, "0@6/4 3@3+12@2/4"),
        (0, {"op": "value", "flags": 1}, "0@6/8 12@2+3@1/4"),
        (0, {"op": "value", "flags": -1}, "0@6/2 12@2+3@1/4"),
        (0, {"op": "dots", "dots": 1}, "0@6/4. 12@2+3@1/4"),
        (1, {"op": "delete"}, "0@6/4 3@1/4"),
    ],
)
def test_a_fret_is_mended(note, edit, expected):
    assert labels(mended(draft_of(Tab(RIFF)), note, **edit).music.score).startswith(expected)


def test_a_fret_is_added_to_a_chord():
    page = Tab(RIFF)
    place = {"page": 1, "x": 20 * page.xs[0], "y": 20 * (page.staff.top + 0.3)}
    draft, _ = apply(draft_of(page), EDITS.validate_python({"op": "add", "name": "fret5"} | place))
    assert labels(draft.music.score).startswith("0@6+5@1/4")


def test_a_value_that_is_set_holds_where_the_rhythm_is_estimated():
    draft = mended(draft_of(Tab("0@6/4 3@5/4 2@4/4 0@3/4", stems=False)), 0, op="dots", dots=1)
    assert labels(draft.music.score).startswith("0@6/4. ")
    assert len(notes_of(draft.music.score)) == 4


def test_the_tuning_is_set_and_set_again():
    draft = draft_of(Tab(RIFF))
    for tuning in ("C2 A2 D3 G3 B3 E4", "D2 A2 D3 G3 B3 E4, capo 2"):
        draft = mended(draft, 0, op="tuning", tuning=tuning)
    view = symbol_view(draft.music, notes_of(draft.music.score)[0].symbols[0])
    assert (view["tuning"], view["fret"], view["label"]) == (tuning, "0", "string 6, fret 0 (E2), quarter")
    assert not any("tuning" in warning for warning in draft.music.warnings)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"op": "value", "flags": 1}, "staff above"),
        ({"op": "accidental", "alter": 1}, "no accidental"),
        ({"op": "move", "steps": -1}, "no free string"),
        ({"op": "tuning", "tuning": "E1 A1 D2 G2"}, "6 strings"),
        ({"op": "clef", "clef": "bass"}, "no other clef"),
    ],
)
def test_what_a_fret_cannot_do_is_refused(edit, cause):
    with pytest.raises(EditError, match=cause):
        mended(draft_of(Tab(**PAIRED)), 0, staff=1, **edit)


def test_a_drum_is_mended_by_its_shape_its_place_and_its_clef():
    draft = draft_of(drum_page(kern("*clefG2 *M2/4 4gg 4cc ==")))
    assert labels(mended(draft, 0, op="shape", shape="circle-x").music.score) == "open hi-hat/4 snare/4"
    assert labels(mended(draft, 0, op="move", steps=-1).music.score) == "ride cymbal/4 snare/4"
    assert notes_of(mended(draft, 1, op="brackets").music.score)[1].bracketed
    pitched = mended(draft, 0, op="clef", clef="treble")
    assert labels(pitched.music.score) == "G5/4 C5/4"
    assert labels(mended(pitched, 0, op="clef", clef="percussion").music.score) == "closed hi-hat/4 snare/4"


@pytest.mark.parametrize(
    "page", [drum_page, lambda: Tab(RIFF), lambda: Tab(**PAIRED)], ids=["drums", "alone", "paired"]
)
def test_every_note_is_engraved_and_can_be_selected(page):
    reading = draft_of(page()).music
    svg = engrave_page(reading, 1).decode()
    assert all(f'id="s{note.symbols[0]}-' in svg for staff in (0, 1) for note in notes_of(reading.score, staff))


@pytest.mark.parametrize("seed", range(3))
def test_any_edits_leave_a_valid_score(seed):
    rng, made = Random(seed), []
    draft = draft_of((Tab(RIFF), Tab(RIFF, stems=False), Tab(**PAIRED))[seed])
    for _ in range(25):
        edit = rng.choice(
            [
                {"op": "fret", "number": rng.randint(0, 27)},
                {"op": "move", "steps": rng.choice((-1, 1, 7))},
                {"op": "value", "flags": rng.randint(-3, 4)},
                {"op": "dots", "dots": rng.randint(0, 2)},
                {"op": "insert", "name": rng.choice(("noteheadBlack", "restQuarter", "fretMuted", "tabClef"))},
                {"op": rng.choice(("delete", "brackets", "tie", "slur", "tuplet", "barline"))},
            ]
        )
        try:
            draft, _ = apply(draft, EDITS.validate_python({"symbol": rng.randrange(len(draft.music.symbols))} | edit))
        except EditError:
            assert edit["op"] not in ("insert", "delete"), "these suit any symbol"
            continue
        made.append(edit["op"])
        assert valid_musicxml(draft.music.score).findtext(".//staff-lines") == "6"
    assert len(made) >= 8 and len(set(made)) >= 4
