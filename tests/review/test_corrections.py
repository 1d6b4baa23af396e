"""Ties, slurs, tuplets, bar lines, voices, staves and words, each set in one step."""

from functools import cache

import pytest
from pydantic import ValidationError

from omrnet.errors import EditError
from omrnet.notation.page import Page
from omrnet.notation.score import DirectionKind
from omrnet.reading import Reading
from omrnet.review.commands import apply
from omrnet.review.session.drafts import Draft
from tests.music import describe, kern, picture, save, spines, valid_musicxml
from tests.review.test_mending import EDITS, edit, mended, notes_of

LINE = "*clefG2 *M3/4 4g 8aL 8bJ 4ff# = 4ff 4e+4g [4cc = 4cc] (4dd 4b) = 12aL 12b 12ccJ 2g =="
BARS = ["G4/4 A4/8 B4/8 F#5/4", "F5/4 E4+G4/4 C5~/4", "C5/4 D5/4 B4/4", "A4/8(3:2) B4/8(3:2) C5/8(3:2) G4/2"]
G, A, B, F_SHARP, F, LOW, HIGH, TIED, _, SLURRED, _, TRIPLET, *_ = range(15)
DUET = "*clefF4 *clefG2; *M2/4 *M2/4; 4C 4e; 4D 4f; = =; 2E 2g; == ==;"


@pytest.fixture(scope="module")
def drafted(tmp_path_factory, scanner):
    @cache
    def scan_of(number, source):
        file = save(tmp_path_factory.mktemp("page") / "a.png", picture(source))
        return scanner.scan(Page(number, str(file), 1, 0, 0, 0))

    return lambda *sources: Draft.of([scan_of(*each) for each in enumerate(sources, 1)])


@pytest.fixture
def line(drafted):
    draft = drafted(kern(LINE))
    assert describe(draft.music.score) == " | ".join(BARS)
    return draft


def at(draft, note, *edits):
    return mended(draft, notes_of(draft)[note], *edits)


def whole(draft, **fields):
    return apply(draft, EDITS.validate_python(fields))[0]


@pytest.mark.parametrize(
    ("note", "edits", "changed"),
    [
        (F_SHARP, [edit("tie")], {0: "G4/4 A4/8 B4/8 F#5~/4", 1: "F#5/4 E4+G4/4 C5~/4"}),
        (F_SHARP, [edit("tie"), edit("tie", on=False)], {}),
        (TIED, [edit("tie", on=False)], {1: "F5/4 E4+G4/4 C5/4"}),
        (TIED, [edit("tie", on=False), edit("tie")], {}),
        (G, [edit("tuplet")], {0: "G4/4(3:2) A4/8(3:2) B4/8 F#5/4"}),
        (F, [edit("tuplet")], {1: "F5/4(3:2) E4+G4/4(3:2) C5~/4(3:2)"}),
        (G, [edit("tuplet"), edit("tuplet", on=False)], {}),
        (A, [edit("barline")], {0: "G4/4 A4/8 | B4/8 F#5/4"}),
        (A, [edit("barline"), edit("barline", on=False)], {}),
        (LOW, [edit("voice", voice=2)], {1: "F5/4 G4/4 C5~/4 & @1 E4/4"}),
        (LOW, [edit("voice", voice=2), edit("move", steps=-1)], {1: "F5/4 G4/4 C5~/4 & @1 D4/4"}),
        (LOW, [edit("voice", voice=2), edit("voice", voice=1)], {}),
        (TRIPLET, [edit("voice", voice=2)], {3: "@1 G4/2 & A4/8(3:2) B4/8(3:2) C5/8(3:2)"}),
    ],
)
def test_one_step(line, note, edits, changed):
    score = at(line, note, *edits).music.score
    assert describe(score) == " | ".join(changed.get(index, bar) for index, bar in enumerate(BARS))
    valid_musicxml(score)


def test_a_printed_tuplet_goes_though_its_bar_then_overflows(line):
    plain = at(line, TRIPLET, edit("tuplet", on=False)).music
    assert sorted((each.value.length, each.tuplet) for each in plain.score.parts[0].measures[3].events) == [
        *[(0.5, None)] * 3,
        (2, None),
    ]
    assert "tuplet3" in {each.name for each in line.music.symbols} - {each.name for each in plain.symbols}


def test_two_bars_become_one(line):
    assert len(at(line, G, edit("barline", on=False)).music.score.bars) == 3


def slurs(draft):
    notes = [note for note in valid_musicxml(draft.music.score).iter("note") if note.find("chord") is None]
    return " ".join(f"{note.findtext('pitch/step')}:{slur.get('type')}" for note in notes for slur in note.iter("slur"))


def test_slurs(line):
    assert slurs(line) == "D:start B:stop"
    assert slurs(at(line, SLURRED, edit("slur", on=False))) == ""
    assert slurs(at(line, G, edit("slur"))) == "G:start A:stop D:start B:stop"
    backward = at(line, F, edit("slur", until=notes_of(line)[A]))
    assert slurs(backward) == "A:start F:stop D:start B:stop"
    assert slurs(at(backward, A, edit("slur", on=False))) == slurs(line)


@pytest.mark.parametrize(
    ("note", "wish", "cause"),
    [
        (G, edit("tie"), "the same pitch"),
        (-1, edit("slur"), "two notes"),
        (-1, edit("tuplet"), "3 equal parts"),
        (G, edit("tuplet", on=False), "in no tuplet"),
        (F_SHARP, edit("barline"), "already"),
        (-1, edit("barline", on=False), "ends with its line"),
        (G, edit("staff", part=2), "no such part"),
        (G, edit("chord", text="C", beat=4), "no such beat"),
        (G, edit("slur", until=9999), "select a note"),
    ],
)
def test_what_cannot_be_done_is_explained(line, note, wish, cause):
    with pytest.raises(EditError, match=cause):
        at(line, note, wish)


def sung(draft):
    lyrics = valid_musicxml(draft.music.score).iter("lyric")
    return [(each.get("number"), each.findtext("text"), each.findtext("syllabic")) for each in lyrics]


def test_lyrics_make_words_and_follow_their_notes(line):
    draft = at(at(line, G, edit("lyric", text="Glo-")), A, edit("lyric", text="ry"), edit("move", steps=2))
    draft = at(draft, A, edit("lyric", text="<光>&", verse=2))
    assert sung(draft) == [("1", "Glo", "begin"), ("1", "ry", "end"), ("2", "<光>&", "single")]
    assert sung(at(draft, G, edit("lyric", text="")))[0] == ("1", "ry", "single")
    assert sung(at(draft, A, edit("delete"))) == [("1", "Glo", "begin")]


def test_chord_symbols(line):
    def chords(draft):
        signs = draft.music.score.parts[0].measures[0].directions
        return [(float(each.onset), each.text) for each in signs if each.kind is DirectionKind.CHORD]

    draft = at(line, A, edit("chord", text="Am"), edit("chord", text="Am7"), edit("chord", text="D7/F#", beat=3.5))
    assert chords(draft) == [(1, "Am7"), (2.5, "D7/F#")]
    assert chords(at(draft, A, edit("chord", text=""))) == [(2.5, "D7/F#")]
    with pytest.raises(ValidationError, match="a chord symbol is written as"):
        at(line, A, edit("chord", text="hello"))


def test_all_of_it_is_kept_in_the_saved_reading(line, scanner, tmp_path):
    draft = whole(whole(line, op="credit", text="Old"), op="credit", text="A\ntitle")
    draft = whole(whole(draft, op="credit", field="composer", text="Anon."), op="name", part=1, text="Clarinet in A")
    draft = at(at(draft, F_SHARP, edit("tie"), edit("lyric", text="la_")), G, edit("tuplet"), edit("slur"))
    score = draft.music.score
    assert (score.title, score.composer, score.parts[0].instrument.semitones) == ("A title", "Anon.", -3)
    draft.music.save(tmp_path / "a.json")
    saved = Reading.load(tmp_path / "a.json")
    assert Draft.of([scanner.restore(saved.pages[0], saved.symbols, saved.corrections)]).music.score == score


def test_a_staff_leaves_its_part_and_joins_it_again(drafted):
    def staves(draft):
        valid_musicxml(draft.music.score)
        return [part.staves for part in draft.music.score.parts]

    piano = drafted(spines(DUET))
    apart = at(piano, -1, edit("staff", part=None))
    assert (staves(piano), staves(apart), describe(apart.music.score, 1)) == ([2], [1, 1], "C3/4 D3/4 | E3/2")
    assert staves(at(apart, 0, edit("staff", part=2))) == staves(at(apart, -1, edit("staff", part=1))) == [2]


def test_a_lone_line_goes_to_the_other_part(drafted):
    draft = at(drafted(spines(DUET), kern("*clefG2 *M2/4 4a 4b ==")), 0, edit("staff", part=None))
    assert [describe(draft.music.score, part).split(" | ")[-1] for part in (0, 1)] == ["A4/4 B4/4", "R"]
    moved = at(draft, -1, edit("staff", part=2)).music.score
    assert [describe(moved, part).split(" | ")[-1] for part in (0, 1)] == ["R", "A4/4 B4/4"]


def test_a_person_says_whether_the_score_is_in_c(line):
    horn = whole(line, op="name", part=1, text="Horn in F")
    in_c = whole(horn, op="pitch", pitch="concert")
    drafts = horn, in_c, whole(in_c, op="name", part=1, text="Clarinet"), whole(in_c, op="pitch", pitch="transposed")
    assert [draft.music.score.parts[0].instrument.semitones for draft in drafts] == [-7, 0, 0, -7]
