"""Drums and tablature in each format, and as MuseScore opens them."""

import io
import json
import os
import subprocess
from functools import cache

import mido
import numpy as np
import pytest
import soundfile
from lxml import etree
from typer.testing import CliRunner

from omrnet import OutputError, Reading
from omrnet.cli.main import app
from omrnet.export.sound.drum_tones import drum_tone
from omrnet.notation.drum_kit import Drum
from tests.kinds import Tab, draft_of, drum_page, labels, notes_of
from tests.music import kern, valid_musicxml
from tests.programs import needs

STAFF = "*clefG2 *M4/4 4E 4c 4e 4g =="
PAGES = {
    "kit": drum_page,
    "line": lambda: drum_page(kern("*clefG2 *M2/4 4b 8bL 8bJ = 2b =="), lines=1),
    "bass": lambda: Tab("0@4/4 x@3/4 5@1/4 7@1/4", 4).arc(2, 3, 1),
    "guitar": lambda: Tab("0@6 3@5 2@4 0@3", staff=STAFF),
}


@cache
def reading_of(name):
    return draft_of(PAGES[name]()).music


def saved(tmp_path, name, ending, **options):
    return reading_of(name).save(tmp_path / f"{name}{ending}", **options)[0].read_bytes()


def struck(content):
    return [(m.channel, m.note, m.velocity) for m in mido.MidiFile(file=io.BytesIO(content)) if m.type == "note_on"]


def test_a_drum_is_unpitched_at_its_place_and_names_its_instrument():
    root = valid_musicxml(reading_of("kit").score)
    first = root.find(".//note")
    assert [first.findtext(path) for path in (".//display-step", ".//display-octave", "notehead")] == ["G", "5", "x"]
    [midi] = root.xpath("//midi-instrument[@id=$id]", id=first.find("instrument").get("id"))
    assert (midi.findtext("midi-channel"), midi.findtext("midi-unpitched")) == ("10", "43")
    assert (root.findtext(".//clef/sign"), root.find(".//pitch")) == ("percussion", None)


def test_a_fret_has_its_pitch_string_and_technique():
    root = valid_musicxml(reading_of("bass").score)
    assert root.xpath("//staff-tuning/tuning-step/text()") == list("EADG")
    assert root.xpath("//string/text()") == list("4311")
    assert root.xpath("//pitch/step/text()") == list("EACD")
    assert root.xpath("//hammer-on/@type") == ["start", "stop"]
    assert root.xpath("//note[2]/notehead/text()") == ["x"]


@needs("mscore3")
def test_musescore_opens_real_drum_and_tablature_staves(tmp_path):
    for name in PAGES:
        saved(tmp_path, name, ".musicxml")
    (tmp_path / "job.json").write_text(json.dumps([{"in": f"{n}.musicxml", "out": f"{n}.mscx"} for n in PAGES]))
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    subprocess.run(["mscore3", "-j", "job.json"], cwd=tmp_path, env=environment, check=True, capture_output=True)
    kit, line, bass, guitar = (etree.parse(tmp_path / f"{name}.mscx") for name in PAGES)
    groups = [each.xpath("//Part//StaffType/@group") for each in (kit, line, bass, guitar)]
    assert groups == [["percussion"], ["percussion"], ["tablature"], ["pitched", "tablature"]]
    assert set(map(int, kit.xpath("//Note/pitch/text()"))) == {note.drum for note in notes_of(reading_of("kit").score)}
    assert (line.findtext(".//StaffType/lines"), line.findtext(".//Drum/line")) == ("1", "0")
    assert bass.xpath("//StringData/string/text()") == ["28", "33", "38", "43"]
    assert guitar.xpath("//Note/pitch/text()") == ["40", "48", "52", "55"] * 2


def test_drums_play_on_channel_10_and_a_ghost_note_softly(tmp_path):
    assert {(channel, key) for channel, key, _ in struck(saved(tmp_path, "kit", ".mid"))} == {
        (9, key) for key in (36, 38, 42, 44, 49)
    }
    page = PAGES["line"]()
    ghost = page.named("notehead")[1].box
    draft_of(page.add("noteheadParenthesis", ghost.x, ghost.y, 2.4)).music.save(tmp_path / "ghost.mid")
    plain, soft, *_ = (velocity for _, _, velocity in struck((tmp_path / "ghost.mid").read_bytes()))
    assert soft < 0.7 * plain


def test_a_staff_and_its_tablature_sound_once_and_a_muted_string_not_at_all(tmp_path):
    assert [key for _, key, _ in struck(saved(tmp_path, "guitar", ".mid"))] == [40, 48, 52, 55]
    assert [key for _, key, _ in struck(saved(tmp_path, "bass", ".mid"))] == [28, 48, 50]


def test_every_drum_has_a_sound_and_a_cymbal_s_is_noise():
    spectra = {drum: abs(np.fft.rfft(drum_tone(drum, 22_050), 22_050)) ** 2 for drum in Drum}
    assert all(0 < power.sum() < np.inf for power in spectra.values())
    assert spectra[Drum.BASS_DRUM].argmax() < 100
    assert spectra[Drum.CLOSED_HI_HAT][:4000].sum() < 0.01 * spectra[Drum.CLOSED_HI_HAT].sum()


def test_the_audio_of_a_kit_hisses(tmp_path):
    samples, rate = soundfile.read(io.BytesIO(saved(tmp_path, "kit", ".wav", soundfont="none")))
    power = abs(np.fft.rfft(samples)) ** 2
    assert power[len(samples) * 5000 // rate :].sum() > 0.1 * power.sum()


def test_the_report_names_drums_frets_and_the_tuning(tmp_path):
    reports = [reading_of(name).save(tmp_path / name, "report")[0].read_text() for name in ("kit", "bass")]
    assert "percussion clef" in reports[0]
    assert "snare+closed hi-hat eighth" in reports[0]
    assert "tablature clef; tuned E1 A1 D2 G2" in reports[1]
    assert "0@4 quarter, x@3 quarter" in reports[1]


@pytest.mark.parametrize("name", PAGES)
def test_json_keeps_them(tmp_path, name):
    saved(tmp_path, name, ".json")
    assert Reading.load(tmp_path / f"{name}.json").score == reading_of(name).score


def test_a_given_tuning_changes_the_pitches_and_ends_the_warning():
    tuned = reading_of("bass").tuned("D1 A1 D2 G2 capo 1")
    assert [note.pitch.midi for note in notes_of(tuned.score)] == [27, 34, 49, 51]
    assert labels(tuned.score) == labels(reading_of("bass").score)
    assert not any("tuning" in warning for warning in tuned.warnings)
    assert "keeps its tuning" in reading_of("bass").tuned("D2 A2 D3 G3 B3 E4").warnings[-1]
    with pytest.raises(OutputError, match="four to seven notes"):
        reading_of("bass").tuned("DADG")


def test_the_command_line_takes_a_tuning(tmp_path):
    saved(tmp_path, "bass", ".json")
    command = ["export", str(tmp_path / "bass.json"), "-o", str(tmp_path), "--tuning", "G4 C4 E4 A4"]
    assert CliRunner().invoke(app, command).exit_code == 0
    assert etree.parse(tmp_path / "bass.musicxml").xpath("//pitch/step/text()") == list("GCDE")


@pytest.mark.parametrize(
    "tuning", ["", "E2 A2 D3", "E A D G", "H2 A2 D3 G3", "E2 A2 D3 G99", "E2 A2 D3 G3 capo", "E2 " * 8]
)
def test_a_bad_tuning_is_a_usage_error(tuning):
    assert CliRunner().invoke(app, ["infer", "page.png", "--tuning", tuning]).exit_code == 2


def test_transposing_moves_frets_or_else_the_strings_and_no_drum():
    assert reading_of("kit").arranged(transpose="M2").score == reading_of("kit").score
    higher, lower = (reading_of("guitar").arranged(transpose=each).score for each in ("M2", "-M2"))
    assert labels(higher, staff=1) == "2@6/4 5@5/4 4@4/4 2@3/4"
    assert labels(lower, staff=1) == labels(reading_of("guitar").score, staff=1)
    assert str(lower.parts[0].setup(1).tuning) == "D2 G2 C3 F3 A3 D4"
