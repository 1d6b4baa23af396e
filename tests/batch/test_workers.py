"""The program as a user runs it, with something going wrong in the middle."""

import os
import signal
from contextlib import suppress

import psutil
import pytest
from lxml import etree
from PIL import Image

from tests.commands import archive, lines_of, names, run, start, statuses, wait_until
from tests.music import EXAMPLE

PAGES = [f"{number}.png" for number in range(8)]


@pytest.fixture
def arguments(tmp_path):
    return archive(tmp_path / "scans", EXAMPLE, PAGES), "-o", tmp_path / "out", "--summary", tmp_path / "run.jsonl"


def workers_of(program):
    with suppress(psutil.Error):
        return [child for child in psutil.Process(program.pid).children() if "spawn_main" in str(child.cmdline())]
    return []


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_keeps_what_is_finished_and_names_the_rest(arguments, tmp_path, jobs):
    out, summary = tmp_path / "out", tmp_path / "run.jsonl"
    program = start(*arguments, "--jobs", jobs)
    wait_until(lambda: lines_of(summary))
    os.killpg(program.pid, signal.SIGINT)
    _, errors = program.communicate()
    remaining = [name for name, status in statuses(summary).items() if status == "remaining"]
    assert (program.returncode, sorted(statuses(summary))) == (130, PAGES)
    assert errors.splitlines() == [
        *(f"warning: {tmp_path}/scans/{name}: remains to be read" for name in remaining),
        f"error: {len(remaining)} of 8 remain; run again with --skip-existing to go on",
    ]
    assert all(len(etree.parse(file).findall(".//measure")) == 16 for file in out.glob("*.musicxml"))
    assert all((out / name).with_suffix(".musicxml").exists() for name in set(PAGES) - set(remaining))
    assert run(*arguments, "--skip-existing", "--no-text", "--jobs", 1).exit_code == 0
    assert names(out) == [name.replace("png", "musicxml") for name in PAGES]


def test_a_killed_worker_loses_nothing(arguments, tmp_path):
    program = start(*arguments, "--jobs", 2)
    wait_until(lambda: lines_of(tmp_path / "run.jsonl"))
    workers_of(program)[0].kill()
    assert (program.communicate()[1], program.returncode) == ("", 0)
    assert statuses(tmp_path / "run.jsonl") == dict.fromkeys(PAGES, "read")


def test_a_file_whose_workers_all_die_is_said_to_remain(tune, tmp_path):
    program = start(archive(tmp_path / "scans", tune, PAGES[:2]), "-o", tmp_path / "out", "--jobs", 2)

    def killed_to_the_end():
        for worker in workers_of(program):
            with suppress(psutil.Error):
                worker.kill()
        return program.poll() is not None

    wait_until(killed_to_the_end)
    assert (program.returncode, "2 of 2 remain" in program.communicate()[1]) == (1, True)


def test_workers_do_not_outlive_a_killed_run(arguments, tmp_path):
    program = start(*arguments, "--jobs", 2)
    wait_until(lambda: lines_of(tmp_path / "run.jsonl"))
    program.kill()
    program.communicate(timeout=60)  # the pipes close only when every process that holds them is gone
    assert program.returncode == -signal.SIGKILL


def test_a_book_that_is_shared_out_reads_as_in_one_process(tune, tmp_path):
    pictures = [Image.open(tune), Image.new("L", (900, 600), 255), Image.open(EXAMPLE), Image.open(tune)]
    pictures[0].save(book := tmp_path / "book.tif", save_all=True, append_images=pictures[1:])
    here, shared = (run(book, "-f", "json", "--no-text", "-o", tmp_path / jobs, "--jobs", jobs) for jobs in "12")
    assert (shared.exit_code, shared.stderr) == (0, here.stderr)
    assert "page 2: no music was found" in shared.stderr
    assert (tmp_path / "2" / "book.json").read_bytes() == (tmp_path / "1" / "book.json").read_bytes()


def test_a_missing_model_is_told_once(arguments, tmp_path):
    result = run(*arguments, "--model", tmp_path, "--jobs", 2)
    [line] = result.stderr.splitlines()
    assert (result.exit_code, "not a model bundle" in line) == (1, True)
