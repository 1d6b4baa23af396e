"""What words are for, on true boxes and rows that are set by hand."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from omrnet.decode import assemble
from omrnet.evaluation.decoder import true_page
from omrnet.export.report import to_report
from omrnet.layout import lay_out
from omrnet.notation.geometry import Box
from omrnet.notation.score import DirectionKind
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import RowKind, TextRow, Word
from omrnet.preprocess.page import FINE
from omrnet.recognize.text.blots import Blot
from omrnet.recognize.text.chord_network import ChordSign
from omrnet.recognize.text.chord_spelling import chord_rows
from omrnet.recognize.text.chord_words import without_initials
from omrnet.recognize.text.dashes import with_dashes
from omrnet.recognize.text.letters import Letter, words_of
from omrnet.recognize.text.rows import find_rows
from omrnet.result import Result
from tests.music import kern, sheet_of, valid_musicxml

LETTER = 0.8  # staff spaces across


class Page:
    def __init__(self):
        self.flat, self.symbols = true_page(sheet_of(kern("*clefG2 *M4/4 4g 4a 4b 4cc = 1dd = 4cc 4b 4a 4g ==")))
        [self.staff] = self.flat.staves
        self.heads = sorted((s.box for s in self.symbols if s.name.startswith("notehead")), key=lambda box: box.x)

    def read(self, *rows, symbols=()):
        score, self.warnings = assemble(lay_out(self.flat, [*self.symbols, *symbols], rows=rows).systems)
        return score

    def chord(self, text, left, **more):
        baseline = self.staff.top - 2.5
        word = Word(text, Box(left, baseline - 1.5, left + len(text), baseline), **more)
        return TextRow((word,), baseline, 1.5, RowKind.CHORD)

    def figures(self, text, note):
        box = Box.centred(self.heads[note].x, self.staff.bottom + 3, 1, 1.2)
        return TextRow((Word(text, box),), box.bottom, 1.2, RowKind.FIGURES)

    def verse(self, places, drop=4.0):
        """``places`` has each text with the notes that it is centred under."""
        xs = [(text, np.mean([self.heads[note].x for note in notes])) for text, *notes in places]
        return row(xs, self.staff.bottom + drop)


def row(places, baseline, size=1.0, width=LETTER):
    words = []
    for text, middle in places:
        lefts = middle + width * (np.arange(len(text)) - len(text.rstrip("-")) / 2)
        words += words_of(
            [Letter(c, Box(x, baseline - size, x + width, baseline)) for c, x in zip(text, lefts, strict=True)]
        )
    return TextRow(tuple(words), baseline, size)


@pytest.fixture(scope="module")
def page():
    return Page()


def signs(score, kind):
    measures = enumerate(score.parts[0].measures)
    return [(bar, d.onset, d.text) for bar, measure in measures for d in measure.directions if d.kind is kind]


def sung(score, verse=1):
    lyrics = (w for m in score.parts[0].measures for event in m.events for w in event.lyrics if w.verse == verse)
    return " ".join(lyric.text + "-" * (lyric.syllabic in ("begin", "middle")) for lyric in lyrics)


def test_a_chord_over_a_held_note_lands_on_its_beat(page):
    held, following = page.heads[4:6]
    score = page.read(page.chord("C7♭9", held.left), page.chord("F-/A♭", (held.left + following.left) / 2 - 1))
    assert signs(score, DirectionKind.CHORD) == [(1, 0, "C7♭9"), (1, 2, "F-/A♭")]
    root = valid_musicxml(score)
    first, second = root.iter("harmony")
    assert [first.findtext(path) for path in ("kind", "degree/degree-value", "degree/degree-alter")] == [
        "dominant",
        "9",
        "-1",
    ]
    assert int(second.findtext("offset")) == 2 * int(root.findtext(".//divisions"))
    assert second.findtext("bass/bass-alter") == "-1"


@pytest.mark.parametrize(("letters", "count"), [("GDG", 3), ("ABC", 0)])
def test_lone_letters_are_chords_unless_they_follow_the_alphabet(page, letters, count):
    rows = [page.chord(letter, page.heads[note].left - 0.5) for letter, note in zip(letters, (0, 4, 5), strict=True)]
    assert len(signs(page.read(*rows), DirectionKind.CHORD)) == count


def test_german_names_and_no_chord(page):
    rows = [page.chord(text, page.heads[note].left) for text, note in (("Hm", 0), ("B", 4), ("N.C.", 5))]
    harmonies = valid_musicxml(page.read(*rows)).iter("harmony")
    told = [(h.findtext("root/root-step"), h.findtext("root/root-alter"), h.findtext("kind")) for h in harmonies]
    assert told == [("B", None, "minor"), ("B", "-1", "major"), ("C", None, "none")]


def test_an_unsure_chord_is_flagged_apart_from_the_notes(page):
    score = page.read(
        page.chord("G7", page.heads[0].left), page.chord("D9", page.heads[4].left, confidence=0.4, weakest=0.4)
    )
    assert ([score.unsure_words(bar) for bar in range(3)], score.doubtful_bars) == ([(), ("D9",), ()], ())
    assert "UNSURE: 'D9'" in to_report(Result(score, (), ())).decode()


@pytest.mark.parametrize(("stacks", "count"), [(("6", "6 4", "♯", "7"), 4), (("1", "3", "5 2", "4"), 0)])
def test_figures_are_told_from_fingerings(page, stacks, count):
    root = valid_musicxml(page.read(*(page.figures(text, note) for note, text in enumerate(stacks))))
    assert [len(stack) for stack in root.iter("figured-bass")] == [1, 2, 1, 1][:count]
    assert [prefix.text for prefix in root.iter("prefix")] == ["sharp"] * bool(count)


def test_a_string_number(page):
    circle = Symbol("guitarString3", Box.centred(page.heads[2].x, page.staff.top - 2, 1.6, 1.6))
    notes = valid_musicxml(page.read(symbols=[circle])).iter("note")
    assert [note.findtext(".//technical/string") for note in notes][:4] == [None, None, "3", None]


def test_a_word_with_no_hyphen_is_cut_and_an_elision_is_joined(page):
    words = page.verse([("Oh", 2), ("so", 3), ("te a", 4), ("in", 5), ("the", 6), ("sky", 7)])
    tight = row(
        [("wonder", (page.heads[0].x + page.heads[1].x) / 2)],
        words.baseline,
        width=(page.heads[1].x - page.heads[0].x) / 3,
    )
    score = page.read(replace(words, words=tight.words + words.words))
    assert sung(score) == "won- der Oh so te‿a in the sky"
    assert len(valid_musicxml(score).findall(".//elision")) == 1


def test_verse_numbers_and_a_refrain_between_the_verses(page):
    def verse(number, drop):
        return page.verse([(f"{number}.A-", 0), ("ve", 1), ("Ma-", 2), ("ri", 3)], drop)

    refrain = page.verse([("la-", 5), ("la", 6), ("la", 7), ("lo", 8)], 5.4)
    score = page.read(verse(1, 4), refrain, verse(3, 6.8))
    assert [sung(score, number) for number in (1, 2, 3)] == ["A- ve Ma- ri la- la la lo", "", "A- ve Ma- ri"]


def test_illegible_lyrics_get_a_warning(page):
    score = page.read(replace(page.verse([("xa", note) for note in range(9)]), kind=RowKind.ILLEGIBLE))
    assert (sung(score), ["script" in warning for warning in page.warnings]) == ("", [True])


def test_every_syllable_under_a_note_is_sung_once_and_in_order(page):
    rng = Random(3)
    for _ in range(15):
        notes = sorted(rng.sample(range(9), rng.randint(5, 9)))
        texts = ["".join(map(rng.choice, ("bdklt", "aou"))) for _ in notes]
        assert sung(page.read(page.verse(list(zip(texts, notes, strict=True))))) == " ".join(texts)


def test_each_credit_has_its_field(page):
    staff = page.staff

    def flush_right(text, height):
        return row([(text, staff.right - len(text) / 4)], staff.top - height, width=0.5)

    middle = (staff.left + staff.right) / 2
    score = page.read(
        row([("Evening Song", middle)], staff.top - 16, 2),
        row([("for one voice", middle)], staff.top - 12),
        flush_right("Words by Ida Lund", 7),
        flush_right("arr. Per Holm", 4.5),
        flush_right("Anna Berg", 2),
        row([("© 2001 <Lund & Co>", middle)], staff.bottom + 9),
    )
    root = valid_musicxml(score)
    assert {credit.findtext("credit-type"): credit.findtext("credit-words") for credit in root.iter("credit")} == {
        "title": "Evening Song",
        "subtitle": "for one voice",
        "composer": "Anna Berg",
        "lyricist": "Ida Lund",
        "arranger": "Per Holm",
        "rights": "© 2001 <Lund & Co>",
    }
    assert [creator.get("type") for creator in root.iter("creator")] == ["composer", "lyricist", "arranger"]
    assert signs(score, DirectionKind.WORDS) == []


@pytest.mark.parametrize("rise", [0.05, 0.5])
def test_hyphens_at_any_height_are_told_from_extenders(rise):
    words = row([("la", 5 + 6 * number) for number in range(6)], 3)
    ink = np.zeros((5 * FINE, 45 * FINE), np.uint8)
    for left, right, y in [*((x, x + 0.6, 3 - rise) for x in (7.7, 13.7, 19.7)), (30, 33.5, 3)]:
        ink[round(y * FINE) - 1 : round(y * FINE) + 2, round(left * FINE) : round(right * FINE)] = 255
    [dashed] = with_dashes([words], ink)
    assert ["-" * word.hyphen + "_" * word.extender for word in dashed.words] == ["-", "-", "-", "", "_", ""]


def test_a_low_line_before_a_capital_is_no_hyphen():
    words = row([(text, 5 + 6 * number) for number, text in enumerate(["la", "la", "la", "la", "Lo"])], 3)
    ink = np.zeros((5 * FINE, 45 * FINE), np.uint8)
    for left in (7.7, 13.7, 19.7, 25.7):
        ink[3 * FINE - 2 : 3 * FINE + 1, round(left * FINE) : round((left + 0.6) * FINE)] = 255
    assert [word.hyphen for word in with_dashes([words], ink)[0].words] == [True, True, True, False, False]


def blot(left, top, width, height):
    return Blot(Box(left, top, left + width, top + height), np.ones((round(height * FINE), round(width * FINE)), bool))


def test_the_broken_loop_of_a_g_stays_in_its_row():
    letters = [blot(x, 4, 0.8, 1) for x in range(12)]
    bowl, loop = blot(12, 4, 0.8, 0.7), blot(12, 4.9, 0.8, 0.7)
    [found] = find_rows([*letters, bowl, loop])
    assert set(found.blots) == {*letters, bowl, loop}


def test_a_beam_is_no_word_but_letters_that_touch_are():
    beam, word = blot(0, 0, 4, 1), blot(0, 0, 4, 1)
    word.mask[3:, np.arange(4 * FINE) % 10 > 4] = False
    assert (beam.is_letter, word.is_letter) == (False, True)


def sign(text, x, y=0.0, size=1.0, others=()):
    return ChordSign(Box(x, y - size, x + 0.7 * size, y), ((text, 0.99 - sum(chance for _, chance in others)), *others))


def test_stacked_alterations_are_read_row_by_row():
    stack = [sign(text, x, y, 0.6) for text, x, y in (("♯", 1.7, -0.8), ("♭", 1.7, 0), ("9", 2.2, -0.8), ("5", 2.2, 0))]
    assert [each.words[0].text for each in chord_rows([sign("C", 0), sign("7", 0.8), *stack], [])] == ["C7♯9♭5"]


def test_the_grammar_picks_a_second_reading_and_flags_it():
    [chord] = chord_rows([sign("D", 0), sign("8", 0.8, others=[("6", 0.3)])], [])
    assert (chord.words[0].text, chord.words[0].unsure) == ("D6", True)


def test_letters_that_run_on_from_a_word_are_prose():
    signs = [ChordSign(sign(text, 2 + 0.8 * x).box, ((text, 1.0),)) for x, text in enumerate("A-B-G")]
    rows = chord_rows(signs, [Box(0.8, -1, 1.5, 0)])
    assert [(each.words[0].text, each.words[0].in_prose) for each in rows] == [("A-", True), ("B-", True), ("G", True)]


def test_a_figure_of_the_line_above_is_no_part_of_a_chord():
    rows = chord_rows([sign("E", 0), sign("♭", 0.8), sign("7", 1.2, -1.2)], [])
    assert [each.words[0].text for each in rows if each.kind is RowKind.CHORD] == ["E♭"]


@pytest.mark.parametrize(("text", "count"), [("D.C.", 0), ("Dm", 1)])
def test_an_initial_is_no_chord(text, count):
    letter = TextRow((Word("D", Box(0, 0, 1, 1), in_prose=True),), 1, 1, RowKind.CHORD)
    assert len(without_initials([letter], [TextRow((Word(text, Box(0, 0, 3, 1)),), 1, 1)])) == count


@pytest.mark.parametrize(("others", "kind"), [("676", RowKind.FIGURES), ("C76", RowKind.CHORD)])
def test_a_g_that_may_be_a_six_is_one_in_a_row_of_figures(others, kind):
    signs = [ChordSign(Box(6 * place, 0, 6 * place + 1, 1.5), ((text, 0.95),)) for place, text in enumerate(others)]
    unclear = ChordSign(Box(30, 0, 31, 1.5), (("G", 0.6), ("6", 0.3)))
    [row] = [row for row in chord_rows([*signs, unclear], []) if row.words[0].box.left == 30]
    assert row.kind is kind
