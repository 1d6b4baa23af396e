import PIL.Image
from typer.testing import CliRunner

from omrnet.cli.main import app
from tests.commands import export, names, run
from tests.music import describe


def test_export_converts_the_good_readings_and_overwrites_none(minuet, tmp_path):
    minuet.save(saved := tmp_path / "minuet.json")
    minuet.save(direct := tmp_path / "direct.mid", tempo=60)
    (bad := tmp_path / "bad.json").write_text("{}")
    arguments = [str(bad), str(saved), "-o", str(tmp_path), "-f", "midi", "-f", "json", "--tempo", "60"]
    result = CliRunner().invoke(app, ["export", *arguments])
    assert (result.exit_code, result.stderr.splitlines()[0]) == (1, f"error: {bad}: not an omrnet reading")
    assert (tmp_path / "minuet-2.mid").read_bytes() == direct.read_bytes()
    assert (tmp_path / "minuet-2.json").read_bytes() == saved.read_bytes()


def test_a_transposed_voice_from_the_command_line_is_that_of_the_api(minuet, tmp_path):
    minuet.save(saved := tmp_path / "minuet.json")
    minuet.save(direct := tmp_path / "direct.musicxml", transpose="-m3", parts="1:1")
    assert export(saved, "-o", tmp_path, "--transpose", "-m3", "--part", "1:1").exit_code == 0
    assert (tmp_path / "minuet-part-1-voice-1-down-minor-3.musicxml").read_bytes() == direct.read_bytes()
    assert describe(minuet.arranged(transpose="-m3", parts="1:1").score).startswith("B4/4 E4/8 F#4/8 G#4/8 A4/8 |")


def test_a_wish_that_cannot_be_met_is_told_once_and_writes_nothing(minuet, tmp_path):
    minuet.save(saved := tmp_path / "minuet.json")
    common = saved, "-o", tmp_path / "out", "-f", "midi", "-f", "wav"
    assert export(*common, "--transpose", "M4").exit_code == 2
    for option, cause in (("--part", "no part 'tuba'; there are 1"), ("--soundfont", "tuba: cannot be opened")):
        result = export(*common, option, "tuba")
        assert (result.exit_code, len(result.stderr.splitlines()), cause in result.stderr) == (1, 1, True)
    assert not (tmp_path / "out").exists()


def test_a_print_neither_replaces_its_scan_nor_is_read_as_one(tune, tmp_path):
    (folder := tmp_path / "music").mkdir()
    PIL.Image.open(tune).save(scan := folder / "tune.pdf")
    original = scan.read_bytes()
    for _ in range(2):
        assert run(folder, "-o", folder, "-f", "pdf", "-f", "json", "--no-text").exit_code == 0
    assert names(folder) == ["tune-2.json", "tune-2.pdf", "tune.pdf"]
    assert export((folder / "tune-2.json").rename(folder / "tune.json"), "-o", folder, "-f", "pdf").exit_code == 0
    assert scan.read_bytes() == original
