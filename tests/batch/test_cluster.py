"""A Dask cluster of two workers, on loopback."""

import os
import signal
import socket

import psutil
import pytest
from distributed import Client, LocalCluster
from PIL import Image

from omrnet.batch import cluster as sending
from tests.commands import archive, lines_of, names, run, start, statuses, wait_until
from tests.music import EXAMPLE


@pytest.fixture
def cluster(tmp_path):
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path / "dask", **loopback) as started:
        ours = [psutil.Process(), *(psutil.Process(nanny.pid) for nanny in started.workers.values())]
        listening = {c.laddr.ip for process in ours for c in process.net_connections() if c.status == "LISTEN"}
        assert listening == {"127.0.0.1"}
        yield started


def test_a_cluster_writes_what_this_machine_would(cluster, tune, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # the workers are elsewhere, so these paths mean nothing to them
    archive(tmp_path / "scans", tune, ["a.png", "sub/b.png"])
    (tmp_path / "scans" / "cut.png").write_bytes(tune.read_bytes()[:200])
    Image.open(tune).save(tmp_path / "scans" / "book.pdf", save_all=True, append_images=[Image.open(tune)])
    options = "scans", "gone.pdf", "--no-text", "-f", "json", "-f", "overlay", "--jobs", 1
    here = run(*options, "-o", "here", "--stages", "here/stages")
    there = run(*options, "-o", "there", "--stages", "there/stages", "--cluster", cluster.scheduler_address)
    assert (there.exit_code, sorted(there.stderr.splitlines())) == (1, sorted(here.stderr.splitlines()))
    assert names(tmp_path / "there") == names(tmp_path / "here")
    for name in ("a.json", "book.json", "sub/b.overlay.png"):
        assert (tmp_path / "there" / name).read_bytes() == (tmp_path / "here" / name).read_bytes()


def test_a_worker_killed_in_mid_run_loses_nothing(cluster, tmp_path):
    pages, summary = [f"{number}.png" for number in range(8)], tmp_path / "run.jsonl"
    with Client(cluster, set_as_default=False) as client:
        victim = min(client.run(os.getpid).values())
    scans = archive(tmp_path / "scans", EXAMPLE, pages)
    program = start(scans, "-o", tmp_path / "out", "--summary", summary, "--cluster", cluster.scheduler_address)
    assert len(wait_until(lambda: lines_of(summary))) < len(pages)
    os.kill(victim, signal.SIGKILL)
    assert (program.communicate()[1], program.returncode) == ("", 0)
    assert statuses(summary) == dict.fromkeys(pages, "read")
    assert len(names(tmp_path / "out")) == len(pages)


def test_a_lost_cluster_leaves_a_list_of_what_remains(cluster, tmp_path):
    scans, summary = archive(tmp_path / "scans", EXAMPLE, [f"{n}.png" for n in range(40)]), tmp_path / "run.jsonl"
    program = start(scans, "-o", tmp_path / "out", "--summary", summary, "--cluster", cluster.scheduler_address)
    wait_until(lambda: lines_of(summary))
    cluster.close()
    errors = program.communicate(timeout=120)[1].splitlines()
    assert (program.returncode, set(statuses(summary).values())) == (1, {"read", "remaining"})
    assert [line for line in errors if not line.startswith(("error: ", "warning: "))] == []
    assert "of 40 remain" in errors[-1]


def test_an_address_where_no_scheduler_is(tune, monkeypatch):
    monkeypatch.setattr(sending, "CONNECT_SECONDS", 1)
    with socket.socket() as ours:  # bound, so that it is nobody else's, and not listening
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        result = run(tune, "-o", tune.parent, "--cluster", address)
    assert (result.exit_code, result.stderr) == (1, f"error: {address}: no Dask scheduler answers there\n")
