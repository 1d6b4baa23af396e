"""MusicXML keeps the scan's page, and the PDF and the MEI are made from it."""

import json
import os
import subprocess
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pypdfium2
import pytest
from lxml import etree

from omrnet.export.musicxml import to_musicxml
from omrnet.export.paper import paper_of
from omrnet.notation.duration import Meter, Value
from omrnet.notation.geometry import Box
from omrnet.notation.page import Page
from omrnet.notation.pitch import TREBLE, Pitch
from omrnet.notation.score import (
    Bar,
    Check,
    ClefChange,
    Direction,
    DirectionKind,
    Event,
    Lyric,
    Measure,
    Note,
    Part,
    Score,
)
from omrnet.notation.symbol import Symbol
from omrnet.reading import Reading
from tests.programs import needs

SPACE = 10  # pixels
WORDS = ("Grüß", "Привет", "Ωδή", "静夜", "ひら", "한글", "שלום", "नमस्ते", "<b>&")


def printed(size=(170, 220), lines=12, bars=5, pages=2, margin=12, words=("",), turned=False, spread=False):
    """A reading of pages that are so many staff spaces large, and full of eighths."""
    width, height = size
    pitch, step = (height - 2 * margin) / lines, (width - 2 * margin) / bars
    places = [(page, line, bar) for page in range(pages) for line in range(lines) for bar in range(bars)]
    all_bars, measures = [], []
    for number, (page, line, bar) in enumerate(places):
        left, top = margin + bar * step + width * page * spread, margin + 5 + line * pitch
        xs = (left, left + step / 2, left + step)
        points = [*((x, top - 1) for x in xs), *((x, top + 5) for x in reversed(xs))]
        outline = tuple(((height - y) * SPACE, x * SPACE) if turned else (x * SPACE, y * SPACE) for x, y in points)
        texts = [words[(8 * number + place) % len(words)] for place in range(8)]
        events = tuple(
            Event(Fraction(n, 2), Value(1), (Note(Pitch(32 + n % 4)),), beam=n // 4, lyrics=(Lyric(t),) * bool(t))
            for n, t in enumerate(texts)
        )
        clefs = (ClefChange(TREBLE),) * (number == 0)
        measures.append(Measure(events, 3, clefs, checks=(Check(0, 1.0, (), outline),)))
        where = {"page": 1 if spread else page + 1, "system": page * lines + line}
        all_bars.append(Bar(number + 1, Meter(4, 4), Fraction(4), number == 0, **where))
    pixels = (height * SPACE, width * SPACE) if turned else (width * SPACE * (1 + spread), height * SPACE)
    numbers = sorted({bar.page for bar in all_bars})
    head = Box(0, 0, 1, 1)
    return Reading(
        Score(tuple(all_bars), (Part(tuple(measures)),), "Étude", "A. Nonym", rights="Free to copy"),
        tuple(Symbol("noteheadBlack", head, image_box=head.scaled(SPACE), page=number) for number in numbers),
        tuple(Page(number, "scan.png", number, *pixels, lines) for number in numbers),
    )


@pytest.mark.parametrize("change", [{}, {"turned": True}, {"spread": True}])
def test_the_paper_has_the_scans_shape_margins_and_staff_size(change):
    paper = paper_of(printed(**change))
    assert (paper.width * paper.space, paper.height * paper.space) == pytest.approx((215.9, 279.4), abs=0.1)
    assert (paper.left / paper.width, paper.right / paper.width) == pytest.approx((12 / 170,) * 2)
    assert 1.05 < paper.width / 170 < 1.25
    assert (paper.new_lines, paper.new_pages) == (set(range(5, 120, 5)), {60})


def test_a_landscape_page_stays_one_and_a_cutting_is_put_on_a4():
    landscape, cutting = paper_of(printed((212, 150), lines=6)), paper_of(printed((90, 40), 1, 2, 1))
    assert (landscape.width * landscape.space, cutting.height * cutting.space) == pytest.approx((297, 297), abs=1)


def breaks(file):
    marks = etree.parse(file).iterfind("part[1]/measure/print")
    kinds = ((mark.getparent().get("number"), mark.get("new-page"), mark.get("new-system")) for mark in marks)
    return [(number, page == "yes") for number, page, line in kinds if "yes" in (page, line)]


@needs("mscore3")
def test_musescore_has_the_same_systems_and_pages(minuet, tmp_path):
    crowded = printed((190, 260), lines=19, bars=8, pages=1)
    readings = {"minuet": minuet, "crowded": crowded, "sung": printed(lines=3, bars=4, words=("strength", "through"))}
    for name, reading in readings.items():
        reading.save(tmp_path / f"{name}.musicxml")
    (tmp_path / "on-a4.musicxml").write_bytes(to_musicxml(crowded.score))
    jobs = [{"in": f"{name}.musicxml", "out": f"{name}.xml"} for name in (*readings, "on-a4")]
    (tmp_path / "jobs.json").write_text(json.dumps(jobs))
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)}
    subprocess.run(["mscore3", "-j", "jobs.json"], cwd=tmp_path, env=environment, check=True, capture_output=True)
    kept = [breaks(tmp_path / job["in"]) == breaks(tmp_path / job["out"]) for job in jobs]
    assert kept == [True, True, True, False]
    assert {"Étude", "A. Nonym"} <= set(etree.parse(tmp_path / "crowded.xml").xpath("credit/credit-words/text()"))


def test_a_pdf_has_vector_pages_with_words_in_any_script(tmp_path):
    reading = printed(lines=2, bars=2, words=WORDS)
    first, *rest = reading.score.parts[0].measures
    chord = Direction(DirectionKind.CHORD, Fraction(0), text="Bb7")
    part = Part((replace(first, directions=(chord,)), *rest))
    replace(reading, score=replace(reading.score, parts=(part,))).save(tmp_path / "a.pdf")
    pages = list(pypdfium2.PdfDocument(tmp_path / "a.pdf"))
    assert [page.get_size() for page in pages] == [pytest.approx((612, 792), abs=1)] * 2
    assert pypdfium2.raw.FPDF_PAGEOBJ_IMAGE not in {each.type for each in pages[0].get_objects()}
    text = pages[0].get_textpage().get_text_range()
    assert [word for word in (*WORDS[:6], "<b>&", "Étude", "A. Nonym", "Free to copy") if word not in text] == []
    assert {"ש", "न"} <= set(text)
    dark_rows = (np.asarray(pages[1].render(2, grayscale=True).to_pil()) < 200).mean(axis=1) > 0.4
    assert np.diff(dark_rows.astype(int)).clip(0).sum() >= 10  # the lines of two staves


def test_mei_has_the_notes_the_words_and_the_lines(tmp_path):
    printed(lines=2, bars=1, pages=1, words=WORDS).save(tmp_path / "a.mei", transpose="-M2")
    mei = etree.parse(tmp_path / "a.mei")
    assert "".join(note.get("pname") for note in mei.iterfind(".//{*}note")) == "fgab" * 4
    assert tuple(each.text for each in mei.iterfind(".//{*}syl"))[: len(WORDS)] == WORDS
    assert (mei.findtext(".//{*}title"), len(mei.findall(".//{*}sb"))) == ("Étude", 1)
