"""An edit does what it says, and a score can be finished by answering questions."""

import contextlib
import threading
from functools import cache
from random import Random

import cv2
import numpy as np
import pytest

from omrnet.errors import EditError
from omrnet.notation.page import Page
from omrnet.notation.score import DirectionKind
from omrnet.review.commands import answers, apply
from omrnet.review.session.drafts import Draft
from omrnet.review.session.questions import questions_of
from omrnet.review.session.scanner import Scanner
from omrnet.review.views.pages import symbol_view
from tests.music import describe, doubts, kern, picture, save, spines, valid_musicxml
from tests.review.test_mending import BARS, EDITS, LAST, LINE, A, F, G, edit, mended, notes_of

BUSY = (
    "*clefG2 *k[b-] *M4/4 8fL 8gJ 16aL 16b- 16cc 16ddJ 4.ee+4.gg 8r = 4c#+4e+4g 8.aL 16gJ 2f = "
    "12aL 12g 12fJ 4r 8ccL 8b- 8a 8gJ = 4.f 8e 4d+4f 8c = 1f =="
)
SHORT = "*clefG2 *M3/4 4c 4d 4e = 4f 4g 8a = 4g 4f 4e = 2.c =="


@pytest.fixture(scope="module")
def worn(tmp_path_factory, scanner):
    @cache
    def draft_of(seed):
        clean = picture(kern(BUSY), space=11).astype(float)
        noisy = cv2.GaussianBlur(clean, (0, 0), 1.2) + np.random.default_rng(seed).normal(0, 28, clean.shape)
        inky = np.where(cv2.GaussianBlur(noisy, (0, 0), 0.6) < 185, 0, 255).astype(np.uint8)
        return Draft.of([scanner.scan(Page(1, str(save(tmp_path_factory.mktemp("worn") / "a.png", inky)), 1, 0, 0, 0))])

    return draft_of


def bars(score, part=0):
    return describe(score, part).split(" | ")


def music(draft):
    measures = draft.music.score.parts[0].measures
    return [sorted((e.onset, str(e.value), [str(n.pitch) for n in e.notes]) for e in m.events) for m in measures]


def on_bar(draft, op, bar, **fields):
    return apply(draft, EDITS.validate_python(edit(op, bar=bar, **fields)))[0]


@pytest.mark.parametrize("seed", range(3))
def test_confirming_clears_every_flag_and_changes_nothing(worn, seed):
    draft = first = worn(seed)
    assert questions_of(draft)
    for bar in range(len(draft.sites)):
        draft = on_bar(draft, "confirm", bar)
    assert music(draft) == music(first) and not questions_of(draft)


@pytest.mark.parametrize("seed", range(3))
def test_an_edit_and_its_opposite_leave_the_score_as_it_was(worn, seed):
    draft, rng = worn(seed), Random(seed)
    events = (e for m in draft.music.score.parts[0].measures for e in m.events if len(e.notes) == 1 and not e.grace)
    for note in rng.sample([event.notes[0].symbols[0] for event in events], 4):
        seen = symbol_view(draft.music, note)
        for pair in (
            (edit("move", steps=1), edit("move", steps=-1)),
            (edit("value", flags=seen["flags"] + 1), edit("value", flags=seen["flags"])),
            (edit("dots", dots=int(not seen["dots"])), edit("dots", dots=seen["dots"])),
        ):
            assert music(mended(draft, note, *pair)) == music(draft), pair


@pytest.mark.parametrize("seed", range(3))
def test_a_new_value_changes_no_other(worn, seed):
    draft = worn(seed)
    for note in Random(seed).sample(notes_of(draft), 4):
        before, after = (
            [value for bar in music(each) for _, value, _ in bar]
            for each in (draft, mended(draft, note, edit("value", flags=4)))
        )
        assert len(before) == len(after) and all(after.count(v) <= before.count(v) for v in after if "64" not in v)


def test_a_confirmed_bar_is_flagged_again_when_an_edit_spoils_it(drafted):
    draft = on_bar(drafted(LINE), "confirm", 2)
    assert doubts(mended(draft, notes_of(draft)[LAST], edit("value", flags=-2)).music.score)


def test_a_short_bar_is_offered_readings_that_add_up(drafted):
    draft = drafted(SHORT)
    [question] = questions_of(draft)
    offered = [bars(answer.score)[answer.bar] for answer in answers.answers_to(draft, question)]
    assert offered[0] == "F4/4 G4/4 A4/8" and len(set(offered)) == len(offered) == 5
    taken, _ = answers.take(draft, 0, offered.index("F4/4 G4/4 A4/4"))
    assert bars(taken.music.score)[1] == "F4/4 G4/4 A4/4" and not questions_of(taken)


def test_an_answer_outlives_its_server_and_so_does_an_open_tab(start, tmp_path):
    visitor = start()
    visitor.upload(("a.png", save(tmp_path / "a.png", picture(kern(SHORT))).read_bytes()))
    assert visitor.change("answers", answer=1)["questions"] == 0
    answered, later = bars(visitor.score), start()
    later.at, later.work = visitor.at, visitor.work
    assert later.change("edits", edit=edit("move", symbol=later.note(0), steps=1))["questions"] == 0
    assert bars(later.score) == ["D4/4 D4/4 E4/4", *answered[1:]]


def test_a_download_straight_after_an_upload_waits_for_the_reading(start, tune):
    visitor = start()
    id = visitor.post("works", files=[("files", ("a.png", tune.read_bytes()))]).json()["id"]
    assert b"<score-partwise" in visitor.get(f"works/{id}/download/musicxml").content


def test_marks_are_typed_and_removed(drafted):
    draft = drafted(LINE)
    notes = notes_of(draft)
    draft = mended(
        draft, notes[G], edit("mark", mark="words", text="Vivo h. = 60"), edit("mark", mark="rehearsal", text="B")
    )
    draft = mended(draft, notes[A], edit("mark", mark="dynamic", text="mf"), edit("mark", mark="crescendo"))
    draft = mended(draft, notes[F], edit("mark", mark="hairpin-stop"))
    signs = draft.music.score.parts[0].measures[0].directions
    assert [(each.kind, each.onset, each.tempo) for each in signs] == [
        ("words", 0, 180), ("rehearsal", 0, None),
        ("dynamic", 1, None), ("crescendo", 1, None), ("hairpin-stop", 3, None)
    ]  # fmt: skip
    valid_musicxml(draft.music.score)
    signs = mended(draft, notes[A], edit("mark", mark="dynamic")).music.score.parts[0].measures[0].directions
    assert DirectionKind.DYNAMIC not in [each.kind for each in signs]
    with pytest.raises(EditError, match="a dynamic is one of"):
        mended(draft, notes[A], edit("mark", mark="dynamic", text="loud"))


def test_an_octave_line_moves_what_it_covers(drafted):
    draft = drafted(LINE)
    notes = notes_of(draft)
    draft = mended(draft, notes[F], edit("octaves", octaves=1, until=notes[LAST]))
    assert bars(draft.music.score) == ["G4/4 A4/8 B4/8 F#6/4", "E5+G5/4. Bb5/8 r/4", "D6/2."]
    valid_musicxml(draft.music.score)
    assert bars(mended(draft, notes[F], edit("octaves", octaves=0)).music.score) == BARS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("c5/2 r/8 Eb4+G4", "C5/2 r/8 Eb4+G4/8"),
        ("F4/4. Fn4/8 F4/4", "F#4/4. F4/8 F4/4"),
        ("D5/2. ; D4/2 E4/4", "D5/2. D4/2 E4/4"),
    ],
)
def test_a_bar_is_typed_afresh(drafted, text, expected):
    score = on_bar(drafted(LINE), "type", 1, text=text).music.score
    assert sorted(bars(score)[1].replace(" & ", " ").split()) == sorted(expected.split())
    assert bars(score)[::2] == BARS[::2] and not doubts(score)


@pytest.mark.parametrize(
    ("text", "cause"), [("H4/4", "a bar is typed as"), ("C4/64 " * 40, "no room"), ("C0/4", "too far")]
)
def test_a_bar_that_cannot_be_typed_says_why(drafted, text, cause):
    with pytest.raises(EditError, match=cause):
        on_bar(drafted(LINE), "type", 1, text=text)


def test_two_systems_are_joined_and_parted_again(scanner, tmp_path):
    line = picture(kern(LINE))
    draft = Draft.of([scanner.scan(Page(1, str(save(tmp_path / "a.png", np.vstack([line, line]))), 1, 0, 0, 0))])
    assert bars(draft.music.score) == BARS * 2
    joined = mended(draft, notes_of(draft)[-1], edit("system", begins=False))
    assert [bars(joined.music.score, part) for part in (0, 1)] == [BARS, BARS]
    assert bars(mended(joined, notes_of(joined)[-1], edit("system", begins=True)).music.score) == BARS * 2


def test_pages_are_added_reordered_and_removed(start, tmp_path):
    first, second = (save(tmp_path / "a.png", picture(kern(each))).read_bytes() for each in (LINE, SHORT))
    visitor = start()
    visitor.upload(("a.png", first))

    def add(name, content):
        return visitor.post(
            f"{visitor.at}/pages?version={visitor.work['version']}", files=[("files", (name, content))]
        ).json()

    assert "notes.png" in add("notes.png", b"no picture")["error"]
    visitor.work = add("b.png", second)
    both = bars(visitor.score)
    assert both[:3] == BARS and len(both) == 7
    visitor.change("order", pages=[2, 1])
    later = start()
    later.visit(visitor.work["id"])
    assert bars(later.score) == both[3:] + BARS
    for format in ("musicxml", "pdf", "overlay"):
        assert later.get(f"{later.at}/download/{format}").is_success
    later.change("order", pages=[1])
    assert bars(later.score) == BARS
    assert later.change("undo")["changed_page"] == 2


def test_the_list_has_titles_and_failures(start, tune):
    visitor = start()
    visitor.upload(("bad.png", b"no picture"))
    visitor.upload(("a.png", tune.read_bytes()))
    visitor.change("edits", edit=edit("credit", text="Air"))
    assert {(each["title"], each["failed"]) for each in start().get("works").json()} == {("Air", False), ("", True)}


def test_a_value_out_of_range_is_refused_in_plain_words(start, tune):
    visitor = start()
    visitor.upload(("a.png", tune.read_bytes()))
    assert visitor.change("edits", edit=edit("fret", symbol=0, number=-1))["error"] == "number: the least is 0"


def test_a_page_with_no_music_is_named_by_its_file(start, tune, tmp_path):
    blank = save(tmp_path / "blank.png", np.full((600, 800), 255, np.uint8))
    work = start().upload(("a.png", tune.read_bytes()), ("cover.png", blank.read_bytes()))
    assert any("cover.png" in message for message in work["messages"])


def test_a_confirmed_staff_keeps_its_rhythm_when_the_other_is_mended(scanner, tmp_path):
    piano = spines(
        "*clefF4 *clefG2; *M2/4 *M2/4; 4C 8cc; . 8dd; 4G 4ee; = =; 4C 8cc; . 8dd; 4G 4ee; = =; 2C 2cc; == ==;"
    )
    draft = Draft.of([scanner.scan(Page(1, str(save(tmp_path / "a.png", picture(piano))), 1, 0, 0, 0))])
    draft = on_bar(draft, "confirm", 1)
    spoilt = mended(draft, notes_of(draft)[3], edit("value", flags=-1))
    assert bars(spoilt.music.score) != bars(draft.music.score)
    assert spoilt.timing_of(1).rhythm.confirmed == (1,)
    lower = [[(t.onset, t.length) for t in each.timing_of(1).rhythm.timed if t.line == 1] for each in (draft, spoilt)]
    assert lower == [[(0, 1), (1, 1)]] * 2


def test_a_saved_reading_shows_before_its_pages_are_opened(start, tune, monkeypatch):
    visitor, may_go_on, restore = start(), threading.Event(), Scanner.restore
    visitor.upload(("a.png", tune.read_bytes()))
    monkeypatch.setattr(Scanner, "restore", lambda *given, **named: may_go_on.wait(60) and restore(*given, **named))
    later = start()
    later.at = visitor.at
    assert later.note(0) == visitor.note(0)
    later.work = later.get(f"{later.at}?early=true").json()
    assert (later.work["state"], later.work["opening"], later.work["can_mend"]) == ("ready", True, False)
    may_go_on.set()
    assert later.change("edits", edit=edit("move", symbol=later.note(0), steps=1))["can_undo"]


@pytest.mark.parametrize("seed", range(2))
def test_an_edit_in_a_long_piece_reads_as_if_all_of_it_were_decoded(drafted, seed):
    later = "*clefG2 *k[b-] (8fL 8gJ 4a) 4cc# 4cc = 2.f [4g = 4g] (4a 2f) ="
    draft, rng, spliced = drafted(BUSY.removesuffix("="), *[later] * 4), Random(seed), 0
    edits = [edit("move", steps=1), edit("delete"), edit("dots", dots=1), edit("slur"), edit("key", fifths=2)]
    for each in (*edits, edit("meter", meter="3/4"), edit("barline"), *edits):
        with contextlib.suppress(EditError):
            draft = mended(draft, rng.choice(notes_of(draft)), each)
        assert draft.music == Draft.of(draft.scans).music, each
        spliced += bool(draft.decodings[0].windows)
    assert spliced >= 4
