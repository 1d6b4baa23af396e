import shutil

import pytest

import omrnet.reader
from omrnet.cli.page_ranges import parse_pages
from omrnet.export.formats import Format
from tests.commands import names, run
from tests.music import TUNE_NOTES, describe, kern, picture, save


def test_by_default_musicxml_goes_to_the_current_folder(tune, monkeypatch):
    monkeypatch.chdir(tune.parent)
    result = run("tune.png")
    assert result.exit_code == 0
    assert result.stdout.startswith("tune.png: 1 staff, 5 bars, 0 doubtful, confidence ")
    assert names(tune.parent) == ["tune.musicxml", "tune.png"]


def test_every_format(tune, tmp_path):
    assert run(tune, "-o", tmp_path / "out", *(word for format in Format for word in ("-f", format))).exit_code == 0
    endings = "abc brf json krn mei mid mp3 musicxml mxl overlay.png pdf report.txt tsv txt wav"
    assert names(tmp_path / "out") == [f"tune.{ending}" for ending in endings.split()]


def test_the_summary_gives_the_reason_for_a_doubt(tmp_path):
    page = save(tmp_path / "a.png", picture(kern("*clefG2 *M4/4 1c = 4c 4d 4e 8f = 2g 2a = 1c ==")))
    assert "1 doubtful (bar 2: 3 1/2 beats in 4/4)" in run(page, "-o", tmp_path).stdout


def test_bad_inputs_get_a_line_each_and_the_rest_is_read(tune, tmp_path):
    (tmp_path / "empty.png").touch()
    (tmp_path / "notes.txt").write_text("passed over in a folder")
    result = run(tmp_path, tmp_path / "[red]gone\n.pdf", "-o", tmp_path / "out", "--jobs", 1)
    assert result.exit_code == 1
    assert result.stderr.splitlines() == [
        f"error: {tmp_path}/empty.png: the file is empty",
        f"error: {tmp_path}/[red]gone\\n.pdf: no such file",
    ]
    assert names(tmp_path / "out") == ["tune.musicxml"]


def test_a_fault_of_ours_costs_only_its_file(tune, tmp_path, monkeypatch):
    shutil.copy(tune, tmp_path / "a.png")
    join = omrnet.reader.join_pages
    monkeypatch.setattr(
        omrnet.reader, "join_pages", lambda book, pages: 1 / 0 if book.pages[0].file.stem == "a" else join(book, pages)
    )
    result = run(tmp_path, "-o", tmp_path / "out", "--jobs", 1)
    assert (result.exit_code, len(result.stderr.splitlines()), names(tmp_path / "out")) == (1, 1, ["tune.musicxml"])


def test_an_unwritable_folder_and_a_missing_model(tune, tmp_path):
    for arguments, cause in (
        (["-o", tune / "out"], "cannot write there"),
        (["--model", tmp_path], "not a model bundle"),
    ):
        result = run(tune, *arguments)
        [line] = result.stderr.splitlines()
        assert result.exit_code == 1
        assert cause in line


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["a.png", "-f", "doc"],
        ["a.png", "--pages", "3-1"],
        ["a.png", "--pages", "0"],
        ["a.png", "--tempo", "0"],
        ["a.png", "--jobs", "0"],
    ],
)
def test_wrong_usage(arguments):
    assert run(*arguments).exit_code == 2


def test_page_ranges():
    assert [n for n in range(12) if n in parse_pages("1-3, 7,10-")] == [1, 2, 3, 7, 10, 11]


def test_two_inputs_with_one_stem_both_survive(tune, tmp_path):
    for name in ("TUNE.jpg", "tune-2.png"):
        shutil.copy(tune, tmp_path / name)
    assert run(tmp_path, tune, "-o", tmp_path / "out").exit_code == 0
    assert names(tmp_path / "out") == ["TUNE.musicxml", "tune-2.musicxml", "tune-3.musicxml"]


def test_no_output_overwrites_an_input(tune, tmp_path):
    inputs = [shutil.copy(tune, tmp_path / name) for name in ("tune.overlay.png", "scan.txt")]
    assert run(tune, *inputs, "-o", tmp_path, "-f", "overlay", "-f", "guido").exit_code == 0
    assert all(file.read_bytes() == tune.read_bytes() for file in inputs)
    assert {"tune-2.overlay.png", "scan-2.txt"} <= set(names(tmp_path))


def test_join_takes_2_before_10(tmp_path):
    save(tmp_path / "p10.png", picture(kern("*clefG2 *k[b-] *M3/4 4c 4d 4e = 2.f ==")))
    save(tmp_path / "p2.png", picture())
    assert (
        run(
            tmp_path / "p10.png", tmp_path / "p2.png", "--join", "-o", tmp_path, "-f", "json", "-f", "overlay"
        ).exit_code
        == 0
    )
    assert describe(omrnet.Reading.load(tmp_path / "p2.json").score) == f"{TUNE_NOTES} | C4/4 D4/4 E4/4 | F4/2."
    assert {"p2.overlay.1.png", "p2.overlay.2.png"} <= set(names(tmp_path))


def test_stages(tune, tmp_path):
    assert run(tune, "-o", tmp_path, "--stages", tmp_path / "stages").exit_code == 0
    stages = "1-gray 2-binary 3-staves 4-flattened 5-lines-removed 6-detections"
    assert names(tmp_path / "stages" / "tune") == [f"page1-{stage}.png" for stage in stages.split()]
