"""The public surface, and the package as users install it."""

import inspect
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

import omrnet
from omrnet.recognize.bundle import SHIPPED
from tests.music import EXAMPLE, ROOT, describe, valid_musicxml


def test_the_public_names_and_their_arguments():
    errors = {"OmrnetError", "InputError", "LimitError", "NoMusicError", "OutputError", "ModelError"}
    assert set(omrnet.__all__) == {"read", "Reader", "Reading"} | errors
    assert all(issubclass(getattr(omrnet, name), omrnet.OmrnetError) for name in errors)
    calls = {
        omrnet.read: "source pages combine",
        omrnet.Reader: "model text threads",
        omrnet.Reader.read: "self source pages stages progress combine",
        omrnet.Reading.save: "self path format tempo transpose parts soundfont tuning pitch names bars feature "
        "count_in",
        omrnet.Reading.arranged: "self transpose parts bars",
        omrnet.Reading.load: "path",
        omrnet.Reading: "score symbols pages warnings errors arrangements corrections",
    }
    assert {call: " ".join(inspect.signature(call).parameters) for call in calls} == calls


def test_the_example_page(minuet):
    valid_musicxml(minuet.score)
    assert describe(minuet.score).startswith("D5/4 G4/8 A4/8 B4/8 C5/8 | D5/4 G4/4 G4/4 | E5/4 C5/8 D5/8 E5/8 F#5/8 |")
    assert describe(minuet.score, staff=1).endswith("| C4/4 D4/4 D3/4 | G3/2 G2/4")
    assert (len(minuet.score.bars), minuet.score.bars[-1].repeat_end, minuet.score.doubtful_bars) == (16, True, ())


@pytest.mark.parametrize("folder", [SHIPPED, SHIPPED / "handwriting"])
def test_a_shipped_bundle_is_small(folder):
    assert 0 < sum(file.stat().st_size for file in folder.glob("*.*") if not file.match("chords.*")) < 10**7


def test_the_shipped_chord_reader_is_small():
    assert 0 < sum(file.stat().st_size for file in SHIPPED.glob("chords.*")) < 3e6


READ_OFFLINE_AND_WITHOUT_TORCH = """
import sys
sys.addaudithook(lambda event, _: sys.exit(event) if event in ("socket.connect", "socket.getaddrinfo") else None)
sys.modules.update(dict.fromkeys(["torch", "requests", "verovio", "mlflow", "hydra", "music21", "matplotlib"]))
import omrnet.cli.main
assert "unpacked" in omrnet.__file__
omrnet.cli.main.app()
"""


def test_a_built_wheel_reads_a_page_offline_and_without_torch(tmp_path):
    source = tmp_path / "source"
    shutil.copytree(ROOT / "omrnet", source / "omrnet")
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", source], check=True, capture_output=True
    )
    with zipfile.ZipFile(next((source / "dist").iterdir())) as wheel:
        wanted = ["py.typed", "review/static/index.html", "recognize/shipped/handwriting/detector.int8.onnx"]
        assert {f"omrnet/{name}" for name in wanted} <= set(wheel.namelist())
        wheel.extractall(tmp_path / "unpacked")
    command = [sys.executable, "-c", READ_OFFLINE_AND_WITHOUT_TORCH, "infer", EXAMPLE]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path / "unpacked")}, check=True)
    written = (tmp_path / "minuet.musicxml").read_text()
    assert (written.count("<measure "), "Minuet in G" in written) == (16, True)
