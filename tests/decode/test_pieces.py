"""Keys and clefs from line to line, and several pieces on a page."""

from dataclasses import replace
from pathlib import Path

import pytest

import omrnet
from omrnet.batch.jobs import Target, plan_jobs
from omrnet.batch.saving import save_all
from omrnet.decode import assemble
from omrnet.export.formats import Format
from omrnet.layout import lay_out
from omrnet.layout.text.form_words import with_form_words
from omrnet.notation.geometry import Box
from omrnet.notation.layout import Credits, PageLayout
from omrnet.notation.page import Page as PageRecord
from omrnet.notation.pitch import BASS
from omrnet.notation.text import TextRow, Word
from omrnet.reader import PageSide, ReadPage, Sight, reading_of
from tests.commands import names
from tests.music import describe, kern, valid_musicxml
from tests.signs import Page

IN_D = kern("*clefF4 *k[f#c#] *M2/4 4D 4F# = 4A 4C# = 2D =")
IN_C = kern("*clefF4 *M2/4 4D 4F = 4A 4C = 2D =")


def without(source, *prefixes):
    page = Page(source)
    return page.remove(*(symbol for prefix in prefixes for symbol in page.named(prefix)))


def keys_of(*pages):
    score, _ = assemble([system for page in pages for system in page.systems()])
    return [measure.key for measure in score.parts[0].measures]


def test_a_clef_and_key_that_are_printed_once_hold_to_the_end():
    later = without(IN_C, "fClef", "timeSig")
    score, _ = assemble([*Page(IN_D).systems(), *without(IN_D, "timeSig").systems(), *later.systems()])
    assert describe(score) == " | ".join(["D3/4 F#3/4 | A3/4 C#3/4 | D3/2"] * 3)


def test_a_key_is_cancelled_by_naturals_at_the_end_of_the_line():
    first = Page(kern("*clefF4 *k[f#c#] *M2/4 4D 4F# = 4A 4C# = 2D =|| 4r 4r ="))
    rests, middle = first.named("rest"), first.flat.staves[0].middle
    first.remove(*rests, first.named("barline")[-1])
    assert keys_of(first, without(IN_C, "timeSig")) == [2] * 6
    first.add("accidentalNatural", rests[0].box.x, middle - 1).add(
        "accidentalNatural", rests[0].box.x + 1, middle + 0.5
    )
    assert keys_of(first, without(IN_C, "timeSig")) == [2] * 3 + [0] * 3


@pytest.fixture(scope="module")
def book():
    """Two pieces, on a page each."""
    sources = "*clefF4 *k[f#c#] *M2/4 4D 4F# = 2D ==", "*clefF4 *M3/4 4G = 4F 4E 4D = 2C =="
    pages = []
    for number, (source, title) in enumerate(zip(sources, ("Reel", "Waltz"), strict=True), 1):
        page = Page(kern(source)).on_page(number)
        side = PageSide.of(Sight(page.flat, page.symbols), number)
        side = replace(side, systems=(replace(side.systems[0], credits=Credits(title)),))
        warnings = ("it is faint",) if number == 1 else ()
        pages.append(ReadPage(PageRecord(number, "book.pdf", number, 100, 100, 1), (side,), warnings))
    return reading_of(pages)


def test_a_new_piece_starts_afresh_within_one_score(book):
    assert [bar.number for bar in book.score.bars] == [1, 2, 0, 1, 2]
    assert describe(book.score) == "D3/4 F#3/4 | D3/2 | G3/4 | F3/4 E3/4 D3/4 | C3/2"
    assert valid_musicxml(book.score).xpath("//measure[@implicit]//words/text()") == ["Waltz"]
    assert not book.score.doubtful_bars


def test_each_piece_is_a_whole_reading(book):
    reel, waltz = book.pieces()
    assert (reel.score.title, waltz.score.title, waltz.warnings) == ("Reel", "Waltz", ())
    opening, written = waltz.score.parts[0].measures[0], valid_musicxml(waltz.score)
    assert opening.clefs[0].clef == BASS and written.xpath("//fifths/text() | //beats/text()") == ["0", "3"]
    assert [page.number for page in waltz.pages] == [2]
    assert waltz.symbols[opening.events[0].notes[0].symbols[0]].name == "noteheadBlack"
    assert [piece.score for piece in waltz.pieces()] == [waltz.score]


def test_split_writes_a_file_for_each_piece_and_resumes(book, tmp_path):
    target, inputs = Target(tmp_path, [Format.MUSICXML, Format.JSON], split=True), {tmp_path / "book.pdf": Path()}
    [job] = plan_jobs(inputs, target, resume=True)
    assert not job.is_done and not save_all(job, book, target).errors
    assert plan_jobs(inputs, target, resume=True)[0].is_done
    assert names(tmp_path) == ["book.1.json", "book.1.musicxml", "book.2.json", "book.2.musicxml"]
    assert omrnet.Reading.load(tmp_path / "book.2.json").score == book.pieces()[1].score


def test_a_piece_never_takes_the_name_of_an_input(tmp_path):
    inputs = dict.fromkeys((tmp_path / "a.png", tmp_path / "a.1.pdf"), tmp_path)
    assert plan_jobs(inputs, Target(tmp_path, [Format.PDF], split=True))[0].stem.endswith("a-2")


def test_a_double_bar_and_a_new_meter_begin_no_piece():
    first, second = Page(kern("*clefF4 *M2/4 4D 4F = 2D =||")), Page(kern("*clefF4 *M3/4 4F 4E 4D = 2.C =="))
    assert [bar.number for bar in assemble([*first.systems(), *second.systems()])[0].bars] == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("text", "title"), [("Slow Air", "Slow Air"), ("Trio", ""), ("poco a poco cresc.", ""), ("play it twice.", "")]
)
def test_a_title_in_mid_page_is_centred_under_a_closed_line(text, title):
    page = Page(kern("*clefG2 *M4/4 " + "8gL 8a 8b 8gJ 8gL 8a 8b 8gJ =:|! " * 12))
    first, second, *_ = page.systems()
    staff = second.lines[0].staff
    box = Box.centred((staff.left + staff.right) / 2, staff.top - 3.2, 12, 2)
    rows = [TextRow((Word(text, box),), box.bottom, 1.5)]
    layout, left = with_form_words(PageLayout((first, second)), rows)
    assert layout.systems[1].credits.title == title and bool(left) != bool(title)
    if title:
        assert lay_out(page.flat, page.symbols, rows=rows).systems[1].credits.title == title
