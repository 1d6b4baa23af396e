"""Words, from the pixels to the exports."""

import io
from dataclasses import replace
from fractions import Fraction
from random import Random

import cv2
import mido
import numpy as np
import pytest
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont
from typer.testing import CliRunner

import omrnet
from omrnet.cli.main import app
from omrnet.export.sound.midi import to_midi
from omrnet.layout.text.phrases import Phrase
from omrnet.notation.calibration import Thresholds
from omrnet.notation.geometry import Box
from omrnet.notation.score import Direction, DirectionKind, Jump, Lyric
from omrnet.notation.symbol import Symbol
from omrnet.notation.text import RowKind, TextRow, Word
from omrnet.recognize.text.chord_network import ChordSign
from omrnet.recognize.text.chord_ocr import reread_unsure
from omrnet.recognize.text.metronome import find_notes
from omrnet.recognize.text.ocr import Ocr
from omrnet.synthesis.engrave import engrave
from omrnet.synthesis.engrave.outlines import lettering, moved
from omrnet.synthesis.engrave.raster import rasterize
from omrnet.synthesis.engrave.shapes import Shape, line
from omrnet.synthesis.engrave.typeface import find_fonts
from tests.music import decoded, kern, save, spines, valid_musicxml
from tests.programs import needs

SONG = spines(
    """*clefG2 * *; *M4/4 * *; 4g Shin- Soft; 4a -ing the; 4b riv- night; 4cc -er, wind; = = =;
    (4dd flow_ calls; 4cc) . .; 2b on home; = = =; 4a gent- through; 4g -ly the; 2a now trees; = = =;
    1g down. low.; == == ==;"""
).replace("\t**kern", "\t**text")
FONT = find_fonts(()).text["regular"][0]


def written(text, x, y, size=2.4):
    return [Shape("text", moved(letter, x, y, size)) for letter in lettering(FONT, text)]


@pytest.fixture(scope="module")
def song(tmp_path_factory):
    sheet = engrave(SONG.encode(), Random(2), plain=True)
    [staff] = sheet.staves
    heads = sorted(label.box.left for label in sheet.labels if label.name.startswith("notehead"))
    title = written("River Song", staff.x - 10.3, staff.top - 19, 4.5)
    frame = Box.centred(heads[7] - 1.2, staff.top - 7.9, 3, 3)
    shapes = [
        *sheet.shapes,
        *title,
        *written("Anna Berg", staff.right - 10.5, staff.top - 13),
        *written("Clarinet in A", staff.left - 13.6, staff.y + 0.7),
        *written("Andante", staff.left + 5, staff.top - 7),
        *written("B", heads[7] - 2, staff.top - 7.1),
        line("text", [*frame.corners, frame.corners[0]], 0.12),
        *written("D.C.", staff.right - 5, staff.top - 7),
        *(
            shape
            for name, head in (("G", 0), ("Am7", 3), ("D7", 7))
            for shape in written(name, heads[head], staff.top - 2.6)
        ),
    ]
    page = Box(-18, -22, sheet.page.right + 3, sheet.page.bottom + 3)
    return save(tmp_path_factory.mktemp("song") / "song.png", rasterize(shapes, page, 20))


@pytest.fixture(scope="module")
def score(song):
    return omrnet.read(song).score


def directions(score, kind):
    return [
        (bar, d.onset, d.text) for bar, m in enumerate(score.parts[0].measures) for d in m.directions if d.kind is kind
    ]


def test_the_heading_and_the_part_name(score):
    assert (score.title, score.composer, score.parts[0].name) == ("River Song", "Anna Berg", "Clarinet in A")
    assert valid_musicxml(score).findtext(".//transpose/chromatic") == "-3"


def test_verses_hyphens_and_extenders(score):
    events = [event for measure in score.parts[0].measures for event in measure.events]

    def verse(number):
        own = ([lyric for lyric in event.lyrics if lyric.verse == number] for event in events)
        return " ".join(
            "".join(w.text + "-" * (w.syllabic == "begin") + "_" * w.extended for w in each) or "." for each in own
        )

    assert verse(1) == "Shin- ing riv- er, flow_ . on gent- ly now down."
    assert verse(2) == "Soft the night wind calls . home through the trees low."
    assert events[1].lyrics[0].syllabic == "end"


def test_tempo_rehearsal_mark_chords_and_jump(score):
    assert directions(score, DirectionKind.WORDS) == [(0, 0, "Andante")]
    assert directions(score, DirectionKind.REHEARSAL) == [(2, 0, "B")]
    assert directions(score, DirectionKind.CHORD) == [(0, 0, "G"), (0, 3, "Am7"), (2, 0, "D7")]
    assert score.bars[-1].jumps == (Jump.DA_CAPO,)
    assert [kind.text for kind in valid_musicxml(score).iter("kind")] == ["major", "minor-seventh", "dominant"]


def test_midi_follows_the_words(score):
    file = mido.MidiFile(file=io.BytesIO(to_midi(score)))
    assert file.length == pytest.approx(2 * 16 * 60 / 80, abs=0.01)
    assert next(message.program for message in file if message.type == "program_change") == 71
    assert next(message.note for message in file if message.type == "note_on") == 67 - 3


def test_a_metronome_mark(tmp_path):
    page = engrave(
        kern("*clefG2 *M6/8 !!!OMD:~Vivo~[quarter-dot]=60 4.c 4.d = 2.e ==").replace("~", " ").encode(),
        Random(2),
        plain=True,
    )
    score = omrnet.read(
        save(tmp_path / "a.png", cv2.copyMakeBorder(page.draw(20), 40, 0, 0, 0, cv2.BORDER_REPLICATE))
    ).score
    assert [direction.tempo for direction in score.parts[0].measures[0].directions] == [90]
    assert [element.tag for element in valid_musicxml(score).find(".//metronome")] == [
        "beat-unit",
        "beat-unit-dot",
        "per-minute",
    ]


@pytest.mark.parametrize(
    ("text", "tempo", "jump"),
    [
        ("Allegro ma non troppo", 130, None),
        ("Not fast", 104, None),
        ("Adagio \u266a = 90", 45, None),
        ("D. S. al Fine", None, Jump.DAL_SEGNO),
        ("Fine.", None, Jump.FINE),
        ("To Coda", None, Jump.TO_CODA),
        ("dolce", None, None),
    ],
)
def test_what_a_phrase_says(text, tempo, jump):
    phrase = Phrase(tuple(Word(word, Box(0, 0, 1, 1)) for word in text.split()), 1)
    assert (phrase.tempo, phrase.jump) == (tempo, jump)


def test_words_are_read_unless_that_is_switched_off(song, tmp_path):
    def has_title(*options):
        CliRunner().invoke(app, ["infer", str(song), "-o", str(tmp_path), *options])
        return "River Song" in (tmp_path / "song.musicxml").read_text()

    assert has_title() and not has_title("--no-text")


@pytest.mark.parametrize("text", ['<b>&"', "=1+1"])
def test_text_stays_text_in_musicxml(text):
    score = decoded(kern("*clefG2 *M4/4 1c ="))
    [measure] = score.parts[0].measures
    signs = tuple(Direction(kind, Fraction(0), text=text) for kind in (DirectionKind.WORDS, DirectionKind.REHEARSAL))
    measure = replace(measure, events=(replace(measure.events[0], lyrics=(Lyric(text),)),), directions=signs)
    root = valid_musicxml(
        replace(score, composer=text, parts=(replace(score.parts[0], name=text, measures=(measure,)),))
    )
    assert {root.findtext(f".//{tag}") for tag in ("creator", "part-name", "text", "words", "rehearsal")} == {text}


def test_the_ocr_network_mends_an_unsure_chord_and_leaves_it_flagged():
    gray = rasterize(written("Gdim7", 1, 3), Box(0, 0, 10, 4), 20)
    doubt = TextRow((Word("G", Box(1, 1.3, 2.7, 3), 0.2, weakest=0.2),), 3, 1.7, RowKind.CHORD)
    [mended] = reread_unsure(Ocr(1), gray, [doubt], [ChordSign(Box(2.8, 1.3, 8.5, 3), (("add", 0.2),))])
    assert (mended.words[0].text, mended.words[0].unsure) == ("Gdim7", True)


def test_the_detector_s_note_and_dot_make_a_metronome_mark():
    note, dot = Symbol("metNoteHalfUp", Box(10, 5, 11.2, 8)), Symbol("metAugmentationDot", Box(11.4, 7.3, 11.8, 7.7))
    [word], _ = find_notes([], [note, dot], Thresholds())
    assert Phrase((word, Word("= 60-66", Box(12.5, 6.5, 17, 8))), 1).tempo == 180


@needs("tesseract")
def test_cyrillic_lyrics_in_a_picture_are_read(tmp_path):
    sung = ["Вот", "день", "новый", "пришёл", "люди", "песни", "пели", "здесь"]
    sheet = engrave(kern("*clefG2 *M4/4" + " 1g =" * 8 + "=").encode(), Random(2), plain=True)
    heads = sorted((label.box for label in sheet.labels if label.name.startswith("notehead")), key=lambda box: box.x)
    page = Image.fromarray(np.pad(sheet.draw(24), ((0, 200), (0, 60)), constant_values=255))
    font = ImageFont.truetype(findfont("DejaVu Serif"), 42)
    for word, head in zip(sung, heads, strict=True):
        ImageDraw.Draw(page).text((24 * head.x, 24 * (head.y + 5)), word, 0, font, "ms")
    score = omrnet.read(save(tmp_path / "song.png", np.array(page))).score
    assert valid_musicxml(score).xpath("//lyric/text/text()") == sung
