"""Dynamics, hairpins, fermatas and words: what they are, whose they are, and which are listed as unsure."""

import cv2
import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.lexicon import SPELLINGS, respelled
from omrnet.notation.score import Mark, Syllabic
from omrnet.notation.symbol import Guess
from omrnet.notation.text import TextRow, Word
from omrnet.preprocess.page import FINE
from tests.music import describe, kern, spines, valid_musicxml
from tests.signs import Page, changed

TUNE = kern("*clefG2 *M4/4 4g 4a 4b 4a = 4g 4a 4b 4a = 4g 4f 4e 4f ==")
TRIO = spines("*clefG2 *clefG2 *clefG2; *M2/4 *M2/4 *M2/4; 4b 4b 4b; 4b 4b 4b; = = =; 2b 2b 2b; == == ==;")


def tune():
    page = Page(TUNE)
    return page, [head.x for head in page.named("notehead")], page.flat.staves[0]


def words(*placed, y, height=1.0, **more):
    """Each text with its left edge. A hyphen at its end is one."""
    row = (
        Word(text.rstrip("-"), Box(x, y - height, x + 0.7 * len(text.rstrip("-")), y), hyphen=text[-1] == "-", **more)
        for text, x in placed
    )
    return TextRow(tuple(row), y, height)


def read(*pages):
    """Each is a page with its rows."""
    layouts = (lay_out(page.flat, page.on_page(n).symbols, n, rows) for n, (page, *rows) in enumerate(pages, 1))
    return assemble([system for layout in layouts for system in layout.systems])[0]


def directions(score):
    measures = [(number, bar, m) for number, part in enumerate(score.parts) for bar, m in enumerate(part.measures)]
    return [(number + d.staff, bar, d.text or d.kind.value) for number, bar, m in measures for d in m.directions]


def wedge(page, left, right, y, names, grows=True):
    point, mouth = (left, right) if grows else (right, left)
    for way in (-0.5, 0.5):
        cv2.line(
            page.flat.ink, *((round(a * FINE), round(b * FINE)) for a, b in ((point, y), (mouth, y + way))), 255, 2
        )
    return page.add(names[0], left, y).add(names[1], right, y)


CRESCENDO, DIMINUENDO = ("crescendoStart", "crescendoEnd"), ("diminuendoStart", "diminuendoEnd")


@pytest.mark.parametrize("names", [CRESCENDO, DIMINUENDO, ("diminuendoStart", "crescendoEnd")])
def test_the_ink_tells_which_way_a_hairpin_opens(names):
    page, xs, staff = tune()
    assert directions(wedge(page, xs[0], xs[3], staff.bottom + 3, names).score())[0] == (0, 0, "crescendo")


def test_a_hairpin_is_not_also_a_slur():
    page, xs, staff = tune()
    wedge(page, xs[0], xs[3], staff.top - 2, CRESCENDO)
    score = page.add("curveOverStart", xs[0], staff.top - 2).add("curveOverEnd", xs[3], staff.top - 2.3).score()
    assert directions(score)[0] == (0, 0, "crescendo")
    assert not any(event.slurs for event in score.parts[0].measures[0].events)


def test_two_ends_with_no_ink_between_are_no_hairpin_and_are_listed():
    page, xs, staff = tune()
    score = page.add(CRESCENDO[0], xs[4], staff.bottom + 3).add(CRESCENDO[1], xs[7], staff.bottom + 3).score()
    assert directions(score) == [] and not score.doubtful_bars
    assert [score.queries(bar) for bar in range(3)] == [(), ("only one end of a hairpin was found",), ()]


def test_a_hairpin_that_a_page_break_cuts_is_one():
    (first, xs, staff), (second, _, _) = tune(), tune()
    wedge(first, xs[9], staff.right - 0.3, staff.bottom + 3.5, CRESCENDO)
    wedge(second, xs[0] - 2.5, xs[2], staff.bottom + 3.5, CRESCENDO)
    assert directions(read([first], [second])) == [(0, 2, "crescendo"), (0, 3, "hairpin-stop")]


def test_a_short_diminuendo_at_its_note_is_an_accent():
    page, xs, staff = tune()
    score = wedge(page, xs[1] - 1, xs[1] + 1.6, staff.bottom + 0.8, DIMINUENDO, grows=False).score()
    assert directions(score) == [] and score.parts[0].measures[0].events[1].marks == (Mark.ACCENT,)


def test_an_accent_that_follows_on_a_dynamic_is_a_diminuendo():
    page, xs, staff = tune()
    score = (
        page.add("dynamicSforzando1", xs[1], staff.bottom + 3.5, 2)
        .add("articAccent", xs[1] + 2.2, staff.bottom + 3.5)
        .score()
    )
    assert {text for *_, text in directions(score)} == {"sf", "diminuendo", "hairpin-stop"}


def test_a_dynamic_of_unsure_strength_is_kept_and_listed():
    page, xs, staff = tune()
    page.add("dynamicFF", xs[0], staff.bottom + 3, confidence=0.45)
    score = changed(page, page.symbols[-1], runners_up=(Guess("dynamicFFF", 0.4),)).score()
    assert directions(score) == [(0, 0, "ff")] and score.queries(0) == ("'ff' may be misread",)


@pytest.mark.parametrize("above", [True, False])
def test_words_between_staves_are_on_the_side_that_their_like_are(above):
    page = Page(TRIO)
    top, middle, low = page.flat.staves
    between = [(top.bottom + middle.top) / 2 + 0.5, (middle.bottom + low.top) / 2 + 0.5]
    ys = [top.top - 2, *between] if above else [*between, low.bottom + 3]
    score = read([page, *(words(("cresc.", page.named("notehead")[0].x), y=y) for y in ys)])
    assert sorted(directions(score)) == [(staff, 0, "cresc.") for staff in range(3)]


def test_a_way_of_playing_stands_above_its_staff():
    page = Page(TRIO)
    y = (page.flat.staves[0].bottom + page.flat.staves[1].top) / 2
    assert directions(read([page, words(("pizz.", page.named("notehead")[0].x), y=y)])) == [(1, 0, "pizz.")]


def test_dashes_carry_a_crescendo_on():
    page, xs, staff = tune()
    for x in np.arange(xs[0] + 4.6, xs[6], 1.2):
        page.draw(Box(x, staff.bottom + 3.4, x + 0.6, staff.bottom + 3.55))
    root = valid_musicxml(read([page, words(("cresc.", xs[0]), y=staff.bottom + 4)]))
    assert [root.xpath(f"//measure[.//dashes/@type='{end}']/@number") for end in ("start", "stop")] == [["1"], ["2"]]


def test_a_term_that_is_drawn_out_over_bars_is_one_direction_and_no_lyric():
    page, xs, staff = tune()
    score = read([page, words(("cre-", xs[0] - 1), ("scen-", xs[4] - 1), ("do", xs[8] - 1), y=staff.bottom + 4)])
    assert directions(score) == [(0, 0, "crescendo")] and not valid_musicxml(score).xpath("//lyric")


@pytest.mark.parametrize(
    ("seen", "size", "meant"),
    [("con uoco", None, "con fuoco"), ("sem re", None, "sempre"), ("crese.", None, "cresc."), ("Lenta", 1.0, "Lenta")],
)
def test_words_from_a_picture_are_respelled_as_terms(seen, size, meant):
    page, xs, staff = tune()
    row = words(*zip(seen.split(), (xs[4], xs[4] + 3), strict=False), y=staff.bottom + 4, weakest=0.8, size=size)
    assert directions(read([page, row])) == [(0, 1, meant)]


def test_no_term_is_respelled_as_another():
    assert [term for term in SPELLINGS.values() if respelled(term, 0.5) != term] == []


def test_a_fermata_over_a_bar_line_is_the_bar_s():
    page, _, staff = tune()
    root = valid_musicxml(page.add("fermataAbove", page.named("barline")[1].x, staff.top - 1.5).score())
    assert root.xpath("//measure[barline/fermata]/@number") == ["2"] and not root.xpath("//note//fermata")


def test_an_arpeggio_that_is_seen_too_short_rolls_both_staves():
    page = Page(spines("*clefF4 *clefG2; *M4/4 *M4/4; 1C+1E 1g+1b; == ==;"))
    heads = sorted(page.named("notehead"), key=lambda head: head.y)
    top, bottom = heads[1].y + 0.8, heads[-1].y
    score = page.add("arpeggiato", heads[0].x - 1.8, (top + bottom) / 2, 0.6, bottom - top).score()
    assert len(valid_musicxml(score).xpath("//arpeggiate")) == 4


def test_the_frame_of_a_number_is_no_ending():
    page = Page(kern("*clefG2 *M4/4 1g = 1a =:|! 1b =="))
    x, y = page.named("barline")[0].x, page.flat.staves[0].top - 3
    page.add("voltaStart", x, y - 0.7).add("ending1", x + 1, y).draw(Box(x, y - 1.4, x + 3, y - 1.3))
    assert [bar.ending for bar in page.score().bars][1] == 1
    assert not any(bar.ending for bar in page.add("rehearsalFrame", x + 1.5, y, 3.2, 3).score().bars)


def sung(xs, y, texts="one day the sun will rise a- gain"):
    return words(*((text, x - 0.35 * len(text.rstrip("-"))) for text, x in zip(texts.split(), xs, strict=False)), y=y)


def test_lyrics_may_stand_above_their_staff():
    page, xs, staff = tune()
    root = valid_musicxml(read([page, sung(xs, staff.top - 3)]))
    assert " ".join(root.xpath("//lyric[@placement='above']/text/text()")) == "one day the sun will rise a gain"


def test_a_hyphen_that_nothing_follows_for_long_is_dropped():
    page, xs, staff = tune()
    score = read([page, sung(xs, staff.bottom + 4, "one day the sun will ri-")], *[[tune()[0]] for _ in range(6)])
    assert score.parts[0].measures[1].events[1].lyrics[0].syllabic is Syllabic.SINGLE


def test_verses_in_blocks_are_kept_as_text_in_the_order_of_their_numbers():
    page, xs, staff = tune()
    lines = [[("3. Stars come", 5), ("2. Birds sing", 40)], [("out late", 6), ("at dawn", 41)]]
    blocks = [words(*row, y=staff.bottom + 9 + 2.5 * number) for number, row in enumerate(lines)]
    root = valid_musicxml(read([page, sung(xs, staff.bottom + 4), *blocks]))
    assert root.xpath("//credit[credit-type='verse']/credit-words/text()") == [
        "2. Birds sing\nat dawn",
        "3. Stars come\nout late",
    ]
    assert len(root.xpath("//lyric")) == 8


def test_a_large_title_close_over_the_staff_is_the_title_and_later_a_running_head():
    (first, _, staff), (second, _, _) = tune(), tune()
    middle = (staff.left + staff.right) / 2
    title = words(("Evening", middle - 2.45), y=staff.top - 1.2, height=2.4)
    score = read([first, title], [second, words(("Evening", staff.left + 9), y=staff.top - 4)])
    assert (score.title, directions(score)) == ("Evening", [])


def test_a_numbered_heading_at_the_left_is_a_title_and_an_opus_number_no_part_of_a_name():
    page, _, staff = tune()
    score = read([page, words(("2. Arie", staff.left + 3), ("Ann Lee, Op. 5", staff.right - 9.8), y=staff.top - 5)])
    assert (score.title, score.composer, score.subtitle) == ("2. Arie", "Ann Lee", "Op. 5")


@pytest.mark.parametrize(("text", "name"), [("Clarinet in A", "Clarinet in A"), ("Trumpet Voluntary", "")])
def test_a_name_at_the_top_left_names_the_part(text, name):
    page, _, staff = tune()
    assert read([page, words((text, staff.left), y=staff.top - 8)]).parts[0].name == name


def test_a_name_over_a_staff_of_a_score_names_it():
    page = Page(TRIO)
    page.remove(*page.named("brace"))
    staff = page.flat.staves[1]
    score = read([page, words(("Viola", staff.left + 1), y=staff.top - 2)])
    assert [part.name for part in score.parts] == ["", "Viola", ""]


def test_a_drum_in_the_treble_clef_is_a_drum():
    page = Page(kern("*clefG2 *M2/4 4cc 4cc = 2cc =="))
    staff = page.flat.staves[0]
    score = read([page, words(("Snare Drum", staff.left), y=staff.top - 8)])
    assert describe(score).startswith("C5/4") and len(valid_musicxml(score).xpath("//unpitched")) == 3
