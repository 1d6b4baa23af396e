import csv
import json
from dataclasses import replace

import cv2
import numpy as np
import pytest

import omrnet
from omrnet.export.guido import to_guido
from tests.music import ROOT, TUNE_NOTES, decoded, describe, kern, picture, save, spines


def test_guido_of_one_staff():
    score = decoded(kern("*clefG2 *M4/4 4c 8.ee# 16g-- 4e+4g+4b 4r = 1A ="))
    assert to_guido(score) == b'[ \\meter<"4/4"> c1/4 e#2/8. g&&1/16 {b1/4,e1/4,g1/4} _/4 a0/1 ]\n'


def test_guido_of_several_staves_and_no_printed_meter():
    assert to_guido(decoded(spines("*clefF4 *clefG2; 2C 2c; = =;"))) == b"{\n[ c1/2 ],\n[ c0/2 ]\n}\n"


@pytest.fixture(scope="module")
def flawed(tmp_path_factory):
    page = picture(kern("*clefG2 *k[f#] *M4/4 1c = 4c 4d 4e 8f# = 2g 2r =:|! 1c =="))
    return omrnet.read(save(tmp_path_factory.mktemp("flawed") / "a.png", page))


def test_the_report_says_each_bar_in_words(flawed, tmp_path):
    [file] = flawed.save(tmp_path / "a.report.txt")
    text = file.read_text()
    for words in (
        "Doubtful bars: 2.",
        "in 4/4",
        "treble clef; key of 1 sharp; adds up",
        "DOUBTFUL: 3 1/2 beats in 4/4",
        "G4 half, half rest",
        "end of a repeat",
    ):
        assert words in text


def test_the_table_has_a_row_for_each_symbol_and_no_formulas(flawed, tmp_path):
    reading = replace(flawed, symbols=(*flawed.symbols, replace(flawed.symbols[0], name="=1+1")))
    with reading.save(tmp_path / "a.tsv")[0].open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) == len(reading.symbols)
    assert [(r["bar"], r["pitch"], r["value"]) for r in rows if r["class"] == "noteheadBlack"][-1] == (
        "2",
        "F#4",
        "eighth",
    )
    assert rows[-1]["class"] == "'=1+1"


def test_the_overlay_tints_the_doubtful_bar_alone(flawed, tmp_path):
    overlay = cv2.imread(str(flawed.save(tmp_path / "a.overlay.png")[0])).astype(int)
    zoom = overlay.shape[1] / flawed.pages[0].width
    warmth = []
    for index in range(4):
        outline = np.array(flawed.score.checks(index)[0].outline) * zoom
        (left, top), (right, bottom) = outline.min(axis=0).astype(int), outline.max(axis=0).astype(int)
        warmth.append(np.median((overlay[..., 2] - overlay[..., 0])[top:bottom, left:right]) > 40)
    assert warmth == [False, True, False, False]


def test_json_loads_again_whole(minuet, tmp_path):
    odd = replace(minuet, pages=(replace(minuet.pages[0], file="caf\udce9.png"),), warnings=("ü",))
    assert omrnet.Reading.load(odd.save(tmp_path / "a.json")[0]) == odd


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_saved_by_a_windows_editor(minuet, tmp_path, encoding):
    [file] = minuet.save(tmp_path / "a.json")
    file.write_text(json.dumps(json.loads(file.read_text()), indent=1), encoding, newline="\r\n")
    assert omrnet.Reading.load(file) == minuet


def test_a_reading_of_format_1_opens():
    reading = omrnet.Reading.load(ROOT / "tests" / "export" / "reading-format-1.json")
    assert describe(reading.score) == TUNE_NOTES
    assert reading.symbols[reading.score.parts[0].measures[0].events[0].notes[0].symbols[0]].name == "noteheadBlack"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("{", "not JSON"),
        ("[NaN]", "not JSON"),
        ("[]", "not an omrnet reading"),
        ('{"format": "omrnet-reading", "format_version": 99}', "needs a newer omrnet"),
        ('{"format": "omrnet-reading", "format_version": 1}', "damaged at score"),
    ],
)
def test_bad_json(tmp_path, content, cause):
    (tmp_path / "a.json").write_text(content)
    with pytest.raises(omrnet.InputError, match=cause):
        omrnet.Reading.load(tmp_path / "a.json")


def test_saving_refuses_what_would_do_harm(tune, tmp_path):
    reading = omrnet.read(tune)
    (tmp_path / "folder.mid").mkdir()
    for path, cause in (
        (tune, "overwrite the input"),
        (tmp_path / "a.doc", "ends in none of"),
        (tmp_path / "folder.mid", "cannot be written"),
    ):
        with pytest.raises(omrnet.OutputError, match=cause):
            reading.save(path)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["folder.mid", "tune.png"]
