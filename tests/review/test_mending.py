"""Each edit, from the symbols to the score."""

from dataclasses import replace
from random import Random

import pytest
from pydantic import TypeAdapter

from omrnet.errors import EditError
from omrnet.notation.vocabulary import VOCABULARY
from omrnet.review.commands import Edit, apply
from omrnet.review.commands.edits import CLEFS
from omrnet.review.session.drafts import Draft
from omrnet.review.views.pages import page_view
from tests.music import describe, doubts, valid_musicxml

LINE = "*clefG2 *k[f#] *M3/4 4g 8aL 8bJ 4ff# = 4.e+4.g 8b- 4r = 2.dd =="
BARS = ["G4/4 A4/8 B4/8 F#5/4", "E4+G4/4. Bb4/8 r/4", "D5/2."]
G, A, B, F, CHORD_E, CHORD_G, FLAT, REST, LAST = range(9)
EDITS = TypeAdapter(Edit)


def notes_of(draft):
    return [note["symbol"] for page in draft.music.pages for note in page_view(draft.music, page)["notes"]]


def mended(draft, symbol, *edits):
    for edit in edits:
        draft, symbol = apply(draft, EDITS.validate_python({"symbol": symbol} | edit))
    return draft


def edit(op, **fields):
    return {"op": op, **fields}


@pytest.mark.parametrize(
    ("note", "edits", "bar", "expected"),
    [
        (G, [edit("move", steps=-1)], 0, "F#4/4 A4/8 B4/8 F#5/4"),
        (G, [edit("move", steps=-7), edit("move", steps=-1)], 0, "F#3/4 A4/8 B4/8 F#5/4"),
        (A, [edit("move", steps=7)], 0, "G4/4 A5/8 B4/8 F#5/4"),
        (FLAT, [edit("move", steps=3)], 1, "E4+G4/4. Eb5/8 r/4"),
        (CHORD_E, [edit("move", steps=1)], 1, "F#4+G4/4. Bb4/8 r/4"),
        (CHORD_E, [edit("move", steps=2)], 1, "G4+A4/4. Bb4/8 r/4"),
        (G, [edit("value", flags=2)], 0, "G4/16 A4/8 B4/8 F#5/4"),
        (A, [edit("value", flags=0)], 0, "G4/4 A4/4 B4/8 F#5/4"),
        (LAST, [edit("value", flags=-2)], 2, "D5/1."),
        (LAST, [edit("value", flags=-2), edit("value", flags=1)], 2, "D5/8."),
        (REST, [edit("value", flags=1), edit("dots", dots=1)], 1, "E4+G4/4. Bb4/8 r/8."),
        (CHORD_G, [edit("dots", dots=0)], 1, "E4+G4/4 Bb4/8 r/4"),
        (F, [edit("dots", dots=2)], 0, "G4/4 A4/8 B4/8 F#5/4.."),
        (G, [edit("accidental", alter=1)], 0, "G#4/4 A4/8 B4/8 F#5/4"),
        (F, [edit("accidental", alter=0)], 0, "G4/4 A4/8 B4/8 F5/4"),
        (FLAT, [edit("accidental", alter=None)], 1, "E4+G4/4. B4/8 r/4"),
        (FLAT, [edit("accidental", alter=2)], 1, "E4+G4/4. B##4/8 r/4"),
        (G, [edit("rename", name="noteheadHalf")], 0, "G4/2 A4/8 B4/8 F#5/4"),
        (CHORD_E, [edit("delete")], 1, "G4/4. Bb4/8 r/4"),
        (FLAT, [edit("delete")], 1, "E4+G4/4. r/4"),
        (F, [edit("insert", name="noteheadBlack"), edit("move", steps=-1)], 0, "G4/4 A4/8 B4/8 F#5/4 E5/4"),
        (F, [edit("insert", name="rest8th")], 0, "G4/4 A4/8 B4/8 F#5/4 r/8"),
    ],
)
def test_an_edit_changes_its_bar_and_no_other(drafted, note, edits, bar, expected):
    draft = drafted(LINE)
    assert describe(draft.music.score) == " | ".join(BARS)
    after = mended(draft, notes_of(draft)[note], *edits)
    assert describe(after.music.score).split(" | ") == [*BARS[:bar], expected, *BARS[bar + 1 :]]


def test_unmarked_triplets_outlast_an_edit_in_their_bar(drafted):
    draft = drafted("*clefG2 *M2/4 *Xtuplet" + " 12gL 12a 12bJ 4cc =" * 4)
    after = mended(draft, notes_of(draft)[7], edit("value", flags=0), edit("move", steps=1))
    assert describe(after.music.score).split(" | ")[1] == "G4/8(3:2) A4/8(3:2) B4/8(3:2) D5/4"


def test_one_mended_clef_mends_the_line(drafted):
    draft = drafted("*clefG2 *M3/4 4g 4a 4b = 2.dd ==")
    lines = {
        name: describe(mended(draft, notes_of(draft)[1], edit("clef", clef=name)).music.score)
        for name in ("bass", "tenor")
    }
    assert lines == {"bass": "B2/4 C3/4 D3/4 | F3/2.", "tenor": "F3/4 G3/4 A3/4 | C4/2."}
    later = mended(draft, notes_of(draft)[3], edit("clef", clef="bass", here=True))
    assert describe(later.music.score) == "G4/4 A4/4 B4/4 | F3/2."


@pytest.mark.parametrize("name", CLEFS)
def test_every_clef_is_read_back(drafted, name):
    after = mended(drafted(LINE), notes_of(drafted(LINE))[LAST], edit("clef", clef=name))
    assert [change.clef for change in after.music.score.parts[0].measures[0].clefs] == [CLEFS[name]]


@pytest.mark.parametrize("fifths", range(-7, 8))
@pytest.mark.parametrize("here", [False, True])
def test_every_key_is_read_back(drafted, fifths, here):
    after = mended(drafted(LINE), notes_of(drafted(LINE))[REST], edit("key", fifths=fifths, here=here))
    assert [measure.key for measure in after.music.score.parts[0].measures] == [1 if here else fifths, fifths, fifths]


def test_a_meter_is_mended_where_it_began_though_the_bars_contradict_it(drafted):
    draft = drafted("*clefG2 *M3/4" + " 2.g =" * 4, "*clefG2" + " 2.a =" * 4)
    after = mended(draft, notes_of(draft)[-1], edit("meter", meter="12/8"))
    assert {str(bar.meter) for bar in after.music.score.bars} == {"12/8"}
    assert [symbol.name[-1] for symbol in after.music.symbols if symbol.family == "meter"] == list("128")
    assert doubts(after.music.score)[2] == ["6 beats in 12/8"]


def test_an_edit_on_one_page_keeps_the_notes_of_the_next_with_their_symbols(drafted):
    draft = drafted(LINE, "*clefG2 *k[f#] 4a 2b ==")
    draft = mended(draft, notes_of(draft)[G], edit("delete"))
    draft = mended(draft, notes_of(draft)[-1], edit("move", steps=1))
    assert describe(draft.music.score) == " | ".join([BARS[0].removeprefix("G4/4 "), *BARS[1:], "A4/4 C5/2"])


def test_a_click_adds_a_head_to_the_chord_there(drafted):
    draft = drafted(LINE)
    box = draft.music.symbols[notes_of(draft)[G]].image_box
    after, chosen = apply(
        draft, EDITS.validate_python(edit("add", name="noteheadBlack", page=1, x=box.x, y=box.y + 17))
    )
    assert describe(after.music.score).startswith("E4+G4/4 A4/8")
    assert after.music.symbols[chosen].mended


def test_saved_symbols_find_their_places_though_the_page_is_flattened_otherwise(drafted, scanner):
    reading = drafted(LINE).music
    shifted = [replace(symbol, box=symbol.box.shifted(3, -1.5)) for symbol in reading.symbols]
    assert describe(
        Draft.of([scanner.restore(reading.pages[0], shifted, reading.corrections)]).music.score
    ) == " | ".join(BARS)


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_edits_leaves_a_valid_score_that_a_fresh_decoding_agrees_with(drafted, scanner, seed):
    rng, draft, made = Random(seed), drafted(LINE), 0
    for _ in range(40):
        fields = {"steps": rng.randint(-9, 9), "flags": rng.randint(-3, 4), "dots": rng.randint(0, 3), "page": 1}
        fields |= {"alter": rng.choice([None, -2, 0, 1]), "name": rng.choice(VOCABULARY), "here": rng.random() < 0.5}
        fields |= {"clef": rng.choice(list(CLEFS)), "fifths": rng.randint(-7, 7), "meter": rng.choice(["C|", "7/8"])}
        op = rng.choice(
            ["move", "value", "dots", "accidental", "rename", "delete", "insert", "add", "clef", "key", "meter"]
        )
        try:
            draft = mended(
                draft,
                rng.randrange(len(draft.music.symbols)),
                edit(op, x=rng.randrange(900), y=rng.randrange(300), **fields),
            )
        except EditError as refusal:
            assert op in ("value", "dots", "accidental") and str(refusal) == "select a note for that"
            continue
        made += 1
        assert len(valid_musicxml(draft.music.score).findall(".//measure")) == len(draft.sites)
    assert made >= 25
    assert (
        Draft.of([scanner.restore(draft.music.pages[0], draft.music.symbols, draft.music.corrections)]).music
        == draft.music
    )
