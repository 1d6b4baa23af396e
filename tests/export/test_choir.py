"""Tracks and passages to learn a line from."""

import io
from dataclasses import replace
from zipfile import ZipFile

import mido
import pytest
import soundfile
from mutagen.id3 import ID3

import omrnet
from omrnet.export.formats import Format
from omrnet.export.options import SaveOptions
from omrnet.notation.score import DirectionKind
from omrnet.review.views.downloads import download_of
from tests.commands import export, names
from tests.music import decoded, describe, kern, spines, valid_musicxml

HYMN = "*clefF4 *clefG2; *M3/4 *M3/4; 4C+4G 4e+4cc; = =; 2F+2A 2f+2cc; 4G+4B 4g+4dd; = =; 2.C+2.G 2.e+2.cc; == =="


@pytest.fixture(scope="module")
def hymn():
    return omrnet.Reading(replace(decoded(spines(HYMN)), title="Žalm"), (), ())


@pytest.fixture
def saved(minuet, tmp_path):
    return minuet.save(tmp_path / "minuet.json")[0]


def strokes(file):
    now, found = 0, []
    for message in mido.MidiFile(file=io.BytesIO(file.read_bytes())):
        now += message.time
        found += [(round(now, 2), message.channel, message.note, message.velocity)] if message.type == "note_on" else []
    return found


def test_the_featured_voice_is_loud_and_the_others_are_soft(hymn, tmp_path):
    first = {key: force for at, _, key, force in strokes(hymn.save(tmp_path / "a.mid", feature="alto")[0]) if not at}
    assert first[64] >= 2 * first[72] > 0 and first[72] == first[55] == first[48]


def test_a_count_in_clicks_a_bar_and_what_the_pickup_lacks(hymn, tmp_path):
    played = strokes(hymn.save(tmp_path / "a.mid", count_in=True, tempo=60)[0])
    assert [(at, key) for at, channel, key, _ in played if channel == 9] == [
        (0, 76),
        (1, 77),
        (2, 77),
        (3, 76),
        (4, 77),
    ]
    assert min(at for at, channel, _, _ in played if channel != 9) == 5
    [sound] = hymn.save(tmp_path / "a.wav", count_in=True, tempo=60, soundfont="none")
    samples, rate = soundfile.read(sound)
    assert len(samples) / rate == pytest.approx(12, abs=0.1) and abs(samples[:rate]).max() > 0.01


def test_an_mp3_names_its_title_and_part(hymn, tmp_path):
    [file] = hymn.save(tmp_path / "a.mp3", feature="tenor", soundfont="none")
    assert (str(ID3(file)["TIT2"]), str(ID3(file)["TPE1"])) == ("Žalm (Tenor)", "Tenor")
    assert soundfile.info(file).duration == pytest.approx(4.2, abs=0.3)


def test_a_passage_opens_with_all_that_is_in_force():
    rows = "*clefF4 *; *k[f#] *; *M2/4 *; 2C p; = =; 4D .; [4F# .; = =; 4F#] .; [4G .; = =; 2G] .; == =="
    reading = omrnet.Reading(decoded(spines(rows).replace("**kern\t**kern", "**kern\t**dynam")), (), ())
    score = reading.arranged(bars=(3, 3)).score
    [measure] = score.parts[0].measures
    assert describe(score) == "F#3/4 G3/4" and not measure.events[0].notes[0].tie_stop
    assert (measure.clefs[0].clef.sign, measure.key, score.bars[0].meter_printed) == ("F", 1, True)
    assert [(each.kind, each.text) for each in measure.directions] == [(DirectionKind.DYNAMIC, "p")]
    valid_musicxml(score)


def test_a_name_chooses_the_instrument_and_the_part(tmp_path):
    reading = omrnet.Reading(decoded(kern("*clefG2 *M2/4 2dd ==")), (), ())
    [file] = reading.save(tmp_path / "a.mid", names={1: "Clarinet in Bb"}, parts="clarinet")
    assert [key for _, _, key, _ in strokes(file)] == [72]


def test_each_singer_gets_a_file_and_a_track(hymn):
    _, archive = download_of(hymn, "a", Format.MIDI, SaveOptions(), each_part=True)
    assert ZipFile(archive).namelist() == [f"a.{voice}.mid" for voice in ("soprano", "alto", "tenor", "bass")]
    _, archive = download_of(hymn, "a", Format.MIDI, SaveOptions(feature=("each",)))
    assert ZipFile(archive).namelist()[1] == "a-featuring.alto.mid"


def test_the_command_names_its_files_after_the_wish(saved, tmp_path):
    wishes = "--name", "1=Harpsichord", "--each-part", "--bars", "5-8", "--count-in", "-f", "midi"
    assert export(saved, "-o", tmp_path / "out", *wishes).exit_code == 0
    assert names(tmp_path / "out") == ["minuet-bars-5-8.harpsichord.mid"]


@pytest.mark.parametrize(
    ("wish", "cause"),
    [
        (("--bars", "15-20"), "there are no bars 15 to 20; they run from 1 to 16"),
        (("--bars", "8-3"), "no bar or range"),
        (("--name", "Alto"), "names no part"),
        (("--name", "3=Alto"), "there is no part '3'"),
        (("--feature", "alto", "-f", "midi", "-f", "musicxml"), "there is no part 'alto'"),
        (("--count-in",), "are for sound"),
    ],
)
def test_a_wish_that_cannot_be_met_writes_nothing(saved, tmp_path, wish, cause):
    result = export(saved, "-o", tmp_path / "out", *wish)
    assert result.exit_code and cause in result.output and not names(tmp_path / "out")
