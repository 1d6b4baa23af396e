"""The routes, the work folder and the guard."""

import io
import json
import socket
import zipfile

import numpy as np
import pytest
from lxml import etree
from typer.testing import CliRunner

import omrnet
from omrnet.cli.main import app
from omrnet.export.formats import Format
from omrnet.review.server.routes import api
from tests.music import TUNE_NOTES, describe, kern, picture, save

UP = TUNE_NOTES.replace("F4/4", "G4/4", 1)


@pytest.fixture
def visitor(start, tune):
    visitor = start()
    visitor.upload(("tune.png", tune.read_bytes()))
    return visitor


def move_first_note(visitor):
    return visitor.change("edits", edit={"op": "move", "symbol": visitor.note(0), "steps": 1})


def test_the_routes():
    assert {route.path.removeprefix("/api/works/{id}") for route in api.routes} == {
        *("/api/choices", "/api/works", "", "/edits", "/undo", "/redo", "/playback", "/training-data"),
        *(
            "/symbols/{index}",
            "/download/{format}",
            "/credits",
            "/questions/{place}",
            "/answers",
            "/order",
            "/pages",
            "/voices",
            "/api/pictures",
            "/api/drums/{drum}",
        ),
        *(f"/pages/{{number}}{end}" for end in ("", "/image", "/score", "/read", "/stages/{name}")),
    }


def test_each_step_is_saved_and_a_new_server_goes_on_from_it(visitor, start):
    saved = visitor.work_folder.root / visitor.work["id"] / "reading.json"
    for step, expected in (
        (move_first_note, UP),
        (lambda v: v.change("undo"), TUNE_NOTES),
        (lambda v: v.change("redo"), UP),
    ):
        step(visitor)
        assert describe(omrnet.Reading.load(saved).score) == describe(visitor.score) == expected
    later = start()
    later.visit(later.get("works").json()[0]["id"])
    move_first_note(later)
    assert describe(later.score) == TUNE_NOTES.replace("F4/4", "A4/4", 1)


def test_an_edit_on_an_old_version_or_of_a_wrong_kind_changes_nothing(visitor):
    old = visitor.work["version"]
    move_first_note(visitor)
    assert "another window" in visitor.change("undo", version=old)["error"]
    assert "3/4" in visitor.change("edits", edit={"op": "meter", "symbol": 0, "meter": "3/5"})["error"]
    assert "no such symbol" in visitor.change("edits", edit={"op": "delete", "symbol": 10**6})["error"]
    assert describe(visitor.score) == UP


def test_images_join_in_natural_order_and_a_bad_one_is_named(start, tmp_path):
    pages = {
        name: save(tmp_path / "p.png", picture(kern(f"*clefG2 *M2/4 4{n} 4{n} ="))).read_bytes()
        for name, n in (("10", "a"), ("2", "g"))
    }
    visitor = start()
    work = visitor.upload(("p10.png", pages["10"]), ("p3.png", b""), ("p2.png", pages["2"]))
    assert describe(visitor.score) == "G4/4 G4/4 | A4/4 A4/4"
    assert work["messages"] == ["p3.png: the file is empty"]
    assert zipfile.ZipFile(io.BytesIO(visitor.get(f"{visitor.at}/download/overlay").content)).namelist() == [
        "p2.overlay.1.png",
        "p2.overlay.3.png",
    ]


def test_a_fault_of_ours_costs_only_its_page(start, tune, scanner, monkeypatch):
    scan = scanner.scan
    monkeypatch.setattr(scanner, "scan", lambda page: 1 / 0 if page.number == 1 else scan(page))
    visitor = start()
    [message] = visitor.upload(("a.png", tune.read_bytes()), ("b.png", tune.read_bytes()))["messages"]
    assert message.startswith("a.png: page 1: omrnet failed on it, which is a bug: ZeroDivisionError")
    assert len(visitor.score.bars) == 5


def test_every_format_downloads(visitor):
    for format in Format:
        answer = visitor.get(f"{visitor.at}/download/{format}")
        assert answer.headers["content-disposition"].endswith(f"tune{format.ending}")
        assert len(answer.content) > 50


def test_the_engraving_and_the_playback_name_the_symbols_of_the_notes(visitor):
    notes = [note["symbol"] for note in visitor.get(f"{visitor.at}/pages/1").json()["notes"]]
    root = etree.fromstring(visitor.get(f"{visitor.at}/pages/1/score").content)
    ids = root.xpath("//*[@class='note' or @class='rest']/@id")
    assert [int(id[1:].split("-")[0]) for id in ids] == notes
    playback = visitor.get(f"{visitor.at}/playback").json()
    assert (playback["lights"][0], playback["sounds"][0][2]) == ([0, 0.6, notes[0]], 65)


def test_overrides_read_the_page_again_and_undo_goes_back(start, tmp_path):
    visitor = start()
    visitor.upload(("side.png", save(tmp_path / "side.png", np.rot90(picture())).read_bytes()))
    assert visitor.get(f"{visitor.at}/pages/1").json()["rotation"] == 90
    visitor.change("pages/1/read", rotation=90, binarization="adaptive")
    assert describe(visitor.score) == TUNE_NOTES
    assert "no music" in visitor.change("pages/1/read", rotation=0)["error"]
    visitor.change("pages/1/read", rotation=270, threshold=0.1)
    assert describe(visitor.score) != TUNE_NOTES
    loose = len(visitor.get(f"{visitor.at}/pages/1").json()["symbols"])
    visitor.change("pages/1/read", rotation=270, threshold=0.6)
    assert len(visitor.get(f"{visitor.at}/pages/1").json()["symbols"]) < loose
    visitor.change("undo")
    assert visitor.change("undo")["pages"][0]["overrides"] == {
        "rotation": 90,
        "binarization": "adaptive",
        "threshold": None,
    }
    assert visitor.get(f"{visitor.at}/pages/1/stages/6-detections").headers["content-type"] == "image/jpeg"


def test_a_saved_reading_opens_with_its_picture_or_without(start, tune, tmp_path):
    omrnet.read(tune).save(saved := tmp_path / "tune.json")
    before, visitor = saved.read_bytes(), start()
    visitor.visit(visitor.work_folder.add_path(saved))
    move_first_note(visitor)
    assert (describe(visitor.score), saved.read_bytes()) == (UP, before)
    tune.unlink()
    assert not visitor.visit(visitor.work_folder.add_path(saved))["can_mend"]
    assert "cannot be mended" in move_first_note(visitor)["error"]
    assert describe(visitor.score) == TUNE_NOTES


def test_nothing_outside_the_work_folder_is_written_or_served(start, tune, tmp_path):
    visitor = start()
    work = visitor.upload(("../../../escaped.png", tune.read_bytes()))
    assert [path.is_relative_to(visitor.work_folder.root) for path in tmp_path.rglob("*escaped.png")] == [True]
    saved = visitor.work_folder.root / work["id"] / "reading.json"
    content = json.loads(saved.read_text())
    content["pages"][0]["file"] = str(tune)
    saved.write_text(json.dumps(content))
    later = start()
    later.visit(work["id"])
    for path in (
        f"{later.at}/pages/1/image",
        f"{later.at}/download/overlay",
        "works/%2e%2e",
        "http://127.0.0.1/%2e%2e/app.py",
    ):
        assert later.get(path).status_code in (404, 409)
    assert later.upload(("reading.json", saved.read_bytes()))["error"].startswith("reading.json: not a PDF")


@pytest.mark.parametrize(
    ("listening", "headers", "status"),
    [
        ("127.0.0.1", {"host": "localhost:8440", "origin": "http://localhost:8440"}, 200),
        ("127.0.0.1", {"host": "[::1]:8440"}, 200),
        ("127.0.0.1", {"host": "music.example"}, 403),
        ("127.0.0.1", {"host": "192.0.2.7:8440"}, 403),
        ("127.0.0.1", {"origin": "http://music.example"}, 403),
        ("127.0.0.1", {"origin": "http://127.0.0.1:9999"}, 403),
        ("127.0.0.1", {"origin": "null"}, 403),
        ("0.0.0.0", {"host": "192.0.2.7:8440"}, 200),
        ("0.0.0.0", {"host": "music.example"}, 403),
    ],
)
def test_a_foreign_host_or_origin_is_refused(start, listening, headers, status):
    """The client calls the application in this process; no socket is opened."""
    assert start(listening).get("works", headers=headers).status_code == status


def test_uploads_are_limited(start, monkeypatch):
    monkeypatch.setattr("omrnet.review.server.guard.MAX_UPLOAD", 1000)
    visitor = start()
    assert visitor.post("works", files=[("files", ("a.png", bytes(1001)))]).status_code == 413
    assert visitor.post("works", content=iter([b"no length"])).status_code == 411
    assert visitor.get("works").json() == []


def test_an_upload_may_have_as_many_files_as_a_book_has_pages(start, monkeypatch):
    visitor, counts = start(), []
    monkeypatch.setattr(visitor.work_folder, "add", lambda files, _: counts.append(len(files)))
    full, over = (visitor.post("works", files=[("files", ("a.png", b"x"))] * count) for count in (2000, 2001))
    assert (full.status_code, counts) == (200, [2000])
    assert (over.status_code, over.json()) == (413, {"error": "that is over the limit of 2,000 files"})
    assert visitor.post("works", data={"files": "text"}).status_code == 422


def test_serve_says_in_one_line_why_it_cannot_start(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for arguments, cause in (
            (["--port", str(taken.getsockname()[1])], "cannot listen"),
            (["--port", "0", "gone.png"], "gone.png: no such file"),
        ):
            result = CliRunner().invoke(app, ["serve", "--work", str(tmp_path), "--no-text", *arguments])
            assert (result.exit_code, result.stderr.count("\n"), cause in result.stderr) == (1, 1, True)
