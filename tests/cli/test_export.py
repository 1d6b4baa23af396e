from typer.testing import CliRunner

from omrnet.cli.main import app


def test_export_converts_the_good_readings_and_overwrites_none(minuet, tmp_path):
    minuet.save(saved := tmp_path / "minuet.json")
    minuet.save(direct := tmp_path / "direct.mid", tempo=60)
    (bad := tmp_path / "bad.json").write_text("{}")
    arguments = [str(bad), str(saved), "-o", str(tmp_path), "-f", "midi", "-f", "json", "--tempo", "60"]
    result = CliRunner().invoke(app, ["export", *arguments])
    assert (result.exit_code, result.stderr) == (1, f"error: {bad}: not an omrnet reading\n")
    assert (tmp_path / "minuet-2.mid").read_bytes() == direct.read_bytes()
    assert (tmp_path / "minuet-2.json").read_bytes() == saved.read_bytes()
