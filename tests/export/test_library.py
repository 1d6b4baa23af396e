"""Kern, ABC, braille, MEI's facsimile and the catalogue."""

import json
from dataclasses import replace

import pytest
from lxml import etree

import omrnet
from omrnet.datasets.music21_scores import parse_score
from omrnet.export.catalogue import entries_of
from omrnet.export.engraving.mei import MEI, XML_ID
from omrnet.verovio_process import convert
from tests.commands import run
from tests.music import EXAMPLE, decoded, kern, spines

TUNE = "*clefG2 *k[b-] *M3/4 8aL 8b-J = 12ccL 12dd 12eeJ 4.cc# 8cc = 4r [2a = 4a] 2d+2f+2a =="
VOICES = "*clefF4 *clefG2; *M2/4 *M2/4; * *^; 2C 4cc 2e; . 4dd# .; * *v *v; = =; 4G 2g+2b; 4r .; == =="


def notes_of(score):
    found, origin = [], 0
    for index, bar in enumerate(score.bars):
        events = (event for part in score.parts for event in part.measures[index].events)
        found += [(origin + e.onset, n.pitch.midi, e.length(bar.length)) for e in events for n in e.notes]
        origin += bar.length
    return sorted(found)


@pytest.mark.parametrize("source", [kern(TUNE), spines(VOICES)], ids=["tune", "voices"])
@pytest.mark.parametrize(("ending", "notation"), [(".krn", "humdrum"), (".abc", "abc")])
def test_kern_and_abc_read_back(source, ending, notation, tmp_path):
    score = replace(decoded(source), title="Süße Träume")
    [file] = omrnet.Reading(score, (), ()).save(tmp_path / f"a{ending}")
    back = parse_score(file.read_text(encoding="utf-8"), notation, file)
    notes = [(note.offset, pitch.midi, note.quarterLength) for note in back.flatten().notes for pitch in note.pitches]
    assert sorted(notes) == notes_of(score) and back.metadata.bestTitle == "Süße Träume"


def test_braille_is_ascii_in_pages(tmp_path):
    score = replace(decoded(kern("*clefG2 *k[f#] *M3/4 4g 4a 4b = 2.cc ==")), title="Träume")
    text = omrnet.Reading(score, (), ()).save(tmp_path / "a.brf")[0].read_bytes().decode("ascii")
    assert text.split() == [",TRAUME", "%#C4", "#A", '"\\[W', "N'<K"] and text.endswith("\r\n\f")


def test_each_bar_of_the_mei_has_its_zone_on_the_scan(minuet, tmp_path):
    root = etree.parse(minuet.save(tmp_path / "a.mei")[0]).getroot()
    zones = {f"#{zone.get(XML_ID)}": zone for zone in root.iter(f"{MEI}zone")}
    assert root.get("meiversion") == "5.1" and root.find(f".//{MEI}graphic").get("target") == "minuet.png"
    for measure, own in zip(root.iter(f"{MEI}measure"), minuet.score.parts[0].measures, strict=True):
        left, top, right, bottom = (int(zones[measure.get("facs")].get(edge)) for edge in ("ulx", "uly", "lrx", "lry"))
        heads = [minuet.symbols[note.symbols[0]].image_box for event in own.events for note in event.notes]
        assert all(left < head.x < right for head in heads) and any(top < head.y < bottom for head in heads)


def test_the_incipit_is_plaine_and_easie():
    [entry] = entries_of(decoded(kern(TUNE)))
    assert (entry.key, entry.meter) == ("D minor", "3/4")
    assert entry.incipit == "%G-2$bB@3/4 '8AB/(''8CDE;3)4.xC8nC/4-'2A+/'4A2A/"
    [mei] = convert(entry.incipit, "mei", {"inputFrom": "pae"}, 30)
    notes = etree.fromstring(mei.encode()).iter(f"{MEI}note")
    assert " ".join(note.get("pname") + note.get("oct") for note in notes) == "a4 b4 c5 d5 e5 c5 c5 a4 a4 a4"


def test_the_summary_describes_each_piece_and_goes_on_in_an_older_file(tmp_path):
    old = {"file": "a.png", "status": "failed"} | dict.fromkeys(("confidence", "pages", "bars", "doubtful_bars"))
    (summary := tmp_path / "run.jsonl").write_text(
        json.dumps(old | {"outputs": [], "errors": [], "warnings": []}) + "\n"
    )
    assert run(EXAMPLE, "-o", tmp_path, "--summary", summary, "--skip-existing").exit_code == 0
    _, line = map(json.loads, summary.read_text().splitlines())
    assert (line["key"], line["meter"], len(line["parts"])) == ("G major", "3/4", 1)
    assert line["incipit"].startswith("%G-2$xF@3/4 ''4D'8GAB''C/") and line["pieces"][0].items() < line.items()


def test_a_bar_longer_than_a_braille_line_is_run_on(tmp_path):
    run_of_notes = "".join(f"{'1C' if n == 0 else '.'} 32{'cc#' if n % 2 else 'e-'}; " for n in range(32))
    score = decoded(spines(f"*clefF4 *clefG2; *M4/4 *M4/4; {run_of_notes} == =="))
    lines = omrnet.Reading(score, (), ()).save(tmp_path / "a.brf")[0].read_text().splitlines()
    assert max(map(len, lines)) <= 40 and sum(line.count(cell) for line in lines[2:4] for cell in "DFP") == 32


def test_braille_has_the_repeat_signs(tmp_path):
    score = decoded(kern("*clefG2 *M2/4 2g =!|: 2a =:|! 2b =="))
    text = omrnet.Reading(score, (), ()).save(tmp_path / "a.brf")[0].read_text()
    assert text.replace(" ", "").replace('"', "").split()[1] == "#AR<7S<2T<K"
