"""What Verovio prints, and what its MEI holds."""

from dataclasses import replace
from fractions import Fraction

import pymupdf
import pytest
from lxml import etree

import omrnet
from omrnet.evaluation.notes import compare, staff_bars
from omrnet.export.engraving.engraver import svg_pages
from omrnet.export.paper import plain_paper
from omrnet.notation.drum_kit import Drum
from omrnet.notation.pitch import PERCUSSION, TREBLE, Pitch
from omrnet.notation.score import (
    ClefChange,
    Direction,
    DirectionKind,
    Event,
    Heading,
    Jump,
    Measure,
    Note,
    Part,
    Score,
    StaffSetup,
)
from omrnet.notation.tablature import Tuning
from omrnet.synthesis.compose import compose, compose_in
from omrnet.synthesis.genre import Genre
from tests.arrange.test_choosing import bars, chord
from tests.music import valid_musicxml

PLAYED, SILENT = Measure((chord(0, "G4", flags=-1),)), Measure((Event(Fraction(0), None),))


def score_of(*measures, name="", **more):
    first, *rest = measures
    part = Part((replace(first, clefs=first.clefs or (ClefChange(TREBLE),)), *rest), name=name, **more)
    return Score(bars(len(measures)), (part,), keeps_lines=False)


def saying(measure, kind, text, **more):
    return replace(
        measure, directions=(*measure.directions, Direction(kind, Fraction(0), text=text, above=True, **more))
    )


def printed(score, role):
    root = etree.fromstring(svg_pages(score, plain_paper(score))[0].encode())
    signs = {0xEA64: "♭", 0xE260: "♭", 0xECA5: "♩"}
    return ["".join("".join(each.itertext()).split()).translate(signs) for each in root.xpath(f"//*[@class='{role}']")]


@pytest.mark.parametrize("text", ["C7♭9", "G7sus4", "Fadd9", "(Dm7)", "(B♭7/F", "N.C."])
def test_a_chord_is_printed_as_it_is_spelled(text):
    assert printed(score_of(saying(PLAYED, DirectionKind.CHORD, text)), "harm") == [text]


@pytest.mark.parametrize(
    ("text", "shown"), [("Lento (♩ = 56 - 66)", "Lento(♩=56-66)"), ("♩ = 60 rubato", "♩=60rubato")]
)
def test_a_metronome_mark_keeps_its_order(text, shown):
    assert printed(score_of(saying(PLAYED, DirectionKind.WORDS, text, tempo=56)), "tempo") == [shown]


def test_a_part_keeps_what_stands_on_a_long_rest():
    marked = saying(
        saying(saying(SILENT, DirectionKind.REHEARSAL, "B"), DirectionKind.CHORD, "G7"),
        DirectionKind.WORDS,
        "Lento",
        tempo=50,
    )
    score = score_of(PLAYED, marked, SILENT, SILENT, PLAYED)
    first, second, third, fourth, last = score.bars
    score = replace(
        score,
        bars=(
            first,
            replace(second, multi_rest=3, jumps=(Jump.SEGNO,)),
            third,
            replace(fourth, jumps=(Jump.FINE,)),
            last,
        ),
    )
    assert [printed(score, role) for role in ("reh", "harm", "tempo")] == [["B"], ["G7"], ["Lento"]]
    assert [len(printed(score, role)) for role in ("multiRest", "measure", "repeatMark")] == [1, 3, 1]
    assert "Fine" in svg_pages(score, plain_paper(score))[0]


def test_a_part_has_its_name_its_page_numbers_and_its_movements(tmp_path):
    score = score_of(*[PLAYED] * 400, name="Oboe")
    score = replace(score, bars=(*score.bars[:8], replace(score.bars[8], heading=Heading()), *score.bars[9:]))
    omrnet.Reading(score, (), ()).save(tmp_path / "a.pdf")
    with pymupdf.open(tmp_path / "a.pdf") as document:
        first, second = (page.get_text("words", sort=True) for page in document.pages(0, 2))
    assert [word[4] for word in second[:2]] == ["2", "Oboe"]
    assert [word[4] for word in first if word[4].isalpha()] == ["Oboe", "Oboe", "II", "Oboe"]


def test_mei_has_the_capo_and_the_drums(tmp_path):
    stroke = Measure(
        (replace(chord(0, "C5"), notes=(Note(Pitch(35), drum=Drum.SNARE),)),), clefs=(ClefChange(PERCUSSION),)
    )
    guitar = score_of(PLAYED, setups=(StaffSetup(6, Tuning.parse("E2 A2 D3 G3 B3 E4 capo 2")),))
    omrnet.Reading(replace(guitar, parts=(*guitar.parts, *score_of(stroke).parts)), (), ()).save(tmp_path / "a.mei")
    root = etree.parse(tmp_path / "a.mei")
    [drum] = root.xpath("//*[local-name()='note']/@instr")
    assert root.xpath(f"//*[@xml:id='{drum[1:]}']/@label") == ["snare"]
    assert "Capo 2" in root.xpath("string(//*[local-name()='dir'])")


@pytest.mark.parametrize("parts", [(), (1,)], ids=["score", "part"])
@pytest.mark.parametrize("seed", [2, 3])
@pytest.mark.parametrize("genre", [Genre.CLASSICAL, Genre.HYMN, Genre.CHANT, Genre.LEAD_SHEET, Genre.DRUMS])
def test_a_print_is_read_again_as_the_same_music(tmp_path, genre, seed, parts):
    """The composer's tablature is only a layout, and its virtuoso bars are longer than a line."""
    score = compose(seed, bar_count=8, tame=True) if genre is Genre.CLASSICAL else compose_in(genre, seed)[0]
    reading = omrnet.Reading(replace(score, keeps_lines=False), (), ()).arranged(parts=parts and "1:1")
    [file] = reading.save(tmp_path / "a.pdf")
    again = omrnet.Reader(text=False).read(file).score
    assert compare(*(staff_bars(valid_musicxml(each)) for each in (reading.score, again))).note_accuracy > 0.95
