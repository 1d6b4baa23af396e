"""Input past a stated limit is refused at once and by name, and a damaged reading never ends in a crash."""

import json
import tracemalloc
import zipfile
from dataclasses import replace
from random import Random

import numpy as np
import pytest

import omrnet
from omrnet.datasets.musicxml_files import load_musicxml
from omrnet.errors import DatasetError
from omrnet.export.musicxml.elements import MAX_XML_BYTES, MAX_XML_NODES
from omrnet.notation.score import Lyric
from tests.music import decoded, kern, save


def repeated(reading, times):
    *bars, last = reading.score.bars
    return replace(reading, score=replace(reading.score, bars=(*bars, replace(last, repeat_end=True, times=times))))


@pytest.mark.parametrize(("unit", "count"), [(b" ", MAX_XML_BYTES), (b"<a/>", MAX_XML_NODES)])
def test_a_small_archive_of_huge_xml(tmp_path, unit, count):
    with zipfile.ZipFile(tmp_path / "a.mxl", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("META-INF/container.xml", '<container><rootfile full-path="a.xml"/></container>')
        archive.writestr("a.xml", b"<score-partwise>" + unit * count + b"</score-partwise>")
    with pytest.raises(DatasetError, match=r"a\.mxl: its XML is over the limit"):
        load_musicxml(tmp_path / "a.mxl")


def test_a_repeat_count_and_a_lyric(minuet, tmp_path):
    repeated(minuet, 10**6).save(tmp_path / "a.json")
    with pytest.raises(omrnet.LimitError, match="a repeat count of 1,000,000 is over the limit of 100"):
        omrnet.Reading.load(tmp_path / "a.json")
    [part] = minuet.score.parts
    sung = replace(part.measures[0], events=(replace(part.measures[0].events[0], lyrics=(Lyric("a" * 10**6),)),))
    parts = (replace(part, measures=(sung, *part.measures[1:])),)
    replace(minuet, score=replace(minuet.score, parts=parts)).save(tmp_path / "a.json")
    with pytest.raises(omrnet.LimitError, match="a text of 1,000,000 characters"):
        omrnet.Reading.load(tmp_path / "a.json")


def test_hours_of_sound(minuet, tmp_path):
    with pytest.raises(omrnet.OutputError, match="hours of sound is over the limit of 3"):
        repeated(minuet, 100).save(tmp_path / "a.wav", tempo=10)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("soundfont", ["none", None])
def test_sound_is_written_in_less_memory_than_its_file_takes(tmp_path, soundfont):
    reading = repeated(omrnet.Reading(decoded(kern("*clefG2 *M4/4 1a ==")), (), ()), 25 if soundfont else 8)
    tracemalloc.start()
    [file] = reading.save(tmp_path / "a.wav", tempo=10, soundfont=soundfont)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15e6 and file.stat().st_size > 8e6


@pytest.mark.parametrize("turns", [0, 1])
def test_a_page_of_500_staves(tmp_path, turns):
    staff = np.full((54, 900), 255, np.uint8)
    staff[12:42:6, 20:-20] = 0
    with pytest.raises(omrnet.LimitError, match=r"a\.png: page 1: it has more staves than the limit of 120"):
        omrnet.read(save(tmp_path / "a.png", np.rot90(np.vstack([staff] * 500), turns)))


def places_in(value):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from places_in(inner)


def check_damaged(reading, seed, folder):
    rng = Random(seed)
    [file] = reading.save(folder / "a.json")
    content = json.loads(file.read_text())
    by_key = {}
    for owner, key in places_in(content["score"]):
        by_key.setdefault(key if isinstance(key, str) else 0, []).append((owner, key))
    owner, key = rng.choice(rng.choice(list(by_key.values())))
    wrong = {int: [0, -1, 99, 10**9], str: ["", "0", "-1", "1/0", "999999999"], list: [[]]}
    owner[key] = rng.choice(wrong.get(type(owner[key]), [None]))
    file.write_text(json.dumps(content))
    try:
        loaded = omrnet.Reading.load(file)
        return all(loaded.save(folder / f"b.{ending}") for ending in ("musicxml", "mid", "txt", "report.txt", "tsv"))
    except omrnet.OmrnetError as error:
        return "bug" not in str(error) and "\n" not in str(error)


@pytest.mark.parametrize("seed", range(40))
def test_a_damaged_reading_is_written_or_refused_in_a_line(minuet, tmp_path, seed):
    assert check_damaged(minuet, seed, tmp_path)


def test_a_reading_with_no_parts(minuet, tmp_path):
    replace(minuet, score=replace(minuet.score, parts=())).save(tmp_path / "a.json")
    with pytest.raises(omrnet.InputError, match="damaged: it has no parts"):
        omrnet.Reading.load(tmp_path / "a.json")
