import os

import pytest

from omrnet import cores
from omrnet.batch.input_files import find_files
from omrnet.batch.jobs import Target, plan_jobs
from omrnet.export.formats import Format
from tests.commands import archive, lines_of, names, run, statuses


def test_subfolders_are_mirrored(tune, tmp_path):
    scans = archive(tmp_path / "scans", tune, ["a.png", "bach/a.png", "bach/bwv 1/a.png", ".trash/a.png"])
    assert run(scans, "-o", tmp_path / "out").exit_code == 0
    assert names(tmp_path / "out") == ["a.musicxml", "bach/a.musicxml", "bach/bwv 1/a.musicxml"]
    assert len({file.read_bytes() for file in (tmp_path / "out").rglob("*.musicxml")}) == 1


def test_a_loop_of_links_and_our_own_pictures_add_nothing(tune, tmp_path):
    ours = ["out/2.overlay.png", "out/10.overlay.3.png", "stages/2/page1-4-flattened.png"]
    scans = archive(tmp_path / "scans", tune, ["10.png", "2.png", "1/3.png", *ours])
    (scans / "1" / "up").symlink_to(scans)
    files, errors = find_files([scans])
    assert ([file.relative_to(scans).as_posix() for file in files], errors) == (["2.png", "10.png", "1/3.png"], [])


def test_no_output_overwrites_an_input_in_a_subfolder(tune, tmp_path):
    scans = archive(tmp_path / "scans", tune, ["sub/a.png", "sub/a.txt", "b.png"])
    jobs = plan_jobs(find_files([scans])[0], Target(scans, [Format.GUIDO]))
    assert [job.stem for job in jobs] == ["b", "sub/a-2", "sub/a-3"]


def test_the_summary_has_a_line_for_each_input(tune, tmp_path):
    scans = archive(tmp_path / "scans", tune, ['"é\n.png'])
    (scans / "empty.png").touch()
    result = run(scans, "-o", tmp_path / "out", "--summary", tmp_path / "run.jsonl", "--jobs", 1)
    good, bad = lines_of(tmp_path / "run.jsonl")
    assert result.exit_code == 1
    assert good.pop("confidence") > 0.9
    incipit = "%G-2$bB@3/4 '4F8GA4B/''4.C8D4-/''6EDxC'nB2A/'4DFC/"
    entry = {"title": "", "composer": "", "key": "F major", "meter": "3/4", "parts": [""], "incipit": incipit}
    assert good == {
        **entry,
        "pieces": [entry],
        "unsure_words": 0,
        "file": str(scans / '"é\n.png'),
        "status": "read",
        "pages": 1,
        "bars": 5,
        "doubtful_bars": 0,
        "outputs": [str(tmp_path / "out" / '"é\n.musicxml')],
        "errors": [],
        "warnings": [],
    }
    assert (bad["status"], bad["confidence"], bad["errors"]) == (
        "failed",
        None,
        [f"{scans}/empty.png: the file is empty"],
    )


def test_the_summary_never_replaces_an_input(tune, tmp_path):
    before = tune.read_bytes()
    result = run(tune, "-o", tmp_path, "--summary", tune)
    assert (result.exit_code, tune.read_bytes()) == (1, before)


@pytest.mark.parametrize("where", [(), ("--cluster", "unused")])
def test_skip_existing_loads_no_network_if_nothing_is_left(tune, tmp_path, monkeypatch, where):
    assert run(tune, "-o", out := tmp_path / "out").exit_code == 0
    monkeypatch.delattr("omrnet.recognize.page_reader.PageReader")
    monkeypatch.delattr("omrnet.batch.cluster.read_on_cluster")
    assert run(tune, "-o", out, "--skip-existing", "--summary", out / "run.jsonl", *where).exit_code == 0
    assert statuses(out / "run.jsonl") == {"tune.png": "skipped"}


@pytest.mark.parametrize(("quota", "count"), [("max 100000", 8), ("250000 100000", 3), ("5000 100000", 1)])
def test_a_containers_quota_limits_the_cores(tmp_path, monkeypatch, quota, count):
    (tmp_path / "cpu.max").write_text(quota)
    monkeypatch.setattr(cores, "_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    assert cores.core_count() == count
