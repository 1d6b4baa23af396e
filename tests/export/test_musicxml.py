import os
import re
import subprocess
from dataclasses import replace
from random import Random

import music21
import pytest

from omrnet.datasets.musicxml_files import load_musicxml
from omrnet.decode import assemble
from omrnet.evaluation.notes import staff_bars
from omrnet.export.musicxml import to_musicxml
from omrnet.layout import lay_out
from omrnet.synthesis.compose import compose
from tests.decode.test_properties import absurd_page
from tests.music import decoded, kern, spines, valid_musicxml
from tests.programs import needs

SLURRED = "*clefG2 *; *M2/4 *;" + "(8c <; 8d) [; (8e >; 8f) ]; = =;" * 10


def notes_of(score):
    return sorted(
        (bar.number, event.onset, note.pitch.midi, event.length(bar.length))
        for part in score.parts
        for bar, measure in zip(score.bars, part.measures, strict=True)
        for event in measure.events
        for note in event.notes
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_composed_score_is_valid_and_music21_reads_the_same_notes(seed):
    score = compose(seed, bar_count=4)
    valid_musicxml(score)
    parsed = music21.converter.parseData(to_musicxml(score).decode(), format="musicxml")
    read = (
        (bar.number, note.offset, pitch.midi, note.quarterLength)
        for bar in parsed[music21.stream.Measure]
        for note in bar.flatten().notes
        for pitch in note.pitches
    )
    assert sorted(read) == notes_of(score)


def test_text_stays_text():
    assert valid_musicxml(replace(compose(0, 1), title='<b>&"\x00')).findtext("work/work-title") == '<b>&"\ufffd'


def test_mxl_holds_the_same_score(minuet, tmp_path):
    minuet.save(tmp_path / "a.mxl")
    assert staff_bars(load_musicxml(tmp_path / "a.mxl")) == staff_bars(valid_musicxml(minuet.score))
    assert len(music21.converter.parse(tmp_path / "a.mxl", forceSource=True).parts) == 2


@needs("mscore3")
@pytest.mark.parametrize("case", ["minuet", "uneven", "slurs and hairpins", "composed", "absurd"])
def test_musescore_opens_it_without_a_report_of_corruption(minuet, tmp_path, case):
    score = {
        "minuet": lambda: minuet.score,
        "uneven": lambda: decoded(kern("*clefG2 *M2/4 8c = 4c 4d 8e = 12cL 12d 12eJ = 4c 4d = 16c =")),
        "slurs and hairpins": lambda: decoded(spines(SLURRED).replace("\t**kern", "\t**dynam")),
        "composed": lambda: compose(13, 3),
        "absurd": lambda: assemble(lay_out(*absurd_page(Random(3), 60)).systems)[0],
    }[case]()
    (tmp_path / "a.musicxml").write_bytes(to_musicxml(score))
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)}
    command = ["mscore3", "-o", "a.mlog", "a.musicxml"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True, text=True)
    assert '"result":0' in (tmp_path / "a.mlog").read_text().replace(" ", "")
    assert not re.findall(".*(?:not a valid|no instrument|spanner).*", done.stderr)
