"""Repeats, slashes, endings and pieces, mended and shown."""

import zipfile

import pytest

from omrnet.errors import EditError
from omrnet.export.formats import Format
from omrnet.export.options import AS_READ
from omrnet.export.sound.playing_order import playing_order
from omrnet.notation.page import Page
from omrnet.review.commands import apply
from omrnet.review.session.drafts import Draft
from omrnet.review.views.downloads import download_of
from omrnet.review.views.engraving import REPEATED, engrave_page
from omrnet.review.views.pages import symbol_view
from tests.music import describe, kern, picture, save
from tests.review.test_mending import EDITS, edit, mended, notes_of

LINE = "*clefG2 *M2/4 8gL 8aJ 4b = 2cc = 8aL 8bJ 4r = 4e 4f = 2g ="
BARS = ["G4/8 A4/8 B4/4", "C5/2", "A4/8 B4/8 r/4", "E4/4 F4/4", "G4/2"]


@pytest.fixture(scope="module")
def pages(tmp_path_factory, scanner):
    file = save(tmp_path_factory.mktemp("page") / "a.png", picture(kern(LINE)))
    return [scanner.scan(Page(number, str(file), 1, 0, 0, 0)) for number in (1, 2)]


@pytest.fixture
def draft(pages):
    return Draft.of(pages[:1])


def after(draft, *edits):
    for each in edits:
        draft, _ = apply(draft, EDITS.validate_python(each))
    return draft


@pytest.mark.parametrize(
    ("kind", "changed"), [("bar", {2: BARS[1]}), ("two-bars", {2: BARS[0], 3: BARS[1]}), ("slashes", {2: "B4/4 B4/4"})]
)
def test_a_sign_takes_the_place_of_a_bars_notes(draft, kind, changed):
    score = after(draft, edit("stand-in", bar=2, kind=kind)).music.score
    assert describe(score).split(" | ") == [changed.get(index, bar) for index, bar in enumerate(BARS)]
    assert not score.doubtful_bars


def test_a_slash_is_told_to_mark_time_or_to_repeat(draft):
    slashed = mended(draft, notes_of(draft)[6], edit("rename", name="noteheadSlashHorizontalEnds"))
    timed = after(slashed, edit("stand-in", bar=2, kind="slashes"))
    assert describe(timed.music.score).split(" | ")[2] == "A4/8 B4/8 B4/4"
    repeated = after(timed, edit("stand-in", bar=2, kind="beat"))
    assert describe(repeated.music.score).split(" | ")[2] == "A4/8 B4/8 A4/8 B4/8"


def test_a_repeat_shows_the_notes_that_it_stands_for(draft):
    draft, sign = apply(draft, EDITS.validate_python(edit("stand-in", bar=1, kind="bar")))
    svg = engrave_page(draft.music, 1).decode()
    assert symbol_view(draft.music, sign)["label"] == "bar repeat"
    assert svg.count(f'id="s{sign}-') == 3 and REPEATED in svg


END = edit("repeat-sign", bar=2, side="end")


@pytest.mark.parametrize(
    ("edits", "order"),
    [
        ([END], [0, 1, 2, 0, 1, 2, 3, 4]),
        ([END, END | {"on": False}], [0, 1, 2, 3, 4]),
        ([END, edit("repeat-sign", bar=0, side="start")], [0, 1, 2, 0, 1, 2, 3, 4]),
        ([END, edit("repeat-sign", bar=2, side="start"), edit("times", bar=2, times=3)], [0, 1, 2, 2, 2, 3, 4]),
        ([END, edit("ending", bar=2, passes=[2, 1]), edit("ending", bar=3, passes=[3])], [0, 1, 2] * 2 + [0, 1, 3, 4]),
        ([END, edit("ending", bar=2, passes=[1]), edit("ending", bar=2, passes=[])], [0, 1, 2, 0, 1, 2, 3, 4]),
    ],
)
def test_repeat_signs_counts_and_endings_are_set(draft, edits, order):
    score = after(draft, *edits).music.score
    assert playing_order(score.bars) == order and describe(score) == " | ".join(BARS)


def test_a_piece_is_begun_and_downloaded_by_itself(pages):
    draft = after(Draft.of(pages), edit("piece", bar=5))
    name, content = download_of(draft.music, "book", Format.MUSICXML, AS_READ, by_piece=True)
    assert name.endswith(".zip")
    assert zipfile.ZipFile(content).namelist() == ["book.1.musicxml", "book.2.musicxml"]
    assert len(after(draft, edit("piece", bar=5, on=False)).music.pieces()) == 1


@pytest.mark.parametrize(
    "wrong",
    [
        edit("stand-in", bar=9, kind="bar"),
        edit("stand-in", bar=4, kind="two-bars"),
        edit("stand-in", bar=1, kind="beat"),
        edit("times", bar=1, times=3),
        edit("piece", bar=1),
    ],
)
def test_what_cannot_be_is_refused(draft, wrong):
    with pytest.raises(EditError):
        after(draft, wrong)
