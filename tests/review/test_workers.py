"""The pages of one piece are read in several processes."""

import os
import shutil
from functools import partial

import numpy as np
import pytest

from omrnet.errors import OmrnetError
from omrnet.recognize.locate import SHIPPED
from omrnet.review.session import workers
from omrnet.review.session.scanner import Scanner
from tests.music import TUNE, kern, picture, save
from tests.review.scans import die, process_of


@pytest.fixture
def cores(monkeypatch):
    return lambda count: monkeypatch.setattr(workers, "core_count", lambda: count)


def test_a_book_is_read_mended_and_reopened_as_in_one_process(start, tmp_path, cores, scanner, monkeypatch):
    pictures = (picture(), np.full((300, 400), 255, np.uint8), picture(kern(TUNE.replace("4f 8gL", "4a 8gL"))))
    files = [(f"{n}.png", save(tmp_path / "a.png", each).read_bytes()) for n, each in enumerate(pictures)]
    files.append(("3.png", b"no picture"))

    def read_and_mended(visitor):
        visitor.upload(*files)
        read = visitor.score
        visitor.change("edits", edit={"op": "move", "steps": 1, "symbol": visitor.note(0, page=3)})
        assert visitor.score != read
        return read, visitor.score, visitor.work["messages"]

    cores(1)
    expected = read_and_mended(start())
    cores(2)
    monkeypatch.setattr(scanner, "_pages", None)  # the server's own networks are not asked
    visitor = start()
    assert read_and_mended(visitor) == expected

    monkeypatch.setattr(workers, "PAGES_PER_WORKER", 1)
    (later := start()).visit(visitor.work["id"])
    assert later.work_folder.work(visitor.work["id"]).draft.music.score == expected[1]


def test_the_server_reads_by_itself_once_its_model_is_deleted(tmp_path, cores):
    scanner, told = Scanner(shutil.copytree(SHIPPED, tmp_path / "model"), text=False), []
    shutil.rmtree(tmp_path / "model")
    cores(2)
    results = workers.scan_all(scanner, [partial(process_of, n) for n in range(4)], lambda *each: told.append(each))
    assert (results, told) == ([(n, os.getpid()) for n in range(4)], [(done, 4) for done in range(5)])


def test_a_page_that_kills_its_workers_is_named(scanner, cores, monkeypatch):
    cores(2)
    monkeypatch.setattr("omrnet.batch.workers.ATTEMPTS", 1)
    with pytest.raises(OmrnetError, match="page 1: its worker was killed"):
        workers.scan_all(scanner, [die, *[partial(process_of, 0)] * 3], lambda *_: None)


def test_a_reading_stops_with_its_server_and_begins_anew_with_the_next(start, tune, scanner, monkeypatch):
    visitor, scan, scanned = start(), scanner.scan, []

    def scan_and_close(page):
        scanned.append(page.number)
        visitor.work_folder.close()
        return scan(page)

    monkeypatch.setattr(scanner, "scan", scan_and_close)
    work = visitor.upload(*[(name, tune.read_bytes()) for name in ("a.png", "b.png")])
    assert (scanned, work["error"]) == ([1], "a.png: its reading was stopped")
    assert len(start().visit(work["id"])["pages"]) == 2
